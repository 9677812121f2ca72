import type { Side } from '../book/order.ts';
import type { Optional } from '../input.ts';
import { findInstrument } from '../reference/instruments.ts';
import { findProduct } from '../reference/products.ts';
import { notFound, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';

export interface QuoteFilter {
  readonly instrument?: Optional<string>;
  readonly product?: Optional<string>;
  readonly user?: Optional<string>;
}

export interface OrderFilter extends QuoteFilter {
  readonly side?: Optional<Side>;
}

/** A filter that names nothing is refused: a mistyped id must not look like an empty book. */
export function checkFilter(
  state: State,
  memberId: string,
  { instrument, product, user }: QuoteFilter,
): Rejection | undefined {
  const named = [
    instrument == null || findInstrument(state, instrument),
    product == null || findProduct(state, product),
    user == null || state.tables.users.get(user)?.memberId === memberId || notFound('user', user),
  ];
  return named.find((result) => result instanceof Rejection);
}

interface Filtered {
  readonly instrumentId: string;
  readonly userId: string;
  /** A quote has none, and so passes no filter by side. */
  readonly side?: Side;
}

/** A product takes in the combinations that have a leg in it. */
export function passesFilter(
  state: State,
  { instrument, product, side, user }: OrderFilter,
  record: Filtered,
): boolean {
  return (
    (instrument == null || record.instrumentId === instrument) &&
    (product == null || state.market(record.instrumentId).involves(product)) &&
    (side == null || record.side === side) &&
    (user == null || record.userId === user)
  );
}
