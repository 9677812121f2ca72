import { alpha, beta, delta, gamma, openCurve } from '../../support/floor.js';
import { alertsOf, openUsualMarket, raised, wait } from '../support/watching.js';

let market;
let floor;
beforeEach(() => ({ market, floor } = openUsualMarket()));

const announce = (user, quantity, instrument = 'APR') => floor.send(user, 'announceCross', { instrument, quantity });
const forClient = (client) => ({ account: 'A1', client });

describe('0028a § 16', () => {
  test('(2) a trade of a member with itself raises an alert that explains itself and links its evidence', () => {
    const { order, firstTrade } = market.trade(alpha, 5, '80', alpha);
    expect(alertsOf(floor)).toMatchObject([
      {
        kind: 'CROSS_TRADE',
        instrumentId: 'APR',
        memberIds: [alpha],
        explanation:
          'alpha traded 5 at 80 with itself, for its own account on both sides, and no cross request covers it.',
        orderIds: [order.id, order.id - 1],
        tradeIds: [firstTrade.id],
      },
    ]);
  });

  test.each([
    ['one client on both sides', forClient('mill'), forClient('mill'), ['CROSS_TRADE alpha']],
    ['two own accounts', { account: 'P2' }, {}, ['CROSS_TRADE alpha']],
    ['two clients', forClient('mill'), forClient('mine'), []],
    ['a client and the member', forClient('mill'), {}, []],
  ])('(2) with %s', (_, buy, sell, expected) => {
    market.trade(alpha, 5, '80', alpha, { buy, sell });
    expect(raised(floor)).toEqual(expected);
  });

  test('(2), (5) a quote is exempt, until its owner uses it to trade with itself in size', () => {
    market.quote(alpha, '50@79.95 50@80').accepted();
    market.enter(alpha, 'B 5@80');
    expect(raised(floor)).toEqual([]);
    market.enter(alpha, 'B 35@80');
    expect(raised(floor)).toEqual(['WASH_TRADE alpha']);
  });

  test.each([
    ['gas', []],
    ['power', ['CROSS_TRADE alpha']],
    [null, ['CROSS_TRADE alpha']],
  ])('(3) the power desk trades with a user whose desk is %s', (desk, expected) => {
    const colleague = floor.addUser('colleague', 'TRADER', alpha);
    floor.supervise('assignDesk', { user: alpha, desk: 'power' }).accepted();
    for (const each of ['oil', desk]) floor.supervise('assignDesk', { user: colleague, desk: each }).accepted();
    market.trade(alpha, 5, '80', colleague);
    expect(raised(floor)).toEqual(expected);
  });

  test.each([
    [5, 5, 0],
    [5, 65, 0],
    [4.999, 10, 1],
    [10, 65.001, 1],
  ])('(4) orders %d and %d seconds after a cross request raise %d alerts', (first, second, count) => {
    const { announcedAt } = announce(alpha, 5).accepted().crossRequest;
    floor.moveTo(announcedAt + Math.round(first * 1000));
    market.enter(alpha, 'S 5@80');
    floor.moveTo(announcedAt + Math.round(second * 1000));
    market.enter(alpha, 'B 5@80');
    expect(raised(floor)).toHaveLength(count);
  });

  test('(4) a cross request covers its quantity once', () => {
    announce(alpha, 5).accepted();
    wait(floor, 10);
    for (const quantity of [3, 2]) market.trade(alpha, quantity, '80', alpha);
    expect(raised(floor)).toEqual([]);
    market.trade(alpha, 1, '80', alpha);
    expect(raised(floor)).toEqual(['CROSS_TRADE alpha']);
  });

  test('(4) a cross request covers no order below the minimum size', () => {
    const thresholds = [{ name: 'CROSS_REQUEST_MINIMUM_COUNT', value: 6 }];
    floor.supervise('setThresholds', { product: 'POWER', thresholds }).accepted();
    announce(alpha, 5).accepted();
    wait(floor, 10);
    market.trade(alpha, 5, '80', alpha);
    expect(raised(floor)).toEqual(['CROSS_TRADE alpha']);
  });

  test('(4) a cross request in a combination covers each leg', () => {
    const curve = openCurve();
    floor = curve.floor;
    announce(alpha, 5, 'APR/MAY').accepted();
    wait(floor, 10);
    expect(curve.spread.trade(alpha, 5, '2', alpha).trades).toHaveLength(2);
    expect(raised(floor)).toEqual([]);
  });

  test('(4) a cross request needs the trading phase, an instrument and a quantity', () => {
    expect([announce(alpha, 0), announce(alpha, 5, 'NONE')].map(({ rejection }) => rejection.code)).toEqual([
      'INVALID_QUANTITY',
      'NOT_FOUND',
    ]);
    floor.moveTo('18:10');
    expect(announce(alpha, 5).refusal).toBe('WRONG_PHASE 0028a § 16(4)');
  });

  test('(1) two large orders that mirror each other within seconds are pre-arranged', () => {
    market.enter(beta, 'S 60@80');
    wait(floor, 2);
    market.enter(alpha, 'B 60@80');
    expect(alertsOf(floor).map(({ explanation }) => explanation)).toEqual([
      'alpha and beta entered opposite orders for 60 at 80 within 2 s and without a cross request; that is 6 times the usual order of 10.',
    ]);
  });

  test('(1) but not small ones in a quantity in which others match all the time', () => {
    for (let count = 0; count < 10; count++) market.trade(gamma, 7, '80', delta);
    for (let count = 0; count < 3; count++) market.trade(alpha, 7, '80', beta);
    expect(raised(floor)).toEqual(['PRE_ARRANGED_TRADE delta gamma']);
  });

  test('(1) small ones are, from the third time on', () => {
    for (const expected of [[], [], ['PRE_ARRANGED_TRADE alpha beta']]) {
      wait(floor, 30);
      market.trade(alpha, 7, '80', beta);
      expect(raised(floor)).toEqual(expected);
    }
  });

  test('(1) whatever the quantity of each', () => {
    for (const quantity of [3, 4, 7]) market.trade(alpha, quantity, '80', beta);
    expect(raised(floor)).toEqual(['PRE_ARRANGED_TRADE alpha beta']);
  });

  test('(1) but each direction is counted apart', () => {
    for (const [buyer, seller] of [
      [alpha, beta],
      [beta, alpha],
      [alpha, beta],
      [beta, alpha],
    ])
      market.trade(buyer, 7, '80', seller);
    expect(raised(floor)).toEqual([]);
  });

  test('(1) but not a large order that is taken after it has stood for all to see', () => {
    market.enter(beta, 'S 60@80');
    wait(floor, 30);
    market.enter(alpha, 'B 60@80');
    expect(raised(floor)).toEqual([]);
  });

  test.each([
    [alpha, []],
    [beta, ['PRE_ARRANGED_TRADE alpha beta']],
  ])("(4) only the buyer's request covers a pre-arranged trade: one by %s", (user, expected) => {
    announce(user, 60).accepted();
    wait(floor, 10);
    market.trade(alpha, 60, '80', beta);
    expect(raised(floor)).toEqual(expected);
  });
});

