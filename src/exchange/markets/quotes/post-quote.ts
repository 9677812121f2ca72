import type { Market } from '../../book/market.ts';
import { processIncoming } from '../../matching/continuous.ts';
import { amendInPlace, deleteOrder, enterOrder, PLAIN_ORDER, type NewOrder } from '../../matching/order-life.ts';
import { findQuote, openSide, openSides, resultOf, saveQuote, type QuoteResult } from '../../matching/quote-life.ts';
import { runUntilQuiet } from '../../matching/until-quiet.ts';
import { openQuantity, type Order, type Origin } from '../../records/order.ts';
import { checkBidBelowAsk, quoteId, type Quote, type QuoteBooking, type QuoteSides } from '../../records/quote.ts';
import { checkTakesNewOrders, findReducibleMarket } from '../../reference/products.ts';
import type { Trader } from '../../reference/traders.ts';
import { checkGate } from '../../risk/gate.ts';
import { orderIntent } from '../../risk/intent.ts';
import type { State } from '../../state/state.ts';
import { present } from '../../values/invariant.ts';
import { checkQuantity } from '../../values/quantity.ts';
import { reject, Rejection } from '../../values/rejection.ts';
import { opposite, SIDES, type Side } from '../../values/side.ts';
import { checkMinimum, checkNotCrossing } from '../gas/conditions.ts';

export interface QuoteTerms {
  readonly market: Market;
  readonly origin: Origin;
  readonly booking: QuoteBooking;
  readonly sides: QuoteSides;
}

/** § 21(5): a quote is for the day of its entry, so none is taken once that day's trading is over. */
export function findQuotableMarket(state: State, instrumentId: string): Market | Rejection {
  const market = findReducibleMarket(state, instrumentId);
  if (market instanceof Rejection) return market;
  if (!market.rules.takesQuotes)
    return reject('ORDER_TYPE_NOT_ALLOWED', market.rules.rule, `${market.id} takes no quotes.`);
  if (market.phase !== 'POST_TRADING' && market.phase !== 'CLOSED') return market;
  return reject('WRONG_PHASE', '§ 21(5)', `A quote is valid for the day only, and ${market.id} is ${market.phase}.`);
}

/** Puts a quote in the place of the user's last one in that instrument: both sides, or neither. */
export function postQuote(state: State, trader: Trader, terms: QuoteTerms): { quote: QuoteResult } | Rejection {
  const { market, origin, sides } = terms;
  const previous = findQuote(state, origin.userId, market.id);
  const wanted = ordersOf(terms);
  const before = (side: Side): Order | undefined => openSide(state, previous, side);
  const isKept = previous !== undefined && wanted.every((order) => asksNoMore(order, before(order.side)));
  const added = (side: Side): number => {
    const replaced = before(side);
    return (sides[side]?.quantity ?? 0) - (replaced ? openQuantity(replaced) : 0);
  };
  const intents = wanted.map((order) => orderIntent(trader, market, order, added(order.side)));
  const checkSize = ({ side, quantity }: NewOrder): Rejection | undefined =>
    checkQuantity(quantity, market.lotSize) ??
    (isKept && added(side) === 0 ? undefined : checkMinimum(market, quantity));
  const rejection =
    (isKept ? undefined : checkTakesNewOrders(market)) ??
    checkBidBelowAsk(sides.BUY?.price, sides.SELL?.price) ??
    wanted.map(checkSize).find(Boolean) ??
    wanted.map((order) => checkNotCrossing(market, order, before(opposite(order.side)))).find(Boolean) ??
    (isKept ? undefined : checkGate(state, 'ORDER', intents));
  if (rejection) return rejection;

  const [quote, orders] = isKept ? reduceQuote(state, terms, previous) : renewQuote(state, terms, wanted, previous);
  runUntilQuiet(state);
  return { quote: resultOf(quote, orders) };
}

function ordersOf({ origin, booking, sides }: QuoteTerms): NewOrder[] {
  return SIDES.flatMap((side) => {
    const terms = sides[side];
    return terms ? { ...PLAIN_ORDER, isQuote: true, side, ...terms, ...booking, ...origin } : [];
  });
}

const LASTING_TERMS = ['price', 'account', 'openClose', 'client', 'selfMatchPrevention', 'sessionId'] as const;

/** Whether the new side asks for nothing that the old one did not. */
function asksNoMore(order: NewOrder, old: Order | undefined): boolean {
  return (
    old !== undefined && order.quantity <= openQuantity(old) && LASTING_TERMS.every((term) => order[term] === old[term])
  );
}

function reduceQuote(state: State, { market, sides, origin }: QuoteTerms, quote: Quote): [Quote, Order[]] {
  const orders = openSides(state, quote);
  for (const order of orders) {
    const quantity = order.filledQuantity + present(sides[order.side], 'each open side').quantity;
    amendInPlace(state, market, order, { quantity, responsibleTraderId: origin.responsibleTraderId });
  }
  return [quote, orders];
}

/** § 21(4): a new price or a larger size on one side is a new entry of both. */
function renewQuote(
  state: State,
  terms: QuoteTerms,
  wanted: readonly NewOrder[],
  previous: Quote | undefined,
): [Quote, Order[]] {
  const { market, origin, booking } = terms;
  for (const order of openSides(state, previous)) deleteOrder(state, order, 'QUOTE_REPLACED');
  const orders = wanted.map((order) => enterOrder(state, market, order));
  const idOf = (side: Side): number | undefined => orders.find((order) => order.side === side)?.id;
  const quote = saveQuote(state, {
    id: quoteId(origin.userId, market.id),
    memberId: origin.memberId,
    userId: origin.userId,
    instrumentId: market.id,
    status: 'ACTIVE',
    bidOrderId: present(idOf('BUY') ?? previous?.bidOrderId, 'a bid'),
    askOrderId: present(idOf('SELL') ?? previous?.askOrderId, 'an ask'),
    suspended: null,
    ...booking,
  });
  // § 21(2): each side trades on its own.
  for (const order of orders) processIncoming(state, market, order);
  return [quote, orders];
}
