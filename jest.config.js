import { SWC_OPTIONS } from './scripts/support/typescript-hooks.js';

export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.js'],
  // They need a browser, PgBouncer or Postgres 15, which npm cannot install: `npm run test:console` and
  // `npm run test:peers` run them.
  testPathIgnorePatterns: ['/test/console/', '/test/peers/'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', SWC_OPTIONS] },
  testEnvironment: '<rootDir>/test/support/environment.js',
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
  // Many tests wait for Postgres or a child process, so even two cores can use two workers.
  maxWorkers: 2,
  // No test is timed: this only ends one that hangs, and a busy machine takes several times as long.
  testTimeout: 180_000,
};
