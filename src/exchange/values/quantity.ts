import { reject, type Rejection } from './rejection.ts';

/** The most contracts in one order or entry. */
export const MAX_QUANTITY = 10_000_000;

/** The most contracts in a position, and the most that a price level shows: what a GraphQL Int holds. */
export const MAX_TOTAL_QUANTITY = 2 ** 31 - 1;

/** § 20(2): an order states a number of contracts, in whole lots. */
export function checkQuantity(quantity: number, lotSize: number): Rejection | undefined {
  if (!Number.isInteger(quantity) || quantity < 1 || quantity > MAX_QUANTITY) {
    return reject('INVALID_QUANTITY', '§ 20(2)', `The quantity is ${quantity}; it must be 1 to ${MAX_QUANTITY}.`);
  }
  if (quantity % lotSize !== 0) {
    return reject('INVALID_QUANTITY', '§ 24(1)', `The quantity ${quantity} is no multiple of the lot size ${lotSize}.`);
  }
  return undefined;
}
