// Measures Kontor beside a baseline and prints a Markdown table. docs/performance.md gives the method.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { lobsterFlow } from './flows/lobster.js';
import { seededFlow } from './flows/seeded.js';
import { Lab } from './support/lab.js';
import { report } from './support/report.js';

/** A section is a file `NN-name.js` whose default export takes the lab and the settings, and returns rows. */
const SECTIONS = new Map(
  readdirSync(new URL('sections', import.meta.url))
    .sort()
    .map((file) => [file.replace(/^\d+-|\.js$/g, ''), `./sections/${file}`]),
);

const USAGE = `Usage: npm run bench -- [SECTION...] [--seconds 4] [--instruments 8] [--seed 1 | --lobster FILE]
                     [--profile DIRECTORY]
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
    },
  });
  const seconds = Number(values.seconds);
  const names = positionals.length > 0 ? [...new Set(positionals)] : [...SECTIONS.keys()];
  const isValid =
    seconds > 0 && seconds <= 60 && /^[1-9]\d?$/.test(values.instruments) && /^\d{1,9}$/.test(values.seed);
  if (!isValid || !names.every((name) => SECTIONS.has(name))) throw new Error(USAGE);
  const flow = values.lobster ? lobsterFlow(values.lobster) : seededFlow(Number(values.seed));
  return { names, seconds, flow, instrumentCount: Number(values.instruments), profile: values.profile };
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
