import fc from 'fast-check';
import { formatPrice } from '../../../src/exchange/values/price.ts';
import { bank, GOOD_TILL_CANCELLED, operator } from '../../support/floor.js';
import { otherSide } from '../support/instruments.js';
import { commandOf, deletions, matchWhere, orderWhere, rejections, tradeWhere } from '../support/landmarks.js';
import { booking, mostly } from '../support/post-trade.js';
import {
  indexes,
  lots,
  members,
  pick,
  priceIn,
  productAt,
  quantityIn,
  rarely,
  selfMatchPreventions,
  sides,
  traders,
} from '../support/scene.js';
import { booksOf } from '../support/tally.js';

export const kind = 'gas';

const distances = fc.constantFrom(1, 1, 1, 2, 2, 3, 4, 0, -1);
const FILL_OR_KILL = { condition: 'FILL_OR_KILL' };

const liveAt = (floor, index) => pick(booksOf(floor), index).instrumentId;

/** Every entry of every book, each with the `side` that would take it. */
const entriesOf = (floor) =>
  booksOf(floor).flatMap(({ instrumentId: instrument, bids, asks }) =>
    Object.entries({ SELL: bids, BUY: asks }).flatMap(([side, { entries }]) =>
      entries.map((entry) => ({ ...entry, instrument, side, price: formatPrice(entry.price) })),
    ),
  );

/** The best order on each side of each book. */
function bestOrdersOf(floor) {
  const direct = entriesOf(floor).filter(({ implied }) => !implied);
  return direct.filter(
    ({ instrument, side }, at) => instrument !== direct[at - 1]?.instrument || side !== direct[at - 1].side,
  );
}

function posting(weight, choices, termsOf) {
  const usual = { instrument: indexes, side: sides, lots, distance: distances, booking, stays: mostly };
  return {
    weight,
    choices: { userId: traders, selfMatchPrevention: selfMatchPreventions(6), ...usual, ...choices },
    command({ userId, side, lots, distance, booking, stays, selfMatchPrevention, ...given }, floor) {
      const instrument = liveAt(floor, given.instrument);
      const size = { quantity: quantityIn(floor, instrument, lots), price: priceIn(floor, instrument, side, distance) };
      const input = { instrument, side, selfMatchPrevention, ...size, ...booking, ...(stays && GOOD_TILL_CANCELLED) };
      return { userId, kind: 'placeOrder', input: { ...input, ...termsOf?.(input, given, floor) } };
    },
  };
}

/** A command about one of `candidatesOf(floor)`, for all that it shows or for so many lots. */
function taking(weight, kind, candidatesOf, inputOf) {
  return {
    weight,
    choices: { userId: traders, index: indexes, lots: rarely(lots, 2), booking },
    command({ userId, index, lots, booking }, floor) {
      const entry = pick(candidatesOf(floor), index);
      if (entry === undefined) return undefined;
      const quantity = lots === undefined ? entry.quantity : quantityIn(floor, entry.instrument, lots);
      return { userId, kind, input: { quantity, ...booking, ...inputOf(entry, floor) } };
    },
  };
}

const aggressing = (weight, isWanted) =>
  taking(
    weight,
    'aggressOrder',
    (floor) => entriesOf(floor).filter(isWanted),
    ({ id, price }) => ({ entry: id, price }),
  );

const supervision = (weight, kind, choices, inputOf) => ({
  weight,
  choices,
  command(given, floor) {
    const input = inputOf(given, floor);
    return input && { userId: operator, kind, input };
  },
});

