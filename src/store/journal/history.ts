import type { ClientBase } from 'pg';
import { present } from '../../exchange/values/invariant.ts';
import type { Database } from '../connections/database.ts';
import { GENESIS } from './hash-chain.ts';

/** The time for which one leader wrote. Epochs repeat once commits are lost, but the id of a term is random. */
export interface Term {
  readonly id: string;
  /** It wrote the positions after this one, until the next term began. */
  readonly after: number;
}

/** A position in one history. Its term is null if it was written before terms were kept. */
export interface Mark {
  readonly position: number;
  readonly term: string | null;
}

/** The end of the journal at some moment. */
export interface Tip extends Mark {
  readonly hash: string;
}

export const BEGINNING: Tip = { position: 0, term: null, hash: GENESIS };

/** What one snapshot of the database says of its history. */
export interface Reading {
  readonly tip: Tip;
  /** Oldest first. */
  readonly terms: readonly Term[];
  /** Whether the tip that was known before is part of it. */
  readonly isContinuation: boolean;
}

/** Either driver. */
export type Queryable = Pick<Database, '$queryRawUnsafe'> | ClientBase;

/** The id of a term begins with so many characters that are the same throughout a venue. */
const VENUE_LENGTH = 4;

/** A term that wrote nothing gives way to the next. */
export const BEGIN_TERM = `
  INSERT INTO terms (after, id)
  SELECT position, left(encode(sha256(convert_to("nodeKey", 'UTF8')), 'hex'), ${VENUE_LENGTH})
    || right(gen_random_uuid()::text, 12)
  FROM venue
  ON CONFLICT (after) DO UPDATE SET id = EXCLUDED.id RETURNING id`;

export const LATEST_TERM = 'SELECT id FROM terms ORDER BY after DESC LIMIT 1';

// The terms travel only if the latest is not the one known.
const READ_HISTORY = `
  SELECT position::float8, "journalHash" AS hash,
    CASE WHEN position = $1::bigint THEN "journalHash" WHEN position > $1::bigint THEN (
      SELECT hash FROM journal WHERE position <= $1::bigint ORDER BY position DESC LIMIT 1) END AS "earlierHash",
    CASE WHEN (${LATEST_TERM}) IS DISTINCT FROM $2::text THEN (
      SELECT coalesce(json_agg(terms ORDER BY after), '[]') FROM terms) END AS terms
  FROM venue`;

interface Row {
  readonly position: number;
  readonly hash: string;
  readonly earlierHash: string | null;
  readonly terms: Term[] | null;
}

/**
 * The hash tells whether the journal up to a known tip is the same, however far it has grown since. The term tells
 * what the hash cannot, since secrets stay out of the journal: the same command, given again, makes another token.
 */
export async function readHistory(from: Queryable, { tip, terms }: Pick<Reading, 'tip' | 'terms'>): Promise<Reading> {
  const values = [tip.position, terms.at(-1)?.id ?? null];
  const [found] =
    '$queryRawUnsafe' in from
      ? await from.$queryRawUnsafe<Row[]>(READ_HISTORY, ...values)
      : (await from.query<Row>(READ_HISTORY, values)).rows;
  const { position, hash, earlierHash, terms: changed } = present(found, 'the venue');
  const all = changed ?? terms;
  const isContinuation = tip.position === 0 || (earlierHash === tip.hash && termAt(all, tip.position) === tip.term);
  return { tip: { position, hash, term: termAt(all, position) }, terms: all, isContinuation };
}

export function termAt(terms: readonly Term[], position: number): string | null {
  return terms.findLast(({ after }) => after < position)?.id ?? null;
}

export function isOfSameVenue(term: string, other: string): boolean {
  return term.startsWith(other.slice(0, VENUE_LENGTH));
}
