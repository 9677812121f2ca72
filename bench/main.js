// Measures Kontor beside its yardsticks and prints Markdown tables. docs/performance.md gives the method.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { lobsterFlow } from './flows/lobster.js';
import { seededFlow } from './flows/seeded.js';
import { Lab } from './support/lab.js';
import { report } from './support/report.js';

/** A section is a file `NN-name.js` whose default export takes the lab and the settings, and returns rows for the report. */
const SECTIONS = new Map(
  readdirSync(new URL('sections', import.meta.url))
    .sort()
    .map((file) => [file.replace(/^\d+-|\.js$/g, ''), `./sections/${file}`]),
);

/** The size of each section that has one of its own. */
const SIZES = { steps: 200_000, resting: 1_000_000, history: 1_000_000, subscribers: 500 };
const sizeFlags = Object.entries(SIZES).map(([name, size]) => `[--${name} ${size}]`);

const USAGE = `Usage: npm run bench -- [SECTION...] [--seconds 4] [--instruments 8] [--seed 1 | --lobster FILE]
                     ${sizeFlags.join(' ')} [--profile DIRECTORY]
Sections: ${[...SECTIONS.keys()].join(', ')}`;

function readSettings() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      seconds: { type: 'string', default: '4' },
      // The baseline locks one instrument at a time, so several let it use all of its connections.
      instruments: { type: 'string', default: '8' },
      seed: { type: 'string', default: '1' },
      lobster: { type: 'string' },
      profile: { type: 'string' },
      ...Object.fromEntries(Object.keys(SIZES).map((name) => [name, { type: 'string' }])),
    },
  });
  const seconds = Number(values.seconds);
  const names = positionals.length > 0 ? [...new Set(positionals)] : [...SECTIONS.keys()];
  const isValid =
    seconds > 0 && seconds <= 60 && /^[1-9]\d?$/.test(values.instruments) && /^\d{1,9}$/.test(values.seed);
  const sizes = Object.fromEntries(Object.entries(SIZES).map(([name, size]) => [name, Number(values[name] ?? size)]));
  const areSizes = Object.values(sizes).every((size) => Number.isSafeInteger(size) && size > 0);
  if (!isValid || !areSizes || !names.every((name) => SECTIONS.has(name))) throw new Error(USAGE);
  const flow = values.lobster ? lobsterFlow(values.lobster) : seededFlow(Number(values.seed));
  return {
    names,
    seconds,
    flow,
    sizes,
    seed: Number(values.seed),
    instrumentCount: Number(values.instruments),
    profile: values.profile,
  };
}

async function runSections(lab, settings) {
  const rows = [];
  for (const name of settings.names) {
    console.error(`Measuring ${name}…`);
    const section = await import(SECTIONS.get(name));
    rows.push(...(await section.default(lab, { ...settings, name })));
  }
  return rows;
}

async function main() {
  const settings = readSettings();
  const interrupted = Promise.race(['SIGINT', 'SIGTERM'].map((signal) => once(process, signal)));
  const lab = new Lab();
  try {
    await lab.open(settings);
    const rows = await Promise.race([runSections(lab, settings), interrupted.then(() => undefined)]);
    if (rows === undefined) throw new Error('Interrupted.');
    console.log(report(lab.database, settings, rows));
  } finally {
    await lab.close();
  }
}

try {
  await main();
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
