import { once } from 'node:events';
import type { ThresholdInput } from '../../exchange/records/thresholds.ts';
import type { Instant } from '../../exchange/values/time.ts';
import type { Archive } from '../audit/archive.ts';
import { startThread } from '../threads.ts';
import type { Episode } from '../watch/episodes.ts';
import type { Snapshot } from '../watch/snapshot.ts';

export interface Trial {
  readonly productId: string;
  readonly instrumentIds: readonly string[];
  readonly thresholds: readonly ThresholdInput[];
  readonly from: Instant;
  readonly before: Instant;
}

export interface TrialSetting extends Trial {
  readonly snapshot: Snapshot | undefined;
}

/** The thread's answer to each read of the journal. */
export interface TrialProgress {
  readonly position: number;
  readonly at: Instant;
  readonly episodes: readonly Episode[];
}

export interface TrialResult {
  readonly alerts: readonly Episode[];
  /** Null if it got to the end. */
  readonly stoppedAt: Instant | null;
}

const MOST_POSITIONS = 5_000_000;
const MOST_ALERTS = 1000;

/**
 * The alerts that past days would have raised under other thresholds. The same fold runs from the last checkpoint
 * before them, in a thread that has no connection and so can write nothing; this one only passes it unparsed text.
 */
export async function runTrial(archive: Archive, trial: Trial): Promise<TrialResult> {
  const end = await archive.positionAt(trial.before - 1);
  const snapshot = await archive.snapshot(await archive.positionAt(trial.from - 1));
  const start = snapshot?.position ?? 0;
  const thread = startThread('trial', { ...trial, snapshot } satisfies TrialSetting);
  const failure = new Promise<never>((_, reject) => thread.on('error', reject));
  const unlessFailed = <T>(work: Promise<T>): Promise<T> => Promise.race([work, failure]);
  const alerts = new Map<string, Episode>();
  try {
    for (let position = start; position < end;) {
      thread.postMessage(await unlessFailed(archive.entries(position, end)));
      const [progress] = (await unlessFailed(once(thread, 'message'))) as [TrialProgress];
      for (const episode of progress.episodes) alerts.set(episode.episode, episode);
      position = progress.position;
      if (alerts.size > MOST_ALERTS || (position < end && position - start >= MOST_POSITIONS)) {
        const found = [...alerts.values()];
        return { alerts: found.slice(0, MOST_ALERTS), stoppedAt: found[MOST_ALERTS]?.raisedAt ?? progress.at };
      }
    }
    return { alerts: [...alerts.values()], stoppedAt: null };
  } finally {
    failure.catch(() => undefined);
    await thread.terminate();
  }
}
