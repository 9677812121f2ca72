import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { open, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathFor } from './account.ts';
import { asArguments, type PostgresCluster } from './cluster.ts';
import { hasCode, PLAIN_ENVIRONMENT, run } from './programs.ts';

const POLL_MS = 20;
/** Postgres' "fast" shutdown: it ends the sessions and writes a checkpoint. */
const SHUT_DOWN = 'SIGINT';

/** Given on the command line, where no configuration file overrides them. */
const GUARANTEES = {
  listen_addresses: '127.0.0.1',
  unix_socket_directories: '',
  fsync: 'on',
  synchronous_commit: 'on',
};

/** The first process of a running Postgres. */
export interface Postmaster {
  exited: Promise<unknown>;
  shutDown: () => void;
}

export const logPath = (cluster: PostgresCluster) => join(cluster.folder, 'server.log');
const pidPath = ({ folder }: Pick<PostgresCluster, 'folder'>) => join(folder, 'data', 'postmaster.pid');

/** Resolves once Postgres accepts connections, however long its recovery takes. */
export async function startPostmaster(cluster: PostgresCluster, port: number): Promise<Postmaster> {
  await clearPredecessor(cluster);
  const folder = await open(cluster.folder);
  const log = await open(logPath(cluster), 'a', 0o600);
  try {
    const logStart = (await log.stat()).size;
    const settings = { ...GUARANTEES, port: String(port), 'kontor.data': join(cluster.folder, 'data') };
    const args = ['-D', `${pathFor(cluster.account, cluster.folder)}/data`, ...asArguments(settings)];
    const child = spawn(join(cluster.binaries, 'postgres'), args, {
      ...cluster.account,
      cwd: '/',
      env: PLAIN_ENVIRONMENT,
      stdio: ['ignore', log.fd, log.fd, folder.fd],
      // In a process group of its own it does not hear Ctrl-C, and serves until the exchange has drained.
      detached: true,
    });
    await once(child, 'spawn');
    const shutDown = () => void child.kill(SHUT_DOWN);
    process.once('exit', shutDown);
    const exited = once(child, 'exit').finally(() => process.off('exit', shutDown));

    while (child.exitCode === null && child.signalCode === null) {
      const { pid, status } = await readPidFile(cluster);
      if (pid === child.pid && status === 'ready') return { exited, shutDown };
      await sleep(POLL_MS);
    }
    throw new Error(`Postgres did not start: ${await readComplaint(cluster, logStart)} (see ${logPath(cluster)})`);
  } finally {
    await Promise.all([folder.close(), log.close()]);
  }
}

/**
 * Stops a Postgres that outlived its Node, and removes the pid file, which Postgres would believe if the pid had
 * gone to another process. Should backends of a killed Postgres linger, their shared memory still holds off a new one.
 */
async function clearPredecessor(cluster: PostgresCluster): Promise<void> {
  const { pid } = await readPidFile(cluster);
  if (await serves(pid, cluster)) {
    process.kill(pid, SHUT_DOWN);
    while (await serves(pid, cluster)) await sleep(POLL_MS);
  }
  await rm(pidPath(cluster), { force: true });
}

/** Whether a process is a Postgres that names this cluster's data, as ours do in `kontor.data` and pg_ctl's in `-D`. */
async function serves(pid: number, cluster: PostgresCluster): Promise<boolean> {
  if (!(pid > 0)) return false;
  const command = `${await commandLine(pid)} `;
  const data = join(cluster.folder, 'data');
  return command.includes('postgres -D ') && [`kontor.data=${data} `, `-D ${data} `].some((it) => command.includes(it));
}

async function commandLine(pid: number): Promise<string> {
  if (process.platform === 'linux') return (await readIfThere(`/proc/${pid}/cmdline`)).replaceAll('\0', ' ');
  return (await run('ps', ['-ww', '-o', 'command=', '-p', String(pid)], { env: { LC_ALL: 'en_US.UTF-8' } })).output;
}

/** Postgres notes its pid in the first line, its port in the fourth and its state in the eighth. */
export async function readPidFile(cluster: Pick<PostgresCluster, 'folder'>) {
  const lines = (await readIfThere(pidPath(cluster))).split('\n');
  return { pid: Number(lines[0]), port: Number(lines[3]), status: lines[7]?.trim() };
}

async function readComplaint(cluster: PostgresCluster, logStart: number): Promise<string> {
  const log = (await readFile(logPath(cluster))).subarray(logStart).toString().trim();
  return /(?:FATAL|PANIC): +(.*)/.exec(log)?.[1] ?? log;
}

async function readIfThere(path: string): Promise<string> {
  try {
    return await readFile(path, 'utf8');
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ESRCH')) return '';
    throw error;
  }
}
