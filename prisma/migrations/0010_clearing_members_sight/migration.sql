-- CreateEnum
CREATE TYPE "NoticeSharing" AS ENUM ('WHOLE', 'WITHOUT_REASON', 'NONE');

-- AlterTable
ALTER TABLE "members" ADD COLUMN     "formerClearing" JSONB;

-- AlterTable
ALTER TABLE "notices" ADD COLUMN     "sharing" "NoticeSharing" NOT NULL DEFAULT 'WHOLE';
