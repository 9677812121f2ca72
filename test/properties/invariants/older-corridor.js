import { expectEqual } from '../support/expect-equal.js';
import { MILLIONTHS, productOf } from '../support/instruments.js';

export const title = '0028a § 27(3) no continuous trade lies outside the dynamic corridor around the last price';

export const kinds = ['calls'];
export const runs = 150;

export function watch(floor) {
  function referencePrice() {
    const { definedReferencePrice, definedAfterTradeId, lastPrice, lastTradeId, settlementPrice } =
      floor.market('SPOT').instrument;
    return (lastTradeId > definedAfterTradeId ? null : definedReferencePrice) ?? lastPrice ?? settlementPrice;
  }
  let reference = referencePrice();

  return (reply) => {
    const percent = productOf(floor.store, 'SPOT').priceCorridors?.dynamicPercent ?? Infinity;
    // These set the reference price before anything trades.
    const { kind, input } = floor.history.at(-1).command;
    if (['setReferencePrice', 'setSettlementPrice'].includes(kind) && reply.fills.length > 0)
      reference = Math.round(input.price * MILLIONTHS);
    for (const { trade } of reply.eventsOf('TradeChanged')) {
      if (trade.status !== 'ACTIVE') continue;
      const isOutside = reference !== null && Math.abs(trade.price - reference) * 100 > Math.abs(reference) * percent;
      expectEqual(trade.kind === 'ORDER_BOOK' && isOutside ? [trade, reference] : [], []);
      reference = trade.price;
    }
    reference = referencePrice();
  };
}
