import { bookFill } from '../../accounts/fills.ts';
import { recordTrade } from '../../accounts/trades.ts';
import { entryId } from '../../book/entry-id.ts';
import type { Market } from '../../book/market.ts';
import { partyOf } from '../../matching/execution.ts';
import { fillOrder } from '../../matching/order-life.ts';
import type { Order } from '../../records/order.ts';
import type { TransportCapacity } from '../../records/transport.ts';
import type { State, Timer } from '../../state/state.ts';
import { present } from '../../values/invariant.ts';
import { sortedById } from '../../values/keys.ts';
import { MAX_PRICE } from '../../values/price.ts';
import type { Side } from '../../values/side.ts';
import { boundariesOn, isInWindow } from '../../values/windows.ts';
import { tradableQuantity, type AggressableEntry, type Resting } from './entries.ts';

export function liveCapacities(state: State): TransportCapacity[] {
  return state.tables.transportCapacities.values().filter(({ expiresAt }) => expiresAt > state.now);
}

/** § 33(4): implied entries are worked out from the clock, which must therefore stop where their hours begin and end. */
export const transportHours: Timer = {
  deadlines: (state) => liveCapacities(state).flatMap(({ hours }) => boundariesOn(state.today, hours)),
  fire: (state) => state.tables.transportCapacities.review(),
};

/** § 31(3): the best ask shows where its gas could flow to, plus the fee; the best bid where it could come from, less the fee. */
export function crossBorderEntries(state: State, market: Market, side: Side): AggressableEntry[] {
  const [here, there] = side === 'SELL' ? (['toId', 'fromId'] as const) : (['fromId', 'toId'] as const);
  const open = liveCapacities(state).filter(
    (link) => link[here] === market.id && (link.hours === null || isInWindow(state.now, link.hours)),
  );
  return sortedById(open).flatMap((link) => {
    const abroad = state.market(link[there]);
    const order = abroad.phase === 'TRADING' ? abroad.side(side).first : undefined;
    if (order?.price == null) return [];
    const source = { market: abroad, order };
    const price = order.price + (side === 'SELL' ? link.fee : -link.fee);
    const quantity = tradableQuantity(market, [source], link.capacity);
    if (quantity === 0 || Math.abs(price) > MAX_PRICE || (price < 0 && !market.negativePrices)) return [];
    const execute = (current: State, taker: Order): void =>
      transport(current, link, [source, { market, order: taker }], quantity);
    // § 34(1): it cannot be executed in part.
    return {
      id: entryId(market, [order]),
      side,
      price,
      legPrices: new Map([[market, price]]),
      quantity,
      allOrNone: true,
      implied: true,
      behind: [source],
      execute,
    };
  });
}

/**
 * § 7(1): each side trades in its own area, at its own price, with the central counterparty, which pays
 * for the transport out of the difference.
 */
function transport(state: State, link: TransportCapacity, sides: readonly Resting[], quantity: number): void {
  const linkId = state.lastTradeId + 1;
  const tradeIds = sides.map(({ market, order }) => {
    const { side, memberId } = order;
    const terms = {
      instrument: market.instrument,
      kind: 'ORDER_BOOK',
      price: present(order.price, 'a limit'),
      quantity,
      linkId,
      setsPrice: true,
    } as const;
    const trade = recordTrade(state, terms, side === 'BUY' ? memberId : null, side === 'SELL' ? memberId : null);
    const party = partyOf(order, order.id);
    bookFill(state, trade, { ...party, side, quantity, countedOn: state.today, parentId: null }, 'TRADE');
    return trade.id;
  });
  for (const { market, order } of sides) fillOrder(state, market, order, quantity);

  const tradeOn = (side: Side): number =>
    present(tradeIds[sides.findIndex(({ order }) => order.side === side)], 'a trade on each side');
  const { fromId, toId, fee } = link;
  state.tables.transportCapacities.save({ ...link, capacity: link.capacity - quantity });
  state.tables.transportAllocations.save({
    id: tradeOn('SELL'),
    purchaseId: tradeOn('BUY'),
    fromId,
    toId,
    quantity,
    fee,
    at: state.now,
  });
}
