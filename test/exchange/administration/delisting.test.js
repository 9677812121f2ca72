import { alpha, at, beta, GOOD_TILL_CANCELLED } from '../../support/floor.js';
import { openDesk, SPOT } from '../support/desk.js';

const END = '2026-03-04 12:00';
const HELD = ['alpha P1 +10', 'beta P1 -10'];

let desk, floor, trade;
beforeEach(() => {
  desk = openDesk({ instrument: { contractVolume: '2' } });
  ({ floor } = desk);
  for (const id of ['ONE', 'TWO']) floor.list(id, 'POWER', { settlementPrice: '80' });
  trade = desk.register();
});

const delist = (terms) =>
  desk.supervise('delistInstrument', { instrument: 'APR', at: at(END), reason: 'The index ends.', ...terms });
const pricesOf = (kind) => floor.rows('ledger').flatMap((entry) => (entry.kind === kind ? entry.price / 1e6 : []));

test('§ 6(2) a delisting is announced, and closes the positions at its price when its time comes', () => {
  const resting = desk.market.buy(alpha, 1, '70', GOOD_TILL_CANCELLED);
  expect(delist({ price: '77' }).notices).toMatchObject([
    { memberId: null, text: expect.stringContaining('closed at 77'), reason: 'The index ends.' },
  ]);
  floor.moveTo('2026-03-04 11:59');
  expect([desk.market.phase, desk.held()]).toEqual(['TRADING', HELD]);
  floor.restart();
  floor.moveTo(END);
  expect([desk.market.phase, desk.market.order(resting).status, desk.held()]).toEqual(['EXPIRED', 'EXPIRED', []]);
  expect(pricesOf('FINAL_SETTLEMENT')).toEqual([77, 77]);
});

test('§ 6(2) positions move at its price, which no settlement price changes, and a cancellation follows them', () => {
  delist({ price: '77', into: ['ONE', 'TWO'] }).accepted();
  floor.moveTo(END);
  expect(['APR', 'ONE', 'TWO'].map((id) => desk.held(id))).toEqual([[], HELD, HELD]);
  desk.supervise('setSettlementPrice', { instrument: 'APR', price: '90' }).accepted();
  desk.cancel(trade).accepted();
  expect([desk.held('ONE'), new Set(pricesOf('CASCADE'))]).toEqual([[], new Set([77])]);
});

test('§ 6(2) its options and combinations end with it, and without a price it awaits a final one', () => {
  const others = [floor.listCall(), floor.combine({ APR: 1, ONE: -1 }), floor.market('ONE')];
  delist().accepted();
  floor.moveTo(END);
  expect([...others.map(({ phase }) => phase), desk.held()]).toEqual(['EXPIRED', 'EXPIRED', 'TRADING', HELD]);
});

test('§ 6(2) a contract stays until the positions have moved into it', () => {
  delist({ price: '77', into: ['ONE', 'TWO'] }).accepted();
  expect(delist({ instrument: 'ONE' }).refusal).toBe('NOT_PERMITTED § 6(2)');
  expect(delist({ instrument: 'ONE', at: at(END) + 1 }).refusal).toBeNull();
});

test.each([
  [{ at: at('2026-03-02 23:59') }, 'INVALID_INPUT § 6(2)'],
  [{ at: at('2199-01-02 00:00') }, 'INVALID_INPUT'],
  [{ into: ['ONE', 'TWO'] }, 'INVALID_INPUT'],
  [{ price: '77', into: ['ONE'] }, 'INVALID_INPUT'],
  [{ price: '77', into: ['ONE', 'ONE'] }, 'INVALID_INPUT'],
  [{ price: '77', into: ['APR'] }, 'INVALID_INPUT'],
  [{ price: '77', into: ['NONE'] }, 'NOT_FOUND'],
  [{ price: '77', into: ['ONE', 'TWO'], at: at('2199-01-01 00:00') }, 'INVALID_INPUT'],
])('§ 6(2) a delisting with %j is refused', (terms, refusal) => {
  expect(delist(terms).refusal).toBe(refusal);
});

test('§ 6(2) a spot contract has no positions to close, and its obligations stand', () => {
  floor.list('EUA', floor.define('SPOT', SPOT)).trade(alpha, 1, '80', beta);
  expect(delist({ instrument: 'EUA', price: '77' }).refusal).toBe('INVALID_INPUT');
  delist({ instrument: 'EUA' }).accepted();
  floor.moveTo(END);
  expect(floor.rows('obligations').map(({ isVoid }) => isVoid)).toEqual([false, false]);
});
