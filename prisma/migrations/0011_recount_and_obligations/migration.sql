-- AlterTable
ALTER TABLE "fills" ADD COLUMN     "bookedId" BIGINT,
ADD COLUMN     "handovers" JSONB,
ADD COLUMN     "rootId" BIGINT;

-- AlterTable
ALTER TABLE "give_ups" ADD COLUMN     "lastDay" DATE;

-- AlterTable
ALTER TABLE "instruments" ADD COLUMN     "cascade" JSONB,
ADD COLUMN     "cascadedFrom" JSONB,
ADD COLUMN     "delisting" JSONB;

-- AlterTable
ALTER TABLE "positions" ADD COLUMN     "cascaded" BIGINT NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "transport_capacities" ADD COLUMN     "setAfterTradeId" BIGINT NOT NULL DEFAULT 0;

-- CreateTable
CREATE TABLE "obligations" (
    "id" BIGINT NOT NULL,
    "fillId" BIGINT NOT NULL,
    "tradeId" BIGINT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "memberId" TEXT NOT NULL,
    "clearingMemberId" TEXT NOT NULL,
    "side" "Side" NOT NULL,
    "price" DECIMAL(15,6) NOT NULL,
    "quantity" INTEGER NOT NULL,
    "settlementDay" DATE NOT NULL,
    "isAdjustment" BOOLEAN NOT NULL,
    "isVoid" BOOLEAN NOT NULL,

    CONSTRAINT "obligations_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "obligations_memberId_id_idx" ON "obligations"("memberId", "id");

-- CreateIndex
CREATE INDEX "obligations_tradeId_idx" ON "obligations"("tradeId");

-- CreateIndex
CREATE INDEX "obligations_settlementDay_idx" ON "obligations"("settlementDay");

-- CreateIndex
CREATE INDEX "fills_instrumentId_memberId_idx" ON "fills"("instrumentId", "memberId");

-- CreateIndex
CREATE INDEX "ledger_instrumentId_memberId_idx" ON "ledger"("instrumentId", "memberId") WHERE ("fillId" IS NULL);
