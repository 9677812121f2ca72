import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Client, type ClientFlags } from './client.ts';

/** Writes an export to standard output. Every flag but the address is a filter. */
export async function exportFile(
  name: string,
  { url, ...filter }: ClientFlags & Record<string, string>,
): Promise<void> {
  const path = `/exports/${encodeURIComponent(name)}?${new URLSearchParams(filter).toString()}`;
  const { body } = await new Client({ url }).request(path);
  if (body) await pipeline(Readable.fromWeb(body), process.stdout, { end: false });
}
