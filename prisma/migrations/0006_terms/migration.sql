-- CreateTable
CREATE TABLE "terms" (
    "after" BIGINT NOT NULL,
    "id" TEXT NOT NULL,

    CONSTRAINT "terms_pkey" PRIMARY KEY ("after")
);
