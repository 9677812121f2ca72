-- CreateEnum
CREATE TYPE "DeadlineKind" AS ENUM ('DAILY_CHECK', 'CONFIRMATION');

-- AlterTable
ALTER TABLE "corrections" ADD COLUMN     "contractIds" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "duplicateOfId" BIGINT,
ADD COLUMN     "instrumentId" TEXT,
ADD COLUMN     "newcomer" JSONB;

-- CreateTable
CREATE TABLE "deadlines" (
    "id" TEXT NOT NULL,
    "kind" "DeadlineKind" NOT NULL,
    "productId" TEXT NOT NULL,
    "date" DATE NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "latest" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "deadlines_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "taken_allocations" (
    "date" DATE NOT NULL,
    "tradeId" BIGINT NOT NULL,
    "memberId" TEXT NOT NULL,
    "userIds" TEXT[],
    "value" DECIMAL(48,12) NOT NULL,

    CONSTRAINT "taken_allocations_pkey" PRIMARY KEY ("date","tradeId","memberId")
);

-- CreateIndex
CREATE INDEX "deadlines_latest_idx" ON "deadlines"("latest");
