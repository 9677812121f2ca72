import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { getOperationAST, OperationTypeNode, type DocumentNode, type GraphQLError } from 'graphql';
import { present } from '../../exchange/invariant.ts';
import type { User } from '../../exchange/reference/users.ts';
import { createContext, createReadingContext, type Context, type Services } from '../context.ts';
import { apiError, formatError } from '../errors.ts';
import { authenticate } from '../security/authenticate.ts';
import { FETCH_PAUSE_SECONDS, KeysOutOfReach } from '../security/key-set.ts';

/** Refuses what need not reach Apollo, the cheapest check first. */
export class Gate {
  readonly #users = new WeakMap<object, User>();
  readonly #mutations = new WeakSet<object>();
  readonly #queryCosts = new WeakMap<object, number>();

  constructor(private readonly services: Services) {}

  /** Runs before the body is read. */
  async admitUser(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply | undefined> {
    const { sequencer } = this.services.sources;
    if (!sequencer.isInformed) return this.#refuse(reply, 503, [apiError('UNAVAILABLE', 'This node is starting.')]);
    const login = await authenticate(this.services, request.headers.authorization);
    if (login instanceof KeysOutOfReach) {
      return this.#refuse(reply.header('retry-after', FETCH_PAUSE_SECONDS), 503, [
        apiError('UNAVAILABLE', login.message),
      ]);
    }
    const user = login?.user;
    if (user === undefined) {
      const error = apiError('UNAUTHENTICATED', 'Send a valid token as "Authorization: Bearer <token>".');
      return this.#refuse(reply.header('www-authenticate', 'Bearer'), 401, [error]);
    }
    const excess = this.services.rateLimiter.admit(user.id);
    if (excess) return this.#refuse(reply.header('retry-after', 1), 429, [excess]);
    this.#users.set(request, user);
    return undefined;
  }

  admitDocument(request: FastifyRequest, reply: FastifyReply): FastifyReply | undefined {
    const { query: source, operationName } = parametersOf(request);
    if (typeof source !== 'string')
      return this.#refuse(reply, 400, [apiError('BAD_REQUEST', 'Send one query, as a string.')]);
    const prepared = this.services.documents.prepare(source);
    if ('errors' in prepared) return this.#refuse(reply, 400, prepared.errors);
    const operation = operationOf(prepared.document, operationName);
    const misfit = checkOperation(operation);
    if (misfit) return this.#refuse(reply, 400, [apiError('BAD_REQUEST', misfit)]);
    if (operation === OperationTypeNode.MUTATION) this.#mutations.add(request);
    else this.#queryCosts.set(request, prepared.cost);
    this.services.metrics.requests.inc({ transport: 'http' });
    return undefined;
  }

  inLane(request: FastifyRequest, reply: FastifyReply, answer: () => unknown): unknown {
    const cost = this.#queryCosts.get(request);
    if (cost === undefined) return answer();
    const { queryLanes } = this.services;
    const { id } = this.#userOf(request);
    const excess = queryLanes.check(id, cost);
    return excess ? this.#refuse(reply.header('retry-after', 1), 429, [excess]) : queryLanes.run(id, cost, answer);
  }

  refuseMalformed({ statusCode = 500, message }: FastifyError, reply: FastifyReply): FastifyReply {
    const { limits, logger } = this.services.sources;
    if (statusCode === 413) {
      return this.#refuse(reply, 413, [apiError('LIMIT_EXCEEDED', `A request may have ${limits.bodyBytes} bytes.`)]);
    }
    if (statusCode < 500) return this.#refuse(reply, statusCode, [apiError('BAD_REQUEST', message)]);
    logger.error({ cause: message }, 'A request failed.');
    return this.#refuse(reply, 500, [apiError('INTERNAL_SERVER_ERROR', 'Internal error.')]);
  }

  async contextOf(request: object): Promise<Context> {
    const user = this.#userOf(request);
    return this.#mutations.has(request)
      ? createContext(this.services, user)
      : createReadingContext(this.services, user);
  }

  #userOf(request: object): User {
    return present(this.#users.get(request), 'the user of an admitted request');
  }

  #refuse(reply: FastifyReply, status: number, errors: readonly GraphQLError[]): FastifyReply {
    this.services.metrics.refusals.inc({ code: String(errors[0]?.extensions.code) });
    return reply.code(status).send({ errors: errors.map((error) => formatError(error, this.services.sources.logger)) });
  }
}

function parametersOf({ method, body, query }: FastifyRequest): { query?: unknown; operationName?: unknown } {
  const parameters = method === 'POST' ? body : query;
  return typeof parameters === 'object' && parameters !== null ? parameters : {};
}

function operationOf(document: DocumentNode, name: unknown): OperationTypeNode | undefined {
  return getOperationAST(document, typeof name === 'string' && name !== '' ? name : undefined)?.operation;
}

function checkOperation(operation: OperationTypeNode | undefined): string | undefined {
  if (operation === undefined) return 'operationName must name one operation of the document.';
  return operation === OperationTypeNode.SUBSCRIPTION ? 'A subscription needs a WebSocket with graphql-ws.' : undefined;
}
