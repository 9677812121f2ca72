import type { Quote } from '../../records/quote.ts';
import { findInstrument, findProduct } from '../../reference/products.ts';
import type { State } from '../../state/state.ts';
import type { Optional } from '../../values/input.ts';
import { sortedById } from '../../values/keys.ts';
import { notFound, Rejection } from '../../values/rejection.ts';
import type { Side } from '../../values/side.ts';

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
  /** A bid in a volume auction is its member's alone, and so passes no filter by user. */
  readonly userId?: string;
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

export function selectQuotes(state: State, memberId: string, filter: OrderFilter): Quote[] {
  const isSelected = (quote: Quote): boolean =>
    quote.memberId === memberId && quote.status !== 'ENDED' && passesFilter(state, filter, quote);
  const { quotes } = state.tables;
  return sortedById((filter.instrument == null ? quotes.values() : quotes.group(filter.instrument)).filter(isSelected));
}
