import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { fromBufferPromise, type Entry } from 'yauzl';
import { refusal } from '../faults.ts';
import { IMPORT_LIMITS, MEGABYTE } from '../limits.ts';

/** The text of a part, or nothing if the archive has no such part. */
export type ReadPart = (name: string) => Promise<string | undefined>;

/**
 * Opens a zip archive for its XML parts. The declared sizes are held to the limit, and yauzl holds each part to its
 * declared size, so an archive that lies gains nothing. Throws if the archive is damaged.
 */
export async function openArchive(bytes: Buffer): Promise<ReadPart> {
  const archive = await fromBufferPromise(bytes);
  const entries = new Map<string, Entry>();
  let [parts, unpackedBytes] = [0, 0];
  for await (const entry of archive.eachEntry()) {
    if (++parts > IMPORT_LIMITS.parts) throw refusal(`The workbook has more than ${IMPORT_LIMITS.parts} parts.`);
    if (!/\.xml(\.rels)?$/i.test(entry.fileName)) continue;
    unpackedBytes += Math.max(entry.uncompressedSize, entry.compressedSize);
    entries.set(entry.fileName.toLowerCase(), entry);
  }
  if (unpackedBytes > IMPORT_LIMITS.unpackedBytes)
    throw refusal(`The workbook unpacks to more than ${IMPORT_LIMITS.unpackedBytes / MEGABYTE} MB. Split it.`);

  return async (name) => {
    const entry = entries.get(name.toLowerCase());
    if (entry === undefined) return undefined;
    const part = await buffer(await archive.openReadStreamPromise(entry));
    // yauzl leaves the checksum to its caller.
    if (crc32(part) !== entry.crc32) throw new Error(`${name} fails its checksum`);
    return new TextDecoder().decode(part);
  };
}
