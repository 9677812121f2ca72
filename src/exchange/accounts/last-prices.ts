import type { Market } from '../book/market.ts';
import { definedSince, isUpTo, type Instrument } from '../records/instrument.ts';
import type { PriceTrail, Trade } from '../records/trade.ts';
import { instrumentOf } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import type { Price } from '../values/price.ts';
import { dayOf } from '../values/time.ts';

// Each price that trades give an instrument names its trade, and each trade names the one that it displaced. So a
// cancellation finds the last trade that stands without reading those in between.

/** What a trade says about prices, besides being its contract's last. */
export interface PriceFindings {
  /** § 26(1), 0028a § 40(1): the price at which two limit orders traded, or could have. */
  readonly contractPrice?: Price | undefined;
  /** With the first of linked trades: the combinations that traded. */
  readonly combinationPrices?: ReadonlyMap<Market, Price> | undefined;
}

type Found = PriceFindings & Pick<Trade, 'kind' | 'price'>;

/** 0028a § 28: an auction that the market model announces. */
function setsSecondPrice({ call }: Instrument, { kind }: Found): boolean {
  return kind === 'CALL_AUCTION' && call !== null;
}

/** For a trade that is about to be recorded. */
export function priceTrailOf(instrument: Instrument, found: Found): PriceTrail | null {
  const { lastTradeId, determiningTradeId, secondReferenceTradeId } = instrument;
  const { price, contractPrice, combinationPrices } = found;
  let trail: PriceTrail | null = null;
  const add = (part: PriceTrail): PriceTrail => ({ ...trail, ...part });
  if (contractPrice !== undefined) {
    if (contractPrice !== price) trail = add({ contractPrice });
    if (determiningTradeId !== lastTradeId) trail = add({ previousDeterminingId: determiningTradeId });
  }
  if (setsSecondPrice(instrument, found)) trail = add({ previousSecondId: secondReferenceTradeId });
  if (combinationPrices === undefined) return trail;
  const combinations = [...combinationPrices].map(([{ id, instrument }, price]) => ({
    id,
    price,
    previousId: instrument.lastTradeId,
  }));
  return add({ combinations });
}

/** For a trade that has just been recorded. */
export function notePrices(state: State, instrument: Instrument, trade: Trade, found: Found): void {
  for (const [combination, price] of found.combinationPrices ?? [])
    setLastTrade(state, combination.instrument, { ...trade, price });
  if (!trade.setsPrice) return;
  if (found.contractPrice !== undefined) {
    instrument.isPriceDetermined = true;
    instrument.determiningTradeId = trade.id;
    if (state.market(instrument.id).rules.marketOrders === 'NEAR_LAST_PRICE')
      instrument.lastContractPrice = found.contractPrice;
  }
  if (setsSecondPrice(instrument, found)) setSecondTrade(instrument, trade.id, trade.price);
  setLastTrade(state, instrument, trade);
}

/** 0028a § 28, § 40(1): the next day starts from the last price, and without a contract price. */
export function forgetPricesOfDay(state: State, { instrument, rules }: Market): void {
  if (rules.marketOrders === 'NEAR_BEST_LIMIT') return;
  instrument.closingTradeId = instrument.lastTradeId;
  instrument.lastContractPrice = null;
  setSecondTrade(instrument, instrument.lastTradeId, instrument.lastPrice);
  state.tables.instruments.save(instrument);
}

/** § 9: once a trade is cancelled, every price is what the standing trades give. */
export function restorePrices(state: State, cancelled: Trade): void {
  const instrument = instrumentOf(state, cancelled);
  const market = state.markets.get(instrument.id);
  restoreCombinations(state, cancelled, market);
  if (!cancelled.setsPrice) return;
  const isOfToday = ({ id }: Trade): boolean => !isUpTo(id, instrument.closingTradeId);

  if (instrument.determiningTradeId === cancelled.id) {
    const trade = standingBefore(state, cancelled, (each) => previousId(each, 'previousDeterminingId'));
    instrument.determiningTradeId = trade?.id ?? null;
    instrument.isPriceDetermined = trade !== undefined;
    if (instrument.lastContractPrice !== null)
      instrument.lastContractPrice =
        trade && isOfToday(trade) ? (trade.priceTrail?.contractPrice ?? trade.price) : null;
  }
  if (instrument.secondReferenceTradeId === cancelled.id) {
    const trade = standingBefore(state, cancelled, (each) =>
      isOfToday(each) ? previousId(each, 'previousSecondId') : each.previousLastTradeId,
    );
    setSecondTrade(instrument, trade?.id ?? null, trade?.price ?? null);
  }
  if (instrument.lastTradeId === cancelled.id)
    setLastTrade(
      state,
      instrument,
      standingBefore(state, cancelled, (each) => each.previousLastTradeId),
    );
  state.tables.instruments.save(instrument);
  // Waiting market orders may now have another range.
  if (market) state.toMatch.add(market);
}

/** A trade without a trail names no combination, so those of its contract are asked too. */
function restoreCombinations(state: State, { linkId }: Trade, contract: Market | undefined): void {
  const first = linkId === null ? undefined : state.tables.trades.get(linkId);
  if (first === undefined) return;
  for (const { id } of [...(first.priceTrail?.combinations ?? []), ...(contract?.combinations ?? [])]) {
    const combination = instrumentOf(state, { instrumentId: id });
    if (combination.lastTradeId !== first.id) continue;
    const entryIn = (trade: Trade | undefined) => trade?.priceTrail?.combinations?.find((each) => each.id === id);
    const trade = standingBefore(state, first, (each) => entryIn(each)?.previousId ?? null);
    const price = entryIn(trade)?.price;
    setLastTrade(state, combination, trade && price !== undefined ? { ...trade, price } : undefined);
  }
}

function previousId(trade: Trade, name: 'previousDeterminingId' | 'previousSecondId'): number | null {
  const id = trade.priceTrail?.[name];
  return id === undefined ? trade.previousLastTradeId : id;
}

function standingBefore(state: State, from: Trade, previous: (trade: Trade) => number | null): Trade | undefined {
  let trade: Trade | undefined = from;
  do {
    const id = previous(trade);
    trade = id === null ? undefined : state.tables.trades.get(id);
  } while (trade?.status === 'CANCELLED');
  return trade;
}

function setLastTrade(state: State, instrument: Instrument, trade: Trade | undefined): void {
  instrument.lastTradeId = trade?.id ?? null;
  instrument.lastPrice = trade?.price ?? null;
  instrument.lastTradeDay = trade ? dayOf(trade.executedAt) : null;
  state.tables.instruments.save(instrument);
}

function setSecondTrade(instrument: Instrument, tradeId: number | null, price: Price | null): void {
  instrument.secondReferenceTradeId = tradeId;
  instrument.secondReferencePrice = definedSince(instrument, tradeId) ?? price;
}
