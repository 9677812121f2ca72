-- AlterTable
ALTER TABLE "auction_secrets" ADD COLUMN     "bidderLimits" JSONB;

-- AlterTable
ALTER TABLE "carry_overs" ADD COLUMN     "contractVolume" DECIMAL(15,6),
ADD COLUMN     "productId" TEXT,
ADD COLUMN     "shares" INTEGER[];

-- AlterTable
ALTER TABLE "members" ADD COLUMN     "partnerExchanges" TEXT[],
ADD COLUMN     "partnerOnly" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "order_limits" ADD COLUMN     "productId" TEXT;

-- AlterTable
ALTER TABLE "products" ADD COLUMN     "partnerExchange" TEXT;

-- AlterTable
ALTER TABLE "trades" ADD COLUMN     "isSealed" BOOLEAN;

-- CreateIndex
CREATE INDEX "carry_overs_auctionId_idx" ON "carry_overs"("auctionId");
