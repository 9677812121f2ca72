import fc from 'fast-check';
import { addDays, dayOf } from '../../../src/exchange/values/time.ts';
import { GOOD_TILL_CANCELLED, goodTill, IMMEDIATE_OR_CANCEL, operator } from '../../support/floor.js';
import { otherSide } from '../support/instruments.js';
import { commandOf, deletions, matchWhere, orderWhere, rejections, tradeWhere } from '../support/landmarks.js';
import {
  bookings,
  distances,
  indexes,
  instrumentAt,
  lots,
  named,
  pick,
  priceIn,
  quantityIn,
  rarely,
  record,
  selfMatchPreventions,
  sessions,
  sides,
  traders,
} from '../support/scene.js';

const days = fc.integer({ min: 0, max: 4 });
const dayAfter = (floor, count) => addDays(dayOf(floor.now), count);

const entry = {
  instrument: indexes,
  side: sides,
  lots,
  distance: distances,
  ...bookings,
  clientOrderId: rarely(fc.constantFrom('a', 'b', 'c')),
  terms: fc.constantFrom({}, {}, {}, GOOD_TILL_CANCELLED, GOOD_TILL_CANCELLED, IMMEDIATE_OR_CANCEL),
  lastsDays: rarely(days),
};

/** Only the types that have them get a limit and a stop price. */
function entryInput({ instrument, lots, distance, stopDistance, terms, lastsDays, ...input }, floor) {
  const { side, type = 'LIMIT' } = input;
  const single = floor.rows('instruments').filter(({ legs }) => legs === null);
  const { id } = type === 'LIMIT' ? instrumentAt(floor, instrument) : pick(single, instrument);
  return {
    ...input,
    instrument: id,
    quantity: quantityIn(floor, id, lots),
    ...pricesIn(floor, id, side, ['MARKET', 'STOP'].includes(type) ? undefined : distance, stopDistance),
    ...(lastsDays === undefined ? terms : goodTill(dayAfter(floor, lastsDays))),
  };
}

function pricesIn(floor, instrumentId, side, distance, stopDistance) {
  const priceAt = (onSide, steps) => (steps === undefined ? undefined : priceIn(floor, instrumentId, onSide, steps));
  return { price: priceAt(side, distance), stopPrice: priceAt(otherSide(side), stopDistance) };
}

function placing(weight, choices) {
  return {
    weight,
    choices: { userId: traders, sessionId: rarely(sessions), ...entry, ...choices },
    command: ({ userId, sessionId, ...order }, floor) => ({
      userId,
      sessionId,
      kind: 'placeOrder',
      input: entryInput(order, floor),
    }),
  };
}

/** Mostly an open order, by its number or its name; now and then any order at all. */
const target = record({ index: fc.nat(99), mayBeClosed: rarely(fc.constant(true), 8), byName: fc.boolean() });

/** The order's user, and the input that names the order and makes the change. */
function aim({ index, mayBeClosed, byName }, floor, { lots, distance, stopDistance, ...terms } = {}, userId) {
  const isWanted = (order) =>
    order.status === 'OPEN' &&
    (userId ?? order.userId) === order.userId &&
    (stopDistance === undefined || order.stopPrice !== null);
  const orders = floor.rows('orders').filter((order) => mayBeClosed || isWanted(order));
  const order = pick(orders, index) ?? { id: 1, userId: 'alpha', instrumentId: instrumentAt(floor, 0).id, side: 'BUY' };
  const { id, clientOrderId, instrumentId, side } = order;
  const input = {
    ...(byName && clientOrderId ? { clientOrderId } : { order: String(id) }),
    quantity: lots && quantityIn(floor, instrumentId, lots),
    ...pricesIn(floor, instrumentId, side, distance, stopDistance),
    ...terms,
  };
  return { userId: order.userId, input };
}

const change = fc.oneof(
  record({ lots }),
  record({ distance: distances }),
  record({ lots, distance: distances }),
  fc.constant(GOOD_TILL_CANCELLED),
  fc.constantFrom({ validUntil: '2026-03-26' }, { validUntil: '2026-03-31' }),
);

const commandOn = (kind, aimed, floor, changes) => ({ kind, ...aim(aimed, floor, changes) });

const instruction = fc.oneof(record({ place: record(entry) }), record({ target, change }), record({ target }));

function instructionInput({ place, target, change }, floor, userId) {
  if (place) return { place: entryInput(place, floor) };
  return { [change ? 'modify' : 'cancel']: aim(target, floor, change, userId).input };
}

const flaws = fc.constantFrom(
  { quantity: 0 },
  { quantity: 2 ** 31 - 1 },
  { price: '0.25' },
  { price: '1e400' },
  { price: null },
  { instrument: 'DEC' },
  { instrument: 'A\0' },
  { clientOrderId: '\ud83d' },
  { account: 'P1', openClose: null },
  { account: 'A1', client: 'a\0\nb' },
  { validUntil: '2026-03-01' },
  { onBehalfOf: 'beta' },
);

