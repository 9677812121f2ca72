import { Market, type KnownPaths } from '../book/market.ts';
import { OpenOrders } from '../book/open-orders.ts';
import type { Instrument } from '../records/instrument.ts';
import type { Order } from '../records/order.ts';
import type { TradingHours } from '../values/hours.ts';
import { present } from '../values/invariant.ts';
import { sortedById, sortedByRank } from '../values/keys.ts';
import { dayOf, endOf, type Day, type Instant } from '../values/time.ts';
import { Histories } from './histories.ts';
import { Journal } from './journal.ts';
import { createTables, loadRows, type Rows } from './tables.ts';

/** Something that happens by itself. Deadlines follow from the tables, so a restart loses none. */
export interface Timer {
  /** At least those of today. Every timer also fires at midnight, and is asked again. */
  deadlines(state: State): Instant[];
  /** Does what is due at `state.now`, which may be nothing. */
  fire(state: State): void;
}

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
  readonly tables = createTables(this);
  readonly journal: Journal;
  readonly histories: Histories;
  readonly simulated: boolean;
  lastOrderId: number;
  lastTradeId: number;

  /** One for each instrument that has not expired. */
  readonly markets = new Map<string, Market>();
  /** Those of them that a product's schedule has listed. */
  readonly scheduledMarkets = new Set<Market>();
  readonly openOrders = new OpenOrders();
  /** The markets whose books the current entry has changed. */
  readonly touched = new Set<Market>();
  /** The markets in which something may have become executable. `runUntilQuiet` empties it. */
  readonly toMatch = new Set<Market>();
  /** Stops that a trade has reached. `runUntilQuiet` empties it. */
  readonly triggered: Order[] = [];
  /** The members whose cash limit or exposure has just changed. `stopOrdersAtLimit` empties it. */
  readonly reassessed = new Set<string>();
  /** Those that it has stopped in the current entry, and how many orders each has lost. */
  readonly stopped = new Map<string, number>();
  /** The members whose open orders may have lost their room under a limit in the current entry. */
  readonly overdrawn = new Set<string>();
  /** Whether any market has ever been listed in which reaching the cash limit deletes orders. */
  deletesAtCashLimit = false;

  #sortedMarkets: readonly Market[] | undefined;
  readonly #paths: KnownPaths = new Map();
  #now: Instant;
  #today: Day;
  #midnight: Instant;
  /** When something next falls due. Whatever moves a deadline clears it, and it is worked out again. */
  nextDue: Instant | undefined;
  /** Timers ask for a product's timetable once for each of its markets, and none of them changes a calendar. */
  timetablesWhileFiring: Map<object, Map<Day, TradingHours<Instant> | undefined>> | undefined;

  constructor(venue: Venue, rows: Rows) {
    this.journal = new Journal(venue.position);
    this.histories = new Histories(venue.position);
    this.simulated = venue.simulated;
    this.lastOrderId = venue.lastOrderId;
    this.lastTradeId = venue.lastTradeId;
    this.#now = venue.now;
    this.#today = dayOf(venue.now);
    this.#midnight = endOf(this.#today);

    loadRows(this.tables, rows);
    for (const instrument of contractsFirst(this.tables.instruments.values())) {
      if (instrument.phase !== 'EXPIRED') this.addMarket(instrument);
    }
    const orders = this.tables.orders.values().filter(({ status }) => status === 'OPEN');
    for (const order of sortedByRank(orders)) {
      const market = this.market(order.instrumentId);
      this.openOrders.add(order, market);
      market.rest(order);
    }
    for (const market of this.touched) market.takeDepthChanges();
    this.touched.clear();
    this.toMatch.clear();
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

  /** For a new deadline, which need not disturb those that are known. */
  wakeAt(deadline: Instant): void {
    if (this.nextDue !== undefined) this.nextDue = Math.min(this.nextDue, deadline);
  }

  moveClock(to: Instant): void {
    this.#now = to;
    if (to < this.#midnight) return;
    this.#today = dayOf(to);
    this.#midnight = endOf(this.#today);
  }

  market(instrumentId: string): Market {
    return present(this.markets.get(instrumentId), 'the market of an instrument that has not expired');
  }

  /** Single contracts first, in an order that a restart does not change. */
  sortedMarkets(): readonly Market[] {
    this.#sortedMarkets ??= contractsFirst([...this.markets.values()].map(({ instrument }) => instrument)).map(
      ({ id }) => this.market(id),
    );
    return this.#sortedMarkets;
  }

  addMarket(instrument: Instrument): Market {
    const product = present(this.tables.products.get(instrument.productId), "an instrument's product");
    const legs = instrument.legs?.map(({ instrumentId, ratio }) => ({ market: this.market(instrumentId), ratio }));
    const market = new Market(instrument, product, legs, this.#paths, (changed) => {
      this.touched.add(changed);
      this.toMatch.add(changed);
    });
    this.markets.set(instrument.id, market);
    this.#sortedMarkets = undefined;
    if (instrument.tenor !== null) this.scheduledMarkets.add(market);
    this.deletesAtCashLimit ||= market.rules.preTradeLimits === 'REFUSE_AND_DELETE';
    for (const leg of legs ?? []) leg.market.combinations.add(market);
    if (legs) this.forgetPaths();
    return market;
  }

  removeMarket(market: Market): void {
    this.markets.delete(market.id);
    this.#sortedMarkets = undefined;
    this.scheduledMarkets.delete(market);
    this.#paths.delete(market);
    for (const leg of market.legs) leg.market.combinations.delete(market);
    if (market.isCombination) this.forgetPaths();
  }

  forgetPaths(): void {
    this.#paths.clear();
  }
}

function contractsFirst(instruments: readonly Instrument[]): Instrument[] {
  return sortedById(instruments).sort((a, b) => Number(a.legs !== null) - Number(b.legs !== null));
}