export const steps = {
  post: posting(40),
  postAllOrNone: posting(5, {}, () => ({ condition: 'ALL_OR_NONE' })),
  postIceberg: posting(14, { later: rarely(fc.constantFrom(3, 0, -2, -4), 2) }, (input, { later }, floor) => ({
    quantity: input.quantity * 2 + quantityIn(floor, input.instrument, 1),
    peakQuantity: input.quantity,
    hiddenPrice: later === undefined ? null : priceIn(floor, input.instrument, input.side, later),
  })),
  repriceHidden: {
    weight: 2,
    choices: { index: indexes, distance: distances },
    command({ index, distance }, floor) {
      const icebergs = floor.rows('orders').filter(({ status, peakQuantity }) => status === 'OPEN' && peakQuantity);
      const order = pick(icebergs, index);
      const hiddenPrice = order && priceIn(floor, order.instrumentId, order.side, distance);
      return order && { userId: order.userId, kind: 'modifyOrder', input: { order: String(order.id), hiddenPrice } };
    },
  },
  aggress: aggressing(14, ({ implied }) => !implied),
  aggressImplied: aggressing(14, ({ implied }) => implied),
  /** A second client sends what the last one did, whatever has happened since. */
  aggressAgain: {
    weight: 8,
    isInvalid: true,
    choices: { userId: traders },
    command({ userId }, { history }) {
      const last = history.findLast(({ command }) => command.kind === 'aggressOrder');
      return last && { ...last.command, userId };
    },
  },
  priceVolume: taking(4, 'placeOrder', bestOrdersOf, ({ instrument, side }, floor) => ({
    instrument,
    side,
    price: priceIn(floor, instrument, otherSide(side), 2),
    ...FILL_OR_KILL,
  })),
  dealVolume: taking(8, 'placeOrder', bestOrdersOf, ({ instrument, side }) => ({
    instrument,
    side,
    type: 'MARKET',
    ...FILL_OR_KILL,
  })),
  basket: {
    weight: 6,
    choices: {
      userId: traders,
      picks: fc.array(indexes, { minLength: 2, maxLength: 3 }),
      excess: rarely(lots),
      allOrNone: mostly,
      booking,
    },
    command({ userId, picks, excess = 0, allOrNone, booking }, floor) {
      const best = bestOrdersOf(floor);
      const chosen = new Map(picks.flatMap((index) => pick(best, index) ?? []).map((each) => [each.instrument, each]));
      const orders = [...chosen.values()].map(({ instrument, side, price, quantity }) => ({
        instrument,
        side,
        price,
        quantity,
      }));
      if (orders.length === 0) return undefined;
      orders.at(-1).quantity += excess;
      return { userId, kind: 'placeBasket', input: { orders, allOrNone, ...booking } };
    },
  },
  setCapacity: supervision(
    6,
    'setTransportCapacity',
    {
      from: indexes,
      to: indexes,
      capacity: fc.constantFrom(0, 1, 3, 8, 8),
      fee: fc.constantFrom('0', '0.4321', '2'),
      hours: fc.constantFrom(undefined, null, null, { from: '12:00', until: '08:15' }),
    },
    ({ from, to, ...terms }, floor) =>
      floor.store.row('products', 'FI') && { from: liveAt(floor, from), to: liveAt(floor, to), ...terms },
  ),
  amendGasProduct: supervision(
    2,
    'amendProduct',
    {
      product: indexes,
      changes: fc.constantFrom(
        { minimumQuantity: 2 },
        { barredConditions: ['ICEBERG', 'DEAL_VOLUME'] },
        { onlySystemOperatorsAggress: true },
        { crossingAllowed: true },
        { dailyPreTrading: { from: '18:00', until: '08:00' } },
        { listings: [{ tenor: 'WEEKEND', count: 1 }] },
      ),
    },
    ({ product, changes }, floor) => ({ product: productAt(floor, product).id, ...changes }),
  ),
  limitGas: {
    weight: 4,
    choices: { member: members, amount: fc.constantFrom('0', '50', '150', '400', null) },
    command: (input, floor) => ({
      userId: floor.riskOf(bank),
      kind: 'setCashLimit',
      input: { ...input, scope: 'GAS_SPOT' },
    }),
  },
};

const aggression = (isReached) => (reply) => commandOf(reply) === 'aggressOrder' && isReached(reply);
const isSpread = ({ order }) => order.instrumentId.includes('-1');
const implied = (isWanted) => aggression(matchWhere(({ makers, taker }) => makers.length === 2 && isWanted(taker)));
const basketWhere = (isWanted) => (reply) => commandOf(reply) === 'placeBasket' && isWanted(reply.results ?? []);

export const landmarks = {
  'an aggression that comes too late': aggression(({ rejection }) => rejection?.code === 'NO_LONGER_OPEN'),
  'an aggression of an implied combined order': implied(isSpread),
  'an aggression of what a combined order implies': implied((taker) => !isSpread(taker)),
  'a cross-border execution': tradeWhere(({ buyerId }) => buyerId === null),
  'a cancelled cross-border execution': tradeWhere(({ buyerId, status }) => buyerId === null && status === 'CANCELLED'),
  'a within-day trade': tradeWhere(({ instrumentId }) => instrumentId.includes(':WD')),
  'an all-or-none order that trades': orderWhere(
    ({ condition, status }) => condition === 'ALL_OR_NONE' && status === 'FILLED',
  ),
  'deal volume from several orders': (reply) =>
    reply.order?.type === 'MARKET' && reply.order.condition === 'FILL_OR_KILL' && reply.fills.length > 2,
  'a basket of several': basketWhere((results) => results.filter(({ order }) => order).length > 1),
  'a basket that trades in part': basketWhere((results) => new Set(results.map(({ order }) => !order)).size === 2),
  'a new peak': (reply) => reply.events.some(({ change }) => change === 'NEW_PEAK'),
  'an iceberg that ends, as it would cross': deletions('WOULD_CROSS').WOULD_CROSS,
  'a contract listed by schedule': (reply) => reply.events.some(({ instrument }) => instrument?.tenor),
  'the financial limit': ({ rejection }) => rejection?.rule === '§ 32(2)',
  ...rejections('WOULD_CROSS INSUFFICIENT_LIQUIDITY'),
};
