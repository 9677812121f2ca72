-- AlterTable
ALTER TABLE "instruments" ADD COLUMN     "closingTradeId" BIGINT,
ADD COLUMN     "definedAfterTradeId" BIGINT,
ADD COLUMN     "definedOn" DATE,
ADD COLUMN     "determiningTradeId" BIGINT,
ADD COLUMN     "lastTradeDay" DATE,
ADD COLUMN     "secondReferenceTradeId" BIGINT,
ADD COLUMN     "settledAfterTradeId" BIGINT;

-- AlterTable
ALTER TABLE "trades" ADD COLUMN     "priceTrail" JSONB;

-- The prices that are there keep their meaning, and learn which trades are behind them.
UPDATE "instruments" AS i SET
    "lastTradeDay" = (SELECT ("executedAt" AT TIME ZONE 'Europe/Berlin')::date FROM "trades" WHERE "id" = i."lastTradeId"),
    "determiningTradeId" = CASE WHEN i."isPriceDetermined" THEN i."lastTradeId" END,
    "closingTradeId" = (
        SELECT max("id") FROM "trades"
        WHERE "instrumentId" = i."id" AND "setsPrice"
          AND "executedAt" < (SELECT date_trunc('day', "now", 'Europe/Berlin') FROM "venue")),
    "secondReferenceTradeId" = (
        SELECT max("id") FROM "trades"
        WHERE "instrumentId" = i."id" AND "setsPrice" AND "status" = 'ACTIVE' AND "price" = i."secondReferencePrice"),
    "definedAfterTradeId" = CASE WHEN i."definedReferencePrice" IS NOT NULL THEN i."lastTradeId" END
WHERE i."lastTradeId" IS NOT NULL;
