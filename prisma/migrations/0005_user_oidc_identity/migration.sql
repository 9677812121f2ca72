-- AlterTable
ALTER TABLE "users" ADD COLUMN     "oidcIdentity" JSONB;
