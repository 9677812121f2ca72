import { readFileSync } from 'node:fs';
import { Argument, Command } from 'commander';
import { EXPORTS } from '../api/exports/route.ts';
import { API_LIMITS } from '../api/limits/limits.ts';
import { applyCommand } from './apply/command.ts';
import { withClientFlags } from './client.ts';
import { exportFile } from './export.ts';
import { importCommand } from './import/command.ts';
import { oneLine } from './one-line.ts';
import { readSettings } from './settings.ts';
import { Terminal } from './terminal.ts';
import { verifyAuction } from './verify-auction.ts';
import type { JournalFlags } from './verify-journal.ts';

const ENVIRONMENT_HELP = `
Environment:
  DATABASE_URL            an existing Postgres, 15 or later; unset: an embedded one in --data
  KONTOR_REPLICA_URL      a streaming replica of it, for lists and exports
  KONTOR_OPERATOR_TOKEN   the supervision token; unset on the first start: generated and printed once
  KONTOR_OIDC_ISSUER      also accept this identity provider's tokens,
  KONTOR_OIDC_AUDIENCE    if they are made for this audience
  KONTOR_OIDC_KEYS        and signed with a key of this set (a URL or a file)
  KONTOR_OIDC_USER_CLAIM  the claim that holds the subject (default sub)
  KONTOR_OIDC_ACCESS_TOKENS
                          refuse ID tokens: rfc9068, claim:NAME or claim:NAME=VALUE
  KONTOR_RATE_LIMIT       requests a second for each user (default ${API_LIMITS.requestsPerSecond}); 0 turns it off
  KONTOR_LOG_LEVEL        debug, info, warn, error or silent`;

const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');

const program = new Command('kontor')
  .description('An energy and emissions exchange, as a GraphQL API on Postgres.')
  .version((JSON.parse(manifest) as { version: string }).version);

function serverCommand(name: string, dataDirectory: string): Command {
  return program
    .command(name)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--port <number>', 'the port to listen on', '4000')
    .option('--data <directory>', 'where embedded Postgres keeps its data', dataDirectory);
}

// The server takes most of a second to load, so only the commands that need it do.
serverCommand('serve', '.kontor/venue')
  .description('run a venue')
  .option('--clock <instant>', 'run on a simulated clock, which a new venue starts at this instant')
  .addHelpText('after', ENVIRONMENT_HELP)
  .action(async (flags: unknown) => {
    const settings = readSettings(flags);
    await (await import('./serve.ts')).serve(settings, 'info');
  });

serverCommand('demo', '.kontor/demo')
  .description('run a sample venue with trading bots on embedded Postgres, and print a token for each role')
  .option('--clock <instant>', 'the day on which a new demo opens')
  .action(async (flags: unknown) => {
    const settings = readSettings(flags);
    await (await import('./demo/demo.ts')).runDemo(settings);
  });

program.addCommand(applyCommand());

withClientFlags(program.command('export'))
  .description('write a report of a running venue to standard output')
  .addArgument(new Argument('<file>').choices([...EXPORTS.keys()]))
  .option('--from <day>', 'the first day')
  .option('--to <day>', 'the last day')
  .option('--instrument <id>', 'only this instrument')
  .option('--member <id>', 'only this member')
  .option('--case <id>', 'the case, for case.ndjson')
  .action(exportFile);

program.addCommand(importCommand());

const verify = program.command('verify').description("check a venue's records, for an auditor");

withClientFlags(verify.command('auction <id>'))
  .description('price a sealed auction again from its bids and its published seed')
  .action(verifyAuction);

verify
  .command('journal')
  .description('check the hash chain, reconcile the tables with the journal, and print its head for safekeeping')
  .option('--data <directory>', 'the folder of embedded Postgres, unless DATABASE_URL is set', '.kontor/venue')
  .option('--hash <hex>', 'a head hash that was kept, and must still be in the chain')
  .action(async (flags: JournalFlags) => (await import('./verify-journal.ts')).verifyJournalCommand(flags));

complainInOneLine(program);
try {
  await program.parseAsync();
} catch (error) {
  new Terminal(process.stdout, process.stderr).warn(`kontor: ${oneLine(error)}`);
  process.exit(1);
}

/** Commander's complaints take the form of ours. They leave out what follows `=`, which may be a secret. */
function complainInOneLine(command: Command): void {
  command.configureOutput({
    outputError: (text, write) =>
      write(`kontor: ${oneLine(text.replace(/^error: /, '').replace(/(unknown option '[^=']*)=.*'/s, "$1'"))}\n`),
  });
  command.commands.forEach(complainInOneLine);
}
