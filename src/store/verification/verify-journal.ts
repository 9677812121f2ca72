import type pg from 'pg';
import { hasTable, withSnapshot } from '../connections/connect.ts';
import { checkMigrations } from '../tables/migrate.ts';
import { Chain, type Link, type StoredRow } from './chain.ts';
import type { Discrepancy } from './discrepancy.ts';
import { reconcilePositions } from './positions.ts';
import { reconciliations } from './reconciliation.ts';

export interface VerifyOptions {
  /** A head hash from an earlier day, which must still be in the chain. */
  readonly keptHash?: string | undefined;
  readonly entriesPerRead?: number;
}

export interface Verdict {
  /** Empty if all is well. Those of the chain come first, since the others may follow from them. */
  readonly findings: readonly Discrepancy[];
  readonly entries: number;
  /** The last entry. Whoever keeps its hash can tell later that nothing up to it has changed. */
  readonly head: Link;
  /** The position of the entry that has the kept hash. */
  readonly keptAt: number | undefined;
}

const ENTRIES_PER_READ = 2000;
const BYTES_PER_READ = 4_000_000;

const READ_ENTRIES = `
  SELECT * FROM (
    SELECT position, epoch, to_char(at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') AS at, kind, "userId",
      "onBehalfOfId", "memberId", "requestId", kinds, subjects, input, events, outcome, hash,
      sum(octet_length(input) + octet_length(events))
        OVER (ORDER BY position ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS "bytesBefore"
    FROM journal WHERE $1::bigint IS NULL OR position > $1 ORDER BY position LIMIT $2
  ) AS page WHERE coalesce("bytesBefore", 0) < ${BYTES_PER_READ} ORDER BY position`;

/** The driver gives a bigint as text. */
type Read<T> = Omit<T, 'position'> & { readonly position: string };

/** Checks the hash chain, and the tables against the journal. It reads one snapshot, so the venue may go on trading. */
export async function verifyJournal(databaseUrl: string, options: VerifyOptions = {}): Promise<Verdict> {
  return withSnapshot(databaseUrl, (client) => verifySnapshot(client, options));
}

async function verifySnapshot(client: pg.ClientBase, options: VerifyOptions): Promise<Verdict> {
  const { keptHash, entriesPerRead = ENTRIES_PER_READ } = options;
  const chain = new Chain(await readRecordedHead(client));
  await checkMigrations(client);
  const tables = reconciliations(client);
  const findKept = (): number | undefined => (chain.head.hash === keptHash ? chain.head.position : undefined);
  let keptAt = findKept();
  let entries = 0;
  for await (const rows of readEntries(client, entriesPerRead)) {
    const events = rows.flatMap((row) => {
      const believed = chain.follow(row);
      keptAt ??= findKept();
      return believed;
    });
    for (const table of tables) await table.compare(events);
    entries += rows.length;
  }
  chain.finish();

  const findings = [chain.findings];
  if (keptHash !== undefined && keptAt === undefined) {
    const message = `No entry has the hash ${keptHash}: the journal has been rewritten or cut off, or is another venue's.`;
    findings.push([{ kind: 'HASH_NOT_FOUND', position: null, message }]);
  }
  for (const table of tables) findings.push(await table.finish());
  findings.push(await reconcilePositions(client));
  return { findings: findings.flat(), entries, head: chain.head, keptAt };
}

async function readRecordedHead(client: pg.ClientBase): Promise<Link> {
  const sql = 'SELECT position, "journalHash" AS hash FROM venue';
  const [venue] = (await hasTable(client, 'venue')) ? (await client.query<Read<Link>>(sql)).rows : [];
  if (venue === undefined) throw new Error('This database holds no venue.');
  return { position: Number(venue.position), hash: venue.hash };
}

async function* readEntries(client: pg.ClientBase, count: number): AsyncGenerator<StoredRow[]> {
  for (let after: string | null = null; ;) {
    const { rows }: pg.QueryResult<Read<StoredRow>> = await client.query(READ_ENTRIES, [after, count]);
    const last = rows.at(-1);
    if (last === undefined) return;
    yield rows.map((row) => ({ ...row, position: Number(row.position) }));
    after = last.position;
  }
}
