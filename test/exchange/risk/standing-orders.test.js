import { alpha, bank, beta, delta, gamma, GOOD_TILL_CANCELLED, HOURS, MARKET, openCurve } from '../../support/floor.js';
import { REASON } from '../support/desk.js';
import { aggress, dealVolume, entryOf, exposureOf, limitGas, openHub } from '../support/gas.js';
import { FILL_OR_KILL, openSpot, PERIODS, resumeAt, valid } from '../support/older.js';

const setPositionLimit = (floor, maxQuantity) =>
  floor
    .send(floor.riskOf(bank), 'setPositionLimit', {
      member: alpha,
      product: 'POWER',
      tradingType: 'ORDER_BOOK',
      maxQuantity,
    })
    .accepted();
const setCashLimit = (floor, amount) =>
  floor.send(floor.riskOf(bank), 'setCashLimit', { member: alpha, scope: 'DERIVATIVES', amount }).accepted();

describe('§ 23(4)(a) an order is held to the limit of each day', () => {
  let floor, apr;
  beforeEach(() => {
    ({ floor, apr } = openCurve());
    setPositionLimit(floor, 10);
  });

  test('those that no longer fit are deleted as the day starts, the newest first, with a reason', () => {
    apr.trade(beta, 10, '80', alpha);
    apr.enter(alpha, 'B 6@70, B 4@71, B 9@72, B 1@73', GOOD_TILL_CANCELLED);
    const night = resumeAt(apr, '2026-03-03 00:00');
    expect([night.cancelReasons, apr.bids]).toEqual([
      ['POSITION_LIMIT', 'POSITION_LIMIT'],
      ['4 @ 71', '6 @ 70'],
    ]);
    expect(night.notices.map(({ memberId, reason }) => `${memberId} ${reason}`)).toEqual([
      expect.stringMatching(/^alpha .* could reach 20/),
      expect.stringMatching(/^alpha .* could reach 19/),
    ]);
  });

  test("an order from post-trading is for tomorrow, where today's trades neither help nor hinder", () => {
    apr.trade(alpha, 10, '80', beta);
    floor.moveTo('18:10');
    const replies = [apr.sell(alpha, 11, '90'), apr.buy(alpha, 10, '70'), apr.buy(alpha, 1, '70')];
    expect(replies.map(({ refusal }) => refusal)).toEqual([
      'POSITION_LIMIT_EXCEEDED § 23(5)',
      null,
      'POSITION_LIMIT_EXCEEDED § 23(5)',
    ]);
  });

  test('such an order must fit today after all if later hours open trading again', () => {
    apr.trade(alpha, 10, '80', beta);
    floor.moveTo('18:10');
    apr.enter(alpha, 'B 10@70');
    apr.enter(beta, 'S 10@70');
    const hours = { ...HOURS, postTrading: '19:00', closed: '19:30' };
    const reply = floor.supervise('amendProduct', { product: 'POWER', hours });
    expect([reply.trades, reply.cancelReasons]).toEqual([[], ['POSITION_LIMIT']]);
  });

  test('a cancelled sale takes with it the room that it had made', () => {
    const { id } = apr.trade(beta, 10, '80', alpha).firstTrade;
    apr.enter(alpha, 'B 10@70, B 10@71');
    floor.supervise('cancelTrade', { trade: String(id), reason: REASON }).accepted();
    expect(apr.bids).toEqual(['10 @ 70']);
  });
});

test('§ 23(4)(b) a cash limit of zero lets no order pass that could raise the exposure', () => {
  const { floor, apr } = openCurve({ product: { marginPerContract: '100' } });
  setCashLimit(floor, '0');
  expect(apr.buy(alpha, 1, '80').refusal).toBe('CASH_LIMIT_EXCEEDED § 23(6)');
});

describe('§ 28(1) a triggered stop passes the gate', () => {
  test('and is deleted if its member has gone over its cash limit', () => {
    const { floor, apr } = openCurve({ product: { marginPerContract: '100' } });
    setCashLimit(floor, '100');
    apr.enter(alpha, 'B 50 stop 80');
    apr.enter(beta, 'S 100@80');
    apr.enter(gamma, 'B 1@79');
    const reply = apr.buy(alpha, 2, '80');
    expect([reply.trades, reply.cancelReasons]).toEqual([['alpha buys 2 @ 80 from beta'], ['CASH_LIMIT']]);
  });

  test('and is deleted if it has come to be worth more than an order may be', () => {
    const { apr } = openCurve({ product: { maxOrderValue: '900' } });
    apr.enter(alpha, 'B 10 stop 81');
    expect(apr.trade(gamma, 1, '95', beta).cancelReasons).toEqual(['PRE_TRADE_CONTROL']);
  });
});

