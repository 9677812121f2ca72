import fc from 'fast-check';
import { addDays, dayOf } from '../../../src/exchange/calendar/time.ts';
import { GOOD_TILL_CANCELLED, goodTill, IMMEDIATE_OR_CANCEL, operator } from '../../support/floor.js';
import { instruments, prices, products, quantities, rarely, record, sides, traders } from '../support/scene.js';

const days = fc.integer({ min: 0, max: 4 });
const dayAfter = (floor, count) => addDays(dayOf(floor.now), count);

const entry = {
  instrument: instruments,
  side: sides,
  quantity: quantities,
  price: prices,
  account: fc.constantFrom('P1', 'P1', 'P2', 'A1', 'M1', 'M2'),
  openClose: fc.constantFrom('OPEN', 'CLOSE'),
  clientOrderId: rarely(fc.constantFrom('a', 'b', 'c')),
  terms: fc.constantFrom({}, {}, {}, GOOD_TILL_CANCELLED, GOOD_TILL_CANCELLED, IMMEDIATE_OR_CANCEL),
  lastsDays: rarely(days),
};

function entryInput({ terms, lastsDays, ...input }, floor) {
  return { ...input, ...(lastsDays === undefined ? terms : goodTill(dayAfter(floor, lastsDays))) };
}

/** Mostly an open order, by its number or its name; now and then any order at all. */
const target = record({ index: fc.nat(99), mayBeClosed: rarely(fc.constant(true), 8), byName: fc.boolean() });

function aim({ index, mayBeClosed, byName }, floor, userId) {
  const orders = floor
    .rows('orders')
    .filter((order) => mayBeClosed || (order.status === 'OPEN' && (userId ?? order.userId) === order.userId));
  const order = orders[index % orders.length] ?? { id: 1, userId: 'alpha' };
  const { id, clientOrderId } = order;
  return { userId: order.userId, reference: byName && clientOrderId ? { clientOrderId } : { order: String(id) } };
}

const change = fc.oneof(
  record({ quantity: quantities }),
  record({ price: prices }),
  record({ quantity: quantities, price: prices }),
  fc.constant(GOOD_TILL_CANCELLED),
  fc.constantFrom({ validUntil: '2026-03-26' }, { validUntil: '2026-03-31' }),
);

function commandOn(kind, aimed, floor, changes) {
  const { userId, reference } = aim(aimed, floor);
  return { userId, kind, input: { ...reference, ...changes } };
}

const instruction = fc.oneof(record({ place: record(entry) }), record({ target, change }), record({ target }));

function instructionInput({ place, target, change }, floor, userId) {
  if (place) return { place: entryInput(place, floor) };
  const { reference } = aim(target, floor, userId);
  return change ? { modify: { ...reference, ...change } } : { cancel: reference };
}

const flaws = fc.constantFrom(
  { quantity: 0 },
  { quantity: 2 ** 31 - 1 },
  { price: '0.25' },
  { price: '1e400' },
  { price: null },
  { instrument: 'JUN' },
  { instrument: 'A\0' },
  { clientOrderId: '\ud83d' },
  { account: 'P1', openClose: null },
  { account: 'A1', client: 'a\0\nb' },
  { validUntil: '2026-03-01' },
  { onBehalfOf: 'beta' },
);

export const steps = {
  place: {
    weight: 50,
    choices: { userId: traders, ...entry },
    command: ({ userId, ...order }, floor) => ({ userId, kind: 'placeOrder', input: entryInput(order, floor) }),
  },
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
    choices: { userId: traders, instrument: rarely(instruments), product: rarely(products), side: rarely(sides) },
    command: ({ userId, ...input }) => ({ userId, kind: 'cancelOrders', input }),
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

const tradeWhere = (isWanted) => (reply) => reply.eventsOf('TradeChanged').some(({ trade }) => isWanted(trade));
const orderWhere = (isWanted) => (reply) => reply.eventsOf('OrderChanged').some(({ order }) => isWanted(order));
const commandOf = (reply) => reply.changes.entries[0].kind;
const CODES = 'INVALID_INPUT INVALID_PRICE INVALID_QUANTITY NOT_FOUND NOT_PERMITTED NO_LONGER_OPEN WRONG_PHASE';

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
  ...Object.fromEntries(CODES.split(' ').map((code) => [code, ({ rejection }) => rejection?.code === code])),
};
