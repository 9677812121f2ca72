import type { Market } from '../book/market.ts';
import { openQuantity, type Order } from '../book/order.ts';
import type { Price } from '../numbers/price.ts';
import { concludeTrade, type Party, type TradeKind } from '../positions/trade.ts';
import type { State } from '../state/state.ts';
import { fillOrder } from './order-life.ts';

/** Trades as much as two opposite orders of one book have in common, and returns that quantity. */
export function execute(state: State, market: Market, one: Order, other: Order, price: Price, kind: TradeKind): number {
  const [buy, sell] = one.side === 'BUY' ? [one, other] : [other, one];
  const quantity = Math.min(openQuantity(buy), openQuantity(sell));
  const { instrument } = market;
  concludeTrade(state, { instrument, kind, price, quantity, buyer: partyOf(buy), seller: partyOf(sell) });
  fillOrder(state, market, one, quantity);
  fillOrder(state, market, other, quantity);
  if (instrument.lastPrice !== price) {
    instrument.lastPrice = price;
    state.tables.instruments.save(instrument);
  }
  return quantity;
}

function partyOf({ id, memberId, account, openClose, client }: Order): Party {
  return { orderId: id, memberId, account, openClose, client };
}
