export type RejectionCode =
  | 'INVALID_INPUT'
  | 'NOT_FOUND'
  | 'NOT_PERMITTED'
  | 'REQUEST_ID_REUSED'
  | 'INVALID_PRICE'
  | 'INVALID_QUANTITY'
  | 'WRONG_PHASE'
  | 'NO_LONGER_OPEN'
  | 'ORDER_TYPE_NOT_ALLOWED'
  | 'WOULD_CROSS'
  | 'INSUFFICIENT_LIQUIDITY'
  | 'ORDER_LIMIT_EXCEEDED'
  | 'POSITION_LIMIT_EXCEEDED'
  | 'CASH_LIMIT_EXCEEDED'
  | 'PRODUCT_DEACTIVATED'
  | 'PRICE_OUT_OF_RANGE'
  | 'INTERNAL_ERROR';

/** A refusal under the rules. It is returned, never thrown, and whatever returns one has changed nothing. */
export class Rejection {
  constructor(
    readonly code: RejectionCode,
    readonly rule: string | null,
    readonly message: string,
  ) {}
}

export function reject(code: RejectionCode, rule: string | null, message: string): Rejection {
  return new Rejection(code, rule, message);
}

export function invalid(message: string): Rejection {
  return reject('INVALID_INPUT', null, message);
}

export function notFound(what: string, id: string): Rejection {
  return reject('NOT_FOUND', null, `There is no ${what} ${quoted(id)}.`);
}

/** A caller's text as a message shows it: escaped, and cut short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

/** All the values, or the first rejection among them. */
export function allOrRejection<T>(results: readonly (T | Rejection)[]): T[] | Rejection {
  return results.find((result) => result instanceof Rejection) ?? (results as T[]);
}