export const steps = {
  place: placing(60),
  placeGuarded: placing(8, {
    userId: fc.constantFrom('alpha', 'colleague'),
    selfMatchPrevention: selfMatchPreventions(1),
  }),
  placeMarket: placing(8, { type: fc.constant('MARKET'), selfMatchPrevention: selfMatchPreventions(6) }),
  placeStop: placing(12, { type: fc.constantFrom('STOP', 'ONE_CANCELS_OTHER'), stopDistance: distances }),
  placeOnBehalf: {
    weight: 2,
    choices: { onBehalfOf: traders, ...entry },
    command: (order, floor) => ({ userId: operator, kind: 'placeOrder', input: entryInput(order, floor) }),
  },
  placeFlawed: {
    weight: 3,
    isInvalid: true,
    choices: { userId: traders, flaw: flaws, ...entry },
    command: ({ userId, flaw, ...order }, floor) => ({
      userId,
      kind: 'placeOrder',
      input: { ...entryInput(order, floor), ...flaw },
    }),
  },
  modify: {
    weight: 14,
    choices: { target, change },
    command: ({ target, change }, floor) => commandOn('modifyOrder', target, floor, change),
  },
  moveStop: {
    weight: 2,
    choices: { target, stopDistance: distances },
    command({ target, ...change }, floor) {
      const hasStops = floor.rows('orders').some(({ stopPrice }) => stopPrice !== null);
      return hasStops ? commandOn('modifyOrder', target, floor, change) : undefined;
    },
  },
  changeValidity: {
    weight: 2,
    choices: { target, lastsDays: rarely(days, 2) },
    command({ target, lastsDays }, floor) {
      const lifetime = lastsDays === undefined ? { validity: 'GOOD_FOR_DAY' } : goodTill(dayAfter(floor, lastsDays));
      return commandOn('modifyOrder', target, floor, lifetime);
    },
  },
  cancel: {
    weight: 4,
    choices: { target },
    command: ({ target }, floor) => commandOn('cancelOrder', target, floor),
  },
  cancelMany: {
    weight: 1,
    choices: { userId: traders, instrument: rarely(indexes), product: rarely(indexes), side: rarely(sides) },
    command: ({ userId, ...filter }, floor) => ({ userId, kind: 'cancelOrders', input: named(filter, floor) }),
  },
  disconnect: {
    weight: 1,
    choices: { sessions: fc.uniqueArray(sessions) },
    command: (input) => ({ userId: operator, kind: 'endSessions', input }),
  },
  submit: {
    weight: 5,
    choices: { userId: traders, instructions: fc.array(instruction, { maxLength: 5 }) },
    command: ({ userId, instructions }, floor) => ({
      userId,
      kind: 'submitOrders',
      input: { instructions: instructions.map((item) => instructionInput(item, floor, userId)) },
    }),
  },
};

const isMarket = ({ order }) => order.type === 'MARKET';

export const landmarks = {
  'a trade in the book': tradeWhere(({ kind }) => kind === 'ORDER_BOOK'),
  'a trade in an auction': tradeWhere(({ kind }) => kind === 'CALL_AUCTION'),
  'a trade at zero': tradeWhere(({ price }) => price === 0),
  'a trade below zero': tradeWhere(({ price }) => price < 0),
  'a trade with oneself': tradeWhere(({ buyerId, sellerId }) => buyerId === sellerId),
  'an option trade': tradeWhere(({ instrumentId }) => instrumentId === 'CALL'),
  'a spot trade': tradeWhere(({ instrumentId }) => instrumentId === 'SPOT'),
  'an order that meets several': (reply) => commandOf(reply) === 'placeOrder' && reply.fills.length > 2,
  'a modification that trades': (reply) => commandOf(reply) === 'modifyOrder' && reply.fills.length > 0,
  'immediate-or-cancel, filled in part': orderWhere(
    ({ cancelReason, filledQuantity }) => cancelReason === 'EXECUTION_CONDITION' && filledQuantity > 0,
  ),
  'the end of a day order': orderWhere(({ status, validity }) => status === 'EXPIRED' && validity === 'GOOD_FOR_DAY'),
  'the end of a dated order': orderWhere(({ status, validUntil }) => status === 'EXPIRED' && validUntil !== null),
  'an order that ends with its contract': orderWhere(
    ({ status, validity }) => status === 'EXPIRED' && validity === 'GOOD_TILL_CANCELLED',
  ),
  'a deletion of several orders': ({ cancelledCount }) => cancelledCount > 1,
  'a batch that is rejected in part': ({ results = [] }) => new Set(results.map(({ order }) => !order)).size === 2,
  'a market order that takes': matchWhere(({ kind, taker }) => kind === 'ORDER_BOOK' && isMarket(taker)),
  'a market order that is met': matchWhere(({ kind, makers }) => kind === 'ORDER_BOOK' && makers.some(isMarket)),
  'a market order in an auction': matchWhere(({ kind, parties }) => kind === 'CALL_AUCTION' && parties.some(isMarket)),
  'a market order in an option': matchWhere(({ taker }) => isMarket(taker) && taker.order.instrumentId === 'CALL'),
  'a stop that trades': orderWhere(({ triggeredAt, status }) => triggeredAt !== null && status === 'FILLED'),
  'a stop that sets off another': (reply) =>
    /TRIGGERED.*EXECUTED.*TRIGGERED/.test(reply.events.map(({ change }) => change)),
  'one-cancels-other, filled at its limit': orderWhere(
    ({ type, status }) => type === 'ONE_CANCELS_OTHER' && status === 'FILLED',
  ),
  ...deletions('SELF_MATCH DISCONNECT'),
  ...rejections('INVALID_INPUT INVALID_PRICE INVALID_QUANTITY NOT_FOUND NOT_PERMITTED NO_LONGER_OPEN WRONG_PHASE'),
  ...rejections('ORDER_TYPE_NOT_ALLOWED'),
};
