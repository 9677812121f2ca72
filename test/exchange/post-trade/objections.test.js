import { alpha, at, beta, delta, gamma, operator } from '../../support/floor.js';
import { agent, broker, idOf, openDesk, refusalsOf, SPOT, stpOf } from '../support/desk.js';

let desk, floor, market;
function open(options) {
  desk = openDesk(options);
  ({ floor, market } = desk);
}
beforeEach(() => open());
const inBook = (price = '80') => market.trade(alpha, 10, price, beta).firstTrade;
const byStp = (route = 'DIRECT') => desk.enter(stpOf(broker), route).firstTrade;
function approvedByHand() {
  const entered = desk.enter(broker, 'DIRECT');
  desk.confirm(alpha, entered);
  return desk.confirm(beta, entered).firstTrade;
}

describe('§ 10(1), (2) the grounds', () => {
  const [mistake, mandate] = ['NOT_PERMITTED § 10(1)', 'NOT_PERMITTED § 10(2)'];
  function onBehalf() {
    market.sell(beta, 1, '80');
    return market.buy(operator, 1, '80', { onBehalfOf: alpha }).firstTrade;
  }

  test.each([
    ['its own order', inBook, [null, null, mandate]],
    ['an order entered on its behalf', onBehalf, [null, null, null]],
    ['its own registration', () => desk.register(), [null, mistake, mandate]],
    ['an auto-confirmed direct trade', byStp, [null, mistake, null]],
    ["a broker's direct trade that it has approved", approvedByHand, [null, mistake, null]],
    ["a broker's give-up that it has taken up", () => byStp('GIVE_UP'), [null, mistake, null]],
    ["a broker's give-up that waits for it", () => desk.enter(broker, 'GIVE_UP').firstTrade, [null, mistake, null]],
  ])('that a member has against %s', (_, conclude, refusals) => {
    const grounds = ['SYSTEM_ERROR', 'ENTRY_MISTAKE', 'WITHOUT_MANDATE'];
    expect(grounds.map((ground) => desk.object(alpha, conclude(), ground).refusal)).toEqual(refusals);
  });

  test('are all excluded where the product says so, which does not bind the exchange', () => {
    open({ product: { objectionsExcluded: true } });
    expect(refusalsOf(desk.object(alpha, inBook()), desk.object(alpha, byStp()), desk.cancel(inBook()))).toEqual([
      mistake,
      mistake,
      null,
    ]);
  });
});

test.each([
  ['a direct trade', agent, () => desk.enter(stpOf(agent), 'DIRECT').firstTrade],
  ['a give-up trade', broker, () => byStp('GIVE_UP')],
  ['a buyer-only trade', broker, () => desk.confirm(beta, desk.offer(broker, { giveUpTo: alpha })).firstTrade],
])('§ 28e(6) only its broker declares an entry error in %s, and bears the costs', (_, member, register) => {
  const trade = register();
  const others = [alpha, beta, member === agent ? broker : agent];
  expect(others.map((other) => desk.object(other, trade, 'BROKER_ERROR').refusal)).toEqual(
    Array(3).fill('NOT_PERMITTED § 28e(6)'),
  );
  expect(desk.decide(desk.object(member, trade, 'BROKER_ERROR'), true).objection.costsBorneById).toBe(member);
  expect(desk.held()).toEqual([]);
});

describe('§ 10(3) an objection', () => {
  test('comes from a party, once at a time, and leaves the trade standing', () => {
    const trade = inBook();
    expect(refusalsOf(...[gamma, alpha, alpha, beta].map((user) => desk.object(user, trade)))).toEqual([
      'NOT_PERMITTED § 10(3)',
      null,
      'INVALID_INPUT',
      null,
    ]);
    expect([desk.statuses('trades'), floor.last.objection.partyIds]).toEqual([['ACTIVE'], [alpha, beta]]);
  });

  test.each([
    ['is due within 30 minutes', {}, inBook, '2026-03-02 10:30'],
    [
      "is due within the product's own time",
      { product: { objectionMinutes: 5 } },
      () => desk.register(),
      '2026-03-02 10:05',
    ],
    ['§ 28f(5) is due by the next trading day, after STP', {}, byStp, '2026-03-03 07:30'],
    ['§ 28f(5) is due by the next trading day, over Easter', { start: '2026-04-02 10:00' }, byStp, '2026-04-07 07:30'],
  ])('%s', (_, options, conclude, deadline) => {
    open(options);
    const trade = conclude();
    floor.moveTo(deadline);
    expect(desk.object(alpha, trade).refusal).toBeNull();
    floor.moveTo(at(deadline) + 1);
    expect(desk.object(beta, trade).refusal).toBe('WRONG_PHASE § 10(3)');
  });

  test('is to be decided within 24 hours, and still waits after them', () => {
    const raised = desk.object(alpha, inBook());
    expect(raised.objection.decideBy).toBe(at('2026-03-03 10:00'));
    floor.moveTo('2026-03-05 10:00');
    expect(desk.statuses('objections')).toEqual(['PENDING']);
    expect(refusalsOf(desk.decide(raised, true), desk.decide(raised, false))).toEqual([null, 'NO_LONGER_OPEN § 10(3)']);
  });

  test.each([
    ['ENTRY_MISTAKE', true, 'UPHELD', alpha, 'CANCELLED'],
    ['SYSTEM_ERROR', true, 'UPHELD', null, 'CANCELLED'],
    ['ENTRY_MISTAKE', false, 'DISMISSED', null, 'ACTIVE'],
  ])('for %s with uphold %s is %s, at the cost of %s', (ground, uphold, status, costsBorneById, tradeStatus) => {
    expect(desk.decide(desk.object(alpha, inBook(), ground), uphold).objection).toMatchObject({
      status,
      costsBorneById,
    });
    expect(desk.statuses('trades')).toEqual([tradeStatus]);
  });

  test('is moot once the trade has gone for another reason', () => {
    const trade = inBook();
    desk.object(alpha, trade);
    desk.decide(desk.object(beta, trade), true);
    expect([desk.statuses('objections'), desk.object(alpha, trade).refusal]).toEqual([
      ['MOOT', 'UPHELD'],
      'NO_LONGER_OPEN § 9',
    ]);
  });
});

