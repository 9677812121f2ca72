-- AlterEnum
ALTER TYPE "LimitHolder" ADD VALUE 'CLEARING_HOUSE';

-- AlterTable
ALTER TABLE "daily_volumes" ADD COLUMN     "byTrader" JSONB NOT NULL DEFAULT '[]';

-- AlterTable
ALTER TABLE "fills" ADD COLUMN     "traderId" TEXT;

-- AlterTable
ALTER TABLE "position_limits" ADD COLUMN     "userId" TEXT;

-- AlterTable
ALTER TABLE "volume_bids" ADD COLUMN     "traderId" TEXT;
