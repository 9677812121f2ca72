import { stat } from 'node:fs/promises';
import { mustRun, run } from './programs.ts';

/** Postgres refuses to run as root. Under root it gets an account of its own; otherwise it has none, and runs as we do. */
export interface Account {
  uid: number;
  gid: number;
}

export async function chooseAccount(dataFolder: string): Promise<Account | undefined> {
  if (process.getuid?.() !== 0) return undefined;
  const owner = await stat(dataFolder).catch(() => undefined);
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };

  const account = (await lookUp('postgres')) ?? (await lookUp('nobody'));
  if (!account) throw new Error('Postgres cannot run as root, and there is no user "postgres" or "nobody".');
  // Data that root has restored from a copy.
  if (owner) await handOver(dataFolder, account);
  return account;
}

export async function handOver(path: string, { uid, gid }: Account): Promise<void> {
  await mustRun('chown', ['-R', `${uid}:${gid}`, path]);
}

async function lookUp(name: string): Promise<Account | undefined> {
  const [user, group] = await Promise.all([run('id', ['-u', name]), run('id', ['-g', name])]);
  return user.status === 0 ? { uid: Number(user.output), gid: Number(group.output) } : undefined;
}

/**
 * The name under which Postgres reaches `folder`, which it is given open as file descriptor 3. Its account may have
 * no way through the folders above, such as /root, and their modes are not ours to change.
 */
export function pathFor(account: Account | undefined, folder: string): string {
  return account && process.platform === 'linux' ? '/proc/self/fd/3' : folder;
}