test('§ 24(1) a market order is valued again at the price that it gets', () => {
  const apr = openSpot('10:00', { maxOrderValue: '1000' });
  apr.enter(beta, 'S 4@100, S 3@300');
  const reply = apr.enter(alpha, 'B 7');
  expect([reply.trades, reply.cancelReasons]).toEqual([['alpha buys 4 @ 100 from beta'], ['PRE_TRADE_CONTROL']]);
});

describe('§ 32(2) a gas spread of a weekend against a day', () => {
  let floor, weekend, day, spread;
  beforeEach(() => {
    ({ floor } = openHub());
    [weekend, day] = [
      ['WE', '48'],
      ['DA', '24'],
    ].map(([id, contractVolume]) => floor.list(id, 'TTF', { contractVolume }));
    spread = floor.combine({ WE: 1, DA: -1 });
    limitGas(floor, alpha, '1000');
  });
  const settle = (price) => {
    for (const instrument of ['WE', 'DA']) floor.supervise('setSettlementPrice', { instrument, price }).accepted();
  };

  test('implies an entry only at leg prices that its limit allows', () => {
    spread.enter(alpha, 'B 2@0');
    weekend.enter(beta, 'S 2@30');
    expect(day.asks).toEqual([]);
    weekend.enter(beta, 'S 2@20');
    expect([aggress(gamma, day, 'S 2@20').trades.length, exposureOf(floor, alpha)]).toEqual([2, '960']);
  });

  test('is deleted when a trade in a leg makes it cost too much', () => {
    settle('10');
    spread.enter(alpha, 'B 4@0');
    weekend.enter(beta, 'S 1@30');
    expect([aggress(gamma, weekend, 'S 1@30').cancelReasons, exposureOf(floor, alpha)]).toEqual([['CASH_LIMIT'], '0']);
  });

  test('is deleted when a settlement price makes it cost too much', () => {
    settle('10');
    spread.enter(alpha, 'B 4@0');
    settle('30');
    expect(spread.bids).toEqual([]);
  });

  test('cannot be aggressed beyond a limit that has been lowered, and the aggressor learns no figure', () => {
    settle('10');
    spread.enter(alpha, 'B 4@0');
    limitGas(floor, alpha, '500');
    const { rejection } = floor.send(beta, 'aggressOrder', entryOf(spread, 'B 4@0'));
    expect(rejection).toMatchObject({ code: 'NO_LONGER_OPEN', message: 'The entry can no longer be executed.' });
  });
});

test('§ 24(1) deal volume is valued at the entries that it takes', () => {
  const { ttf } = openHub({ TTF: { maxOrderValue: '1000' } });
  ttf.enter(beta, 'S 1@30, S 1@31');
  expect([2, 1].map((size) => dealVolume(alpha, ttf, size).refusal)).toEqual(['ORDER_LIMIT_EXCEEDED § 24(1)', null]);
});

test('2013 § 23(1) a bid that rested on sales goes when they are settled', () => {
  const apr = openSpot('10:00', { release: 'R2013', marketModel: 'CONTINUOUS_LIMIT_ONLY', hours: null });
  limitGas(apr.floor, alpha, '1000');
  apr.trade(beta, 100, '80', alpha);
  apr.enter(alpha, 'B 10@70, B 100@79', GOOD_TILL_CANCELLED);
  expect([resumeAt(apr, '2026-03-03 00:00').cancelReasons, apr.bids]).toEqual([['CASH_LIMIT'], ['10 @ 70']]);
});

