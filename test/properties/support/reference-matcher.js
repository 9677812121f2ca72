import { MILLIONTHS } from './instruments.js';
import { total } from './tally.js';

export const priceOf = (text) => Math.round(Number(text) * MILLIONTHS);

const openOf = ({ quantity, filled }) => quantity - filled;
const accepts = (order, price) => (order.side === 'BUY' ? price <= order.price : price >= order.price);

/** One contract's limit orders in a plain list, in order of time. It is slow, and shares no code with the exchange. */
export class ReferenceBook {
  orders = [];
  /** The day of the last trade. */
  tradedOn = '';

  constructor({ id, productId, phase, settlementPrice }, tickSize, onTrade) {
    Object.assign(this, { id, productId, phase, referencePrice: settlementPrice, tickSize, onTrade });
  }

  /** Sorting is stable, so time decides within a price. */
  queue(side) {
    const sign = side === 'BUY' ? -1 : 1;
    return this.orders.filter((order) => order.side === side).sort((a, b) => sign * (a.price - b.price));
  }

  remove(isGone) {
    this.orders = this.orders.filter((order) => !isGone(order));
  }

  /** § 25(2), § 27. */
  enter(incoming) {
    const others = this.phase === 'TRADING' ? this.queue(incoming.side === 'BUY' ? 'SELL' : 'BUY') : [];
    for (const resting of others) {
      if (openOf(incoming) > 0 && accepts(incoming, resting.price)) this.#trade(incoming, resting, resting.price);
    }
    if (openOf(incoming) > 0 && incoming.condition !== 'IMMEDIATE_OR_CANCEL') this.orders.push(incoming);
  }

  /** § 25(1). */
  auctionPrice() {
    const volumeAt = (side, price) => total(this.queue(side), (order) => (accepts(order, price) ? openOf(order) : 0));
    const candidates = this.orders
      .map(({ price }) => ({ price, demand: volumeAt('BUY', price), supply: volumeAt('SELL', price) }))
      .map((at) => ({ ...at, volume: Math.min(at.demand, at.supply), surplus: Math.abs(at.demand - at.supply) }))
      .sort((a, b) => b.volume - a.volume || a.surplus - b.surplus);
    const [best] = candidates;
    if (!best?.volume) return null;

    const tied = candidates.filter(({ volume, surplus }) => volume === best.volume && surplus === best.surplus);
    const [low, high] = [Math.min, Math.max].map((extreme) => extreme(...tied.map(({ price }) => price)));
    if (tied.every(({ demand, supply }) => demand > supply)) return high;
    if (tied.every(({ demand, supply }) => demand < supply)) return low;
    const reference = this.referencePrice ?? (low + high) / 2;
    let price = high;
    while (price > low && price > reference) price -= this.tickSize;
    return price;
  }

  holdAuction() {
    const price = this.auctionPrice();
    while (price !== null) {
      const pair = [this.queue('BUY')[0], this.queue('SELL')[0]];
      if (!pair.every((order) => order && accepts(order, price))) return;
      this.#trade(...pair, price);
    }
  }

  #trade(one, other, price) {
    const quantity = Math.min(openOf(one), openOf(other));
    one.filled += quantity;
    other.filled += quantity;
    this.remove((order) => openOf(order) === 0);
    Object.assign(this, { referencePrice: price, tradedOn: this.today });
    for (const { id, side } of one.side === 'BUY' ? [one, other] : [other, one]) {
      this.onTrade({ instrumentId: this.id, orderId: id, side, quantity, price });
    }
  }
}
