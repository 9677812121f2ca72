-- AlterTable
ALTER TABLE "instruments" ADD COLUMN     "deferredCall" JSONB;

-- AlterTable
ALTER TABLE "products" ADD COLUMN     "announcedChange" JSONB,
ADD COLUMN     "hasImplicitAllocation" BOOLEAN NOT NULL DEFAULT false;
