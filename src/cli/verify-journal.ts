import { visitEmbeddedPostgres } from '../store/embedded/visit.ts';
import { verifyJournal, type Verdict } from '../store/verification/verify-journal.ts';
import { visitExistingPostgres } from './existing-postgres.ts';
import { readDatabaseUrl } from './settings.ts';

export interface JournalFlags {
  readonly data: string;
  readonly hash?: string;
}

const MAX_FINDINGS_SHOWN = 100;

/** It reads the database itself, since a venue cannot vouch for its own records. */
export async function verifyJournalCommand({ data, hash }: JournalFlags): Promise<void> {
  const keptHash = hash?.toLowerCase();
  if (keptHash !== undefined && !/^[\da-f]{64}$/.test(keptHash)) throw new Error('--hash must be 64 hex digits.');
  // Dying of a signal would skip the exit handler that stops an embedded Postgres.
  for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => process.exit(1));

  const url = readDatabaseUrl();
  const postgres = await (url ? visitExistingPostgres(url) : visitEmbeddedPostgres(data));
  const verdict = await verifyJournal(postgres.url, { keptHash }).finally(postgres.stop);
  const isSound = verdict.findings.length === 0;
  const lines = isSound ? confirm(verdict, url ? 'DATABASE_URL' : data) : complain(verdict);
  await new Promise((resolve) => process.stdout.write(`${lines.join('\n')}\n`, resolve));
  if (!isSound) throw new Error('The journal or the tables are not as the exchange wrote them.');
}

function confirm({ entries, head, keptAt }: Verdict, source: string): string[] {
  return [
    `The journal in ${source} is whole: ${entries} entries. Orders, trades, fills, ledger and positions agree with it.`,
    ...(keptAt === undefined ? [] : [`The kept hash is in the chain, at position ${keptAt}.`]),
    `Head: position ${head.position}, hash ${head.hash}`,
  ];
}

/** Without the head, which is not worth keeping. */
function complain({ findings }: Verdict): string[] {
  const shown = findings.slice(0, MAX_FINDINGS_SHOWN).map(({ message }) => message);
  return findings.length > shown.length ? [...shown, `And ${findings.length - shown.length} more.`] : shown;
}
