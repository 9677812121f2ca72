/** The same scripts on every run, unless KONTOR_TEST_SEED names others. */
export const SEED = Number(process.env.KONTOR_TEST_SEED ?? 20260324);

const RUNS = process.env.KONTOR_TEST_RUNS;

/** The parameters of a property that tries `runs` scripts, or KONTOR_TEST_RUNS. */
export const parameters = (runs) => ({ seed: SEED, numRuns: Number(RUNS ?? runs), includeErrorInReport: true });

/** A search of a chosen length may take a day. */
export const TIMEOUT_MILLISECONDS = RUNS === undefined ? undefined : 86_400_000;
