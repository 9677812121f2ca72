import {
  execute,
  getOperationAST,
  Kind,
  OperationTypeNode,
  type DocumentNode,
  type ExecutionArgs,
  type GraphQLError,
  type OperationDefinitionNode,
} from 'graphql';
import type { ServerOptions, SubscribePayload } from 'graphql-ws';
import { present } from '../../exchange/invariant.ts';
import { createContext, createReadingContext, type Context, type Services } from '../context.ts';
import { afterCommit, apiError, formatError } from '../errors.ts';
import { SharedReplies } from '../shared-replies.ts';
import type { Connection } from './connection.ts';

type Hooks = Pick<
  ServerOptions<undefined, Connection>,
  'onSubscribe' | 'subscribe' | 'execute' | 'onNext' | 'onError' | 'onComplete'
>;

type Execute = () => ReturnType<typeof execute>;

/**
 * Runs the operations of sockets. Nothing here may await before a mutation is executed: graphql-ws handles
 * messages concurrently, and they stay in order only because each takes the same steps.
 */
export function operationHooks(services: Services): Hooks {
  const { schema, documents, rateLimiter, queryLanes, metrics } = services;
  const { limits, logger } = services.sources;
  const sharedReplies = new SharedReplies();
  const inOrder = new WeakMap<ExecutionArgs, (run: Execute) => ReturnType<Execute>>();
  const queryCosts = new WeakMap<DocumentNode, number>();

  function admit(
    connection: Connection,
    id: string,
    payload: SubscribePayload,
  ): ExecutionArgs | readonly GraphQLError[] {
    const login = present(connection.login, 'the login of an acknowledged socket');
    if (!services.sources.directory.isValid(login)) return [apiError('UNAUTHENTICATED', 'The token has expired.')];
    const { user } = login;
    const excess = rateLimiter.admit(user.id);
    if (excess) return [excess];
    const prepared = documents.prepare(payload.query);
    if ('errors' in prepared) return prepared.errors;
    const operation = getOperationAST(prepared.document, payload.operationName);
    if (!operation) return [apiError('BAD_REQUEST', 'operationName must name one operation of the document.')];

    if (operation.operation !== OperationTypeNode.SUBSCRIPTION) {
      connection.requests.add(id);
    } else if (connection.subscriptions.size < limits.subscriptionsPerSocket) {
      connection.subscriptions.add(id);
    } else {
      return [apiError('LIMIT_EXCEEDED', `A socket may have ${limits.subscriptionsPerSocket} subscriptions.`)];
    }
    const args = {
      schema,
      document: prepared.document,
      operationName: payload.operationName,
      variableValues: payload.variables,
      contextValue: createContext(services, user, connection.sessionId),
    };
    if (operation.operation === OperationTypeNode.MUTATION) {
      inOrder.set(args, (run) => connection.mutationOrder.run(hasOneField(operation), run));
    } else {
      queryCosts.set(prepared.document, prepared.cost);
    }
    return args;
  }

  /** A query or a subscription sees what was committed before it, on whichever node. */
  async function upToDate(connection: Connection, args: ExecutionArgs): Promise<ExecutionArgs> {
    await services.sources.sequencer.catchUp();
    const isQuery = getOperationAST(args.document, args.operationName)?.operation === OperationTypeNode.QUERY;
    if (!isQuery || !services.replica || !connection.login) return args;
    return { ...args, contextValue: await createReadingContext(services, connection.login.user) };
  }

  function inLane({ document, contextValue }: ExecutionArgs, run: Execute): ReturnType<Execute> {
    const { id } = (contextValue as Context).viewer.user;
    const cost = present(queryCosts.get(document), 'the cost of an admitted query');
    const excess = queryLanes.check(id, cost);
    if (excess === undefined) return queryLanes.run(id, cost, run);
    metrics.refusals.inc({ code: 'RATE_LIMITED' });
    return { errors: [excess] };
  }

  function forget(connection: Connection, id: string): void {
    connection.requests.delete(id);
    connection.subscriptions.delete(id);
  }

  return {
    onSubscribe({ extra: connection }, id, payload) {
      const admitted = admit(connection, id, payload);
      if ('document' in admitted) metrics.requests.inc({ transport: 'websocket' });
      else metrics.refusals.inc({ code: String(admitted[0]?.extensions.code) });
      return 'document' in admitted && !inOrder.has(admitted) ? upToDate(connection, admitted) : admitted;
    },
    subscribe: (args) => sharedReplies.subscribe(args),
    execute(args) {
      const run: Execute = () => execute(args);
      return inOrder.get(args)?.(run) ?? inLane(args, run);
    },
    onNext(_, __, ___, args, { data, errors }) {
      const formatted = errors?.map((error) => formatError(error, logger));
      return formatted && { data, errors: inOrder.has(args) ? formatted.map(afterCommit) : formatted };
    },
    onError({ extra: connection }, id, _, errors) {
      forget(connection, id);
      return errors.map((error) => formatError(error, logger));
    },
    onComplete: ({ extra: connection }, id) => forget(connection, id),
  };
}

function hasOneField({ selectionSet: { selections } }: OperationDefinitionNode): boolean {
  return selections.length === 1 && selections[0]?.kind === Kind.FIELD;
}
