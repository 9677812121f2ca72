import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate } from 'node:zlib';
import type { FastifyInstance, FastifyRequest } from 'fastify';

/** The last two are what `fetch`, curl and Python's urllib call a body unless they are told otherwise. */
const JSON_TYPES = ['application/json', 'application/graphql+json', 'text/plain', 'application/x-www-form-urlencoded'];

const DECOMPRESSORS = new Map([
  ['gzip', promisify(gunzip)],
  ['deflate', promisify(inflate)],
  ['br', promisify(brotliDecompress)],
]);

const SIZES = new WeakMap<FastifyRequest, number>();

/** Reads bodies as stock clients send them. `mostBytes` holds for a compressed one once it is unpacked, too. */
export function readBodies(app: FastifyInstance, mostBytes: number): void {
  const parseJson = app.getDefaultJsonParser('error', 'error');
  async function textOf(request: FastifyRequest, body: Buffer): Promise<string> {
    const bytes = await unpack(body, request.headers['content-encoding'], mostBytes);
    SIZES.set(request, bytes.length);
    return decode(bytes, request.headers['content-type']);
  }
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<Buffer>(JSON_TYPES, { parseAs: 'buffer' }, (request, body, done) => {
    textOf(request, body).then(
      (text) =>
        parseJson(request, text, (error, json) => done(error && refusal(400, 'The body is not valid JSON.'), json)),
      done,
    );
  });
  app.addContentTypeParser<Buffer>('application/graphql', { parseAs: 'buffer' }, (request, body, done) => {
    textOf(request, body).then((query) => done(null, { query }), done);
  });
}

export function bodyBytesOf(request: FastifyRequest): number {
  return SIZES.get(request) ?? 0;
}

async function unpack(body: Buffer, encoding: string | undefined, maxOutputLength: number): Promise<Buffer> {
  const name = encoding?.toLowerCase() ?? 'identity';
  const decompress = DECOMPRESSORS.get(name);
  // Some clients name their character set here, so an unknown encoding is left to fail as text.
  if (decompress === undefined) return body;
  return decompress(body, { maxOutputLength }).catch((error: unknown) => {
    const isTooLarge = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
    throw isTooLarge ? refusal(413, 'Too large.') : refusal(400, `The body is not valid ${name}.`);
  });
}

/** UTF-8 comes first whatever the label: other text hardly ever passes for it, and labels are often wrong. */
function decode(bytes: Buffer, contentType = ''): string {
  const label = /;\s*charset="?([\w-]{1,40})/i.exec(contentType)?.[1] ?? 'UTF-8';
  const text = decodeAs(/^utf-16/i.test(label) ? label : 'UTF-8', bytes) ?? decodeAs(label, bytes);
  if (text === undefined) throw refusal(400, `The body cannot be read as ${label}. Send it as UTF-8.`);
  return text;
}

function decodeAs(charset: string, bytes: Buffer): string | undefined {
  // TextDecoder takes this label for Windows-1252, and so would guess at bytes that ASCII does not have.
  if (/ascii/i.test(charset)) return undefined;
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function refusal(statusCode: number, message: string): Error {
  return Object.assign(new Error(message), { statusCode });
}
