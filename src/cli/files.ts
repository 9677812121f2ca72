import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'It is a folder.',
  EACCES: 'This user may not.',
};

/** At most one byte more than `limit`. A pipe has no size to ask for, so the reading itself stops there. */
export async function readUpTo(path: string, limit: number): Promise<Buffer> {
  return buffer(createReadStream(path, { end: limit })).catch((error: unknown) => {
    const known = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
    throw new Error(`${path} cannot be read`, { cause: known ?? error });
  });
}
