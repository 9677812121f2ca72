import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';

/** Someone as whom a visitor may sign in at a click. Only the demo has any. */
export interface Guest {
  readonly id: string;
  readonly role: string;
  readonly token: string;
}

/** The same from src and from dist. */
const BUILT = fileURLToPath(new URL('../../../dist/console', import.meta.url));

/** The page holds a token, so it may run no script but its own and talk to no other host. */
const POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Serves the console at `/`. It needs no token, since it holds nothing of the venue. */
export async function serveConsole(app: FastifyInstance, guests: () => readonly Guest[]): Promise<void> {
  app.get('/guests', (_, reply) => reply.header('cache-control', 'no-store').send(guests()));
  await app.register(fastifyStatic, {
    root: BUILT,
    // A route for each file, so that no other path comes near the disk.
    wildcard: false,
    cacheControl: false,
    setHeaders(response, path) {
      response.setHeader('content-security-policy', POLICY);
      response.setHeader('x-content-type-options', 'nosniff');
      // Every other file has a hash in its name.
      response.setHeader('cache-control', path.endsWith('.html') ? 'no-cache' : 'public, max-age=31536000, immutable');
    },
  });
}
