import fc from 'fast-check';
import { addDays, dayOf, HOUR } from '../../../src/exchange/values/time.ts';
import { bank, HOURS, operator } from '../../support/floor.js';
import { deletions, phases, rejections } from '../support/landmarks.js';
import {
  indexes,
  instrumentAt,
  members,
  named,
  pick,
  productAt,
  rarely,
  rowAt,
  sides,
  traders,
} from '../support/scene.js';

function supervision(kind, choices, inputOf = named, weight = 1) {
  function command(given, floor) {
    const input = inputOf(given, floor);
    return input && { userId: operator, kind, input };
  }
  return { weight, choices, command };
}

const dated = ({ days, ...input }, floor) => ({ ...named(input, floor), date: addDays(dayOf(floor.now), days) });
const daysAhead = fc.integer({ min: 0, max: 3 });

const productChanges = fc.constantFrom(
  { hours: HOURS },
  { hours: null },
  { hours: { ...HOURS, trading: '07:30', postTrading: '11:00' } },
  { hours: { ...HOURS, trading: '11:00', closed: '18:00' } },
  { tickSize: '0.25' },
  { negativePrices: true },
  { lotSize: 2 },
  { minimumQuantity: 2 },
  { marketOrderRange: '0' },
  { marketOrderRange: null },
  { priceBand: '1' },
  { maxOrderValue: '5' },
  { marginPerContract: '1' },
);

const memberChanges = fc.constantFrom(
  { roles: ['PARTICIPANT', 'CLEARING_MEMBER'], clearingMember: null },
  { roles: ['MARKET_MAKER'], clearingMember: bank },
  { clearingMember: 'alpha' },
  { roles: ['AUCTION_BIDDER'] },
);

const reason = 'A test.';

function haltOf({ scope, index, member }, floor) {
  const subjects = { PRODUCT: productAt(floor, index).id, INSTRUMENT: instrumentAt(floor, index).id, MEMBER: member };
  return { scope, subject: subjects[scope], reason };
}

function resumptionOf({ index, callSeconds }, floor) {
  const halt = rowAt(floor, 'halts', index, ({ endsAt }) => endsAt === null);
  return halt && { scope: halt.scope, subject: halt.subjectId, callSeconds, reason };
}

function announcementOf({ index, days, tickSize }, floor) {
  const isLongDated = ({ id, kind }) =>
    kind !== 'SPOT' &&
    floor.rows('instruments').some(({ productId, expiresAt }) => productId === id && dayOf(expiresAt) >= '2031');
  const product = rowAt(floor, 'products', index, isLongDated)?.id;
  return product && { product, effectiveOn: addDays(dayOf(floor.now), days), considerations: reason, tickSize };
}

function withdrawalOf({ index }, floor) {
  const product = rowAt(floor, 'products', index, ({ announcedChange }) => announcedChange !== null)?.id;
  return product && { product, reason };
}

function deletionOf({ index }, floor) {
  const open = floor.rows('orders').filter(({ status }) => status === 'OPEN');
  return { order: String(pick(open, index)?.id ?? 1), reason };
}

export const steps = {
  settle: supervision(
    'setSettlementPrice',
    { instrument: indexes, price: fc.constantFrom('0', '1.2', '-0.3', '9'), days: fc.constantFrom(0, -1) },
    dated,
  ),
  defineReferencePrice: supervision('setReferencePrice', {
    instrument: indexes,
    price: fc.constantFrom('0', '1', '2'),
    reason: fc.constant(reason),
  }),
  setCalendarDay: supervision(
    'setCalendarDay',
    { calendar: fc.constant('GENERAL'), days: daysAhead, isBusinessDay: fc.boolean() },
    dated,
  ),
  setTradingDay: supervision('setTradingDay', { product: indexes, days: daysAhead, isTradingDay: fc.boolean() }, dated),
  amendProduct: supervision(
    'amendProduct',
    { product: indexes, changes: productChanges },
    ({ product, changes }, floor) => ({
      product: productAt(floor, product).id,
      ...changes,
    }),
    3,
  ),
  announceProductChange: supervision(
    'announceProductChange',
    { index: indexes, days: fc.constantFrom(30, 190, 190, 190), tickSize: fc.constantFrom('0.05', '0.25') },
    announcementOf,
    2,
  ),
  withdrawProductChange: supervision('withdrawProductChange', { index: indexes }, withdrawalOf, 2),
  amendMember: supervision('amendMember', { member: members, changes: memberChanges }, ({ member, changes }) => ({
    member,
    ...changes,
  })),
  list: supervision(
    'listInstrument',
    { id: fc.constantFrom('AUG', 'AUG', 'MAY'), hours: fc.constantFrom(1, 30) },
    ({ id, hours }, { now }) => ({ id, product: 'POWER', expiresAt: now + hours * HOUR, contractVolume: '0.5' }),
  ),
  amendUser: supervision('amendUser', {
    user: traders,
    oidcIdentity: fc.constantFrom(null, { issuer: 'https://login.example', subject: 'auth0|1' }),
  }),
  disableUser: supervision('disableUser', { user: fc.constant('colleague') }),
  enableUser: supervision('enableUser', { user: traders }),
  halt: supervision(
    'halt',
    {
      scope: fc.constantFrom('INSTRUMENT', 'INSTRUMENT', 'PRODUCT', 'MEMBER', 'VENUE'),
      index: indexes,
      member: members,
    },
    haltOf,
    2,
  ),
  resume: supervision('resume', { index: indexes, callSeconds: fc.constantFrom(0, 60, undefined) }, resumptionOf, 5),
  deleteOrder: supervision('deleteOrder', { index: indexes }, deletionOf),
  deleteMemberOrders: supervision('deleteMemberOrders', {
    member: members,
    reason: fc.constant(reason),
    product: rarely(indexes),
    side: rarely(sides),
  }),
  publishNotice: supervision('publishNotice', { member: rarely(members, 2), text: fc.constant(reason) }),
};

export const landmarks = {
  ...phases('HALTED AUCTION_CALL'),
  ...deletions('SUPERVISION'),
  ...rejections('PRICE_OUT_OF_RANGE'),
};
