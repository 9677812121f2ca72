/** Runs that kill, freeze, cut off, flood or restore a venue, reload it at every step, or follow the whole manual. */
const LONG_RUNS = [
  'api/limits/flood',
  'cli/signals',
  'docs/manual',
  'faults/faults',
  'properties/reload',
  'sequencer/faulty-commands',
  'sequencer/history',
  'sequencer/nodes',
  'sequencer/outages',
  'store/embedded/backup',
  'store/embedded/embedded-postgres',
  'store/many-rows',
  'store/queries/replica',
  'surveillance/watcher/watcher',
  'testing/testing',
].map((name) => `<rootDir>/test/${name}.test.js`);

const isLong = process.env.KONTOR_TEST_LONG !== undefined;

export default {
  roots: ['<rootDir>/test'],
  testMatch: isLong ? [...LONG_RUNS, '<rootDir>/test/properties/*.test.js'] : ['**/*.test.js'],
  // `npm run test:console` and `npm run test:peers` need a browser, PgBouncer or Postgres 15, which npm cannot
  // install.
  testPathIgnorePatterns: ['/test/console/', '/test/peers/', ...(isLong ? [] : LONG_RUNS)],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$|/test/support/shared/libraries/': '<rootDir>/test/support/shared/transformer.js' },
  resolver: '<rootDir>/test/support/shared/resolver.cjs',
  testEnvironment: '<rootDir>/test/support/environment.js',
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
  // Many tests wait for Postgres or a child process, so two cores can keep three workers busy.
  maxWorkers: 3,
  // No test is timed: this only ends one that hangs, and a busy machine takes several times as long.
  testTimeout: 180_000,
};
