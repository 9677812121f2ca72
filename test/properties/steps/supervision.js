import fc from 'fast-check';
import { addDays, dayOf, HOUR } from '../../../src/exchange/calendar/time.ts';
import { bank, HOURS, operator, TRADERS } from '../../support/floor.js';
import { instruments, products, traders } from '../support/scene.js';

const asGiven = (input) => input;

function supervision(kind, choices, inputOf = asGiven) {
  return { weight: 1, choices, command: (given, floor) => ({ userId: operator, kind, input: inputOf(given, floor) }) };
}

const dated = ({ days, ...input }, floor) => ({ ...input, date: addDays(dayOf(floor.now), days) });
const daysAhead = fc.integer({ min: 0, max: 3 });

const productChanges = fc.constantFrom(
  { hours: HOURS },
  { hours: null },
  { hours: { ...HOURS, trading: '07:30', postTrading: '11:00' } },
  { hours: { ...HOURS, trading: '11:00', closed: '18:00' } },
  { tickSize: '0.25' },
  { negativePrices: true },
);

const memberChanges = fc.constantFrom(
  { roles: ['PARTICIPANT', 'CLEARING_MEMBER'], clearingMember: null },
  { roles: ['MARKET_MAKER'], clearingMember: bank },
  { clearingMember: 'alpha' },
  { roles: ['AUCTION_BIDDER'] },
);

export const steps = {
  settle: supervision(
    'setSettlementPrice',
    { instrument: instruments, price: fc.constantFrom('0', '1.2', '-0.3', '9'), days: fc.constantFrom(0, -1) },
    dated,
  ),
  setCalendarDay: supervision(
    'setCalendarDay',
    { calendar: fc.constant('GENERAL'), days: daysAhead, isBusinessDay: fc.boolean() },
    dated,
  ),
  setTradingDay: supervision(
    'setTradingDay',
    { product: products, days: daysAhead, isTradingDay: fc.boolean() },
    dated,
  ),
  amendProduct: supervision('amendProduct', { product: products, changes: productChanges }, ({ product, changes }) => ({
    product,
    ...changes,
  })),
  amendMember: supervision(
    'amendMember',
    { member: fc.constantFrom(...TRADERS), changes: memberChanges },
    ({ member, changes }) => ({ member, ...changes }),
  ),
  list: supervision(
    'listInstrument',
    { id: fc.constantFrom('JUN', 'APR'), hours: fc.constantFrom(1, 30) },
    ({ id, hours }, { now }) => ({ id, product: 'POWER', expiresAt: now + hours * HOUR, contractVolume: '0.5' }),
  ),
  disableUser: supervision('disableUser', { user: fc.constant('colleague') }),
  enableUser: supervision('enableUser', { user: traders }),
};
