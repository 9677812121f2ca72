import { Command, Option } from 'commander';
import { TIME_ZONE } from '../../exchange/values/time.ts';
import { Client, withClientFlags, type ClientFlags } from '../client.ts';
import { Terminal } from '../terminal.ts';
import { titleOf } from './files/layout.ts';
import { AUCTIONS } from './kinds/auctions.ts';
import type { Kind } from './kinds/kind.ts';
import { PRICES } from './kinds/prices.ts';
import { TRADES } from './kinds/trades.ts';
import { IMPORT_LIMITS, MEGABYTE } from './limits.ts';
import { EXIT, runImport, type ImportFlags } from './run.ts';
import type { Columns } from './values/columns.ts';
import { DATE_ORDERS, DECIMAL_SIGNS } from './values/convention.ts';
import { FAR_OFF } from './values/yardstick.ts';

const FILE_HELP = `
The file is CSV or xlsx, of up to ${IMPORT_LIMITS.fileBytes / MEGABYTE} MB and ${IMPORT_LIMITS.rows} rows. All of it is checked before any of it is booked.
Times without an offset are exchange time (${TIME_ZONE}).

Exit code:
  ${EXIT.done}  all is booked, or the dry run found no fault
  ${EXIT.nothingBooked}  nothing was booked
  ${EXIT.incomplete}  the venue rejected some rows, or the import broke off; run it again`;

export function importCommand(): Command {
  return new Command('import')
    .description('book broker trades, settlement prices or an auction calendar from a CSV or xlsx file')
    .addCommand(commandFor(TRADES))
    .addCommand(commandFor(PRICES))
    .addCommand(commandFor(AUCTIONS))
    .addHelpText('after', '\nThe help of each lists its columns.');
}

function commandFor<C extends Columns>(kind: Kind<C>): Command {
  const command = new Command(kind.name)
    .description(kind.description)
    .argument('<file>')
    .option('--dry-run', 'check the file against the venue, show its values as read, and book nothing');
  const options = [
    ...kind.options,
    new Option(
      '--force',
      `book a price that is ${FAR_OFF} times its contract's reference price, or 1/${FAR_OFF} of it`,
    ),
    new Option('--instrument <id>', "the contract of every row, if the file does not give the venue's id"),
    repeatable('--column <field=header>', 'read a field from the column of this name'),
    repeatable('--ignore <header>', 'leave this column unread'),
    repeatable('--where <header=value>', 'read only the rows that have this value in this column'),
    new Option('--decimal <sign>', 'the decimal sign, if the file does not settle it').choices(DECIMAL_SIGNS),
    new Option('--date-order <order>', 'how to read 03/04/2027, if the file does not settle it').choices(DATE_ORDERS),
    new Option('--encoding <name>', 'the code page of a file that is neither Unicode nor Windows-1252'),
    new Option('--sheet <name>', 'the sheet of a workbook, if several have a header'),
  ];
  for (const option of options) command.addOption(option);
  command.addHelpText('after', `\n${columnHelp(kind.columns)}\n\n${kind.repetition}\n${FILE_HELP}`);
  return withClientFlags(command).action(async (file: string, flags: ImportFlags & ClientFlags) => {
    const terminal = new Terminal(process.stdout, process.stderr);
    process.exitCode = await runImport(kind, file, flags, { client: new Client(flags), terminal });
  });
}

function repeatable(flags: string, description: string): Option {
  const gather = (value: string, earlier: string[] | undefined): string[] => [...(earlier ?? []), value];
  return new Option(flags, `${description}; may be repeated`).argParser(gather);
}

function columnHelp(columns: Columns): string {
  const lines = Object.entries(columns).map(([key, { help, aliases, isOptional }]) => {
    const title = isOptional ? `[${titleOf(key)}]` : titleOf(key);
    return `  ${title.padEnd(21)}${help}${aliases.length > 0 ? ` (also: ${aliases.join(', ')})` : ''}`;
  });
  return ['Columns, in any order and letter case; those in brackets are optional:', ...lines].join('\n');
}
