import type { Market } from '../book/market.ts';
import { secondReferencePriceOf } from '../records/instrument.ts';
import type { State } from '../state/state.ts';
import { Money, type DecimalText } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import { beginCall, newCall, timed } from './call-stages.ts';

/** 0028a § 26(2): around the first reference price. */
export function isInDynamicCorridor(market: Market, price: Price, reference = market.referencePrice): boolean {
  return isInCorridor(price, reference, market.product.priceCorridors?.dynamicPercent);
}

/** 0028a § 26(2): around the second reference price. */
export function isInStaticCorridor(market: Market, price: Price, width: 'staticPercent' | 'widenedPercent'): boolean {
  return isInCorridor(price, secondReferencePriceOf(market.instrument), market.product.priceCorridors?.[width]);
}

/** Its edges belong to it. Without a reference price there is none. */
function isInCorridor(price: Price, reference: Price | null, percent: DecimalText | null | undefined): boolean {
  if (reference === null || percent == null) return true;
  return new Money(Math.abs(price - reference)).times(100).lte(new Money(Math.abs(reference)).times(percent));
}

/** 0028a § 27(3): calls an auction in place of an execution outside the corridor. Returns whether it did. */
export function interruptsTrading(state: State, market: Market, price: Price): boolean {
  const corridors = market.product.priceCorridors;
  if (corridors === null || isInDynamicCorridor(market, price)) return false;
  const call = timed(state, newCall('VOLATILITY'), 'VOLATILITY_INTERRUPTION', corridors.interruptionSeconds);
  beginCall(state, market, 'AUCTION_CALL', call);
  return true;
}
