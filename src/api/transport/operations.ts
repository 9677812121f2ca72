import { locatedError, OperationTypeNode, type ExecutionResult, type GraphQLError } from 'graphql';
import { CloseCode, MessageType } from 'graphql-ws';
import type { Services } from '../context.ts';
import { afterCommit, apiError, formatError } from '../errors.ts';
import { distinctErrors, type Budget } from '../limits/budget.ts';
import { RequestMemory } from '../limits/request-memory.ts';
import { Fingerprint } from '../streams/resends.ts';
import { Bookmarks } from './bookmarks.ts';
import type { Connection } from './connection.ts';
import { Execution, type Admitted } from './execution.ts';
import { readPayload, type OperationMessage } from './messages.ts';
import { Operation } from './operation.ts';
import { SpentIds } from './spent-ids.ts';

/**
 * Takes each operation of a socket from its first message to its last. The server of graphql-ws is not trusted with
 * this: it fails the whole socket when one operation throws, and confuses operations that have had the same id.
 */
export class Operations {
  readonly #execution: Execution;
  readonly #bookmarks = new Bookmarks();
  readonly #spentIds = new SpentIds();
  readonly #memory: RequestMemory;

  constructor(private readonly services: Services) {
    this.#execution = new Execution(services);
    this.#memory = new RequestMemory(services.sources.limits);
  }

  receive(connection: Connection, message: OperationMessage): void {
    const running = connection.requests.get(message.id) ?? connection.subscriptions.get(message.id);
    if (message.type === MessageType.Complete) {
      if (running) this.#end(connection, running, { mayComeAgain: false });
    } else if (running) {
      // The protocol demands it: an error under this id would be taken for the end of the first operation.
      connection.socket.close(CloseCode.SubscriberAlreadyExists, 'An operation with this id is still running.');
    } else {
      void this.#run(connection, message);
    }
  }

  /** Mutations that the socket has sent still take effect. */
  endAll(connection: Connection, isClosedNormally: boolean): void {
    if (connection.login) this.#spentIds.add(connection.login.user.id, connection.spentIds(isClosedNormally));
    for (const operation of [...connection.requests.values(), ...connection.subscriptions.values()]) {
      this.#end(connection, operation);
    }
  }

  /** Nothing here may await before the execution, or a socket's mutations would lose their order. */
  async #run(connection: Connection, message: OperationMessage): Promise<void> {
    const { metrics } = this.services;
    const operation = new Operation(message.id);
    let budget: Budget | undefined;
    let written: Promise<void> | undefined;
    let release: (() => void) | undefined;
    try {
      const admitted = this.#execution.admit(connection, readPayload(message));
      if (!('definition' in admitted)) {
        metrics.refusals.inc({ code: String(admitted[0]?.extensions.code) });
        this.#fail(connection, operation, admitted);
        return;
      }
      release = this.#memory.hold(admitted.user.id, message.text);
      if (release === undefined) {
        metrics.refusals.inc({ code: 'RATE_LIMITED' });
        throw apiError('RATE_LIMITED', 'Too many large requests are under way. Nothing was applied; wait for them.');
      }
      metrics.requests.inc({ transport: 'websocket' });
      budget = admitted.budget;
      this.#enrol(connection, operation, admitted, message);
      const outcome = await this.#execution.run(connection, admitted);
      if (Symbol.asyncIterator in outcome) await this.#stream(connection, operation, outcome);
      else written = this.#send(connection, operation, MessageType.Next, this.#format(outcome, admitted));
      void this.#send(connection, operation, MessageType.Complete);
    } catch (error) {
      this.#fail(connection, operation, [locatedError(error, undefined)]);
    } finally {
      this.#end(connection, operation);
      if (written) await written;
      budget?.close();
      release?.();
    }
  }

  #enrol(connection: Connection, operation: Operation, admitted: Admitted, { id, text }: OperationMessage): void {
    const { user, definition, args } = admitted;
    const isStream = definition.operation === OperationTypeNode.SUBSCRIPTION;
    (isStream ? connection.subscriptions : connection.requests).set(id, operation);
    if (definition.operation === OperationTypeNode.QUERY) return;
    if (!connection.isUniqueId(id, this.#spentIds.has(user.id, id))) return;
    const fingerprint = new Fingerprint(text);
    if (isStream) {
      const key = fingerprint.of(user.id);
      operation.place = { key, bookmark: this.#bookmarks.open(user.id, key) };
    }
    args.rootValue = operation.place?.bookmark ?? fingerprint;
  }

  async #stream(connection: Connection, operation: Operation, stream: AsyncIterator<ExecutionResult>): Promise<void> {
    operation.stream = stream;
    // It may have been ended while it was starting.
    if (operation.isOver) return;
    for (let next = await stream.next(); !next.done && connection.isRunning(operation); next = await stream.next()) {
      const delivery = operation.place?.bookmark.send();
      const extensions = delivery?.isPossibleDuplicate ? { possibleDuplicate: true } : undefined;
      const written = this.#send(connection, operation, MessageType.Next, { ...this.#format(next.value), extensions });
      if (delivery) connection.receipts.request(operation, delivery.confirm);
      await written;
    }
  }

  #format({ data, errors }: ExecutionResult, admitted?: Admitted): object {
    const { logger } = this.services.sources;
    const formatted = errors && distinctErrors(errors).map((error) => formatError(error, logger));
    const isMutation = admitted?.definition.operation === OperationTypeNode.MUTATION;
    return { data, errors: isMutation ? formatted?.map(afterCommit) : formatted };
  }

  #fail(connection: Connection, operation: Operation, errors: readonly GraphQLError[]): void {
    const formatted = errors.map((error) => formatError(error, this.services.sources.logger));
    void this.#send(connection, operation, MessageType.Error, formatted);
  }

  #send(connection: Connection, { id, isOver }: Operation, type: MessageType, payload?: object) {
    return isOver ? undefined : connection.send(JSON.stringify({ id, type, payload }));
  }

  /** Unless the client has ended the operation itself, it may not have heard of the end. */
  #end(connection: Connection, operation: Operation, { mayComeAgain } = { mayComeAgain: true }): void {
    const { id, stream, place } = operation;
    operation.stream = undefined;
    stream
      ?.return?.()
      .catch((error: unknown) => this.services.sources.logger.error({ err: error }, 'A stream failed.'));
    if (operation.isOver) return;
    operation.isOver = true;
    connection.requests.delete(id);
    connection.subscriptions.delete(id);
    if (place === undefined || connection.login === undefined) return;
    connection.receipts.forget(operation);
    this.#bookmarks.close(connection.login.user.id, place.key, place.bookmark, mayComeAgain);
  }
}
