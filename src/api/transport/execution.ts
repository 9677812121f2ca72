import {
  execute,
  getOperationAST,
  GraphQLError,
  Kind,
  OperationTypeNode,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  type OperationDefinitionNode,
} from 'graphql';
import { collectFields } from 'graphql/execution/collectFields.js';
import type { SubscribePayload } from 'graphql-ws';
import type { User } from '../../exchange/records/user.ts';
import { present } from '../../exchange/values/invariant.ts';
import { historyChanged } from '../../sequencer/errors.ts';
import { createContext, createReadingContext, type Services } from '../context.ts';
import { apiError } from '../errors.ts';
import type { Budget } from '../limits/budget.ts';
import type { Weight } from '../limits/bytes.ts';
import { SharedReplies } from '../shared-replies.ts';
import type { Connection } from './connection.ts';

/** An operation of a socket that has passed all checks. */
export interface Admitted {
  readonly user: User;
  readonly definition: OperationDefinitionNode;
  readonly cost: number;
  readonly introspection: Weight;
  /** To be closed once the last reply has left. */
  readonly budget: Budget;
  readonly args: ExecutionArgs;
}

type Outcome = ExecutionResult | AsyncIterableIterator<ExecutionResult>;

/** Checks and executes the operations of sockets. */
export class Execution {
  readonly #sharedReplies = new SharedReplies();

  constructor(private readonly services: Services) {}

  admit(connection: Connection, payload: SubscribePayload | GraphQLError): Admitted | readonly GraphQLError[] {
    const { schema, documents, rateLimiter, sources } = this.services;
    const login = present(connection.login, 'the login of an acknowledged socket');
    if (!sources.directory.knows(login.user)) return [apiError('HISTORY_CHANGED', historyChanged().message)];
    if (!sources.directory.isValid(login)) return [apiError('UNAUTHENTICATED', 'The token has expired.')];
    const { user } = login;
    const excess = rateLimiter.admit(user.id);
    if (excess) return [excess];
    if (payload instanceof GraphQLError) return [payload];
    const prepared = documents.prepare(payload.query);
    if ('errors' in prepared) return prepared.errors;
    const { document, cost, introspection } = prepared;
    // As over HTTP, an empty name is none.
    const operationName = payload.operationName === '' ? undefined : payload.operationName;
    const definition = getOperationAST(document, operationName);
    if (!definition) return [apiError('BAD_REQUEST', 'operationName must name one operation of the document.')];
    const refusal = this.#checkSubscription(connection, document, definition);
    if (refusal) return [refusal];
    const contextValue = createContext(this.services, user, connection.sessionId);
    const args = { schema, document, operationName, variableValues: payload.variables, contextValue };
    return { user, definition, cost, introspection, budget: contextValue.budget, args };
  }

  /** A mutation takes its place in the socket's order before this returns. */
  run(connection: Connection, admitted: Admitted): Outcome | Promise<Outcome> {
    const { definition } = admitted;
    if (definition.operation !== OperationTypeNode.MUTATION) return this.#read(admitted);
    return connection.mutationOrder.run(hasOneField(definition), async () => executeWithin(admitted));
  }

  /** A query or a subscription sees what was committed before it, on whichever node. */
  async #read(admitted: Admitted): Promise<Outcome> {
    const { user, definition, cost, budget, args } = admitted;
    const { sources, replica, queryLanes, metrics } = this.services;
    await sources.sequencer.catchUp();
    if (definition.operation === OperationTypeNode.SUBSCRIPTION) return this.#sharedReplies.subscribe(args);
    if (replica) args.contextValue = { ...(await createReadingContext(this.services, user)), budget };
    const excess = queryLanes.check(user.id, cost);
    if (excess === undefined) return queryLanes.run(user.id, cost, () => executeWithin(admitted));
    metrics.refusals.inc({ code: 'RATE_LIMITED' });
    return { errors: [excess] };
  }

  #checkSubscription(
    connection: Connection,
    { definitions }: DocumentNode,
    { operation, selectionSet }: OperationDefinitionNode,
  ): GraphQLError | undefined {
    if (operation !== OperationTypeNode.SUBSCRIPTION) return undefined;
    const { schema, sources } = this.services;
    if (connection.subscriptions.size >= sources.limits.subscriptionsPerSocket) {
      return apiError('LIMIT_EXCEEDED', `A socket may have ${sources.limits.subscriptionsPerSocket} subscriptions.`);
    }
    // Validation refuses two fields, and a directive with a variable here. It lets a subscription without a field pass.
    const fragments = definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
    const byName = Object.fromEntries(fragments.map((fragment) => [fragment.name.value, fragment]));
    const type = present(schema.getSubscriptionType() ?? undefined, 'the type of subscriptions');
    if (collectFields(schema, byName, {}, type, selectionSet).size > 0) return undefined;
    return apiError('GRAPHQL_VALIDATION_FAILED', 'A subscription needs one field that @skip and @include leave in.');
  }
}

function executeWithin({ args, budget, introspection }: Admitted): ReturnType<typeof execute> {
  const excess = budget.reserve(introspection);
  return excess ? { errors: [excess] } : execute(args);
}

function hasOneField({ selectionSet: { selections } }: OperationDefinitionNode): boolean {
  return selections.length === 1 && selections[0]?.kind === Kind.FIELD;
}
