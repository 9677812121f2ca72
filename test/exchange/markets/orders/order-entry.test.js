import { alpha, at, beta, gamma, openMarket, START } from '../../../support/floor.js';

let market;
beforeEach(() => {
  market = openMarket();
});

test('§ 24(1) an order gets a time stamp and a number, and a rejected one takes none', () => {
  expect(market.buy(alpha, 1, '80').order).toMatchObject({ id: 1, enteredAt: at(START), status: 'OPEN' });
  market.buy(alpha, 0, '80');
  market.floor.moveTo('11:00');
  market.floor.restart();
  expect(market.buy(beta, 1, '80').order).toMatchObject({ id: 2, enteredAt: at('2026-03-02 11:00') });
});

test('§ 24(1) a rejection is journalled with its sender and input, and changes no row', () => {
  const { changes, rejection } = market.buy(alpha, 0, '80');
  const entry = { kind: 'placeOrder', at: at(START), userId: alpha, memberId: alpha, input: { quantity: 0 } };
  expect(changes.entries).toMatchObject([{ ...entry, events: [{ kind: 'Rejected', rejection }] }]);
  expect(changes.rows).toEqual({});
});

test.each([
  ['§ 18(3) no price', { price: null }, 'INVALID_PRICE § 18(3)'],
  ['§ 20(2) an unknown contract', { instrument: 'JUN' }, 'NOT_FOUND'],
  ['§ 20(2) a product in place of a contract', { instrument: 'POWER' }, 'NOT_FOUND'],
  ['§ 20(2) no contracts', { quantity: 0 }, 'INVALID_QUANTITY § 20(2)'],
  ['§ 20(2) a negative quantity', { quantity: -1 }, 'INVALID_QUANTITY § 20(2)'],
  ['§ 20(2) half a contract', { quantity: 1.5 }, 'INVALID_QUANTITY § 20(2)'],
  ['§ 20(2) the largest quantity', { quantity: 10_000_000 }, null],
  ['§ 20(2) one contract more', { quantity: 10_000_001 }, 'INVALID_QUANTITY § 20(2)'],
  ['§ 20(3) P1 without open or close', { openClose: null }, 'INVALID_INPUT § 20(3)'],
  ['§ 20(3) P2 without open or close', { account: 'P2', openClose: null }, 'INVALID_INPUT § 20(3)'],
  ['§ 20(3) A1 without open or close', { account: 'A1', openClose: null }, 'INVALID_INPUT § 20(3)'],
  ['§ 20(3) M1 without open or close', { account: 'M1', openClose: null }, null],
  ['§ 20(3) M2 without open or close', { account: 'M2', openClose: null }, null],
  ['§ 43(2) a client on a principal account', { client: 'mill' }, 'INVALID_INPUT § 43(2)'],
  ['§ 43(2) a client on the agent account', { account: 'A1', client: 'mill' }, null],
])('%s', (_, terms, refusal) => {
  expect(market.buy(alpha, 1, '80', terms).refusal).toBe(refusal);
});

test.each([
  ['128 characters', 'x'.repeat(128), null],
  ['an emoji', '⚡🔥', null],
  ['129 characters', 'x'.repeat(129), 'INVALID_INPUT'],
  ['only blanks', ' ', 'INVALID_INPUT'],
  ['nothing', '', 'INVALID_INPUT'],
  ['a NUL', 'a\0b', 'INVALID_INPUT'],
  ['half a surrogate pair', '\ud83d', 'INVALID_INPUT'],
])('§ 24(1) a client or a clientOrderId of %s', (_, text, refusal) => {
  expect(market.buy(alpha, 1, '80', { clientOrderId: text }).refusal).toBe(refusal);
  expect(market.buy(alpha, 1, '80', { account: 'A1', client: text }).refusal).toBe(refusal);
});

test("§ 24(1) a clientOrderId is unique among one member's open orders", () => {
  const named = { clientOrderId: 'hedge' };
  const first = market.buy(alpha, 1, '80', named);
  market.floor.restart();
  expect(market.buy(alpha, 1, '80', named).refusal).toBe('INVALID_INPUT');
  expect(market.buy(beta, 1, '80', named).refusal).toBeNull();
  market.cancel(first);
  expect(market.buy(alpha, 1, '80', named).refusal).toBeNull();
});

test('§ 24(1) quantities are whole lots', () => {
  const lots = openMarket({ product: { lotSize: 5 } });
  expect(lots.buy(alpha, 7, '80').refusal).toBe('INVALID_QUANTITY § 24(1)');
  expect(lots.modify(lots.buy(alpha, 10, '80'), { quantity: 7 }).refusal).toBe('INVALID_QUANTITY § 24(1)');
});

describe('each member has room for 2,147,483,647 contracts', () => {
  const ROOM = 7_483_647;
  /** 2,140,000,000 contracts, which leaves ROOM. */
  function enterMany(enter) {
    for (let count = 0; count < 214; count++) enter(10_000_000).accepted();
  }

  test.each([
    ['at a price', '80', {}],
    ['among the stops', null, { type: 'STOP', stopPrice: '90' }],
    ['among the market orders', null, { type: 'MARKET' }],
  ])('%s, whatever another has put there', (_, price, terms) => {
    enterMany((quantity) => market.buy(alpha, quantity, price, terms));
    expect(market.buy(alpha, ROOM + 1, price, terms).refusal).toBe('INVALID_QUANTITY');
    const last = market.buy(alpha, ROOM, price, terms).accepted();
    expect(market.modify(last, { quantity: ROOM + 1 }).refusal).toBe('INVALID_QUANTITY');
    for (const member of [beta, gamma]) expect(market.buy(member, 10_000_000, price, terms).refusal).toBeNull();
    expect(market.modify(last, { quantity: 1 }).refusal).toBeNull();
  });

  test('in a position with its open orders', () => {
    enterMany((quantity) => market.trade(alpha, quantity, '80', beta));
    const open = market.buy(alpha, ROOM, '79').accepted();
    market.floor.restart();
    expect(market.buy(alpha, 1, '78').refusal).toBe('INVALID_QUANTITY');
    expect(market.sell(beta, ROOM + 1, '81').refusal).toBe('INVALID_QUANTITY');
    market.cancel(open);
    expect(market.buy(alpha, 1, '78').refusal).toBeNull();
  });
});
