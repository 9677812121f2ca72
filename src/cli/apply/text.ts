import { isUtf8 } from 'node:buffer';
import { readUpTo } from '../files.ts';
import { VenueFileError } from './faults.ts';

const MAX_FILE_BYTES = 2 * 1024 * 1024;

export function checkSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES)
    throw new VenueFileError([{ line: 1, message: `A venue file may have ${MAX_FILE_BYTES} bytes.` }]);
}

export async function readText(path: string): Promise<string> {
  const bytes = await readUpTo(path, MAX_FILE_BYTES);
  checkSize(bytes.length);
  const encoding = encodingOf(bytes);
  if (encoding !== 'utf-8' || isUtf8(bytes)) return new TextDecoder(encoding).decode(bytes);
  // Nothing in a file says which code page it has, and a guess would put wrong names on record.
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
  throw new VenueFileError([{ line, message: 'This line is not in UTF-8. Save the file as UTF-8.' }]);
}

/** YAML 1.2, 5.2: a file begins with a byte-order mark or an ASCII character. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return (first === 0xff && second === 0xfe) || second === 0 ? 'utf-16le' : 'utf-8';
}
