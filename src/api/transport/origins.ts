import fastifyCors from '@fastify/cors';
import type { FastifyInstance } from 'fastify';

/** The most that Chromium keeps the answer to a preflight. */
const PREFLIGHT_SECONDS = 7200;

/**
 * Lets pages on these origins read replies, refusals included. Any request header may be sent, since clients add their
 * own. A token is never a cookie, so this guards no data, and WebSockets are open to every origin.
 */
export async function allowOrigins(app: FastifyInstance, origins: readonly string[]): Promise<void> {
  if (origins.length === 0) return;
  await app.register(fastifyCors, {
    origin: [...origins],
    exposedHeaders: ['Content-Disposition', 'Retry-After', 'WWW-Authenticate'],
    // A client that is set to include credentials gets no reply without this. Browsers refuse it beside `*`.
    credentials: !origins.includes('*'),
    maxAge: PREFLIGHT_SECONDS,
    strictPreflight: false,
  });
}
