import type { Event } from '../../exchange/records/events.ts';
import { GENESIS, hashEntry, type HashedRow } from '../journal/hash-chain.ts';
import type { Discrepancy, DiscrepancyKind } from './discrepancy.ts';

export type StoredRow = HashedRow & { readonly hash: string };

/** An entry's place in the chain. */
export interface Link {
  readonly position: number;
  readonly hash: string;
}

/** Follows the journal entry by entry. It finds its footing again after a fault, so that one fault is one finding. */
export class Chain {
  readonly findings: Discrepancy[] = [];
  head: Link = { position: 0, hash: GENESIS };
  /** What the next entry may follow. After a changed entry, nothing tells whether its text or its hash was changed. */
  #hashes = [GENESIS];
  /** The last position used. Unknown after a changed entry, whose events cannot be counted on. */
  #end: number | undefined = 0;

  /** `recorded` is the venue's own note of the last position used and of the last hash. */
  constructor(private readonly recorded: Link) {}

  /** Returns the entry's events, unless they are not to be believed. */
  follow(row: StoredRow): readonly Event[] {
    const { position, hash } = row;
    const expected = this.#end === undefined ? position : this.#end + 1;
    if (position < expected || position > this.recorded.position) {
      this.#find('ENTRY_INSERTED', position, `The entry at position ${position} has been inserted.`);
      return [];
    }
    const followsGap = position > expected;
    if (followsGap) this.#find('ENTRY_MISSING', expected, `The positions ${expected} to ${position - 1} are missing.`);

    const computed = this.#hashes.map((previous) => hashEntry(previous, row));
    // The hash does not tell an empty outcome from none, and the exchange writes no empty one.
    const isSound = (followsGap || computed.includes(hash)) && row.outcome !== '';
    const events = isSound ? parseEvents(row.events) : undefined;
    if (events === undefined) {
      const message = `The entry at position ${position} does not match its hash: it, or the one before, has been changed.`;
      this.#find('ENTRY_CHANGED', position, message);
    }
    this.head = { position, hash };
    this.#hashes = events ? [hash] : [hash, ...computed.slice(0, 1)];
    this.#end = events && position + events.length;
    return events ?? [];
  }

  /** The last entry has no successor to vouch for it, so the venue's note does. */
  finish(): void {
    const { position, hash } = this.recorded;
    if (this.#hashes.includes(hash) && (this.#end ?? position) === position) return;
    if (this.#end !== undefined && this.#end < position) {
      const first = this.#end + 1;
      this.#find('CUT_OFF', first, `The journal is cut off: the positions ${first} to ${position} are missing.`);
    } else {
      const last = this.head.position;
      this.#find('ENTRY_CHANGED', last, `The last entry, at position ${last}, is not the one that the venue recorded.`);
    }
  }

  #find(kind: DiscrepancyKind, position: number, message: string): void {
    this.findings.push({ kind, position, message });
  }
}

function parseEvents(text: string): Event[] | undefined {
  try {
    const events: unknown = JSON.parse(text);
    return Array.isArray(events) ? (events as Event[]) : undefined;
  } catch {
    return undefined;
  }
}
