export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.js'],
  // `npm run test:console` and `npm run test:peers` need a browser, PgBouncer or Postgres 15, which npm cannot
  // install. The faults are part of `npm run test:long`.
  testPathIgnorePatterns: ['/test/console/', '/test/peers/', '/test/faults/'],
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
