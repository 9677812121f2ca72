import fc from 'fast-check';
import { formatPrice } from '../../../src/exchange/values/price.ts';
import { GAS_SPOT } from '../../exchange/support/gas.js';
import { alpha, at, bank, beta, delta, gamma, HOURS, openFloor, TRADERS } from '../../support/floor.js';
import { lotOf, MILLIONTHS } from './instruments.js';
import { AGGRESSED, MATCHED, WITH_CALLS } from './older-scenes.js';
import { total } from './tally.js';

/** Pre-trading on a Tuesday. A weekend with a clock change lies ahead, and then Easter. */
export const OPENING_TIME = '2026-03-24 07:45';

const FUTURE = { tickSize: '0.5', marketOrderRange: '1', marginPerContract: '10' };
const OPTION = { kind: 'OPTION', tickSize: '0.5', marginPerContract: '3' };
const SPOT = { group: 'EMISSIONS', commodity: 'EMISSIONS', kind: 'SPOT', tickSize: '0.5', hours: null };
const EXPIRIES = { APR: '2026-03-27 12:00', MAY: '2026-04-28 12:00', JUN: '2026-05-27 12:00', JUL: '2026-06-26 12:00' };

const series = (type) => ({ option: { type, strike: '1', underlying: 'MAY' }, expiresAt: at(EXPIRIES.MAY) });

function listMonths(floor, months, terms) {
  floor.define('POWER', { ...FUTURE, ...terms });
  for (const month of months) floor.list(month, 'POWER', { expiresAt: at(EXPIRIES[month]), settlementPrice: '1' });
}

/** An id that spells out ratios: 1APR-2MAY for `{ APR: 1, MAY: -2 }`. */
export const idOf = (ratios) =>
  Object.entries(ratios)
    .map(([leg, ratio]) => `${Math.abs(ratio)}${leg}`)
    .join('-');

function combine(floor, ...combinations) {
  for (const ratios of combinations) floor.combine(ratios, idOf(ratios));
}

/** Each has few books, so that their orders meet, and prices near zero, where some legs may not go. */
const SCENES = {
  contracts(floor) {
    floor.define('POWER', { ...FUTURE, negativePrices: true });
    floor.define('OPTIONS', OPTION);
    floor.define('EUA', SPOT);
    floor.list('MAY', 'POWER', { contractVolume: '744' });
    floor.list('APR', 'POWER', { expiresAt: at(EXPIRIES.APR), settlementPrice: '0.7' });
    floor.list('CALL', 'OPTIONS', series('CALL'));
    floor.list('SPOT', 'EUA');
  },
  future(floor) {
    listMonths(floor, ['MAY'], { negativePrices: true });
  },
  timeSpreads(floor) {
    listMonths(floor, ['APR', 'MAY', 'JUN', 'JUL'], { negativePrices: true });
    combine(floor, { APR: 1, MAY: -1 }, { MAY: 1, JUN: -1 }, { JUN: 1, JUL: -1 }, { APR: 1, JUL: -1 });
    combine(floor, { MAY: 1, JUL: -1 });
  },
  butterfly(floor) {
    listMonths(floor, ['APR', 'MAY', 'JUN']);
    combine(floor, { APR: 1, MAY: -1 }, { MAY: 1, JUN: -1 }, { APR: 1, JUN: -1 }, { APR: 1, MAY: -2, JUN: 1 });
  },
  ratios(floor) {
    listMonths(floor, ['APR', 'MAY'], { negativePrices: true });
    combine(floor, { APR: 1, MAY: -1 }, { APR: 1, MAY: -2 }, { APR: 2, MAY: -3 });
  },
  products(floor) {
    listMonths(floor, ['MAY']);
    const hours = { ...HOURS, trading: '07:30', postTrading: '12:00' };
    floor.define('GAS', { ...FUTURE, group: 'GAS', tickSize: '0.2', lotSize: 2, hours });
    floor.define('EUA', SPOT);
    floor.list('TTF', 'GAS', { settlementPrice: '1.1' });
    floor.list('SPOT', 'EUA', { settlementPrice: '1' });
    combine(floor, { MAY: 1, TTF: -1 }, { TTF: 2, SPOT: -3 }, { MAY: 2, SPOT: -3 });
  },
  options(floor) {
    listMonths(floor, ['MAY']);
    floor.define('OPTIONS', OPTION);
    for (const type of ['CALL', 'PUT']) floor.list(type, 'OPTIONS', { ...series(type), settlementPrice: '1' });
    combine(floor, { CALL: 1, PUT: -1 }, { CALL: 1, PUT: -1, MAY: -1 });
  },
};

