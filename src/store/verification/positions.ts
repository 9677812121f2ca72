import type pg from 'pg';
import type { PositionKey } from '../../exchange/records/position.ts';
import type { Discrepancy } from './discrepancy.ts';

interface Difference extends PositionKey {
  readonly stored: string | null;
  readonly summed: string | null;
}

const figures = (row: string): string =>
  `'long ' || ${row}.long || ', short ' || ${row}.short || ', premium ' || trim_scale(${row}.premium)`;

const DIFFERENCES = `
  SELECT "memberId", "instrumentId", account, ${figures('stored')} AS stored, ${figures('summed')} AS summed
  FROM positions AS stored FULL JOIN (
    SELECT "memberId", "instrumentId", account, sum(long) AS long, sum(short) AS short, sum(premium) AS premium
    FROM ledger GROUP BY 1, 2, 3
  ) AS summed USING ("memberId", "instrumentId", account)
  WHERE (stored.long, stored.short, stored.premium) IS DISTINCT FROM (summed.long, summed.short, summed.premium)
  ORDER BY 1, 2, 3`;

/** § 43: a position is the sum of its entries in the ledger, which is itself compared with the journal. */
export async function reconcilePositions(client: pg.ClientBase): Promise<Discrepancy[]> {
  const { rows } = await client.query<Difference>(DIFFERENCES);
  return rows.map(({ memberId, instrumentId, account, stored, summed }) => ({
    kind: stored === null ? 'ROW_MISSING' : summed === null ? 'ROW_INSERTED' : 'ROW_CHANGED',
    position: null,
    message:
      `The position of ${memberId} in ${instrumentId} on ${account} is ${stored ?? 'missing'}; ` +
      `the ledger gives ${summed ?? 'none'}.`,
  }));
}
