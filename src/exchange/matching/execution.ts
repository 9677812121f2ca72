import { concludeTrade } from '../accounts/trades.ts';
import { priceFrom, priceLegs } from '../book/leg-prices.ts';
import { marketOrderRule } from '../book/market-orders.ts';
import type { Market } from '../book/market.ts';
import { queuesInAuction, type Uncrossing } from '../book/uncrossing.ts';
import type { Bid } from '../records/bid.ts';
import type { Order } from '../records/order.ts';
import type { Party, TradeKind } from '../records/trade.ts';
import type { State } from '../state/state.ts';
import { invariant, present } from '../values/invariant.ts';
import type { Price } from '../values/price.ts';
import { isWithinLimit, SIDES, type Side } from '../values/side.ts';
import { settleAuctionPrice } from './auction-price.ts';
import { stopOrdersAtLimit } from './cash-limit-stop.ts';
import { planMatch, type Match, type Pairing } from './match.ts';
import { fillOrder } from './order-life.ts';

/** § 25(1), (4), (5): everything executable trades at one price, each side in its order of priority. */
export function executeUncrossing(state: State, market: Market, uncrossing: Uncrossing | undefined): void {
  if (uncrossing === undefined) return;
  const legPrices = present(priceLegs([{ market, side: 'BUY', price: uncrossing.price }]), 'a price for each leg');
  const { price, quantity } = uncrossing;
  // Both follow from the book as the auction found it.
  const contractPrice = marketOrderRule(market).determinedByAuction(market, price);
  const withMarketOrders = SIDES.filter((side) =>
    queuesInAuction(market, side, price).includes(market.side(side).unlimited),
  );
  const firstToServe = (side: Side) =>
    (withMarketOrders.includes(side) ? market.side(side) : market.side(side).best)?.first;
  let executed = 0;
  while (executed < quantity) {
    const firstOrders = SIDES.flatMap((side) => firstToServe(side) ?? []).filter((order) =>
      isWithinLimit(order.side, price, order.price ?? price),
    );
    if (firstOrders.length < SIDES.length) break;
    const match = planMatch(
      firstOrders.map((order) => ({ market, queues: [[order]], perUnit: 1 })),
      legPrices,
    );
    execute(state, match, 'CALL_AUCTION', contractPrice === undefined ? undefined : { market, price: contractPrice });
    executed += present(match.shares[0], 'a share').quantity;
  }
  if (executed === quantity) return;
  // 0028a § 38(3): a member has reached its limit and lost its orders. What still crosses gets a price of its own.
  invariant(executed > 0 && state.stopped.size > 0, 'an auction executes what it indicated');
  executeUncrossing(state, market, settleAuctionPrice(state, market));
}

/** A contract's price as limit orders or an auction have determined it, whoever trades at it. */
export interface Determined {
  readonly market: Market;
  readonly price: Price;
}

/** Concludes a match's trades, one for each pairing in each leg, and fills its orders. */
export function execute(state: State, match: Match, kind: TradeKind, determined?: Determined): void {
  const { shares, legPrices, pairings } = match;
  const linkId = legPrices.size > 1 ? state.lastTradeId + 1 : null;
  // Where only combinations meet, a leg's price is worked out and says nothing about its market.
  const isInOwnBook = ({ contract }: Pairing): boolean => shares.some(({ market }) => market === contract);
  for (const pairing of pairings) {
    const { contract, price, quantity, buy, sell } = pairing;
    const setsPrice = isInOwnBook(pairing);
    const contractPrice = setsPrice ? contractPriceOf(pairing, determined) : undefined;
    const combinationPrices = linkId !== null && pairing === pairings[0] ? combinationPricesOf(match) : undefined;
    const terms = {
      instrument: contract.instrument,
      kind,
      price,
      quantity,
      linkId,
      setsPrice,
      contractPrice,
      combinationPrices,
    };
    concludeTrade(state, terms, partyOf(buy, buy.id), partyOf(sell, sell.id));
  }
  for (const { market, order, quantity } of shares) {
    const price = priceFrom(legPrices, market);
    invariant(isWithinLimit(order.side, price, order.price ?? price), 'no order trades beyond its limit');
    fillOrder(state, market, order, quantity);
    for (const stop of market.stops.takeReached(price)) state.triggered.push(stop);
  }
  // A fill-or-kill order is one execution, however many matches it takes.
  if (!shares.some(({ order }) => order.condition === 'FILL_OR_KILL' && order.status === 'OPEN'))
    stopOrdersAtLimit(state);
}

export function partyOf(entry: Order | Bid, orderId: number | null): Party {
  const { memberId, account, openClose, client, enteredById, userId } = entry;
  return { orderId, memberId, account, openClose, client, isEnteredByOther: enteredById !== null, traderId: userId };
}

/** § 26(1), 0028a § 40(1): a market order that trades outside its range does so because two limit orders could have. */
function contractPriceOf(
  { contract, price, buy, sell }: Pairing,
  determined: Determined | undefined,
): Price | undefined {
  if (buy.price !== null && sell.price !== null) return price;
  if (determined?.market === contract) return determined.price;
  return !contract.rules.matches || marketOrderRule(contract).tradesAt(contract, price) ? undefined : price;
}

/** A combination has no trades of its own. Its last price goes with the first of its legs'. */
function combinationPricesOf({ shares, legPrices }: Match): Map<Market, Price> {
  const combinations = shares.map(({ market }) => market).filter(({ isCombination }) => isCombination);
  return new Map(combinations.map((market) => [market, priceFrom(legPrices, market)]));
}
