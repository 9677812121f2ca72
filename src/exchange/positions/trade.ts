import type { Side } from '../book/order.ts';
import { settlementDayAfter } from '../calendar/business-days.ts';
import { MINUTE, type Day, type Instant } from '../calendar/time.ts';
import { serialOf } from '../input.ts';
import { invariant, present } from '../invariant.ts';
import type { TradingType } from '../limits/holders.ts';
import type { DecimalText } from '../numbers/money.ts';
import type { Price } from '../numbers/price.ts';
import { productOf, type Instrument } from '../reference/instruments.ts';
import type { Product } from '../reference/products.ts';
import { notFound, reject, type Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../state/table.ts';
import { bookFill, type Fill, type Party } from './fill.ts';

export type TradeKind = 'ORDER_BOOK' | 'CALL_AUCTION' | 'REGISTERED' | 'SEALED_AUCTION';
export type TradeStatus = 'ACTIVE' | 'CANCELLED';

export interface Trade {
  readonly id: number;
  readonly instrumentId: string;
  readonly kind: TradeKind;
  readonly status: TradeStatus;
  readonly price: Price;
  readonly quantity: number;
  readonly contractVolume: DecimalText;
  readonly executedAt: Instant;
  /** Those who concluded it, whoever holds it now. Null: the central counterparty, in a cross-border trade. */
  readonly buyerId: string | null;
  readonly sellerId: string | null;
  /** Trades that stand or fall together, such as the legs of a combination, share the id of the first. */
  readonly linkId: number | null;
  /** Whether its price was found in the contract's own book, and so counts as a last price. */
  readonly setsPrice: boolean;
  /** If it sets a price: the instrument's `lastTradeId` before it, to go back to on a cancellation. */
  readonly previousLastTradeId: number | null;
  readonly registrationId: number | null;
  /** § 28i(1): the members to whom it is not anonymous. */
  readonly disclosedTo: readonly string[];
  /** § 10(3): the last instant for an objection. Null: none lies against it. */
  readonly objectionDeadline: Instant | null;
  /** Of a spot trade: when delivery and payment are due. */
  readonly settlementDay: Day | null;
  /** The trade that it corrects, and the one that corrects it. */
  readonly replacesId: number | null;
  readonly replacedById: number | null;
  readonly cancelledAt: Instant | null;
  /** The journal position of its last change. */
  readonly position: number;
}

type Particulars = 'linkId' | 'setsPrice' | 'registrationId' | 'disclosedTo' | 'objectionDeadline' | 'replacesId';

export interface TradeTerms
  extends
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
    registrationId: terms.registrationId ?? null,
    disclosedTo: terms.disclosedTo ?? [],
    objectionDeadline:
      forthwith === null || terms.objectionDeadline === undefined ? forthwith : terms.objectionDeadline,
    settlementDay:
      terms.settlementDay ??
      (product.kind === 'SPOT' ? settlementDayAfter(state, state.today, product.settlementDays) : null),
    replacesId: terms.replacesId ?? null,
    replacedById: null,
    cancelledAt: null,
  });
  if (!setsPrice) return trade;
  instrument.definedReferencePrice = null;
  setLastTrade(state, instrument, trade);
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

export function setLastTrade(
  state: State,
  instrument: Instrument,
  trade: Pick<Trade, 'id' | 'price'> | undefined,
): void {
  instrument.lastTradeId = trade?.id ?? null;
  instrument.lastPrice = trade?.price ?? null;

  state.tables.instruments.save(instrument);
}

export function tradingTypeOf({ kind }: Trade): TradingType {
  return kind === 'REGISTERED' ? 'REGISTRATION' : 'ORDER_BOOK';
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
