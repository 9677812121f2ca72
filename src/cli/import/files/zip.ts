import { crc32, inflateRawSync } from 'node:zlib';
import { refusal } from '../faults.ts';
import { IMPORT_LIMITS, MEGABYTE } from '../limits.ts';

interface Entry {
  readonly name: string;
  readonly isDeflated: boolean;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const END_OF_DIRECTORY = Buffer.from('504b0506', 'hex');
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
/** In place of a number that is in the entry's Zip64 field. */
const IN_ZIP64 = 0xffffffff;

/**
 * The XML parts of a zip archive, by name. The declared sizes are held to the limit, and each part to its declared
 * size, so an archive that lies gains nothing. Throws if the archive is damaged.
 */
export function unpackXml(archive: Buffer): Map<string, string> {
  const entries = directoryOf(archive).filter(({ name }) => /\.xml(\.rels)?$/.test(name));
  const bytes = entries.reduce((sum, { size, packedSize }) => sum + Math.max(size, packedSize), 0);
  if (bytes > IMPORT_LIMITS.unpackedBytes)
    throw refusal(`The workbook unpacks to more than ${IMPORT_LIMITS.unpackedBytes / MEGABYTE} MB. Split it.`);
  return new Map(entries.map((entry) => [entry.name, unpack(archive, entry).toString()]));
}

function unpack(archive: Buffer, { name, isDeflated, checksum, size, packedSize, offset }: Entry): Buffer {
  const start = offset + 30 + archive.readUInt16LE(offset + 26) + archive.readUInt16LE(offset + 28);
  const packed = archive.subarray(start, start + packedSize);
  const part = isDeflated ? inflateRawSync(packed, { maxOutputLength: size + 1 }) : packed;
  if (part.length !== size || crc32(part) !== checksum) throw new Error(`${name} fails its checksum`);
  return part;
}

/** The offsets are those of the zip format's APPNOTE, sections 4.3.12 to 4.3.16. */
function directoryOf(archive: Buffer): Entry[] {
  const end = archive.lastIndexOf(END_OF_DIRECTORY, -22);
  if (end < 20) throw new Error('its end is missing');
  const end64 = archive.readUInt32LE(end - 20) === ZIP64_LOCATOR ? archive.readUInt32LE(end - 12) : undefined;
  const length = end64 === undefined ? archive.readUInt16LE(end + 8) : archive.readUInt32LE(end64 + 32);
  const entries: Entry[] = [];
  for (let at = archive.readUInt32LE(end64 === undefined ? end + 16 : end64 + 48); entries.length < length;) {
    if (archive.readUInt32LE(at) !== DIRECTORY_ENTRY) throw new Error('its directory is broken');
    const nameEnd = at + 46 + archive.readUInt16LE(at + 28);
    const extraEnd = nameEnd + archive.readUInt16LE(at + 30);
    const wide = zip64Numbers(archive.subarray(nameEnd, extraEnd));
    const widened = (number: number): number => (number === IN_ZIP64 ? (wide.shift() ?? number) : number);
    entries.push({
      name: archive.toString('utf8', at + 46, nameEnd),
      isDeflated: archive.readUInt16LE(at + 10) !== 0,
      checksum: archive.readUInt32LE(at + 16),
      size: widened(archive.readUInt32LE(at + 24)),
      packedSize: widened(archive.readUInt32LE(at + 20)),
      offset: widened(archive.readUInt32LE(at + 42)),
    });
    at = extraEnd + archive.readUInt16LE(at + 32);
  }
  return entries;
}

function zip64Numbers(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const length = Math.min(extra.readUInt16LE(at + 2) >> 3, 3);
    return Array.from({ length }, (_, index) => Number(extra.readBigUInt64LE(at + 4 + 8 * index)));
  }
  return [];
}
