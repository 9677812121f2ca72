import type { Market } from '../../book/market.ts';
import { deleteOrder } from '../../matching/order-life.ts';
import { endQuote, openSides, resultOf, saveQuote } from '../../matching/quote-life.ts';
import { openQuantity, type Order, type Origin } from '../../records/order.ts';
import type { Quote, QuoteSides } from '../../records/quote.ts';
import type { Caller } from '../../records/user.ts';
import { checkNoneFrozen } from '../../reference/freezes.ts';
import { readLimit } from '../../reference/products.ts';
import { findTrader, type OnBehalf, type Trader } from '../../reference/traders.ts';
import { readOrigin, type AlgoInput } from '../../risk/responsibility.ts';
import { checkAdmission } from '../../risk/restrictions.ts';
import type { State } from '../../state/state.ts';
import type { Optional } from '../../values/input.ts';
import { present } from '../../values/invariant.ts';
import { formatPrice, readOptionalPrice, type Price } from '../../values/price.ts';
import { invalid, reject, Rejection } from '../../values/rejection.ts';
import { SIDES } from '../../values/side.ts';
import { runBatch } from '../batch.ts';
import { checkFilter, selectQuotes, type QuoteFilter } from '../orders/order-filter.ts';
import { findQuotableMarket, postQuote } from './post-quote.ts';

// § 21(3): a member's quotes can be changed, deleted or taken out of trading, singly or by product.

type Selection = QuoteFilter & OnBehalf;

export function cancelQuotes(state: State, input: Selection, caller: Caller) {
  const selected = select(state, input, caller);
  if (selected instanceof Rejection) return selected;
  return { results: selected.quotes.map((quote) => ({ quote: endQuote(state, quote, 'REQUESTED') })) };
}

export function suspendQuotes(state: State, input: Selection, caller: Caller) {
  const selected = select(state, input, caller);
  if (selected instanceof Rejection) return selected;
  const results = inTrading(state, selected.quotes).map((quote) => {
    const orders = openSides(state, quote);
    const suspended = sidesOf(orders);
    for (const order of orders) deleteOrder(state, order, 'QUOTE_SUSPENDED');
    return { quote: resultOf(saveQuote(state, { ...quote, status: 'SUSPENDED', suspended }), orders) };
  });
  return { results };
}

/** § 21(5): a reactivation is a new entry, and is checked like one. */
export function reactivateQuotes(state: State, input: Selection & AlgoInput, caller: Caller) {
  const selected = select(state, input, caller);
  if (selected instanceof Rejection) return selected;
  const suspended = selected.quotes.filter(({ status }) => status === 'SUSPENDED');
  return runBatch(state, 'The selection', suspended, (quote) =>
    repost(state, selected.trader, input, quote, present(quote.suspended, 'what was suspended'), NO_CHANGE),
  );
}

export interface ModifyQuotesInput extends Selection, AlgoInput {
  readonly bidShift?: Optional<string>;
  readonly askShift?: Optional<string>;
  readonly quantity?: Optional<number>;
}

interface Change {
  readonly BUY: Price;
  readonly SELL: Price;
  readonly quantity?: Optional<number>;
}

const NO_CHANGE: Change = { BUY: 0, SELL: 0 };

export function modifyQuotes(state: State, input: ModifyQuotesInput, caller: Caller) {
  const selected = select(state, input, caller);
  if (selected instanceof Rejection) return selected;
  if ((input.bidShift ?? input.askShift ?? input.quantity) == null)
    return invalid('Give bidShift, askShift or quantity.');
  const bidShift = readOptionalPrice('bidShift', input.bidShift);
  if (bidShift instanceof Rejection) return bidShift;
  const askShift = readOptionalPrice('askShift', input.askShift);
  if (askShift instanceof Rejection) return askShift;

  const change = { BUY: bidShift ?? 0, SELL: askShift ?? 0, quantity: input.quantity };
  return runBatch(state, 'The selection', inTrading(state, selected.quotes), (quote) => {
    const orders = openSides(state, quote);
    if (orders.length > 0) return repost(state, selected.trader, input, quote, sidesOf(orders), change);
    return reject('NO_LONGER_OPEN', '§ 21(3)', `The quote in ${quote.instrumentId} has traded in the meantime.`);
  });
}

function select(state: State, input: Selection, caller: Caller): { trader: Trader; quotes: Quote[] } | Rejection {
  const trader = findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const { id } = trader.member;
  const quotes = checkFilter(state, id, input) ?? selectQuotes(state, id, input);
  return quotes instanceof Rejection ? quotes : (checkNoneFrozen(state, quotes) ?? { trader, quotes });
}

function inTrading(state: State, quotes: readonly Quote[]): Quote[] {
  return quotes.filter((quote) => openSides(state, quote).length > 0);
}

function sidesOf(orders: readonly Order[]): QuoteSides {
  const terms = (order: Order) => ({ price: present(order.price, "a quote's limit"), quantity: openQuantity(order) });
  return Object.fromEntries(orders.map((order) => [order.side, terms(order)]));
}

function repost(state: State, trader: Trader, input: AlgoInput, quote: Quote, current: QuoteSides, change: Change) {
  const market = checkAdmission(trader.member) ?? findQuotableMarket(state, quote.instrumentId);
  if (market instanceof Rejection) return market;
  const origin = readOrigin(state, trader, market, input);
  if (origin instanceof Rejection) return origin;
  const sides = changed(market, current, change);
  if (sides instanceof Rejection) return sides;
  const { account, openClose, client, selfMatchPrevention } = quote;
  const booking = { account, openClose, client, selfMatchPrevention };
  return postQuote(state, trader, { market, origin: inherited(state, trader, quote, origin), booking, sides });
}

/**
 * The quote stays its user's, whoever of the member enters it again, and while it is in the book it stays tied to its
 * connection. § 11(4): a trader who takes a hand in an algo account's quote answers for it.
 */
function inherited(state: State, { user }: Trader, quote: Quote, origin: Origin): Origin {
  const { userId } = quote;
  const [open] = openSides(state, quote);
  const takesOver = user.role === 'TRADER' && state.tables.users.get(userId)?.role === 'ALGO';
  return {
    ...origin,
    userId,
    responsibleTraderId: takesOver ? user.id : (origin.responsibleTraderId ?? open?.responsibleTraderId ?? null),
    sessionId: open ? open.sessionId : origin.sessionId,
  };
}

function changed(market: Market, current: QuoteSides, change: Change): QuoteSides | Rejection {
  const sides: QuoteSides = {};
  for (const side of SIDES) {
    const terms = current[side];
    if (terms === undefined) continue;
    const price = readLimit(`The price in ${market.id}`, formatPrice(terms.price + change[side]), market);
    if (price instanceof Rejection) return price;
    sides[side] = { price, quantity: change.quantity ?? terms.quantity };
  }
  return sides;
}
