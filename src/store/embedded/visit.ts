import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { urlOf } from './cluster.ts';
import { lockFolder } from './folder-lock.ts';
import { startEmbeddedPostgres, type EmbeddedPostgres } from './postgres.ts';
import { readPidFile } from './postmaster.ts';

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

async function findRunning(folder: string): Promise<string | undefined> {
  const found = await readPidFile({ folder }).catch(() => undefined);
  return found?.status === 'ready' ? urlOf(await readFile(join(folder, 'password'), 'utf8'), found.port) : undefined;
}
