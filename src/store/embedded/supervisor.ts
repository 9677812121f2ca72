import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PostgresCluster } from './cluster.ts';
import { logPath, startPostmaster, type Postmaster } from './postmaster.ts';

const FIRST_START_ATTEMPTS = 5;
const RETRY_MS = 500;

export interface Server {
  port: number;
  stop: () => Promise<void>;
}

/** Starts Postgres on a free port, and again on that port whenever it dies. */
export async function supervise(cluster: PostgresCluster, warn: (message: string) => void): Promise<Server> {
  const first = await startOnFreePort(cluster);
  const { port } = first;
  const stopping = new AbortController();
  const stopRequested = once(stopping.signal, 'abort');

  async function restart(): Promise<Postmaster | undefined> {
    warn(`Postgres ended unexpectedly and is being restarted (see ${logPath(cluster)})`);
    while (!stopping.signal.aborted) {
      try {
        return await startPostmaster(cluster, port);
      } catch (error) {
        warn(error instanceof Error ? error.message : String(error));
        await sleep(RETRY_MS);
      }
    }
    return undefined;
  }

  async function keepAlive(): Promise<void> {
    let postmaster: Postmaster | undefined = first.postmaster;
    while (postmaster) {
      void stopRequested.then(postmaster.shutDown);
      await postmaster.exited;
      postmaster = stopping.signal.aborted ? undefined : await restart();
    }
  }

  const ended = keepAlive();
  return {
    port,
    stop() {
      stopping.abort();
      return ended;
    },
  };
}

/** An attempt fails if someone takes the port first, or while processes of a killed Postgres linger. */
async function startOnFreePort(cluster: PostgresCluster): Promise<{ port: number; postmaster: Postmaster }> {
  for (let attempt = 1; ; attempt++) {
    const port = await freePort();
    try {
      return { port, postmaster: await startPostmaster(cluster, port) };
    } catch (error) {
      if (attempt === FIRST_START_ATTEMPTS) throw error;
      await sleep(RETRY_MS);
    }
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
