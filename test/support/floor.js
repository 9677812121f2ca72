import { newVenue } from '../../src/exchange/exchange.ts';
import { formatPrice } from '../../src/exchange/values/price.ts';
import { dayOf, instantAt } from '../../src/exchange/values/time.ts';
import { copy, MemoryStore } from '../../src/memory/store.ts';
import { Reply } from './reply.js';

export const operator = 'operator';
/** The clearing member of the four participants. */
export const bank = 'bank';
/** Each names a participant, and also its trader. */
export const TRADERS = ['alpha', 'beta', 'gamma', 'delta'];
export const [alpha, beta, gamma, delta] = TRADERS;

export const HOURS = { preTrading: '07:30', trading: '08:00', postTrading: '18:00', closed: '18:30' };
/** A Monday, in the trading phase. */
export const START = '2026-03-02 10:00';

export const GOOD_TILL_CANCELLED = { validity: 'GOOD_TILL_CANCELLED' };
export const IMMEDIATE_OR_CANCEL = { condition: 'IMMEDIATE_OR_CANCEL' };
export const MARKET = { type: 'MARKET' };
export const stopAt = (stopPrice) => ({ type: 'STOP', stopPrice });
export const orStopAt = (stopPrice) => ({ type: 'ONE_CANCELS_OTHER', stopPrice });
export const goodTill = (validUntil) => ({ validity: 'GOOD_TILL_DATE', validUntil });

/** The instant of an exchange time such as '2026-03-02 10:00'. */
export const at = (time) => instantAt(...time.split(' '));

/** The input that defines a power future with a tick of 0.01, but for `terms`. */
export function productInput(id, terms) {
  const nature = { group: 'ENERGY', commodity: 'POWER', kind: 'FUTURE', marketModel: 'CONTINUOUS' };
  return { id, name: id, ...nature, tickSize: '0.01', hours: HOURS, ...terms };
}

/** A floor with the bank, the four participants and their traders, and no product yet. */
export function openFloor({ start = START, simulated = true } = {}) {
  const floor = new Floor(at(start), simulated);
  floor.admit(bank, { roles: ['CLEARING_MEMBER'], clearingMember: null });
  for (const trader of TRADERS) floor.admit(trader);
  return floor;
}

/** The instrument APR of the product POWER on a new floor. `product` and `instrument` change their terms. */
export function openMarket({ product, instrument, ...options } = {}) {
  const floor = openFloor(options);
  floor.define('POWER', product);
  return floor.list('APR', 'POWER', instrument);
}

/** The contracts APR, MAY, JUN and JUL of POWER, expiring in that order, and the time spread APR/MAY. */
export function openCurve({ product, ...options } = {}) {
  const floor = openFloor(options);
  floor.define('POWER', product);
  const [apr, may, jun, jul] = ['APR', 'MAY', 'JUN', 'JUL'].map((id, index) =>
    floor.list(id, 'POWER', { expiresAt: at(`2026-0${4 + index}-01 00:00`), settlementPrice: String(80 - 2 * index) }),
  );
  return { floor, apr, may, jun, jul, spread: floor.combine({ APR: 1, MAY: -1 }) };
}

/** Drives the pure exchange as the sequencer does: each command is a turn, and only committed rows are read back. */
export class Floor {
  /** The reply of the latest turn. */
  last;
  /** Every command so far, with its outcome. */
  history = [];

  constructor(now, simulated = true) {
    this.store = new MemoryStore(newVenue(now, simulated));
    this.restart();
  }

  get now() {
    return this.exchange.venue.now;
  }

  /** Drops memory, and loads what is open. */
  restart() {
    this.exchange = this.store.loadExchange();
    this.turn([]);
  }

  /** Applies the commands in one turn. Their replies share its changes. */
  turn(commands, now = this.now) {
    const { exchange, store } = this;
    store.recallFor(exchange, commands);
    exchange.advanceTo(now);
    const outcomes = copy(commands.map((command) => exchange.apply(command, now).outcome));
    const changes = copy(exchange.takeChanges());
    store.commit(changes);
    this.history.push(...commands.map((command, index) => ({ command, outcome: outcomes[index] })));
    const replies = outcomes.map((outcome) => new Reply(outcome, changes));
    this.last = replies.at(-1) ?? new Reply({}, changes);
    return replies;
  }

  /** Any command as any user. */
  send(userId, kind, input, secret = `secret ${this.store.venue.position}`) {
    return this.turn([{ kind, input, userId, secret }])[0];
  }

  /** A command from a connection whose orders end with it. */
  sendOn(sessionId, userId, kind, input) {
    return this.turn([{ kind, input, userId, sessionId }])[0];
  }

  supervise(kind, input) {
    return this.send(operator, kind, input);
  }

  /** Lets time pass, up to an instant, an exchange time such as '2026-03-03 08:00', or '18:00' of today. */
  moveTo(time) {
    const instant = typeof time === 'number' ? time : at(time.includes(' ') ? time : `${dayOf(this.now)} ${time}`);
    if (instant < this.now) throw new Error(`${time} has passed.`);
    this.turn([], instant);
    return this.last;
  }

  rows(table) {
    return this.store.rows(table);
  }

  // The steps that set a scene throw when they are rejected.

  /** A participant that the bank clears for, but for `terms`, with a trader of the same name. */
  admit(id, terms) {
    this.supervise('admitMember', { id, name: id, roles: ['PARTICIPANT'], clearingMember: bank, ...terms }).accepted();
    return this.addUser(id, 'TRADER', id);
  }

