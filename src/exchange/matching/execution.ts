import { concludeTrade, setLastTrade } from '../accounts/trades.ts';
import { priceFrom, priceLegs } from '../book/leg-prices.ts';
import type { Market } from '../book/market.ts';
import type { Uncrossing } from '../book/uncrossing.ts';
import type { Bid } from '../records/bid.ts';
import type { Order } from '../records/order.ts';
import type { Party, TradeKind } from '../records/trade.ts';
import type { State } from '../state/state.ts';
import { invariant, present } from '../values/invariant.ts';
import type { Price } from '../values/price.ts';
import { isWithinLimit, SIDES } from '../values/side.ts';
import { settleAuctionPrice } from './auction-price.ts';
import { stopOrdersAtLimit } from './cash-limit-stop.ts';
import { planMatch, type Match, type Pairing } from './match.ts';
import { fillOrder } from './order-life.ts';

/** § 25(1), (4), (5): everything executable trades at one price, each side in its order of priority. */
export function executeUncrossing(state: State, market: Market, uncrossing: Uncrossing | undefined): void {
  if (uncrossing === undefined) return;
  // 0028a § 40(1): limit orders that could have traded set the price, even if market orders get there first.
  if (market.rules.marketOrders === 'NEAR_LAST_PRICE' && market.limitsCross)
    determinePrice(state, market, uncrossing.price);
  const legPrices = present(priceLegs([{ market, side: 'BUY', price: uncrossing.price }]), 'a price for each leg');
  const { price, quantity } = uncrossing;
  let executed = 0;
  while (executed < quantity) {
    const firstOrders = SIDES.flatMap((side) => market.side(side).first ?? []).filter((order) =>
      isWithinLimit(order.side, price, order.price ?? price),
    );
    if (firstOrders.length < SIDES.length) break;
    const match = planMatch(
      firstOrders.map((order) => ({ market, queues: [[order]], perUnit: 1 })),
      legPrices,
    );
    execute(state, match, 'CALL_AUCTION');
    executed += present(match.shares[0], 'a share').quantity;
  }
  if (executed === quantity) return;
  // 0028a § 38(3): a member has reached its limit and lost its orders. What still crosses gets a price of its own.
  invariant(executed > 0 && state.stopped.size > 0, 'an auction executes what it indicated');
  executeUncrossing(state, market, settleAuctionPrice(state, market));
}

/** Concludes a match's trades, one for each pairing in each leg, and fills its orders. */
export function execute(state: State, { shares, legPrices, pairings }: Match, kind: TradeKind): void {
  const linkId = legPrices.size > 1 ? state.lastTradeId + 1 : null;
  // Where only combinations meet, a leg's price is worked out and says nothing about its market.
  const setsPrice = ({ contract }: Pairing): boolean => shares.some(({ market }) => market === contract);
  for (const pairing of pairings) {
    const { contract, price, quantity, buy, sell } = pairing;
    const terms = { instrument: contract.instrument, kind, price, quantity, linkId, setsPrice: setsPrice(pairing) };
    concludeTrade(state, terms, partyOf(buy, buy.id), partyOf(sell, sell.id));
    if (setsPrice(pairing) && buy.price !== null && sell.price !== null) determinePrice(state, contract, price);
  }
  for (const { market, order, quantity } of shares) {
    const price = priceFrom(legPrices, market);
    invariant(isWithinLimit(order.side, price, order.price ?? price), 'no order trades beyond its limit');
    fillOrder(state, market, order, quantity);
    notePrice(state, market, price, linkId);
  }
  // A fill-or-kill order is one execution, however many matches it takes.
  if (!shares.some(({ order }) => order.condition === 'FILL_OR_KILL' && order.status === 'OPEN'))
    stopOrdersAtLimit(state);
}

export function partyOf(entry: Order | Bid, orderId: number | null): Party {
  const { memberId, account, openClose, client, enteredById } = entry;
  return { orderId, memberId, account, openClose, client, isEnteredByOther: enteredById !== null };
}

/** § 26(1): two limit orders have determined the contract's price, so market orders may trade from now on. */
export function determinePrice(state: State, { instrument, rules }: Market, price: Price): void {
  instrument.isPriceDetermined = true;
  if (rules.marketOrders === 'NEAR_LAST_PRICE') instrument.lastContractPrice = price;
  state.tables.instruments.save(instrument);
}

/** A contract's last price is set with its trade. A combination has none, and refers to the first of its legs'. */
function notePrice(
  state: State,
  { instrument, stops, isCombination }: Market,
  price: Price,
  linkId: number | null,
): void {
  for (const order of stops.takeReached(price)) state.triggered.push(order);
  if (isCombination && linkId !== null) setLastTrade(state, instrument, { id: linkId, price });
}