describe('0028a § 23(2) under a trade limit of 1000, an order without a limit', () => {
  function openGas(time = '10:00', terms = {}) {
    const apr = openSpot(time, { commodity: 'NATURAL_GAS', ...terms });
    limitGas(apr.floor, alpha, '1000');
    return apr;
  }

  test('takes what it can pay for, and is deleted before the rest', () => {
    const apr = openGas();
    apr.enter(beta, 'S 4@100, S 6@200');
    const reply = apr.enter(alpha, 'B 10');
    expect([reply.trades, reply.cancelReasons]).toEqual([['alpha buys 4 @ 100 from beta'], ['CASH_LIMIT']]);
  });

  test('is deleted where it rests, and the incoming order goes on', () => {
    const apr = openGas();
    apr.enter(alpha, 'B 10');
    apr.enter(gamma, 'B 10');
    const reply = apr.sell(beta, 10, '200');
    expect([reply.trades, reply.cancelReasons]).toEqual([['gamma buys 10 @ 200 from beta'], ['CASH_LIMIT']]);
  });

  test('is checked as a whole if it is fill-or-kill, and is not counted on by one that is', () => {
    const apr = openGas();
    const asks = apr.enter(beta, 'S 10@200');
    expect(apr.buy(alpha, 10, null, { ...MARKET, ...FILL_OR_KILL }).refusal).toBe('CASH_LIMIT_EXCEEDED 0028a § 23(2)');
    apr.cancel(asks);
    apr.enter(alpha, 'B 10');
    expect(apr.sell(beta, 10, '200', FILL_OR_KILL).refusal).toBe('INSUFFICIENT_LIQUIDITY 0028a § 25');
  });

  test('has no part in an auction whose price it cannot pay', () => {
    const apr = openGas('07:40');
    apr.enter(alpha, 'B 10');
    apr.enter(beta, 'S 2@90, S 10@200');
    apr.enter(gamma, 'B 2@90');
    const opening = resumeAt(apr, '08:00');
    expect([opening.trades, opening.cancelReasons]).toEqual([['gamma buys 2 @ 90 from beta'], ['CASH_LIMIT']]);
  });

  test("is not left with an auction's price as a limit that it cannot pay", () => {
    const apr = openGas('07:40');
    apr.buy(gamma, 1, null, MARKET).accepted();
    apr.buy(alpha, 10, null, { type: 'MARKET_TO_LIMIT' }).accepted();
    apr.enter(beta, 'S 1@200');
    expect([resumeAt(apr, '08:00').cancelReasons, apr.bids]).toEqual([['CASH_LIMIT'], []]);
  });

  test('does not take the surplus at a price that it cannot pay', () => {
    const apr = openGas('07:40', { marketBalancingSeconds: 60 });
    apr.enter(beta, 'S 11@200');
    apr.enter(gamma, 'B 1@200');
    apr.enter(alpha, 'B 10', valid('ACCEPT_SURPLUS'));
    const opening = resumeAt(apr, '08:00');
    expect([opening.trades, opening.cancelReasons]).toEqual([['gamma buys 1 @ 200 from beta'], ['CASH_LIMIT']]);
  });
});

describe.each(['R0028A', 'R2013'])(
  '0028a § 38(3) under %s, the execution that reaches the limit is the last',
  (release) => {
    let floor, apr;
    beforeEach(() => {
      ({ floor, apr } = openCurve({ product: { release, hours: PERIODS, marginPerContract: '100' } }));
      setCashLimit(floor, '100');
    });

    test('of orders that rest, and the sweep goes on behind them', () => {
      apr.enter(alpha, 'B 1@80, B 50@79');
      apr.enter(gamma, 'B 5@78');
      const sweep = apr.sell(beta, 51, '78');
      expect(sweep.trades).toEqual(['alpha buys 1 @ 80 from beta', 'gamma buys 5 @ 78 from beta']);
      expect(sweep.notices).toMatchObject([{ memberId: alpha, kind: 'DELETION' }]);
    });

    test('of the order that sweeps', () => {
      apr.enter(beta, 'S 1@80, S 50@81');
      const { trades, order } = apr.buy(alpha, 51, '81');
      expect([trades, order.cancelReason]).toEqual([['alpha buys 1 @ 80 from beta'], 'CASH_LIMIT']);
    });

    test('of a quote, whose other side does not come in', () => {
      apr.enter(beta, 'S 1@80');
      apr.quote(alpha, '1@80 5@90').accepted();
      expect([apr.asks, floor.rows('quotes')[0].status]).toEqual([[], 'ENDED']);
    });

    test('of a cascade of stops', () => {
      apr.enter(alpha, 'B 1 stop 80, B 50 stop 80');
      apr.enter(beta, 'S 100@80');
      expect(apr.buy(gamma, 1, '80').trades).toEqual(['gamma buys 1 @ 80 from beta', 'alpha buys 1 @ 80 from beta']);
    });

    test('in an auction, which leaves no crossed book', () => {
      floor.moveTo('2026-03-03 07:40');
      apr.enter(alpha, 'B 1@82, B 50@81');
      apr.enter(gamma, 'B 2@81');
      apr.enter(delta, 'B 3@79');
      apr.enter(beta, 'S 10@79');
      expect(resumeAt(apr, '08:00').trades).toEqual([
        'alpha buys 1 @ 81 from beta',
        'gamma buys 2 @ 81 from beta',
        'delta buys 3 @ 79 from beta',
      ]);
    });
  },
);

test("2013 § 35(2) the clearing member's maximum order quantity does not bind a combined order", () => {
  const { floor, apr, spread } = openCurve({ product: { release: 'R2013' } });
  const limit = { member: alpha, productGroup: 'ENERGY', tradingType: 'ORDER_BOOK', maxQuantity: 10 };
  floor.send(floor.riskOf(bank), 'setOrderLimit', limit).accepted();
  expect([apr, spread].map((market) => market.buy(alpha, 11, '2').refusal)).toEqual([
    'ORDER_LIMIT_EXCEEDED § 23(2)',
    null,
  ]);
});