export const BOOK_SCENES = Object.keys(SCENES);

const REGISTRABLE = { registrationPriceRange: '1' };

/** A trading broker, a non-trading one, and a client of beta. Each broker also has a user `<broker>-stp`. */
export const [broker, agent, client] = ['broker', 'agent', 'client'];

function admitBrokers(floor) {
  floor.admit(broker, { roles: ['TRADING_BROKER'] });
  floor.admit(agent, { roles: ['NON_TRADING_BROKER'], clearingMember: null });
  floor.admit(client, { roles: ['CLIENT'], clearingMember: null });
  for (const id of [broker, agent]) floor.addUser(`${id}-stp`, 'STP', id);
  const mandates = TRADERS.flatMap((userId) =>
    [broker, agent].map((id) => ({
      userId,
      kind: 'authorizeBroker',
      input: { broker: id, autoConfirm: userId !== gamma },
    })),
  );
  for (const reply of floor.turn([...mandates, { userId: beta, kind: 'authorizeClient', input: { client } }]))
    reply.accepted();
}

const POST_TRADE = {
  /** The quarter cascades into SPRING and JUN on the second day, and SPRING into APR and MAY on the third. */
  cascade(floor) {
    admitBrokers(floor);
    floor.define('POWER', { ...FUTURE, ...REGISTRABLE, negativePrices: true });
    floor.define('STRIPS', { ...FUTURE, ...REGISTRABLE, cascadesInto: ['STRIPS', 'POWER'] });
    for (const [id, product, first, last, contractVolume, expiry] of [
      ['QUARTER', 'STRIPS', '04-01', '06-30', '3', '2026-03-25 12:00'],
      ['SPRING', 'STRIPS', '04-01', '05-31', '2', '2026-03-26 12:00'],
      ['APR', 'POWER', '04-01', '04-30', '1', EXPIRIES.APR],
      ['MAY', 'POWER', '05-01', '05-31', '1', EXPIRIES.MAY],
      ['JUN', 'POWER', '06-01', '06-30', '1', EXPIRIES.JUN],
    ]) {
      const delivery = { firstDay: `2026-${first}`, lastDay: `2026-${last}` };
      floor.list(id, product, { delivery, contractVolume, expiresAt: at(expiry), settlementPrice: '1' });
    }
    combine(floor, { QUARTER: 1, MAY: -1 });
  },
  /** BLOCK is registered by volume auction. */
  brokerage(floor) {
    admitBrokers(floor);
    listMonths(floor, ['MAY'], REGISTRABLE);
    floor.define('OPTIONS', { ...OPTION, ...REGISTRABLE });
    floor.define('EUA', { ...SPOT, ...REGISTRABLE });
    floor.define('BLOCKS', { ...FUTURE, ...REGISTRABLE, release: 'R0067A', volumeAuctionSeconds: 60 });
    const settled = { settlementPrice: '1' };
    floor.list('CALL', 'OPTIONS', {
      ...series('CALL'),
      ...settled,
      expiresAt: at('2026-03-25 12:00'),
      contractVolume: '2.5',
    });
    floor.list('PUT', 'OPTIONS', { ...series('PUT'), ...settled });
    floor.list('SPOT', 'EUA', settled);
    floor.list('BLOCK', 'BLOCKS', settled);
  },
};

export const POST_TRADE_SCENES = Object.keys(POST_TRADE);

/** A market area with one contract of its name. */
function openArea(floor, id, contractVolume, terms) {
  floor.define(id, { ...GAS_SPOT, tickSize: '0.5', ...terms });
  floor.list(id, id, { contractVolume });
}

function openBorder(floor, release) {
  openArea(floor, 'FI', '24', { release });
  openArea(floor, 'LV', '24', { release, negativePrices: false });
  openArea(floor, 'LT', '24', { release, lotSize: 2 });
  for (const [from, to] of ['FI LV', 'LV FI', 'LT LV'].map((route) => route.split(' ')))
    floor.supervise('setTransportCapacity', { from, to, capacity: 5, fee: '0.4321' }).accepted();
}

