-- Each standing spot fill is due as it was stored.
INSERT INTO "obligations" ("id", "fillId", "tradeId", "instrumentId", "memberId", "clearingMemberId", "side", "price",
  "quantity", "settlementDay", "isAdjustment", "isVoid")
SELECT "id", "id", "tradeId", "instrumentId", "memberId", "clearingMemberId", "side", "price",
  "quantity", "settlementDay", false, false
FROM "fills" WHERE "status" = 'ACTIVE' AND "settlementDay" IS NOT NULL;

UPDATE "give_ups" SET "lastDay" = "trades"."settlementDay"
FROM "trades" WHERE "trades"."id" = "give_ups"."tradeId" AND "give_ups"."decidedAt" IS NULL;

-- A stored cascade keeps the price of its entries. The last entry at a contract's expiry is one that leaves it.
WITH "last_entries" AS (
  SELECT DISTINCT ON ("instrumentId") "instrumentId", "ledger"."id", "price"
  FROM "ledger" JOIN "instruments" ON "instruments"."id" = "instrumentId"
  WHERE "kind" = 'CASCADE' AND "at" = "expiresAt"
  ORDER BY "instrumentId", "ledger"."id" DESC
), "cascades" AS (
  SELECT "instruments"."id", "cascadedInto", coalesce("last_entries"."id", 1) AS "position",
    CASE WHEN "last_entries"."id" IS NULL THEN "settlementPrice" ELSE "price" END AS "price"
  FROM "instruments" LEFT JOIN "last_entries" ON "instrumentId" = "instruments"."id"
  WHERE cardinality("cascadedInto") > 0
), "sources" AS (
  SELECT "heirId", jsonb_agg(jsonb_build_object('instrumentId', "id", 'position', "position") ORDER BY "position") AS "list"
  FROM "cascades", unnest("cascadedInto") AS "heirId" GROUP BY "heirId"
)
UPDATE "instruments" SET
  "cascade" = (
    SELECT jsonb_build_object('price', ("price" * 1000000)::bigint, 'date', NULL, 'isFixed', true)
    FROM "cascades" WHERE "cascades"."id" = "instruments"."id"
  ),
  "cascadedFrom" = (SELECT "list" FROM "sources" WHERE "heirId" = "instruments"."id")
WHERE "id" IN (SELECT "id" FROM "cascades" UNION SELECT "heirId" FROM "sources");
