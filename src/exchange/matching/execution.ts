import type { Market } from '../book/market.ts';
import { fillOrder } from '../book/order-life.ts';
import { isWithinLimit, type Order } from '../book/order.ts';
import { priceFrom } from '../combinations/leg-prices.ts';
import { invariant } from '../invariant.ts';
import type { Price } from '../numbers/price.ts';
import type { Party } from '../positions/fill.ts';
import { concludeTrade, setLastTrade, type TradeKind } from '../positions/trade.ts';
import type { State } from '../state/state.ts';
import type { Match, Pairing } from './match.ts';

/** Concludes a match's trades, one for each pairing in each leg, and fills its orders. */
export function execute(state: State, { allocations, legPrices, pairings }: Match, kind: TradeKind): void {
  const linkId = legPrices.size > 1 ? state.lastTradeId + 1 : null;
  // Where only combinations meet, a leg's price is worked out and says nothing about its market.
  const setsPrice = ({ contract }: Pairing): boolean => allocations.some(({ market }) => market === contract);
  for (const pairing of pairings) {
    const { contract, price, quantity, buy, sell } = pairing;
    const terms = { instrument: contract.instrument, kind, price, quantity, linkId, setsPrice: setsPrice(pairing) };
    concludeTrade(state, terms, partyOf(buy), partyOf(sell));
    if (setsPrice(pairing) && buy.price !== null && sell.price !== null) determinePrice(state, contract, price);
  }
  for (const { market, order, quantity } of allocations) {
    const price = priceFrom(legPrices, market);
    invariant(isWithinLimit(order.side, price, order.price ?? price), 'no order trades beyond its limit');
    fillOrder(state, market, order, quantity);
    notePrice(state, market, price, linkId);
  }
}

export function partyOf({ id, memberId, account, openClose, client, enteredById }: Order): Party {
  return { orderId: id, memberId, account, openClose, client, isEnteredByOther: enteredById !== null };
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
