import type { Instrument } from '../records/instrument.ts';
import type { Product } from '../records/product.ts';
import type { Fill, Party, Trade } from '../records/trade.ts';
import { settlementDayAfter } from '../reference/business-days.ts';
import { productOf } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import { serialOf } from '../values/input.ts';
import { invariant, present } from '../values/invariant.ts';
import { sortedById } from '../values/keys.ts';
import { notFound, reject, type Rejection } from '../values/rejection.ts';
import type { Side } from '../values/side.ts';
import { MINUTE, type Instant } from '../values/time.ts';
import { bookFill } from './fills.ts';
import { notePrices, priceTrailOf, type PriceFindings } from './last-prices.ts';

type Particulars =
  'linkId' | 'setsPrice' | 'registrationId' | 'disclosedTo' | 'isSealed' | 'objectionDeadline' | 'replacesId';

export interface TradeTerms
  extends
    PriceFindings,
    Pick<Trade, 'kind' | 'price' | 'quantity'>,
    Partial<Pick<Trade, Particulars | 'contractVolume' | 'settlementDay'>> {
  readonly instrument: Instrument;
}

export interface Concluded {
  readonly trade: Trade;
  readonly fills: Readonly<Record<Side, Fill>>;
}

/** A trade between two parties, with a fill for each. */
export function concludeTrade(state: State, terms: TradeTerms, buyer: Party, seller: Party): Concluded {
  const trade = recordTrade(state, terms, buyer.memberId, seller.memberId);
  const book = (side: Side, party: Party): Fill =>
    bookFill(
      state,
      trade,
      { ...party, side, quantity: trade.quantity, countedOn: state.today, parentId: null },
      'TRADE',
    );
  return { trade, fills: { BUY: book('BUY', buyer), SELL: book('SELL', seller) } };
}

/** The one way in which a trade comes about, whatever the market. The caller books its fills. */
export function recordTrade(state: State, terms: TradeTerms, buyerId: string | null, sellerId: string | null): Trade {
  const { instrument, setsPrice = false } = terms;
  const product = productOf(state, instrument.id);
  invariant(terms.quantity > 0, 'a trade has a quantity');
  const forthwith = forthwithIn(state, product);
  const trade = saveTrade(state, {
    id: ++state.lastTradeId,
    instrumentId: instrument.id,
    kind: terms.kind,
    status: 'ACTIVE',
    price: terms.price,
    quantity: terms.quantity,
    contractVolume: terms.contractVolume ?? present(instrument.contractVolume, 'the volume of a single contract'),
    executedAt: state.now,
    buyerId,
    sellerId,
    linkId: terms.linkId ?? null,
    setsPrice,
    previousLastTradeId: setsPrice ? instrument.lastTradeId : null,
    priceTrail: priceTrailOf(instrument, terms),
    registrationId: terms.registrationId ?? null,
    disclosedTo: terms.disclosedTo ?? [],
    isSealed: terms.isSealed ?? null,
    objectionDeadline:
      forthwith === null || terms.objectionDeadline === undefined ? forthwith : terms.objectionDeadline,
    settlementDay:
      terms.settlementDay ??
      (product.kind === 'SPOT' ? settlementDayAfter(state, state.today, product.settlementDays) : null),
    replacesId: terms.replacesId ?? null,
    replacedById: null,
    cancelledAt: null,
  });
  notePrices(state, instrument, trade, terms);
  return trade;
}

/** § 10(3): the deadline for objecting to a trade made now. Null where objections are excluded. */
export function forthwithIn(state: State, { objectionsExcluded, objectionMinutes }: Product): Instant | null {
  return objectionsExcluded ? null : state.now + objectionMinutes * MINUTE;
}

export function saveTrade(state: State, changed: Omit<Trade, 'position'>): Trade {
  const trade = { ...changed, position: state.journal.next };
  state.tables.trades.save(trade);
  state.journal.record({ kind: 'TradeChanged', trade });
  return trade;
}

export function findActiveTrade(state: State, id: string): Trade | Rejection {
  const trade = state.tables.trades.get(serialOf(id));
  if (trade === undefined) return notFound('trade', id);
  return trade.status === 'ACTIVE'
    ? trade
    : reject('NO_LONGER_OPEN', '§ 9', `The trade ${trade.id} has been cancelled.`);
}

export function tradeOf(state: State, { tradeId }: { readonly tradeId: number }): Trade {
  return present(state.tables.trades.get(tradeId), 'a recalled trade');
}

/** The trade, and those that stand or fall with it. */
export function linkedTrades(state: State, trade: Trade): Trade[] {
  return trade.linkId === null ? [trade] : sortedById(state.tables.trades.group(trade.linkId));
}
