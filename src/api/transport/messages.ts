import type { GraphQLError } from 'graphql';
import { MessageType, validateMessage, type SubscribeMessage, type SubscribePayload } from 'graphql-ws';
import { apiError } from '../errors.ts';

/** A message that starts or ends an operation. */
export interface OperationMessage {
  readonly type: MessageType.Subscribe | MessageType.Complete;
  readonly id: string;
  readonly text: string;
  readonly payload: unknown;
}

/** Undefined for any other message, and for a text that is none. */
export function readOperationMessage(text: string): OperationMessage | undefined {
  try {
    const { type, id, payload } = JSON.parse(text) as Record<string, unknown>;
    const isOfOperation = type === MessageType.Subscribe || type === MessageType.Complete;
    return isOfOperation && typeof id === 'string' && id !== '' ? { type, id, text, payload } : undefined;
  } catch {
    return undefined;
  }
}

/** graphql-ws would close the socket over a malformed payload. */
export function readPayload(message: OperationMessage): SubscribePayload | GraphQLError {
  try {
    return (validateMessage(message) as SubscribeMessage).payload;
  } catch {
    const form = 'query as a string and, if at all, operationName as a string and variables and extensions as objects';
    return apiError('BAD_REQUEST', `A payload has ${form}.`);
  }
}
