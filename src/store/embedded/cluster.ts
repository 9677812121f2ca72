import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, open, readdir, readFile, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { chooseAccount, handOver, pathFor, type Account } from './account.ts';
import { findBinaries } from './binaries.ts';
import { mustRun } from './programs.ts';

const SUPERUSER = 'kontor';
const DRAFT_PREFIX = 'postgres.draft-';

/** Written once into postgresql.conf, where an operator can change them. */
const TUNING = {
  shared_buffers: '256MB',
  max_connections: '200',
  // Fewer checkpoints mean fewer full pages in the write-ahead log.
  max_wal_size: '2GB',
  checkpoint_timeout: '15min',
  random_page_cost: '1.1',
  // Compiling a query takes longer than any of ours runs.
  jit: 'off',
  timezone: 'UTC',
  log_timezone: 'UTC',
  // The log is never rotated, so it holds only what is out of the ordinary.
  log_checkpoints: 'off',
};

export interface PostgresCluster {
  /** Holds `data`, `password` and `server.log`. */
  folder: string;
  password: string;
  binaries: string;
  account: Account | undefined;
}

export function urlOf(password: string, port: number): string {
  return `postgresql://${SUPERUSER}:${password}@127.0.0.1:${port}/postgres`;
}

export function asArguments(settings: Record<string, string>): string[] {
  return Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
}

/** The cluster in `dataDir`, created if there is none. The caller holds the lock on `dataDir`. */
export async function openCluster(dataDir: string): Promise<PostgresCluster> {
  const parent = await realpath(dataDir);
  const folder = join(parent, 'postgres');
  const account = await chooseAccount(join(folder, 'data'));
  const binaries = await findBinaries(account);

  if (!existsSync(folder)) {
    // Made under another name, so that a start killed half-way leaves nothing that looks like a cluster.
    const draft = await mkdtemp(join(parent, DRAFT_PREFIX));
    await initialise(draft, binaries, account);
    await rename(draft, folder);
    await flush(parent);
  }
  await removeDrafts(parent);
  return { folder, binaries, account, password: await readFile(join(folder, 'password'), 'utf8') };
}

async function initialise(folder: string, binaries: string, account: Account | undefined): Promise<void> {
  await mkdir(join(folder, 'data'), { mode: 0o700 });
  await writeFile(join(folder, 'password'), randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
  const handle = await open(folder);
  try {
    if (account) {
      await handOver(join(folder, 'data'), account);
      await handOver(join(folder, 'password'), account);
      await handle.chmod(0o711);
    }
    const path = pathFor(account, folder);
    const access = [`--username=${SUPERUSER}`, `--pwfile=${path}/password`, '--auth=scram-sha-256'];
    const args = [`--pgdata=${path}/data`, '--encoding=UTF8', '--locale=C', ...access, ...asArguments(TUNING)];
    await mustRun(join(binaries, 'initdb'), args, { ...account, descriptor: handle.fd });
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function flush(folder: string): Promise<void> {
  const handle = await open(folder);
  await handle.sync().finally(() => handle.close());
}

async function removeDrafts(parent: string): Promise<void> {
  const drafts = (await readdir(parent)).filter((name) => name.startsWith(DRAFT_PREFIX));
  // An orphaned initdb may still be writing to one. What resists now goes at the next start.
  await Promise.allSettled(drafts.map((name) => rm(join(parent, name), { recursive: true, force: true })));
}
