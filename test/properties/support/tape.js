import { dayOf } from '../../../src/exchange/values/time.ts';
import { isInBook, productOf, SIDES, signOf, unfilled } from './instruments.js';
import { amountOf, groupEvents } from './matches.js';

const TABLES = ['instruments', 'products', 'trades', 'fills'];

const byId = (rows) => new Map(rows.map((row) => [row.id, { ...row }]));

/** The venue as the journal's events describe it, so that a check can see it between two matches of one command. */
export class Tape {
  /** The open orders. */
  orders = new Map();
  /** By fill. */
  bookingDays = new Map();
  /** § 26(1), 0028a § 40(1): the trades that determined a contract's price, in order. */
  #determining = [];
  /** The books as the current auction found them. */
  #auction = {};
  /** The trades that were made in their instrument's own book, in order. A combination's is the first of its legs'. */
  #pricing = [];
  #tables;
  #store;

  constructor({ store }) {
    this.#store = store;
    this.#tables = Object.fromEntries(TABLES.map((table) => [table, byId(store.rows(table))]));
  }

  row(table, id) {
    return this.#tables[table].get(id);
  }

  get instruments() {
    return [...this.#tables.instruments.values()];
  }

  get fills() {
    return [...this.#tables.fills.values()].filter(({ status }) => status === 'ACTIVE');
  }

  /** The latest price from the contract's own book, among the trades that stand. */
  lastPrice(instrumentId) {
    return this.#lastStanding(this.#pricing, instrumentId)?.price;
  }

  isDetermined(instrumentId) {
    return this.#lastStanding(this.#determining, instrumentId) !== undefined;
  }

  /** 0028a § 40(1): whether market orders in the instrument go by the last contract price. */
  goesByContractPrice(instrumentId) {
    const { kind, release, marketModel } = productOf(this, instrumentId);
    return kind === 'FUTURE' && marketModel !== 'CLICK_TO_TRADE' && ['R0028A', 'R2013'].includes(release);
  }

  /** 0028a § 40(1): today's, among the trades that stand. */
  contractPrice(instrumentId) {
    const trade = this.#lastStanding(this.#determining, instrumentId);
    // A contract that has expired keeps the price of its last day.
    const isCurrent = trade?.day === this.today || this.row('instruments', instrumentId).phase === 'EXPIRED';
    return isCurrent && !trade?.isOver ? trade?.price : undefined;
  }

  isNear(instrumentId, price, contractPrice = this.contractPrice(instrumentId)) {
    return Math.abs(price - contractPrice) <= (productOf(this, instrumentId).marketOrderRange ?? Infinity);
  }

  /** The best limits and the quotes before the first match of an auction, and the nearest price at which they cross. */
  beforeAuction(instrumentId, price) {
    const key = `${this.entry.position} ${instrumentId} ${price}`;
    if (this.#auction.key === key) return this.#auction;
    const [BUY, SELL] = SIDES.map((side) => this.queue(instrumentId, side));
    const crossingAt = BUY.price >= SELL.price ? Math.min(Math.max(price, SELL.price), BUY.price) : undefined;
    return (this.#auction = { key, BUY, SELL, crossingAt });
  }

  #lastStanding(trades, instrumentId) {
    return trades.findLast(
      (trade) => trade.instrumentId === instrumentId && this.row('trades', trade.id).status === 'ACTIVE',
    );
  }

  /** Calls `beforeMatch(match)` on the venue that a match found, and `afterChange(event, orderBefore)` for the rest. */
  follow({ changes }, { beforeMatch, afterChange } = {}) {
    for (const entry of changes.entries) {
      Object.assign(this, { entry, today: dayOf(entry.at) });
      for (const { events, match } of groupEvents(entry.events)) {
        const before = this.orders.get(events[0].order?.id);
        if (match) this.#measure(match);
        if (match) beforeMatch?.(match);
        if (match) this.#noteTrades(match);
        for (const event of events) this.#apply(event);
        if (!match && events[0].kind === 'OrderChanged') afterChange?.(events[0], before);
      }
    }
  }

  /** § 25(4)-(5): one side of a book, in order of priority. */
  queue(instrumentId, side) {
    const orders = [...this.orders.values()]
      .filter((order) => order.instrumentId === instrumentId && order.side === side && isInBook(order))
      .sort((a, b) => signOf(side) * ((b.price ?? 0) - (a.price ?? 0)) || a.rank - b.rank);
    const limited = orders.filter(({ price }) => price !== null);
    const best = limited.filter(({ price }) => price === limited[0].price);
    return { unlimited: orders.filter(({ price }) => price === null), limited, best, price: limited[0]?.price };
  }

  /** § 26: whether market orders can trade in the instrument at all. */
  admitsMarketOrders(instrumentId) {
    return (
      productOf(this, instrumentId).kind === 'OPTION' ||
      this.goesByContractPrice(instrumentId) ||
      this.isDetermined(instrumentId)
    );
  }

  /** § 26(1): the worst price for a market order in a future or spot contract. None without a reference. */
  rangeEnd(instrumentId, side) {
    // § 27(2): a restricted order is never in the book.
    const price = this.queue(instrumentId, side).limited.find(({ condition }) => condition === null)?.price;
    if (price === undefined || !this.isDetermined(instrumentId)) return undefined;
    return price + signOf(side) * (productOf(this, instrumentId).marketOrderRange ?? Infinity);
  }

  /** Whether an order may be on the tape but not yet in its book, as it came in together with another. */
  mayBeOnItsWay({ rank, isQuote, triggeredAt }) {
    return rank > this.entry.position && (isQuote || triggeredAt !== null);
  }

  #measure(match) {
    for (const party of match.parties) {
      party.quantity = unfilled(this.orders.get(party.order.id)) - unfilled(party.order);
      party.price = amountOf(party) / party.quantity;
    }
  }

  #noteTrades({ trades, fills, parties, kind }) {
    for (const { order, price } of parties) {
      const { instrumentId } = order;
      if (this.row('instruments', instrumentId).legs)
        this.#pricing.push({ id: trades[0].id, instrumentId, price: price + 0 });
    }
    for (const { id, instrumentId, price } of trades) {
      if (!parties.some(({ order }) => order.instrumentId === instrumentId)) continue;
      this.#pricing.push({ id, instrumentId, price });
      const orders = fills.filter(({ tradeId }) => tradeId === id).map(({ orderId }) => this.orders.get(orderId));
      // Across a border, each order trades with the central counterparty.
      if (orders.length < 2) continue;
      const determined = orders.every((order) => order.price !== null)
        ? price
        : this.#determinedByMarketOrder(instrumentId, kind, price);
      if (determined !== undefined) this.#determining.push({ id, instrumentId, price: determined, day: this.today });
    }
  }

  /** An auction determines a price. 0028a § 40(1): so do two limits that could trade, one of them outside the range. */
  #determinedByMarketOrder(instrumentId, kind, price) {
    const isAuction = kind === 'CALL_AUCTION';
    if (!this.goesByContractPrice(instrumentId)) return isAuction ? price : undefined;
    if (isAuction) return this.beforeAuction(instrumentId, price).crossingAt;
    const [bid, ask] = SIDES.map((side) => this.queue(instrumentId, side).price);
    return [price, ...(bid >= ask ? [bid, ask] : [])].every((each) => this.isNear(instrumentId, each))
      ? undefined
      : price;
  }

  #apply({ kind, order, product, instrument, instrumentId, phase, call = null, trade, fill }) {
    if (order?.status === 'OPEN') this.orders.set(order.id, order);
    else if (order) this.orders.delete(order.id);
    else if (product) this.#tables.products.set(product.id, product);
    else if (instrument) this.#tables.instruments.set(instrument.id, { ...instrument });
    else if (trade) this.#tables.trades.set(trade.id, trade);
    else if (fill) this.#noteFill(fill);
    else if (kind === 'PhaseChanged') this.#enterPhase(this.row('instruments', instrumentId), phase, call);
  }

  #noteFill(fill) {
    if (!this.bookingDays.has(fill.id)) this.bookingDays.set(fill.id, this.today);
    this.#tables.fills.set(fill.id, fill);
  }

  #enterPhase(instrument, phase, call) {
    Object.assign(instrument, { phase, call });
    if (phase.startsWith('POST_TRADING') || phase === 'CLOSED')
      for (const trade of this.#determining) trade.isOver ||= trade.instrumentId === instrument.id;
    if (phase === 'EXPIRED') instrument.cascadedInto = this.#store.row('instruments', instrument.id).cascadedInto;
  }
}
