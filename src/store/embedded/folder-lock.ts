import { constants, open, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { hasCode, run } from './programs.ts';

/** macOS takes the lock while it opens the file. Node has no name for the flag. */
const O_EXLOCK = 0x20;

/**
 * Claims a folder for this process and returns the way to give it up. The lock is the kernel's, so it ends with
 * the process however that dies, and it holds between containers that share the folder.
 */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const path = join(folder, 'kontor.lock');
  const file = await (process.platform === 'darwin' ? openLocked(path) : openThenLock(path));
  if (!file) throw new Error(`Another kontor is using ${folder}. Stop it, or choose another folder with --data.`);
  return () => file.close();
}

async function openLocked(path: string): Promise<FileHandle | undefined> {
  try {
    return await open(path, constants.O_CREAT | constants.O_RDWR | constants.O_NONBLOCK | O_EXLOCK, 0o600);
  } catch (error) {
    if (hasCode(error, 'EAGAIN')) return undefined;
    throw error;
  }
}

/** Node has no flock(2). A lock belongs to the open file, so it outlives the flock(1) that took it for us. */
async function openThenLock(path: string): Promise<FileHandle | undefined> {
  const file = await open(path, 'a', 0o600);
  const { status, output } = await run('flock', ['-n', '3'], { descriptor: file.fd }).catch((error: unknown) => ({
    status: null,
    output: String(error),
  }));
  if (status === 0) return file;
  await file.close();
  if (status === 1 && output === '') return undefined;
  throw new Error(`Cannot lock ${path} with flock (from util-linux): ${output}`);
}
