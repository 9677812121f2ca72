import { createHash } from 'node:crypto';

/** What the first entry follows. */
export const GENESIS = '0'.repeat(64);

/** A journal row as it is stored. `at` is in ISO form, and the last three are JSON. */
export interface HashedRow {
  readonly position: number;
  readonly epoch: number;
  readonly at: string;
  readonly kind: string;
  readonly userId: string | null;
  readonly onBehalfOfId: string | null;
  readonly memberId: string | null;
  readonly requestId: string | null;
  readonly kinds: readonly string[];
  readonly subjects: readonly string[];
  readonly input: string;
  readonly events: string;
  readonly outcome: string | null;
}

/** Covers every column and the entry before, so whoever keeps one hash can tell that nothing up to it has changed. */
export function hashEntry(previous: string, row: HashedRow): string {
  const { position, epoch, at, kind, userId, onBehalfOfId, memberId, requestId, kinds, subjects } = row;
  const header = JSON.stringify([
    position,
    epoch,
    at,
    kind,
    userId,
    onBehalfOfId,
    memberId,
    requestId,
    kinds,
    subjects,
  ]);
  return createHash('sha256')
    .update(`${previous}\n${header}\n${row.input}\n${row.events}\n${row.outcome ?? ''}`)
    .digest('hex');
}
