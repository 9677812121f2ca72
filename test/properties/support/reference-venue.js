import { dayOf } from '../../../src/exchange/values/time.ts';
import { priceOf, ReferenceBook } from './reference-matcher.js';

const FOREVER = '9999-12-31';

/**
 * Follows the journal. From the exchange it takes only the phases and which commands were accepted; it works
 * out trades, priority and the end of each order from the commands' inputs.
 */
export class ReferenceVenue {
  fills = [];
  #lastOrderId = 0;
  #today;

  constructor(floor) {
    this.store = floor.store;
    this.books = floor.rows('instruments').map((instrument) => {
      const { tickSize } = this.store.row('products', instrument.productId);
      return new ReferenceBook(instrument, tickSize, (fill) => this.fills.push(fill));
    });
  }

  follow({ at, kind, userId, input, events }) {
    this.passTime(at);
    const rejected = events.filter((event) => event.kind === 'Rejected').map(({ item }) => item ?? 'all');
    if (rejected.includes('all')) return;
    const memberId = this.store.row('users', input?.onBehalfOf ?? userId)?.memberId;
    if (kind === 'submitOrders') {
      for (const { place, modify, cancel } of input.instructions.filter((_, item) => !rejected.includes(item))) {
        if (place) this.placeOrder(memberId, place);
        else if (modify) this.modifyOrder(memberId, modify);
        else this.cancelOrder(memberId, cancel);
      }
    } else if (kind !== 'schedule' && kind !== 'advanceClock') {
      this[kind](memberId, input);
    }
    for (const event of events) if (event.kind === 'PhaseChanged') this.#changePhase(event);
  }

  /** § 20(4): at the latest, an order ends with its last day. */
  passTime(now) {
    this.#today = dayOf(now);
    for (const book of this.books) {
      book.today = this.#today;
      book.remove(({ lastDay }) => (lastDay ?? FOREVER) < this.#today);
    }
  }

  placeOrder(memberId, input) {
    const book = this.#book(input.instrument);
    const { hours } = this.store.row('products', book.productId);
    // A day order in a product with hours has no date: it ends when trading next does.
    const lastDay = lastDayOf(input) ?? (hours ? null : this.#today);
    book.enter({ ...input, id: ++this.#lastOrderId, memberId, price: priceOf(input.price), filled: 0, lastDay });
  }

  /** § 18(7), § 24(2). */
  modifyOrder(memberId, input) {
    const order = this.#find(memberId, input);
    const price = input.price ? priceOf(input.price) : order.price;
    const quantity = input.quantity ?? order.quantity;
    const lastDay = lastDayOf(input) ?? order.lastDay;
    const isNew = price !== order.price || quantity > order.quantity || (lastDay ?? '') > (order.lastDay ?? '');
    Object.assign(order, { price, quantity, lastDay });
    if (!isNew) return;
    this.cancelOrder(memberId, input);
    this.#book(order.instrument).enter(order);
  }

  cancelOrder(memberId, input) {
    const order = this.#find(memberId, input);
    this.#book(order.instrument).remove((other) => other === order);
  }

  cancelOrders(memberId, { instrument, product, side }) {
    for (const book of this.books) {
      if ((instrument ?? book.id) !== book.id || (product ?? book.productId) !== book.productId) continue;
      book.remove((order) => order.memberId === memberId && (side ?? order.side) === order.side);
    }
  }

  setSettlementPrice(_, { instrument, price, date }) {
    const book = this.#book(instrument);
    if (date < (book.settlementDate ?? '')) return;
    book.settlementDate = date;
    if (date >= book.tradedOn) book.referencePrice = priceOf(price);
  }

  #changePhase({ instrumentId, phase }) {
    const book = this.#book(instrumentId);
    if (phase === 'EXPIRED') book.remove(() => true);
    if (book.phase === 'TRADING') book.remove(({ lastDay }) => lastDay === null || lastDay === this.#today);
    book.phase = phase;
    if (phase === 'TRADING') book.holdAuction();
  }

  #book(instrumentId) {
    return this.books.find(({ id }) => id === instrumentId);
  }

  #find(memberId, { order: id, clientOrderId }) {
    const isNamed = (order) => (id ? String(order.id) === id : order.clientOrderId === clientOrderId);
    const order = this.books.flatMap(({ orders }) => orders).find((o) => o.memberId === memberId && isNamed(o));
    if (!order) throw new Error(`The exchange changed the order ${id ?? clientOrderId}, which should not be open.`);
    return order;
  }
}

function lastDayOf({ validity, validUntil }) {
  return validity === 'GOOD_TILL_CANCELLED' ? FOREVER : validUntil;
}
