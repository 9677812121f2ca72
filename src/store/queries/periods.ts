import type { Optional } from '../../exchange/values/input.ts';
import type { Instant } from '../../exchange/values/time.ts';
import type { Database } from '../connections/database.ts';
import { Prisma } from '../generated/client.ts';

export interface Period {
  readonly from?: Optional<Instant>;
  readonly before?: Optional<Instant>;
}

/** A Prisma filter on a key. */
export interface KeyRange {
  readonly gte?: number;
  readonly lt?: number;
}

/** Tables whose rows take their key and their time together. The clock never goes back, so both rise as one. */
const TIMELINES = {
  journal: { key: 'position', time: 'at' },
  ledger: { key: 'id', time: 'at' },
  orders: { key: 'id', time: 'enteredAt' },
  trades: { key: 'id', time: 'executedAt' },
};

type Timeline = keyof typeof TIMELINES;

/** The keys between which a period lies, so that a page of it is found without reading what came before or after. */
export async function keysWithin(db: Database, table: Timeline, period: Optional<Period>): Promise<KeyRange> {
  const keyAt = async (instant: Optional<Instant>) => (instant == null ? undefined : firstKeyFrom(db, table, instant));
  const [gte, lt] = await Promise.all([keyAt(period?.from), keyAt(period?.before)]);
  return { gte, lt };
}

/** Bisects the primary key. An index on the time would cost every write, and not give the rows in the order of keys. */
async function firstKeyFrom(db: Database, table: Timeline, instant: Instant): Promise<number> {
  const [rows, key, time] = [table, TIMELINES[table].key, TIMELINES[table].time].map((name) => Prisma.raw(`"${name}"`));
  const [found] = await db.$queryRaw<{ key: bigint }[]>`
    WITH RECURSIVE search(low, high) AS (
      SELECT 0::bigint, coalesce(max(${key}), 0) + 1 FROM ${rows}
      UNION ALL
      SELECT CASE WHEN reached THEN low ELSE middle + 1 END, CASE WHEN reached THEN middle ELSE high END
      FROM search,
        LATERAL (SELECT (low + high) / 2 AS middle) AS halved,
        LATERAL (
          SELECT ${time} >= ${new Date(instant)} AS reached FROM ${rows} WHERE ${key} >= middle ORDER BY ${key} LIMIT 1
        ) AS probed
      WHERE low < high)
    SELECT max(low) AS key FROM search`;
  return Number(found?.key);
}
