import { HeaderMap, type ApolloServer } from '@apollo/server';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { getOperationAST, GraphQLError, locatedError, OperationTypeNode } from 'graphql';
import { createContext, createReadingContext, type Context, type Services } from '../context.ts';
import { apiError } from '../errors.ts';
import { tooLarge } from '../limits/budget.ts';
import { costOfRequest, type Accepted } from '../limits/documents.ts';
import { bodyBytesOf } from './bodies.ts';
import { whenOver } from './endings.ts';
import { JSON_TYPE, send, type Answer, type Gate } from './gate.ts';
import { readParameters, type Parameters } from './parameters.ts';
import { PersistedQueries } from './persisted-queries.ts';

/** One HTTP request, which may hold a batch of operations. */
interface Call {
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
  /** Of the answers so far. */
  bytes: number;
}

interface Admitted extends Parameters {
  readonly prepared: Accepted;
  readonly isMutation: boolean;
}

/** Answers the requests to /graphql of users whom the gate has let in. */
export class Requests {
  readonly #persisted = new PersistedQueries();

  constructor(
    private readonly services: Services,
    private readonly gate: Gate,
    private readonly apollo: ApolloServer<Context>,
  ) {}

  async answer(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    const call = { request, reply, bytes: 0 };
    const given = request.method === 'POST' ? request.body : request.query;
    return send(reply, await (Array.isArray(given) ? this.#answerBatch(call, given) : this.#answerOne(call, given)));
  }

  /** Each operation stands alone and counts as a request. They run in turn, which keeps mutations in order. */
  async #answerBatch(call: Call, batch: readonly unknown[]): Promise<Answer> {
    const most = this.services.sources.limits.operationsPerBatch;
    if (batch.length === 0) return this.#badRequest('A batch must have an operation.');
    if (batch.length > most) {
      return this.gate.refusal(400, [apiError('LIMIT_EXCEEDED', `A batch may have ${most} operations.`)]);
    }
    // A fault must not cost the replies to mutations that have been carried out.
    const asAnswer = (error: unknown) => this.gate.refusal(500, [locatedError(error, undefined)]);
    const bodies: string[] = [];
    for (const given of batch) {
      if (call.request.socket.destroyed) break;
      // The gate has counted the first.
      const refusal = bodies.length === 0 ? undefined : this.gate.checkRate(call.request);
      const { body } = refusal ?? (await this.#answerOne(call, given).catch(asAnswer));
      bodies.push(body);
      call.bytes += Buffer.byteLength(body);
    }
    return { status: 200, type: JSON_TYPE, body: `[${bodies.map((body) => body.trimEnd()).join()}]` };
  }

  async #answerOne(call: Call, given: unknown): Promise<Answer> {
    const admitted = this.#admit(call, given);
    if ('status' in admitted) return admitted;
    const { metrics, queryLanes, sources } = this.services;
    metrics.requests.inc({ transport: 'http' });
    if (admitted.isMutation) return this.#run(call, admitted);
    const { id } = this.gate.userOf(call.request);
    const cost = Math.max(admitted.prepared.cost, costOfRequest(bodyBytesOf(call.request), sources.limits));
    const excess = queryLanes.check(id, cost);
    return excess ? this.gate.refusal(429, [excess]) : queryLanes.run(id, cost, () => this.#run(call, admitted));
  }

  #admit({ request, reply, bytes }: Call, given: unknown): Admitted | Answer {
    const parameters = readParameters(given);
    if (parameters instanceof GraphQLError) return this.gate.refusal(400, [parameters]);
    const { hash, operationName } = parameters;
    const query = parameters.query ?? (hash === undefined ? undefined : this.#persisted.find(hash));
    if (query === undefined)
      return hash === undefined ? this.#badRequest('Send one query, as a string.') : UNKNOWN_HASH;
    const prepared = this.services.documents.prepare(query);
    if ('errors' in prepared) return this.gate.refusal(400, prepared.errors);
    if (hash !== undefined && parameters.query !== undefined) this.#persisted.keep(query);

    const operation = getOperationAST(prepared.document, operationName)?.operation;
    if (operation === undefined) return this.#badRequest('operationName must name one operation of the document.');
    if (operation === OperationTypeNode.SUBSCRIPTION) {
      return this.#badRequest('A subscription needs a WebSocket with graphql-ws.');
    }
    const isMutation = operation === OperationTypeNode.MUTATION;
    if (isMutation && request.method !== 'POST') {
      void reply.header('allow', 'POST');
      return this.gate.refusal(405, [apiError('BAD_REQUEST', 'A mutation needs POST.')]);
    }
    const { replyBytes } = this.services.sources.limits;
    if (bytes + prepared.bytes > replyBytes) return this.gate.refusal(400, [tooLarge(`${replyBytes} bytes`)]);
    return { ...parameters, query, prepared, isMutation };
  }

  async #run({ request, reply, bytes }: Call, admitted: Admitted): Promise<Answer> {
    const { query, operationName, variables, prepared, isMutation } = admitted;
    const user = this.gate.userOf(request);
    const context = isMutation ? createContext(this.services, user) : await createReadingContext(this.services, user);
    const { budget } = context;
    budget.reduceBy(bytes);
    whenOver(reply.raw, () => budget.close());
    const excess = budget.reserve(prepared.introspection);
    if (excess) return this.gate.refusal(429, [excess]);
    const { status, headers, body } = await this.apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: {
        method: 'POST',
        headers: new HeaderMap([['accept', acceptOf(request)]]),
        search: '',
        body: { query, operationName: operationName ?? null, variables: variables ?? null },
      },
      context: () => Promise.resolve(context),
    });
    if (body.kind !== 'complete') throw new Error('Apollo answered in parts, though the schema has no @defer.');
    return { status: status ?? 200, type: headers.get('content-type') ?? JSON_TYPE, body: body.string };
  }

  #badRequest(message: string): Answer {
    return this.gate.refusal(400, [apiError('BAD_REQUEST', message)]);
  }
}

/** In the words that clients look for. */
const UNKNOWN_HASH: Answer = {
  status: 200,
  type: JSON_TYPE,
  body: JSON.stringify({
    errors: [{ message: 'PersistedQueryNotFound', extensions: { code: 'PERSISTED_QUERY_NOT_FOUND' } }],
  }),
};

/** JSON is always acceptable: Apollo would otherwise answer 406 after it has carried out a mutation. */
function acceptOf({ headers: { accept } }: FastifyRequest): string {
  const isChoosy = accept?.includes('application/graphql-response+json') === true;
  return isChoosy ? `${accept.replaceAll(/q=0(\.0*)?(?![.\d])/g, 'q=0.001')}, */*;q=0.001` : 'application/json';
}
