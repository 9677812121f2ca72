-- Every turn writes the journal, and Postgres' default compression (pglz) is too slow for that.
-- Use lz4 where the server was built with it, and no compression elsewhere.
DO $$
BEGIN
  ALTER TABLE "journal"
    ALTER COLUMN "input" SET COMPRESSION lz4,
    ALTER COLUMN "events" SET COMPRESSION lz4,
    ALTER COLUMN "outcome" SET COMPRESSION lz4;
EXCEPTION WHEN feature_not_supported THEN
  ALTER TABLE "journal"
    ALTER COLUMN "input" SET STORAGE EXTERNAL,
    ALTER COLUMN "events" SET STORAGE EXTERNAL,
    ALTER COLUMN "outcome" SET STORAGE EXTERNAL;
END
$$;
