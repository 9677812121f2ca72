import { repriceCascade } from '../accounts/cascades.ts';
import { revalueSpreads } from '../markets/limit-review.ts';
import { findInstrument, productOf } from '../reference/products.ts';
import { modelRulesOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import type { Optional } from '../values/input.ts';
import { readPrice } from '../values/price.ts';
import { invalid, Rejection } from '../values/rejection.ts';
import type { Day } from '../values/time.ts';

export interface SetSettlementPriceInput {
  readonly instrument: string;
  readonly price: string;
  readonly date?: Optional<Day>;
}

/** A settlement price need not lie on a tick. Correcting an earlier day leaves the current price alone. */
export function setSettlementPrice(state: State, input: SetSettlementPriceInput) {
  const instrument = findInstrument(state, input.instrument);
  if (instrument instanceof Rejection) return instrument;
  if (instrument.legs) return invalid(`${instrument.id} is a combination; its legs have the settlement prices.`);
  const price = readPrice('price', input.price);
  if (price instanceof Rejection) return price;
  const date = input.date ?? state.today;
  if (date > state.today) return invalid(`date is ${date}; it cannot be after today, ${state.today}.`);

  const settlementPrice = { instrumentId: instrument.id, date, price };
  state.tables.settlementPrices.save(settlementPrice);
  state.journal.record({ kind: 'SettlementPriceSet', settlementPrice });
  if (date >= (instrument.settlementDate ?? date)) {
    instrument.settlementPrice = price;
    instrument.settlementDate = date;
    // 0028a § 28 goes by trades alone.
    if (modelRulesOf(productOf(state, instrument.id))?.marketOrders !== 'AT_REFERENCE_PRICE') {
      instrument.settledAfterTradeId = state.lastTradeId;
      if (date >= (instrument.definedOn ?? date)) instrument.definedReferencePrice = null;
    }
    state.tables.instruments.save(instrument);
  }
  const market = state.markets.get(instrument.id);
  if (market) {
    revalueSpreads(state, [market]);
    state.toMatch.add(market);
  }
  repriceCascade(state, instrument, settlementPrice);
  return { instrument: { ...instrument } };
}
