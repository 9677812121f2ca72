import { readBooking, type BookingInput } from '../../accounts/booking.ts';
import type { SelfMatchPrevention } from '../../records/order.ts';
import type { Caller } from '../../records/user.ts';
import { readLimit } from '../../reference/products.ts';
import { findTrader, type OnBehalf } from '../../reference/traders.ts';
import { readOrigin, type AlgoInput } from '../../risk/responsibility.ts';
import { checkAdmission } from '../../risk/restrictions.ts';
import type { State } from '../../state/state.ts';
import type { Optional } from '../../values/input.ts';
import { Rejection } from '../../values/rejection.ts';
import { checkNoRequestId, runBatch, type Retriable } from '../batch.ts';
import { findQuotableMarket, postQuote } from './post-quote.ts';

interface QuoteSideInput {
  readonly price: string;
  readonly quantity: number;
}

export interface EnterQuoteInput extends BookingInput, OnBehalf, AlgoInput {
  readonly instrument: string;
  readonly bid: QuoteSideInput;
  readonly ask: QuoteSideInput;
  readonly selfMatchPrevention?: Optional<SelfMatchPrevention>;
}

/** § 21(1). */
export function enterQuote(state: State, input: EnterQuoteInput, caller: Caller) {
  const trader = findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const market = checkAdmission(trader.member) ?? findQuotableMarket(state, input.instrument);
  if (market instanceof Rejection) return market;
  const bid = readLimit('bid.price', input.bid.price, market);
  if (bid instanceof Rejection) return bid;
  const ask = readLimit('ask.price', input.ask.price, market);
  if (ask instanceof Rejection) return ask;
  const booking = readBooking(input, market);
  if (booking instanceof Rejection) return booking;
  const origin = readOrigin(state, trader, market, input);
  if (origin instanceof Rejection) return origin;

  return postQuote(state, trader, {
    market,
    origin,
    booking: { ...booking, selfMatchPrevention: input.selfMatchPrevention ?? null },
    sides: { BUY: { price: bid, quantity: input.bid.quantity }, SELL: { price: ask, quantity: input.ask.quantity } },
  });
}

/** The mass quote. */
export function enterQuotes(
  state: State,
  input: { readonly quotes: readonly (EnterQuoteInput & Retriable)[] },
  caller: Caller,
) {
  return runBatch(
    state,
    'quotes',
    input.quotes,
    (quote) => checkNoRequestId(quote) ?? enterQuote(state, quote, caller),
  );
}
