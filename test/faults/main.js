import { constants } from 'node:os';
import { Command, InvalidArgumentError, Option } from 'commander';

// The tests' support cleans up in Jest's hooks. Here the run is one file without tests, and must be so before it loads.
let cleanUp;
Object.assign(globalThis, { beforeEach() {}, afterEach() {}, afterAll: (hook) => (cleanUp = hook) });
const { audit } = await import('./audit.js');
const { Dice } = await import('./dice.js');
const { FAULTS, planFaults } = await import('./faults.js');
const { summarize } = await import('./report.js');
const { runFaults } = await import('./run.js');
const { Stage } = await import('./stage.js');

const MAX_FINDINGS_SHOWN = 20;

function wholeNumber(text) {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1.');
  return Number(text);
}

const { seed, count, kinds, minutes } = new Command('npm run faults --')
  .option('--seed <number>', 'decides the faults and the orders', wholeNumber, 1)
  .option('--count <number>', 'how many faults strike', wholeNumber, 200)
  .option('--minutes <number>', 'strike no longer than this', wholeNumber, Infinity)
  .addOption(new Option('--kinds <kinds...>', 'only these faults').choices(Object.keys(FAULTS)))
  .parse()
  .opts();

function* whileTimeLasts(faults) {
  for (const fault of faults) if (process.uptime() < minutes * 60) yield fault;
}

async function main() {
  let struck = 0;
  const faults = whileTimeLasts(planFaults(new Dice(seed, 'plan'), count, kinds));
  const evidence = await runFaults(await Stage.start(), seed, faults, {
    onFault: (strike) =>
      console.error(`${++struck}/${count} ${strike.kind}: ${Math.round(strike.outageMilliseconds)} ms`),
  });
  const findings = audit(evidence);
  console.log(`Seed ${seed}\n\n${summarize(evidence)}\n\n${findings.length} findings.`);
  for (const { check, message } of findings.slice(0, MAX_FINDINGS_SHOWN)) console.log(`${check}: ${message}`);
  return findings.length === 0 ? 0 : 1;
}

const interrupted = new Promise((resolve) => {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => resolve(128 + constants.signals[signal]));
  process.on('uncaughtException', (error) => resolve(fail(error)));
});

function fail(error) {
  console.error(error);
  return 1;
}

const exitCode = await Promise.race([main().catch(fail), interrupted]);
await cleanUp();
process.exit(exitCode);
