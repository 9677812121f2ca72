import type { Alert, AlertKind } from '../../exchange/records/surveillance.ts';
import { keyOf } from '../../exchange/values/keys.ts';
import { HOUR, type Instant } from '../../exchange/values/time.ts';
import type { Finding } from '../detectors/detector.ts';
import { isWithin } from '../detectors/windows.ts';
import { isFull, joinEvidence } from '../market/execution.ts';

/** An alert before it is numbered. */
export type Episode = Omit<Alert, 'id'>;

export interface Occasion {
  readonly kind: AlertKind;
  readonly instrumentId: string;
  readonly position: number;
  readonly at: Instant;
  readonly gapSeconds: number;
}

/** The position of the event that began it, with which its key begins. */
export function raisedAtPosition({ episode }: Pick<Episode, 'episode'>): number {
  return parseInt(episode, 10);
}

/** A practice that never pauses must still come to an analyst's notice again. */
const LONGEST = HOUR;

/** Joins the findings of one kind, on the same members in one instrument, while they follow closely or share a trade. */
export class Episodes {
  readonly #changed = new Map<string, Episode>();

  /** `latest` holds the last episode of each subject, and belongs in a checkpoint. */
  constructor(private readonly latest: Map<string, Episode>) {}

  add(finding: Finding, { kind, instrumentId, position, at, gapSeconds }: Occasion): void {
    const memberIds = [...new Set(finding.memberIds)].sort();
    const subject = keyOf(kind, instrumentId, ...memberIds);
    const last = this.latest.get(subject);
    const goesOn =
      last !== undefined &&
      at - last.raisedAt < LONGEST &&
      (isWithin(gapSeconds, last.lastSeenAt, at) || finding.tradeIds.some((id) => last.tradeIds.includes(id)));
    const episode: Episode = goesOn
      ? { ...last, ...(!isFull(last) && joinEvidence([last, finding])), findings: last.findings + 1, lastSeenAt: at }
      : {
          // Two members tell the findings of one event apart, and keep the key short enough for an index.
          episode: keyOf(position, kind, instrumentId, ...memberIds.slice(0, 2)),
          kind,
          instrumentId,
          memberIds,
          explanation: finding.explanation,
          findings: 1,
          raisedAt: at,
          lastSeenAt: at,
          ...joinEvidence([finding]),
        };
    this.latest.set(subject, episode);
    this.#changed.set(episode.episode, episode);
  }

  /** Those that began or grew since the last call; the new ones in the order in which they began. */
  takeChanged(): Episode[] {
    const changed = [...this.#changed.values()];
    this.#changed.clear();
    return changed;
  }

  /** Changes no later finding: it forgets only what cannot go on. */
  forgetEnded(now: Instant): void {
    for (const [subject, { raisedAt }] of this.latest) if (now - raisedAt >= LONGEST) this.latest.delete(subject);
  }
}
