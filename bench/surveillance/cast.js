import { formatPrice } from '../../dist/exchange/values/price.js';
import { opposite } from '../../dist/exchange/values/side.js';
import { CENT, MEMBERS } from './stage.js';

export const BOOK = 'watched';
const OWN = { account: 'P1', openClose: 'OPEN' };

/** Two members who play one script, and what they leave behind. Sizes and prices are in the flow's own measure. */
export class Cast {
  orderIds = new Set();
  tradeIds = new Set();

  constructor(stage, dice, usual) {
    Object.assign(this, { stage, dice, usual });
    [this.culprit, this.partner] = dice.pickSeveral(MEMBERS, 2);
    this.side = dice.pick(['BUY', 'SELL']);
    this.otherSide = opposite(this.side);
  }

  /** So many times the flow's median order. */
  size(least, most) {
    return Math.max(1, Math.round(this.usual.size * this.dice.between(least, most)));
  }

  /** `price`, moved by so many of the flow's median spreads in the direction that `side` pushes. */
  beyond(price, spreads, side = this.side) {
    return price + (side === 'BUY' ? CENT : -CENT) * Math.round((spreads * this.usual.spread) / CENT);
  }

  best(side) {
    return this.stage.exchange.orderBook(BOOK, 1)[side === 'BUY' ? 'bids' : 'asks'].levels[0]?.price;
  }

  /** Waits until the book has a free price between its two sides, and returns that. */
  *room() {
    while (!(this.best('SELL') - this.best('BUY') >= 2 * CENT)) yield 0.02;
    return CENT * Math.round((this.best('SELL') + this.best('BUY')) / 2 / CENT);
  }

  place(member, side, quantity, price, terms) {
    const input = { instrument: BOOK, side, quantity, price: formatPrice(price), ...OWN, ...terms };
    const { order } = this.stage.must(member, 'placeOrder', input);
    this.orderIds.add(order.id);
    return order;
  }

  /** Takes up to `quantity`, as far as `limit`, and returns what it got. */
  take(member, side, quantity, limit, terms) {
    return this.place(member, side, quantity, limit, { condition: 'IMMEDIATE_OR_CANCEL', ...terms }).filledQuantity;
  }

  /** Returns what was still open. */
  cancel({ id, memberId }) {
    const { order } = this.stage.send(memberId, 'cancelOrder', { order: String(id) });
    return order?.status === 'CANCELLED' ? order.quantity - order.filledQuantity : 0;
  }

  /** One member shows an order inside the spread, and the other takes it. False if the market got there first. */
  *meet(taker, maker, quantity, delay) {
    const price = yield* this.room();
    const shown = this.place(maker, this.otherSide, quantity, price);
    yield delay;
    const [first] = this.stage.exchange.orderBook(BOOK, 1)[this.side === 'BUY' ? 'asks' : 'bids'].entries;
    const isUntouched = first?.id.startsWith(`${shown.rank}@`) && first.quantity === quantity;
    if (isUntouched) this.take(taker, this.side, quantity, price);
    else this.cancel(shown);
    return isUntouched;
  }

  /** The culprit takes all that there is, in so many steps, until it has moved the price by so many spreads. */
  *push(spreads, steps, seconds) {
    yield* this.room();
    const from = this.best(this.otherSide);
    let quantity = 0;
    for (let step = 1; step <= steps; step++) {
      quantity += this.take(this.culprit, this.side, this.size(200, 200), this.beyond(from, (spreads * step) / steps));
      if (step < steps) yield seconds / steps;
    }
    return { quantity, to: this.beyond(from, spreads) };
  }

  /** Registers a trade so many percent from the middle of the book. */
  *register(percent) {
    const middle = yield* this.room();
    const price = formatPrice(CENT * Math.round((middle * (1 + this.dice.pick([percent, -percent]) / 100)) / CENT));
    const offer = {
      instrument: BOOK,
      side: 'BUY',
      counterparty: this.partner,
      quantity: this.size(1, 50),
      price,
      ...OWN,
    };
    const { registration } = this.stage.must(this.culprit, 'offerRegistration', offer);
    this.stage.must(this.partner, 'confirmRegistration', { registration: String(registration.id), ...OWN });
    this.tradeIds.add(this.stage.exchange.venue.lastTradeId);
  }

  /** Bids so many lots, at a price near 70 or, to be sure of them, above. */
  bid(member, auctionId, lots, isSure) {
    const price = ((isSure ? 7100 : this.dice.whole(6950, 7050)) / 100).toFixed(2);
    this.stage.must(member, 'placeBid', { auction: String(auctionId), quantity: 500 * lots, price, account: 'P1' });
  }

  affiliate(group) {
    for (const member of [this.culprit, this.partner]) this.stage.supervise('setAffiliation', { member, group });
  }
}
