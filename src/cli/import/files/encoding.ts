import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import { quoted } from '../../../exchange/values/rejection.ts';
import { refusal } from '../faults.ts';

export const ASSUMED_CODE_PAGE = 'windows-1252';

/** A few are faults of their cells; more make a binary file. */
const MOST_STRAY_ZEROS = 5;
/** What other alphabets look like in Windows-1252: a run of accented letters, or a symbol within a word. */
const NOT_WESTERN = /[^ -~]{3}|\p{L}[£¥¯³¹¼¾¿]|[£¥¯³¹¼¾]\p{L}/u;

/** The mark of UTF-32 begins with that of UTF-16, so it comes first. */
const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** A byte-order mark decides, else `named`, else the bytes. Only a code page has to be assumed. */
export function decode(bytes: Buffer, named: string | undefined): { text: string; isAssumed: boolean } {
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  const known = marked ?? named ?? evidentEncoding(bytes);
  const encoding: string = known ?? ASSUMED_CODE_PAGE;
  const unknown = `--encoding is ${quoted(encoding)}; give one such as windows-1250.`;
  if (!iconv.encodingExists(encoding)) throw refusal(unknown);
  const text = iconv.decode(bytes, encoding);
  if (text.slice(0, 1000).split('\0').length > MOST_STRAY_ZEROS)
    throw refusal('The file is neither text nor an xlsx workbook.');
  return { text, isAssumed: known === undefined };
}

export function beliesAssumption(text: string): boolean {
  return NOT_WESTERN.test(text);
}

/** In UTF-16, every other byte of Latin text is zero. */
function evidentEncoding(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 1000);
  const isMostlyZero = (parity: number): boolean =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length > start.length / 4;
  if (isMostlyZero(1)) return 'utf-16le';
  if (isMostlyZero(0)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}