const GAS = {
  /** The legs differ in volume, and one of them lists a within-day contract too. */
  gasSpread(floor) {
    floor.supervise('amendMember', { member: delta, roles: ['PARTICIPANT', 'SYSTEM_OPERATOR'] }).accepted();
    openArea(floor, 'TTF', '24', { listings: [{ tenor: 'WITHIN_DAY', count: 1 }] });
    openArea(floor, 'PVB', '48', { dailyPreTrading: { from: '18:00', until: '18:30' } });
    combine(floor, { PVB: 1, TTF: -1 });
  },
  gasBorder: (floor) => openBorder(floor, 'R0072A'),
  gasBorder0067a: (floor) => openBorder(floor, 'R0067A'),
};

export const GAS_SCENES = Object.keys(GAS);

const ALL_SCENES = { ...SCENES, ...POST_TRADE, ...GAS, ...WITH_CALLS, ...MATCHED, ...AGGRESSED };

/** A member that no script uses. */
export const OUTSIDER = 'outsider';

/** The venue on which a script starts. Only `contracts` and `everyStage` wait for the opening auction. */
export function setScene(name) {
  const floor = openFloor({ start: OPENING_TIME });
  floor.admit(OUTSIDER);
  floor.addUser('colleague', 'TRADER', alpha);
  for (const member of [bank, ...TRADERS]) floor.riskOf(member);
  ALL_SCENES[name](floor);
  if (!['contracts', 'everyStage'].includes(name)) floor.supervise('advanceClock', { to: at('2026-03-24 08:00') });
  return floor;
}

// Few names, prices and sizes, so that orders meet and ties are common.

export const traders = fc.constantFrom(...TRADERS, 'colleague');
export const members = fc.constantFrom(...TRADERS);
export const sides = fc.constantFrom('BUY', 'SELL');
export const lots = fc.constantFrom(1, 1, 2, 2, 3, 7);
/** How far a price stays behind the market, in ticks, or halves in a combination. Most orders rest. */
export const distances = fc.constantFrom(0, 0, 1, 1, 1, 2, 3, -1, -1, -3);

/** Stands for one of the scene's instruments or products, or of anything else that a script finds there. */
export const indexes = fc.nat(2519);
export const pick = (items, index) => (index === undefined ? undefined : items[index % items.length]);
export const instrumentAt = (floor, index) => pick(floor.rows('instruments'), index);
export const productAt = (floor, index) => pick(floor.rows('products'), index);

/** Mostly one of the table's rows that is wanted, and now and then any at all. Undefined if there is none. */
export function rowAt(floor, table, index, isWanted) {
  const rows = floor.rows(table);
  return pick(index % 13 === 12 ? rows : rows.filter(isWanted), index);
}

export const withStatus =
  (wanted) =>
  ({ status }) =>
    status === wanted;

/** The ids that a filter's `instrument` and `product` stand for. */
export const named = ({ instrument, product, ...input }, floor) => ({
  ...input,
  instrument: instrumentAt(floor, instrument)?.id,
  product: productAt(floor, product)?.id,
});

/** Every contract is worth about 1. */
export function priceIn({ store }, instrumentId, side, distance) {
  const { legs, productId } = store.row('instruments', instrumentId);
  const step = legs ? MILLIONTHS / 2 : store.row('products', productId).tickSize;
  const worth = legs ? total(legs, ({ ratio }) => ratio) : 1;
  return formatPrice(worth * MILLIONTHS + (side === 'BUY' ? -distance : distance) * step);
}

export const quantityIn = ({ store }, instrumentId, count) => count * lotOf(store, instrumentId);

/** A value one time in `times`, else nothing. */
export const rarely = (arbitrary, times = 4) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: times - 1 }, { arbitrary, weight: 1 });

/** A record whose counterexamples print plainly. */
export const record = (model) => fc.record(model, { noNullPrototype: true });

export const bookings = {
  account: fc.constantFrom('P1', 'P1', 'P2', 'A1', 'M1', 'M2'),
  openClose: fc.constantFrom('OPEN', 'CLOSE'),
};
export const selfMatchPreventions = (times) =>
  rarely(fc.constantFrom('CANCEL_INCOMING', 'CANCEL_RESTING', 'CANCEL_BOTH'), times);
export const sessions = fc.constantFrom('one', 'two');
