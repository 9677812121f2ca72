import { alpha, at, beta, gamma } from '../../support/floor.js';
import { agent, broker, openDesk, refusalsOf, SPOT, stpOf } from '../support/desk.js';
import { openHub, peak } from '../support/gas.js';

// What happens after the trade must be no way round a limit or a bar.

const POSITION_LIMIT = 'POSITION_LIMIT_EXCEEDED § 23(5)';
const CASH_LIMIT = 'CASH_LIMIT_EXCEEDED § 23(6)';

const limitCash = (desk, member, amount) =>
  desk.supervise('setCashLimit', { member, scope: 'DERIVATIVES', amount }).accepted();
const giveUp = (desk, member, trade, to) => desk.administer(member, 'giveUpTrade', trade, { to });

describe('§ 28a(2), § 28d(4) a correction', () => {
  test('waits while the contract is halted, or a holder is', () => {
    const desk = openDesk();
    const trade = desk.register();
    const requested = desk.request(beta, trade, { price: '81' }).accepted();
    desk.halt('MEMBER', beta);
    expect(desk.agree(alpha, requested).rejection.message).toMatch(/restrictions of a party/);
    desk.halt('VENUE');
    expect(desk.agree(alpha, requested).refusal).toBe('WRONG_PHASE § 14(1)');
  });

  test('costs a member that is over its cash limit no more premium', () => {
    const desk = openDesk();
    desk.floor.define('OPTIONS', { kind: 'OPTION', registrationPriceRange: '5' });
    const option = { type: 'CALL', strike: '80', underlying: 'APR' };
    desk.floor.list('CALL', 'OPTIONS', { expiresAt: at('2026-03-20 18:00'), option, settlementPrice: '5' });
    const trade = desk.register({ instrument: 'CALL', price: '5' });
    limitCash(desk, alpha, '1');
    expect(refusalsOf(...['6', '4'].map((price) => desk.request(alpha, trade, { price })))).toEqual([CASH_LIMIT, null]);
  });

  test('shrinks a sale only as far as a purchase could go', () => {
    const desk = openDesk();
    desk.limit(alpha, 10);
    const sale = desk.confirm(alpha, desk.offer(beta, { counterparty: alpha })).firstTrade;
    desk.register({ quantity: 15 });
    expect(refusalsOf(...[4, 5].map((quantity) => desk.request(alpha, sale, { quantity })))).toEqual([
      POSITION_LIMIT,
      null,
    ]);
  });
});

test('§ 23(6), § 28b(3) over the cash limit, pending offers count together, and with orders', () => {
  const desk = openDesk({ product: { marginPerContract: '100' } });
  desk.market.trade(beta, 10, '80', alpha);
  limitCash(desk, alpha, '500');
  const replies = [
    desk.offer(alpha),
    desk.offer(alpha),
    desk.offer(alpha, { quantity: 1 }),
    desk.market.buy(alpha, 1, '70'),
  ];
  expect(refusalsOf(...replies)).toEqual([null, null, CASH_LIMIT, CASH_LIMIT]);
});

describe('§ 23(4)(a), § 43(4) a give-up', () => {
  test('of a sale needs the room of a purchase', () => {
    const desk = openDesk();
    desk.limit(alpha, 10, 'ORDER_BOOK');
    const sale = desk.market.trade(beta, 10, '80', alpha).firstTrade;
    desk.market.trade(alpha, 11, '80', beta);
    const offered = giveUp(desk, alpha, sale, gamma).giveUp;
    expect(desk.takeUp(offered).refusal).toBe(POSITION_LIMIT);
    desk.market.trade(beta, 1, '80', alpha);
    expect(desk.takeUp(offered).refusal).toBeNull();
  });

  test("of yesterday's sale, and its return, make no room", () => {
    const desk = openDesk();
    const sale = desk.market.trade(beta, 10, '80', alpha).firstTrade;
    desk.floor.moveTo('2026-03-03 10:00');
    desk.limit(alpha, 10, 'ORDER_BOOK');
    desk.pass(alpha, sale, gamma);
    desk.pass(gamma, sale, alpha);
    expect(refusalsOf(desk.market.buy(alpha, 11, '70'), desk.market.buy(alpha, 10, '70'))).toEqual([
      POSITION_LIMIT,
      null,
    ]);
  });

  test('§ 6 of a spot trade ends with its settlement day', () => {
    const desk = openDesk({ product: SPOT });
    const trade = desk.register();
    desk.floor.moveTo(`${trade.settlementDay} 17:00`);
    const offered = giveUp(desk, alpha, trade, gamma).accepted().giveUp;
    desk.floor.moveTo('2026-03-04 10:00');
    expect(refusalsOf(desk.takeUp(offered), giveUp(desk, beta, trade, gamma))).toEqual([
      'NO_LONGER_OPEN § 43(4)',
      'WRONG_PHASE § 43(4)',
    ]);
  });
});

test("§ 14(1), § 28e(4) a halted broker's direct trade cannot be confirmed", () => {
  const desk = openDesk();
  desk.authorize(beta, agent, { autoConfirm: false });
  const entered = desk.enter(stpOf(agent), 'DIRECT').accepted();
  desk.halt('MEMBER', agent);
  expect(desk.confirm(beta, entered).rejection.message).toMatch(/restrictions of a party/);
});

test("§ 28e(1) a client's booking does not close the broker's own position while the take-up waits", () => {
  const desk = openDesk();
  desk.market.trade(gamma, 10, '80', broker);
  desk.limit(alpha, 0);
  desk.confirm(beta, desk.offer(stpOf(broker), { giveUpTo: alpha, openClose: 'CLOSE' })).accepted();
  expect(desk.held().filter((held) => held.startsWith(broker))).toEqual(['broker A1 +10', 'broker P1 -10']);
});

test('§ 24(1) an iceberg is valued at the price of its later peaks too', () => {
  const { ttf } = openHub({ TTF: { maxOrderValue: '24000' } });
  const replies = ['10.005', '10'].map((hiddenPrice) => ttf.buy(alpha, 100, '5', peak(1, hiddenPrice)));
  expect(refusalsOf(...replies)).toEqual(['ORDER_LIMIT_EXCEEDED § 24(1)', null]);
});
