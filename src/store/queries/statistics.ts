import type { DecimalText } from '../../exchange/values/money.ts';
import type { Instant } from '../../exchange/values/time.ts';
import type { Database } from '../connections/database.ts';

/** What traded in one span of time. Prices come from the trades that set one; cancelled trades count for nothing. */
export interface Candle {
  readonly start: Instant;
  readonly open: DecimalText | null;
  readonly high: DecimalText | null;
  readonly low: DecimalText | null;
  readonly close: DecimalText | null;
  readonly averagePrice: DecimalText | null;
  readonly volume: DecimalText;
  readonly turnover: DecimalText;
  readonly tradeCount: number;
}

/**
 * A candle for each span between two neighbouring boundaries in which something traded. Unless the reader may see
 * sealed allocations, they count as they were published: a cancellation would give away the size of one.
 */
export async function readCandles(
  db: Database,
  instrumentId: string,
  boundaries: readonly Instant[],
  seesSealed: boolean,
): Promise<Candle[]> {
  const instants = boundaries.map((boundary) => new Date(boundary));
  const rows = await db.$queryRaw<(Omit<Candle, 'start'> & { span: number })[]>`
    WITH spans AS (
      SELECT
        width_bucket("executedAt", ${instants}::timestamptz[]) AS span,
        min(id) FILTER (WHERE "setsPrice") AS first_id,
        max(id) FILTER (WHERE "setsPrice") AS last_id,
        max(price) FILTER (WHERE "setsPrice") AS high,
        min(price) FILTER (WHERE "setsPrice") AS low,
        sum(price * quantity) FILTER (WHERE "setsPrice") / sum(quantity) FILTER (WHERE "setsPrice") AS average,
        sum(quantity) AS volume,
        sum(price * quantity * "contractVolume") AS turnover,
        count(*) AS count
      FROM trades
      WHERE "instrumentId" = ${instrumentId} AND (status = 'ACTIVE' OR ("isSealed" AND NOT ${seesSealed}::boolean))
        AND "executedAt" >= ${instants.at(0)} AND "executedAt" < ${instants.at(-1)}
      GROUP BY span)
    SELECT
      span,
      (SELECT trim_scale(price)::text FROM trades WHERE id = first_id) AS open,
      trim_scale(high)::text AS high,
      trim_scale(low)::text AS low,
      (SELECT trim_scale(price)::text FROM trades WHERE id = last_id) AS close,
      trim_scale(round(average, 6))::text AS "averagePrice",
      volume::text,
      trim_scale(turnover)::text AS turnover,
      count::int AS "tradeCount"
    FROM spans ORDER BY span`;
  return rows.map(({ span, ...candle }) => ({ ...candle, start: boundaries[span - 1] ?? 0 }));
}

/** The contracts that are held long, which is as many as are held short once each account is taken net. */
export async function readOpenInterest(db: Database, instrumentId: string): Promise<DecimalText> {
  const [row] = await db.$queryRaw<{ total: DecimalText }[]>`
    SELECT coalesce(sum(greatest(long - short, 0)), 0)::text AS total FROM positions
    WHERE "instrumentId" = ${instrumentId}`;
  return row?.total ?? '0';
}
