-- Checkpoints are large and frequent, and share the machine with the loop. Without lz4 they keep the slower default.
DO $$
BEGIN
  ALTER TABLE "checkpoints" ALTER COLUMN "state" SET COMPRESSION lz4;
  ALTER TABLE "instrument_checkpoints"
    ALTER COLUMN "book" SET COMPRESSION lz4,
    ALTER COLUMN "state" SET COMPRESSION lz4;
EXCEPTION WHEN feature_not_supported THEN
  NULL;
END
$$;
