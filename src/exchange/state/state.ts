import { OpenOrders } from '../book/open-orders.ts';
import { Market } from '../book/market.ts';
import { dayOf, endOf, type Day, type Instant } from '../calendar/time.ts';
import { present } from '../invariant.ts';
import type { Instrument } from '../reference/instruments.ts';
import { Journal } from './journal.ts';
import { createTables, loadRows, type Rows } from './tables.ts';

/** What the exchange keeps besides its tables. */
export interface Venue {
  readonly simulated: boolean;
  readonly now: Instant;
  readonly position: number;
  readonly lastOrderId: number;
  readonly lastTradeId: number;
}

/** The tables, and what is derived from them for speed. Only the tables and `venue` survive a restart. */
export class State {
  readonly tables = createTables();
  readonly journal: Journal;
  readonly simulated: boolean;
  lastOrderId: number;
  lastTradeId: number;

  /** One for each instrument that has not expired. */
  readonly markets = new Map<string, Market>();
  readonly openOrders = new OpenOrders();
  /** The markets whose books the current entry has changed. */
  readonly touched = new Set<Market>();

  #now: Instant;
  #today: Day;
  #midnight: Instant;
  /** When something next falls due. Whatever moves a deadline clears it, and it is worked out again. */
  nextDue: Instant | undefined;

  constructor(venue: Venue, rows: Rows) {
    this.journal = new Journal(venue.position);
    this.simulated = venue.simulated;
    this.lastOrderId = venue.lastOrderId;
    this.lastTradeId = venue.lastTradeId;
    this.#now = venue.now;
    this.#today = dayOf(venue.now);
    this.#midnight = endOf(this.#today);

    loadRows(this.tables, rows);
    for (const instrument of this.tables.instruments.values()) {
      if (instrument.phase !== 'EXPIRED') this.addMarket(instrument);
    }
    const orders = this.tables.orders.values().filter(({ status }) => status === 'OPEN');
    for (const order of orders.sort((a, b) => a.rank - b.rank)) {
      const market = this.market(order.instrumentId);
      this.openOrders.add(order, market);
      market.rest(order);
    }
    for (const market of this.touched) market.takeDepthChanges();
    this.touched.clear();
  }

  get venue(): Venue {
    const { simulated, now, lastOrderId, lastTradeId } = this;
    return { simulated, now, position: this.journal.position, lastOrderId, lastTradeId };
  }

  get now(): Instant {
    return this.#now;
  }

  get today(): Day {
    return this.#today;
  }

  /** The end of today. */
  get midnight(): Instant {
    return this.#midnight;
  }

  moveClock(to: Instant): void {
    this.#now = to;
    if (to < this.#midnight) return;
    this.#today = dayOf(to);
    this.#midnight = endOf(this.#today);
  }

  market(instrumentId: string): Market {
    return present(this.markets.get(instrumentId), 'the market of an open order');
  }

  /** In an order that a restart does not change. */
  sortedMarkets(): Market[] {
    return [...this.markets.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  addMarket(instrument: Instrument): Market {
    const product = present(this.tables.products.get(instrument.productId), "an instrument's product");
    const market = new Market(instrument, product, this.touched);
    this.markets.set(instrument.id, market);
    return market;
  }
}
