import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { startEmbeddedPostgres, type EmbeddedPostgres } from '../embedded-postgres.ts';
import { SUPERUSER } from './cluster.ts';
import { lockFolder } from './folder-lock.ts';

/** The Postgres of an existing venue: the one that the venue is running, or else one that runs until `stop`. */
export async function visitEmbeddedPostgres(dataDir: string): Promise<EmbeddedPostgres> {
  const folder = join(dataDir, 'postgres');
  if (!existsSync(folder)) throw new Error(`There is no venue in ${dataDir}. Name its folder with --data.`);
  try {
    const unlock = await lockFolder(dataDir);
    await unlock();
  } catch (error) {
    const url = await findRunning(folder);
    if (url === undefined) throw error;
    return { url, stop: () => Promise.resolve() };
  }
  return startEmbeddedPostgres(dataDir);
}

/** Postgres notes its port in the fourth line of its pid file, and its state in the eighth. */
async function findRunning(folder: string): Promise<string | undefined> {
  const lines = (await readFile(join(folder, 'data', 'postmaster.pid'), 'utf8').catch(() => '')).split('\n');
  if (lines[7]?.trim() !== 'ready') return undefined;
  const password = await readFile(join(folder, 'password'), 'utf8');
  return `postgresql://${SUPERUSER}:${password}@127.0.0.1:${Number(lines[3])}/postgres`;
}
