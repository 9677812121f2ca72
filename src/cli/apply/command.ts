import { Command } from 'commander';
import { withClientFlags, type ClientFlags } from '../client.ts';
import { Terminal } from '../terminal.ts';
import { count } from '../wording.ts';
import type { Applied, Change } from './apply.ts';
import { listFaults, VenueFileError } from './faults.ts';
import { show } from './terms.ts';
import { readText } from './text.ts';

const SIGNS = { create: '+', amend: '~', remove: '-' };
const terminal = new Terminal(process.stdout, process.stderr);

export function applyCommand(): Command {
  return withClientFlags(new Command('apply'))
    .description('bring a running venue in line with a YAML file of members, users, products and limits')
    .argument('<file>', 'the venue file')
    .option('--dry-run', 'check the file and show the difference, but change nothing')
    .action(applyFile);
}

async function applyFile(path: string, { url, token, dryRun }: ClientFlags & { dryRun?: boolean }): Promise<void> {
  const onChange = (change: Change, newToken: string | undefined): void =>
    terminal.say(
      describe(change) + (newToken === undefined ? '' : `, whose token is shown only this once: ${newToken}`),
    );
  // It builds the schema, which no other command of a client should wait for.
  const { applyVenueFile } = await import('./apply.ts');
  try {
    summarize(await applyVenueFile(await readText(path), { url, token, dryRun, onChange }), dryRun ?? false);
  } catch (error) {
    if (!(error instanceof VenueFileError)) throw error;
    for (const line of listFaults(error.faults, `${path}:`)) terminal.warn(line);
    terminal.warn('kontor: Nothing was changed.');
    process.exitCode = 1;
  }
}

function summarize({ changes, waiting, beyond, passedOver }: Applied, dryRun: boolean): void {
  printList('Not in the file, and left alone:', beyond);
  printList(
    "Not set, since each takes the token of its holder's risk manager:",
    waiting.map((change) => `${change.holder}: ${describe(change)}`),
  );
  if (passedOver > 0) terminal.say(`Entries passed over, as they are for other tokens: ${passedOver}.`);
  const counted = count(changes.length, 'change');
  if (changes.length > 0)
    terminal.say(dryRun ? `Dry run: ${counted} to make. Nothing was changed.` : `Made ${counted}.`);
  else
    terminal.say(
      `Nothing to change${waiting.length + passedOver > 0 ? ' with this token' : ': the venue agrees with the file'}.`,
    );
}

function describe({ action, subject, differences }: Change): string {
  const terms = differences.map(
    ({ term, from, to }) => `${term} ${action === 'create' ? show(to) : `${show(from)} → ${show(to)}`}`,
  );
  return `${SIGNS[action]} ${subject}${terms.length > 0 ? `: ${terms.join('; ')}` : ''}`;
}

function printList(heading: string, items: readonly string[]): void {
  if (items.length > 0) terminal.say(heading);
  for (const item of items) terminal.say(`  ${item}`);
}