describe('§ 9 a cancellation', () => {
  test('keeps the trade on record, tells the tape and both sides, and brings no order back', () => {
    const trade = inBook();
    const cancelled = desk.cancel(trade);
    expect(cancelled.firstTrade).toMatchObject({ id: trade.id, status: 'CANCELLED', price: trade.price, quantity: 10 });
    expect(cancelled.notices).toMatchObject([alpha, beta].map((memberId) => ({ kind: 'CANCELLATION', memberId })));
    expect(cancelled.bookings).toEqual(['CANCELLATION beta P1 0/-10', 'CANCELLATION alpha P1 -10/0']);
    expect([desk.statuses('fills'), desk.statuses('orders'), market.asks]).toEqual([
      ['CANCELLED', 'CANCELLED'],
      ['FILLED', 'FILLED'],
      [],
    ]);
  });

  test('needs a standing trade and a reason', () => {
    const trade = inBook();
    const unreasoned = desk.supervise('cancelTrade', { trade: idOf(trade), reason: '' });
    expect(refusalsOf(unreasoned, desk.cancel({ id: 99 }), desk.cancel(trade), desk.cancel(trade))).toEqual([
      'INVALID_INPUT',
      'NOT_FOUND',
      null,
      'NO_LONGER_OPEN § 9',
    ]);
  });

  test('reverses premium and the use of limits', () => {
    const call = floor.listCall({}, { marginPerContract: '7' });
    const before = floor.exchange.limits(alpha);
    desk.cancel(call.trade(alpha, 3, '2.5', beta).firstTrade);
    expect([floor.exchange.limits(alpha), call.position(beta)]).toEqual([before, { long: 0, short: 0, premium: '0' }]);
  });

  test("of yesterday's trade leaves today's use of limits alone", () => {
    const trade = inBook();
    floor.moveTo('2026-03-03 10:00');
    market.trade(alpha, 3, '80', beta);
    desk.cancel(trade).accepted();
    expect(floor.exchange.limits(alpha).positionUse).toMatchObject([{ bought: 3, sold: 0 }]);
  });

  test('opens again what the trade had closed', () => {
    inBook();
    desk.cancel(market.trade(gamma, 14, '80', alpha, { sell: { openClose: 'CLOSE' } }).firstTrade);
    expect(desk.held()).toEqual(['alpha P1 +10', 'beta P1 -10']);
  });

  test('takes all legs of a combination', () => {
    floor.list('MAY', 'POWER', { settlementPrice: '78' }).buy(delta, 4, '78');
    market.sell(beta, 4, '80');
    desk.cancel(floor.combine({ APR: 1, MAY: -1 }).buy(alpha, 4, '2').firstTrade);
    expect([desk.statuses('trades'), desk.held(), desk.held('MAY')]).toEqual([['CANCELLED', 'CANCELLED'], [], []]);
  });

  test('ends give-ups, pending or accepted', () => {
    desk.limit(beta, 0);
    desk.cancel(byStp('GIVE_UP'));
    expect([desk.statuses('giveUps'), desk.held()]).toEqual([['CANCELLED', 'CANCELLED'], []]);
  });

  test('restores the last price that still stands', () => {
    const [first, second, third] = ['80', '81', '82'].map(inBook);
    const lastPriceWithout = (trade) => desk.cancel(trade).accepted() && market.instrument.lastPrice;
    expect([second, third, first].map(lastPriceWithout)).toEqual([82e6, 80e6, null]);
  });

  test('ends the obligations of a spot trade', () => {
    open({ product: SPOT });
    expect([desk.cancel(inBook()).bookings, desk.statuses('fills')]).toEqual([[], ['CANCELLED', 'CANCELLED']]);
  });
});