describe('wash trades', () => {
  function pass(buyer, quantity, seller) {
    market.enter(seller, `S ${quantity}@80`);
    wait(floor, 20);
    market.enter(buyer, `B ${quantity}@80`);
  }

  test('two members pass a quantity to and fro', () => {
    pass(alpha, 50, beta);
    pass(beta, 45, alpha);
    expect(alertsOf(floor)).toMatchObject([{ kind: 'WASH_TRADE', memberIds: [alpha, beta], tradeIds: [1, 2] }]);
  });

  test('but a member may sell on to a third what it has bought, or buy from a quote and sell back to it', () => {
    pass(alpha, 50, beta);
    pass(gamma, 50, alpha);
    floor.admit('maker');
    market.quote('maker', '50@79.95 50@80.05').accepted();
    market.enter(alpha, 'B 50@80.05, S 50@79.95');
    expect(raised(floor)).toEqual([]);
  });

  test("nor is it one to take a member's offers, and later its bids at a loss", () => {
    market.enter(alpha, 'B 50@81, S 50@79');
    expect(raised(floor)).toEqual([]);
  });

  test('members trade with each other while they are affiliated', () => {
    pass(alpha, 1, beta);
    for (const member of [alpha, beta]) floor.supervise('setAffiliation', { member, group: 'holding' }).accepted();
    pass(alpha, 2, beta);
    floor.supervise('setAffiliation', { member: beta }).accepted();
    pass(alpha, 3, beta);
    expect(alertsOf(floor)).toMatchObject([{ kind: 'WASH_TRADE', memberIds: [alpha, beta], tradeIds: [2] }]);
  });

  test('a member meets itself in the opening auction', () => {
    floor.moveTo('2026-03-03 07:45');
    market.enter(alpha, 'B 5@80, S 5@80');
    floor.moveTo('08:00');
    expect(raised(floor)).toEqual(['WASH_TRADE alpha']);
  });
});

describe('an episode', () => {
  test('is one alert for as long as its findings follow closely', () => {
    for (const pause of [0, 60, 60, 61]) {
      wait(floor, pause);
      market.trade(alpha, 1, '80', alpha);
    }
    expect(alertsOf(floor)).toMatchObject([
      { findings: 3, tradeIds: [1, 2, 3] },
      { findings: 1, tradeIds: [4] },
    ]);
  });

  test('goes on after a pause, if a finding rests on a trade that it has already', () => {
    for (const [buyer, seller] of [
      [alpha, beta],
      [beta, alpha],
      [alpha, beta],
      [beta, alpha],
    ]) {
      market.trade(buyer, 50, '80', seller);
      wait(floor, 70);
    }
    expect(alertsOf(floor)).toMatchObject([{ kind: 'WASH_TRADE', findings: 2, tradeIds: [1, 2, 3, 4] }]);
  });

  test('is not found again when its trade is cancelled', () => {
    market.trade(alpha, 5, '80', alpha);
    wait(floor, 120);
    floor.supervise('cancelTrade', { trade: '1', reason: 'A fault.' }).accepted();
    expect(alertsOf(floor)).toMatchObject([{ findings: 1 }]);
  });
});

test.each([
  [5, []],
  [3, ['CROSS_TRADE alpha']],
])('2013 § 8(4) after a request for 5, a cross of %d raises %j', (quantity, expected) => {
  ({ market, floor } = openUsualMarket({ product: { release: 'R2013' } }));
  announce(alpha, 5).accepted();
  wait(floor, 10);
  market.trade(alpha, quantity, '80', alpha);
  expect(raised(floor)).toEqual(expected);
});
