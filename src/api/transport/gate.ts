import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { GraphQLError } from 'graphql';
import type { User } from '../../exchange/records/user.ts';
import { present } from '../../exchange/values/invariant.ts';
import type { Services } from '../context.ts';
import { apiError, formatError } from '../errors.ts';
import { FETCH_PAUSE_SECONDS, KeysOutOfReach } from '../security/key-set.ts';
import { authenticate } from './authenticate.ts';

export const JSON_TYPE = 'application/json; charset=utf-8';
/** A client that reads nothing for this long is cut off, since its reply holds memory that others need. */
const STALL_MILLISECONDS = 60_000;

/** A reply that is ready to be sent, alone or as a part of a batch. */
export interface Answer {
  readonly status: number;
  readonly type: string;
  readonly body: string;
}

export function send(reply: FastifyReply, { status, type, body }: Answer): FastifyReply {
  if (status === 429) void reply.header('retry-after', 1);
  reply.raw.setTimeout(STALL_MILLISECONDS);
  // As bytes, which wait for a slow reader outside the heap.
  return reply.code(status).type(type).send(Buffer.from(body));
}

/** Lets users in over HTTP, and words every refusal. */
export class Gate {
  readonly #users = new WeakMap<FastifyRequest, User>();

  constructor(private readonly services: Services) {}

  /** Runs before the body is read. */
  async admitUser(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply | undefined> {
    const { sequencer } = this.services.sources;
    if (!sequencer.isInformed) return this.refuse(reply, 503, apiError('UNAVAILABLE', 'This node is starting.'));
    const login = await authenticate(this.services, request.headers.authorization);
    if (login instanceof KeysOutOfReach) {
      return this.refuse(reply.header('retry-after', FETCH_PAUSE_SECONDS), 503, apiError('UNAVAILABLE', login.message));
    }
    if (login === undefined) {
      const error = apiError('UNAUTHENTICATED', 'Send a valid token as "Authorization: Bearer <token>".');
      return this.refuse(reply.header('www-authenticate', 'Bearer'), 401, error);
    }
    this.#users.set(request, login.user);
    const refusal = this.checkRate(request);
    return refusal && send(reply, refusal);
  }

  /** Counts a request of the user, or returns its refusal. */
  checkRate(request: FastifyRequest): Answer | undefined {
    const excess = this.services.rateLimiter.admit(this.userOf(request).id);
    return excess && this.refusal(429, [excess]);
  }

  userOf(request: FastifyRequest): User {
    return present(this.#users.get(request), 'the user of an admitted request');
  }

  refuseMalformed({ statusCode = 500, message }: FastifyError, reply: FastifyReply): FastifyReply {
    const { limits, logger } = this.services.sources;
    if (statusCode === 413) {
      return this.refuse(reply, 413, apiError('LIMIT_EXCEEDED', `A request may have ${limits.bodyBytes} bytes.`));
    }
    if (statusCode === 415) {
      return this.refuse(reply, 415, apiError('BAD_REQUEST', 'Send the body as "Content-Type: application/json".'));
    }
    if (statusCode < 500) return this.refuse(reply, statusCode, apiError('BAD_REQUEST', message));
    logger.error({ cause: message }, 'A request failed.');
    return this.refuse(reply, 500, apiError('INTERNAL_SERVER_ERROR', 'Internal error.'));
  }

  refuse(reply: FastifyReply, status: number, error: GraphQLError): FastifyReply {
    return send(reply, this.refusal(status, [error]));
  }

  refusal(status: number, errors: readonly GraphQLError[]): Answer {
    this.services.metrics.refusals.inc({ code: String(errors[0]?.extensions.code) });
    const formatted = errors.map((error) => formatError(error, this.services.sources.logger));
    return { status, type: JSON_TYPE, body: JSON.stringify({ errors: formatted }) };
  }
}
