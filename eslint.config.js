import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import { builtinModules } from 'node:module';
import { join } from 'node:path';
import typescript from 'typescript-eslint';
import { downwards, oneWayImports } from './scripts/support/one-way-imports.js';

/** Each layer of src, and the layers it may import. */
const LAYERS = {
  testing: ['cli', 'api', 'store', 'exchange', 'memory'],
  // Of the API only its scalars, and of the sequencer only `requestId`: a test lists what it loads.
  memory: ['api', 'sequencer', 'exchange'],
  cli: ['api', 'surveillance', 'sequencer', 'store', 'exchange'],
  api: ['surveillance', 'sequencer', 'store', 'exchange'],
  surveillance: ['store', 'exchange'],
  sequencer: ['store', 'exchange'],
  store: ['exchange'],
  exchange: [],
  // A client of the public API, and nothing else.
  console: [],
};

/** The top one first. docs/architecture.md says what belongs on each. */
const FLOORS = [
  ...['exchange.ts', 'commands.ts', 'schedule.ts', 'trading-day.ts'],
  ...['views', 'administration', 'post-trade', 'markets', 'matching', 'risk', 'accounts'],
  ...['reference', 'state', 'book', 'releases', 'records', 'values'],
];

const oneWay = oneWayImports(join(import.meta.dirname, 'src'), { '': LAYERS, exchange: downwards(FLOORS) });

const PURE = 'The exchange is pure: no I/O, no clock, no randomness. Time and seeds arrive in the command.';
const IMPURE_PACKAGES = ['node:.*', 'graphql.*', '@apollo', 'prisma', '@prisma', 'pg', 'pg-.*', ...builtinModules];
const TIMERS = ['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask'];
const IMPURE_GLOBALS = [...TIMERS, 'process', 'performance', 'crypto', 'fetch', 'console', 'globalThis'];

// Who may ask, and for what, can be told before an intent is read. The gate asks that again.
const ASKED_EARLY = 'Admission|Authority|Broker|TradingBroker|Mandate|Responsibility|Eligible|ClientNamed|Registrable';
const NO_GUARDS = 'Gate|TakeUp|Giver|Transfer|Unsettled|VolumeAuctionCapacity';
const SINGLE_GUARDS = {
  regex: '/risk/',
  importNamePattern: `^check(?!(${ASKED_EARLY}|${NO_GUARDS})$)`,
  message: 'A single guard lets the others be forgotten. Pass an intent to checkGate.',
};

export default defineConfig(
  globalIgnores(['dist', 'coverage', '.kontor', 'src/**/generated']),
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  { files: ['test/**/*.js'], languageOptions: { globals: globals.jest } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.strictTypeChecked],
    plugins: { kontor: { rules: { 'one-way-imports': oneWay } } },
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      'kontor/one-way-imports': 'error',
      '@typescript-eslint/restrict-template-expressions': [
        'error',
        { allowAny: false, allowBoolean: false, allowNullish: false, allowRegExp: false, allowNumber: true },
      ],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['src/console/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ['src/exchange/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: `^(${IMPURE_PACKAGES.join('|')})(/|$)`, message: PURE }, SINGLE_GUARDS] },
      ],
      'no-restricted-globals': ['error', ...IMPURE_GLOBALS.map((name) => ({ name, message: PURE }))],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: PURE },
        { object: 'Temporal', property: 'Now', message: PURE },
        { object: 'Math', property: 'random', message: PURE },
      ],
      'no-restricted-syntax': [
        'error',
        { selector: 'NewExpression[callee.name="Date"][arguments.length=0]', message: PURE },
        { selector: 'CallExpression[callee.name="Date"]', message: PURE },
        { selector: 'ImportExpression', message: PURE },
      ],
    },
  },
);
