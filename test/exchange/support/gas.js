import { formatPrice } from '../../../src/exchange/values/price.ts';
import { bank, openFloor } from '../../support/floor.js';

export const GAS_SPOT = {
  group: 'GAS',
  commodity: 'NATURAL_GAS',
  kind: 'SPOT',
  marketModel: 'CLICK_TO_TRADE',
  loadProfile: 'GAS_DAY',
  tickSize: '0.005',
  negativePrices: true,
  hours: null,
};

export const PRICE_VOLUME = { condition: 'FILL_OR_KILL' };
export const ALL_OR_NONE = { condition: 'ALL_OR_NONE' };
export const peak = (peakQuantity, hiddenPrice) => ({ peakQuantity, hiddenPrice });

/** A product for each of `areas`, with one contract of its name that delivers for 24 hours and outlives any test. */
export function openHub(areas = { TTF: {} }, options) {
  const floor = openFloor(options);
  const markets = Object.entries(areas).map(([id, terms]) => {
    floor.define(id, { ...GAS_SPOT, ...terms });
    return [id.toLowerCase(), floor.list(id, id, { contractVolume: '24' })];
  });
  return { floor, ...Object.fromEntries(markets) };
}

/** The entry of the book that reads 'S 10@30', for what it shows, or the first of several. */
export function entryOf(market, text) {
  const { bids, asks } = market.book;
  const isMeant = ({ quantity, price }) => text.slice(2) === `${quantity}@${formatPrice(price)}`;
  const entry = (text[0] === 'B' ? bids : asks).entries.find(isMeant);
  if (entry === undefined) throw new Error(`${market.id} shows no ${text}.`);
  return { entry: entry.id, price: formatPrice(entry.price), quantity: entry.quantity, account: 'P1' };
}

/** Aggresses that entry, wholly unless a quantity is given. Memory is dropped first, so nothing can rest on it. */
export function aggress(user, market, text, quantity) {
  const input = entryOf(market, text);
  market.floor.restart();
  return market.floor.send(user, 'aggressOrder', { ...input, quantity: quantity ?? input.quantity });
}

export const dealVolume = (user, market, quantity) =>
  market.buy(user, quantity, undefined, { type: 'MARKET', condition: 'FILL_OR_KILL' });

/** `orders` reads 'TTF B 5@30, THE S 2@31'. */
export function basket(floor, user, orders, terms) {
  const items = [...orders.matchAll(/(\S+) ([BS]) (\d+)@([-\d.]+)/g)].map(([, instrument, side, size, price]) => ({
    instrument,
    side: side === 'B' ? 'BUY' : 'SELL',
    quantity: Number(size),
    price,
  }));
  return floor.send(user, 'placeBasket', { orders: items, account: 'P1', ...terms });
}

export const limitGas = (floor, member, amount, holder = floor.riskOf(bank)) =>
  floor.send(holder, 'setCashLimit', { member, scope: 'GAS_SPOT', amount }).accepted();

export const exposureOf = (floor, member) =>
  floor.exchange.limits(member).cashUse.find(({ scope }) => scope === 'GAS_SPOT').exposure;
