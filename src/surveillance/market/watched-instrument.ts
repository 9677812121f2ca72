import type { EventOf } from '../../exchange/records/events.ts';
import type { Instrument, Phase, SettlementPrice } from '../../exchange/records/instrument.ts';
import type { AlertKind, CrossRequest } from '../../exchange/records/surveillance.ts';
import type { Trade } from '../../exchange/records/trade.ts';
import type { Price } from '../../exchange/values/price.ts';
import type { Day, Instant } from '../../exchange/values/time.ts';
import { Book, type Placed } from './book.ts';
import type { Party } from './execution.ts';
import { addToSample, newSample, type Sample } from './sample.ts';

interface Announcement extends CrossRequest {
  /** What it has covered so far, by contract. */
  readonly used: Map<string, number>;
}

/** All that is known of an instrument besides its book. */
export interface InstrumentState extends Pick<Instrument, 'id' | 'productId' | 'legs'> {
  phase: Phase;
  /** The journal position at which continuous trading last stopped. */
  tradingStop: number;
  lastPrice: Price | null;
  settlementDate: Day | null;
  /** The last price or the settlement price, whichever came later. */
  latestPrice: Price | null;
  announcements: Announcement[];
  readonly sizes: Sample;
  readonly spreads: Sample;
  readonly memories: Map<AlertKind, unknown>;
}

/** An instrument as surveillance follows it. */
export class WatchedInstrument {
  readonly book: Book;

  constructor(
    readonly state: InstrumentState,
    placed: readonly Placed[] = [],
  ) {
    this.book = new Book(placed);
  }

  static listed({ id, productId, legs, phase, settlementPrice }: Instrument): WatchedInstrument {
    const prices = { lastPrice: null, settlementDate: null, latestPrice: settlementPrice };
    // Bursts of odd lots make the median size leap, where this quantile stays put.
    const sizes = newSample(1000, 2 / 3);
    const history = { announcements: [], sizes, spreads: newSample(), memories: new Map() };
    return new WatchedInstrument({ id, productId, legs, phase, tradingStop: 0, ...prices, ...history });
  }

  /** The price of its last trade or settlement, moved into the spread where the book has one. */
  get marketPrice(): Price | null {
    const { book, state } = this;
    const [bid, ask] = [book.best('BUY'), book.best('SELL')];
    if (bid === undefined || ask === undefined || bid >= ask) return state.latestPrice;
    return Math.min(Math.max(state.latestPrice ?? Math.floor((bid + ask) / 2), bid), ask);
  }

  changeOrder(event: EventOf<'OrderChanged'>, at: Instant): void {
    if (event.change === 'ENTERED') {
      const { spread } = this.book;
      if (spread !== undefined) addToSample(this.state.spreads, spread);
      addToSample(this.state.sizes, event.order.quantity);
    }
    this.book.apply(event, at);
  }

  noteTrade({ setsPrice, price }: Trade): void {
    if (setsPrice) this.state.lastPrice = this.state.latestPrice = price;
  }

  /** Returns false for the correction of an earlier day. */
  noteSettlementPrice({ date, price }: SettlementPrice): boolean {
    const { state } = this;
    if (date < (state.settlementDate ?? date)) return false;
    state.settlementDate = date;
    state.latestPrice = price;
    return true;
  }

  announce(request: CrossRequest): void {
    const live = this.state.announcements.filter(({ coversUntil }) => coversUntil >= request.announcedAt);
    this.state.announcements = [...live, { ...request, used: new Map() }];
  }

  /**
   * 0028a § 16(4): whether the buyer of this instrument announced the trade, which in a combination is that of a
   * leg. A request covers the quantity that it names, once.
   */
  useAnnouncement(buyerId: string, trade: Trade, parties: readonly Party[]): boolean {
    const ratio = this.state.legs?.find(({ instrumentId }) => instrumentId === trade.instrumentId)?.ratio ?? 1;
    const usedAfter = ({ used }: Announcement): number => (used.get(trade.instrumentId) ?? 0) + trade.quantity;
    const covering = this.state.announcements.find(
      (each) =>
        each.memberId === buyerId &&
        parties.every(({ placedAt }) => placedAt >= each.coversFrom && placedAt <= each.coversUntil) &&
        (!each.isExact || parties.every(({ order }) => order?.quantity === each.quantity)) &&
        usedAfter(each) <= each.quantity * Math.abs(ratio),
    );
    covering?.used.set(trade.instrumentId, usedAfter(covering));
    return covering !== undefined;
  }
}
