import { alpha, beta, delta, gamma } from '../../support/floor.js';
import { OPEN_ON_P1, openDesk } from '../support/desk.js';
import { openStrip, YEAR_END } from '../support/strip.js';

const CLOSE = { openClose: 'CLOSE' };
const heldBy = (desk, member, instrument) => desk.held(instrument).filter((line) => line.startsWith(member));
const sell = (desk, quantity, terms, market = desk.market) =>
  market.trade(beta, quantity, '80', alpha, { sell: terms }).firstTrade;

describe('after a purchase to open and a sale to close', () => {
  let desk, trades;
  beforeEach(() => {
    desk = openDesk();
    trades = [desk.register(), sell(desk, 10, CLOSE)];
  });

  test.each([
    [0, 1],
    [1, 0],
  ])('§ 9 cancelling trade %i and then %i leaves nothing', (...order) => {
    for (const index of order) desk.cancel(trades[index]).accepted();
    expect(desk.held()).toEqual([]);
  });

  test.each([
    [0, 1],
    [1, 0],
  ])('§ 43(4) giving up fill %i and then %i leaves giver and taker flat', (...order) => {
    for (const index of order) {
      const { giveUp } = desk.administer(alpha, 'giveUpTrade', trades[index], { to: gamma });
      desk.takeUp(giveUp, index === 1 && CLOSE).accepted();
    }
    expect(desk.held()).toEqual(['beta P1 +10 -10']);
  });

  test.each([
    ['transferTrade', { ...OPEN_ON_P1, account: 'P2' }, OPEN_ON_P1],
    ['adjustOpenClose', CLOSE, { openClose: 'OPEN' }],
  ])('§ 43(4) %s of the purchase, there and back, changes nothing', (kind, ...ways) => {
    for (const terms of ways) desk.administer(alpha, kind, trades[0], terms).accepted();
    expect(heldBy(desk, alpha)).toEqual([]);
  });

  test('§ 9 the sale closes a later purchase no more than it did', () => {
    desk.register({ quantity: 3 });
    desk.cancel(trades[0]);
    expect(heldBy(desk, alpha)).toEqual(['alpha P1 +3 -10']);
  });
});

test.each([
  ['transferPosition', { toAccount: 'M1', long: 10 }],
  ['closeOutPosition', { quantity: 4 }],
])('§ 43(4) %s acts only on what still stands', (kind, terms) => {
  const desk = openDesk();
  const purchase = desk.register();
  sell(desk, 4);
  desk.send(alpha, kind, { instrument: 'APR', account: 'P1', ...terms }).accepted();
  desk.cancel(purchase);
  expect(heldBy(desk, alpha)).toEqual(['alpha P1 -4']);
});

test("§ 23(4)(a) a giver's limit use follows the trade that it gave up today", () => {
  const desk = openDesk();
  const trade = desk.register();
  desk.floor.moveTo('2026-03-03 10:00');
  desk.pass(alpha, trade, gamma);
  const uses = () => [alpha, gamma].flatMap((member) => desk.floor.exchange.limits(member).positionUse);
  const adjusted = desk.adjust(trade, { quantity: 6 }).outcome.trade;
  expect(uses()).toMatchObject([{ sold: 6 }, { bought: 6 }]);
  desk.cancel(adjusted);
  expect(uses()).toEqual([]);
});

test('§ 43(4) accepted give-ups survive any number of adjustments', () => {
  const desk = openDesk();
  let trade = desk.register();
  desk.pass(alpha, trade, gamma);
  desk.pass(gamma, trade, delta, 4);
  for (const changes of [{ price: '81' }, { quantity: 8 }]) ({ trade } = desk.adjust(trade, changes).outcome);
  expect(desk.floor.rows('giveUps').filter(({ status }) => status === 'ACCEPTED')).toMatchObject([
    { tradeId: trade.id, toId: gamma, quantity: 8, price: 81e6 },
    { tradeId: trade.id, toId: delta, quantity: 2, price: 81e6 },
  ]);
});

test('§ 9 a trade that is made and cancelled in one turn leaves the older position as it was', () => {
  const desk = openDesk();
  desk.register();
  desk.market.buy(beta, 4, '80');
  desk.floor.turn([
    { userId: alpha, kind: 'placeOrder', input: desk.market.orderInput('SELL', 4, '80', CLOSE) },
    { userId: 'operator', kind: 'cancelTrade', input: { trade: '2', reason: 'A mistake' } },
  ]);
  expect([desk.statuses('trades'), desk.held()]).toEqual([
    ['ACTIVE', 'CANCELLED'],
    ['alpha P1 +10', 'beta P1 -10'],
  ]);
});

describe('§ 6(1) after a cascade', () => {
  let desk, trade;
  beforeEach(() => {
    desk = openStrip();
    trade = desk.register();
    desk.floor.moveTo(YEAR_END);
    desk.floor.moveTo('2026-12-29 10:00');
  });
  const settle = (price, date) => desk.supervise('setSettlementPrice', { instrument: 'YEAR', price, date }).accepted();
  const costIn = (id) =>
    desk.floor
      .rows('ledger')
      .filter(({ kind, memberId, instrumentId }) => kind === 'CASCADE' && memberId === alpha && instrumentId === id)
      .reduce((sum, { long, short, price }) => sum + ((long - short) * price) / 1e6, 0);

  test("the last trading day's price replaces the one that was booked, and no other day's does", () => {
    settle('95', '2026-12-29');
    expect(costIn('Q2')).toBe(800);
    settle('90', '2026-12-28');
    settle('85', '2026-12-23');
    expect([costIn('YEAR'), costIn('Q2'), heldBy(desk, alpha, 'Q2')]).toEqual([-900, 900, ['alpha P1 +10']]);
  });

  test('a cancellation takes back what was booked, whatever prices come before and after it', () => {
    settle('90', '2026-12-28');
    settle('95', '2026-12-29');
    desk.cancel(trade);
    settle('91', '2026-12-28');
    expect(['YEAR', 'Q1', 'Q2', 'JAN'].map(costIn)).toEqual([0, 0, 0, 0]);
  });

  test('cancelling the trade and then the sale that closed one of its months leaves nothing', () => {
    const sale = sell(desk, 10, CLOSE, desk.floor.market('JAN'));
    desk.cancel(trade);
    expect(heldBy(desk, alpha, 'JAN')).toEqual(['alpha P1 -10']);
    desk.cancel(sale);
    expect(desk.held('JAN')).toEqual([]);
  });

  test('a month expires without a notice, since nothing is shorter', () => {
    expect(desk.floor.moveTo('2027-02-01 10:00').notices).toEqual([]);
  });
});
