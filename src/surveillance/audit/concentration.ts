import type { DecimalText } from '../../exchange/values/money.ts';
import type { Day } from '../../exchange/values/time.ts';
import type { Database } from '../../store/connections/database.ts';

export interface MarketShare {
  readonly memberId: string;
  readonly volume: DecimalText;
  readonly volumePercent: DecimalText;
  readonly netPosition: DecimalText;
  readonly positionPercent: DecimalText;
}

/** Each member that traded an instrument on a day or holds it now, the largest volume first. */
export function readConcentration(db: Database, instrumentId: string, date: Day): Promise<MarketShare[]> {
  return db.$queryRaw`
    WITH traded AS (
      SELECT "memberId", "boughtQuantity" + "soldQuantity" AS volume FROM daily_activity
      WHERE "instrumentId" = ${instrumentId} AND date = ${date}::date),
    held AS (
      SELECT "memberId", sum(long - short) AS net FROM positions
      WHERE "instrumentId" = ${instrumentId} GROUP BY "memberId"),
    shares AS (
      SELECT "memberId", coalesce(volume, 0) AS volume, coalesce(net, 0) AS net
      FROM traded FULL JOIN held USING ("memberId"))
    SELECT
      "memberId",
      volume::text,
      trim_scale(round(100.0 * volume / greatest(sum(volume) OVER (), 1), 2))::text AS "volumePercent",
      net::text AS "netPosition",
      trim_scale(round(100.0 * abs(net) / greatest(sum(greatest(net, 0)) OVER (), 1), 2))::text AS "positionPercent"
    FROM shares WHERE volume > 0 OR net <> 0
    ORDER BY shares.volume DESC, abs(net) DESC, "memberId"`;
}
