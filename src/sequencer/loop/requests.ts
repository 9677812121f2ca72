import { isDeepStrictEqual } from 'node:util';
import type { Command } from '../../exchange/commands.ts';
import { checkText, MAX_REFERENCE_LENGTH } from '../../exchange/values/input.ts';
import { quoted, reject, type Rejection } from '../../exchange/values/rejection.ts';
import type { RequestKey, StoredRequest } from '../../store/turn/leader-connection.ts';
import type { Receipt } from '../../store/turn/statements.ts';

interface Request {
  readonly kind: string;
  readonly input: unknown;
  readonly outcome: object;
}

export function checkRequestId({ input }: Command): Rejection | undefined {
  return checkText('requestId', input.requestId, MAX_REFERENCE_LENGTH);
}

export function requestKeys(commands: readonly Command[]): RequestKey[] {
  return commands.flatMap((command) => {
    const { requestId } = command.input;
    return requestId == null || checkRequestId(command) ? [] : [{ userId: command.userId, requestId }];
  });
}

/** The requests that a turn knows of: those found in the journal, and those it has carried out itself. */
export class Requests {
  readonly receipts = new Map<number, Receipt>();
  readonly #known = new Map<string, Request>();

  constructor(stored: readonly StoredRequest[]) {
    for (const { userId, requestId, kind, input, outcome } of stored) {
      const request = { kind, input: JSON.parse(input) as unknown, outcome };
      this.#known.set(`${userId} ${requestId}`, request);
    }
  }

  /** The first outcome for a retry, a rejection for an id with other input, and nothing for a new request. */
  recall({ kind, input, userId }: Command): object | Rejection | undefined {
    if (input.requestId == null) return undefined;
    const first = this.#known.get(`${userId} ${input.requestId}`);
    if (first === undefined) return undefined;
    if (first.kind === kind && isDeepStrictEqual(asJson(first.input), asJson(input))) return first.outcome;
    const message = `The requestId ${quoted(input.requestId)} was used for ${first.kind} with other input.`;
    return reject('REQUEST_ID_REUSED', null, message);
  }

  remember({ kind, input, userId }: Command, position: number, outcome: object): void {
    const { requestId } = input;
    if (requestId == null) return;
    this.#known.set(`${userId} ${requestId}`, { kind, input, outcome });
    this.receipts.set(position, { requestId, outcome });
  }
}

function asJson(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value));
}