  addUser(id, role, member, terms) {
    return this.supervise('createUser', { id, role, member, ...terms }).accepted().user.id;
  }

  define(id, terms) {
    return this.supervise('defineProduct', productInput(id, terms)).accepted().product.id;
  }

  /** Unless `terms` say otherwise, the contract is for one unit and outlives any test. */
  list(id, product, terms = {}) {
    const contractVolume = terms.delivery || terms.option ? null : '1';
    const input = { id, product, expiresAt: at('2199-01-01 00:00'), contractVolume, ...terms };
    this.supervise('listInstrument', input).accepted();
    return this.market(id);
  }

  /** A call on APR, in a new product OPTIONS. */
  listCall(terms, productTerms) {
    this.define('OPTIONS', { kind: 'OPTION', ...productTerms });
    const option = { type: 'CALL', strike: '80', underlying: 'APR' };
    return this.list('CALL', 'OPTIONS', { option, expiresAt: this.market('APR').instrument.expiresAt, ...terms });
  }

  /** `{ APR: 1, MAY: -1 }` lists the combination APR/MAY. */
  combine(ratios, id = Object.keys(ratios).join('/')) {
    const legs = Object.entries(ratios).map(([instrument, ratio]) => ({ instrument, ratio }));
    this.supervise('listCombination', { id, legs }).accepted();
    return this.market(id);
  }

  /** The member's risk manager, who is created when first asked for. */
  riskOf(member) {
    const id = `${member}-risk`;
    return this.store.row('users', id)?.id ?? this.addUser(id, 'RISK_MANAGER', member);
  }

  market(instrumentId) {
    return new Market(this, instrumentId);
  }
}

const describeAmount = ({ quantity, price }) => `${quantity} @ ${formatPrice(price)}`;

/** One instrument. Where a method takes `placed`, that is the reply to an order's entry. */
class Market {
  constructor(floor, id) {
    this.floor = floor;
    this.id = id;
  }

  /** The input of a day order that opens a position on P1, but for `terms`. */
  orderInput(side, quantity, price, terms) {
    return { instrument: this.id, side, quantity, price, account: 'P1', openClose: 'OPEN', ...terms };
  }

  buy(user, quantity, price, terms) {
    return this.floor.send(user, 'placeOrder', this.orderInput('BUY', quantity, price, terms));
  }

  sell(user, quantity, price, terms) {
    return this.floor.send(user, 'placeOrder', this.orderInput('SELL', quantity, price, terms));
  }

  /**
   * Enters `orders`, which must be accepted, and returns the last reply. 'B 5@80, S 3, B 2 stop 82' is a limit order,
   * a market order and a stop order.
   */
  enter(user, orders, terms) {
    for (const order of orders.split(', ')) {
      const [, side, quantity, price, stopPrice] = /^([BS]) (\d+)(?:@(\S+))?(?: stop (\S+))?$/.exec(order);
      const type = stopPrice ? (price ? orStopAt : stopAt)(stopPrice) : !price && MARKET;
      this[side === 'B' ? 'buy' : 'sell'](user, Number(quantity), price, { ...type, ...terms }).accepted();
    }
    return this.floor.last;
  }

  /** The input of a quote on M1. `sides` reads '5@79 5@81'. */
  quoteInput(sides, terms) {
    const [bid, ask] = [...sides.matchAll(/(\d+)@(\S+)/g)].map(([, size, price]) => ({
      price,
      quantity: Number(size),
    }));
    return { instrument: this.id, bid, ask, account: 'M1', ...terms };
  }

  quote(user, sides, terms) {
    return this.floor.send(user, 'enterQuote', this.quoteInput(sides, terms));
  }

  /** Makes one trade, which must meet no other order. */
  trade(buyer, quantity, price, seller, { buy, sell } = {}) {
    this.sell(seller, quantity, price, sell).accepted();
    return this.buy(buyer, quantity, price, buy).accepted();
  }

  modify(placed, changes, user = placed.order.userId) {
    return this.floor.send(user, 'modifyOrder', { order: String(placed.order.id), ...changes });
  }

  cancel(placed, user = placed.order.userId) {
    return this.floor.send(user, 'cancelOrder', { order: String(placed.order.id) });
  }

  /** The order as it is now. */
  order(placed) {
    return this.floor.store.row('orders', placed.order.id);
  }

  get instrument() {
    return this.floor.store.row('instruments', this.id);
  }

  get phase() {
    return this.instrument.phase;
  }

  get book() {
    return this.floor.exchange.orderBook(this.id, Infinity);
  }

  /** Order by order, best first: ['5 @ 80', '2 @ 80', '1 @ 79.5']. */
  get bids() {
    return this.book.bids.entries.map(describeAmount);
  }

  get asks() {
    return this.book.asks.entries.map(describeAmount);
  }

  /** The best bid and ask that other books offer: ['4 @ 80', null]. */
  get implied() {
    const { bids, asks } = this.book;
    return [bids, asks].map(({ implied }) => implied && describeAmount(implied));
  }

  /** '500 @ 201', or null. */
  get indicative() {
    const { indicative } = this.book;
    return indicative && describeAmount(indicative);
  }

  position(memberId, account = 'P1') {
    const isWanted = (row) => row.instrumentId === this.id && row.memberId === memberId && row.account === account;
    const { long = 0, short = 0, premium = '0' } = this.floor.rows('positions').find(isWanted) ?? {};
    return { long, short, premium };
  }
}
