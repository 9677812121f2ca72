/** The same scripts on every run, unless KONTOR_TEST_SEED names others. */
export const SEED = Number(process.env.KONTOR_TEST_SEED ?? 20260324);

const RUNS = process.env.KONTOR_TEST_RUNS;

/** The parameters of a property that tries `runs` scripts, or KONTOR_TEST_RUNS. */
export const parameters = (runs) => ({ seed: SEED, numRuns: Number(RUNS ?? runs), includeErrorInReport: true });

/** `npm run test:long` tries all scripts, and so does a search of a chosen length. */
export const IS_LONG = process.env.KONTOR_TEST_LONG !== undefined || RUNS !== undefined;

/** For the costly properties: all of `runs` in a long run, and else the first tenth. */
export const shareOf = (runs) => (IS_LONG ? runs : Math.ceil(runs / 10));

/** This only ends a run that hangs. A search of a chosen length may take a day. */
export const TIMEOUT_MILLISECONDS = RUNS === undefined ? 900_000 : 86_400_000;
