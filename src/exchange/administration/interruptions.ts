import { findUncrossing } from '../book/uncrossing.ts';
import { revalueSpreads } from '../markets/limit-review.ts';
import { settleAuctionPrice } from '../matching/auction-price.ts';
import { concludeCall } from '../matching/call-auctions.ts';
import { isInStaticCorridor } from '../matching/corridors.ts';
import { findMarket, readLimit } from '../reference/products.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { checkReason, type Optional } from '../values/input.ts';
import { formatPrice } from '../values/price.ts';
import { invalid, reject, Rejection } from '../values/rejection.ts';

interface Measure {
  readonly instrument: string;
  readonly reason: string;
}

/** 0028a § 26(2): outside the static corridor, only the Management Board ends a volatility interruption. */
export function releaseInterruption(state: State, input: Measure & { readonly inLineWithMarket?: Optional<boolean> }) {
  const market = checkReason(input) ?? findMarket(state, input.instrument);
  if (market instanceof Rejection) return market;
  const { call } = market.instrument;
  if (call?.stage !== 'AWAITING_RELEASE') {
    return reject('WRONG_PHASE', '0028a § 26(2)', `No volatility interruption in ${market.id} awaits release.`);
  }
  const uncrossing = findUncrossing(market);
  const price = uncrossing?.price;
  if (price !== undefined && !input.inLineWithMarket && !isInStaticCorridor(market, price, 'widenedPercent')) {
    const message = `The price ${formatPrice(price)} lies outside the widened corridor; it needs inLineWithMarket.`;
    return reject('PRICE_OUT_OF_RANGE', '0028a § 26(2)', message);
  }
  notify(state, null, 'RESUMPTION', `The volatility interruption in ${market.id} is released.`, input.reason);
  concludeCall(state, market, call, settleAuctionPrice(state, market));
  return { instrument: { ...market.instrument } };
}

/** It counts until there is a newer price. Under 0028a § 28 it stands in for the second reference price too. */
export function setReferencePrice(state: State, input: Measure & { readonly price: string }) {
  const market = checkReason(input) ?? findMarket(state, input.instrument);
  if (market instanceof Rejection) return market;
  if (market.isCombination) return invalid(`${market.id} is a combination; its legs have the reference prices.`);
  const price = readLimit('price', input.price, market);
  if (price instanceof Rejection) return price;
  const { instrument } = market;
  instrument.definedReferencePrice = price;
  instrument.definedAfterTradeId = state.lastTradeId;
  instrument.definedOn = state.today;
  if (market.rules.calls.length > 0) instrument.secondReferencePrice = price;
  state.tables.instruments.save(instrument);
  state.toMatch.add(market);
  revalueSpreads(state, [market]);
  notify(state, null, 'ANNOUNCEMENT', `The reference price of ${market.id} is ${formatPrice(price)}.`, input.reason);
  return { instrument: { ...instrument } };
}
