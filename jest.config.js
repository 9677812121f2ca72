const LONG_RUNS = [
  // Faults: a venue is killed, frozen, cut off, flooded, restored, tampered with or started wrongly.
  'api/limits/flood',
  'cli/serve',
  'cli/signals',
  'cli/verify-journal',
  'faults/faults',
  'sequencer/faulty-commands',
  'sequencer/history',
  'sequencer/nodes',
  'sequencer/outages',
  'store/embedded/backup',
  'store/embedded/embedded-postgres',
  'store/queries/replica',
  'store/verification/verify-journal',
  'surveillance/watcher/watcher',
  'testing/testing',
  // Properties that need Postgres.
  'api/security/auction-secrecy',
  'api/security/confidentiality',
  'properties/reload',
  'store/many-rows',
  // The whole demo, and the whole manual.
  'cli/demo/demo',
  'docs/manual',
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
