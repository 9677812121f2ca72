import { toPrice } from '../../../../src/exchange/values/price.ts';
import { alpha, beta, delta, gamma, HOURS, MARKET } from '../../../support/floor.js';
import { CORRIDORS, FILL_OR_KILL, halt, measure, openSpot, resumeAt, stageOf, valid } from '../../support/older.js';

const SURPLUS = valid('ACCEPT_SURPLUS');

function cross(spot, price, quantity = 5) {
  spot.enter(beta, `S ${quantity}@${price}`);
  return spot.enter(alpha, `B ${quantity}@${price}`);
}

test('0028a § 24, § 27(1), (4) the day has an opening, an intraday and a closing auction', () => {
  const spot = openSpot('07:00');
  const times = ['07:29', '07:30', '08:00', '12:00', '12:10', '17:50', '18:00', '18:30'];
  expect(times.map((time) => resumeAt(spot, time) && stageOf(spot)).join(', ')).toBe(
    'CLOSED, OPENING CALL, TRADING, INTRADAY CALL, TRADING, CLOSING CALL, POST_TRADING, CLOSED',
  );
});

test.each([
  ['07:30', '08:00'],
  ['12:00', '12:10'],
  ['17:50', '18:00'],
])('0028a § 26(1), (3) the call from %s shows price, volume and surplus, and trades them at %s', (call, end) => {
  const spot = openSpot(call);
  spot.enter(alpha, 'B 4@102, B 3@101');
  spot.enter(gamma, 'B 3@101');
  expect(spot.indicative).toBeNull();
  expect(spot.enter(beta, 'S 8@99').trades).toEqual([]);
  expect(spot.book.indicative).toEqual({ price: toPrice('101'), quantity: 8, surplus: 2 });
  expect(resumeAt(spot, end).trades).toEqual([
    'alpha buys 4 @ 101 from beta',
    'alpha buys 3 @ 101 from beta',
    'gamma buys 1 @ 101 from beta',
  ]);
});

test.each([
  ['B 5, S 3', '100', '3 @ 100'],
  ['B 5, S 3, B 1@90, S 1@110', '100', '4 @ 110'],
  ['B 3, S 3, B 1@90, S 1@110', '100', '3 @ 100'],
  ['B 5, S 3', null, null],
])('0028a § 26(3)(b) %s with the reference price %s gives %s', (orders, reference, indicative) => {
  const spot = openSpot('12:00', {}, reference);
  spot.enter(alpha, orders);
  expect(spot.indicative).toBe(indicative);
});

test('0028a § 27(4) trading closes with an auction even without a call, and every order ends with it', () => {
  const spot = openSpot('10:00', { hours: HOURS });
  const placed = [spot.enter(beta, 'S 5@100'), spot.enter(alpha, 'B 3@100', valid('CLOSING_AUCTION_ONLY'))];
  placed.push(spot.enter(gamma, 'B 1 stop 100'), spot.enter(gamma, 'B 1', SURPLUS));
  expect(resumeAt(spot, '18:00').trades).toEqual(['alpha buys 3 @ 100 from beta']);
  expect(placed.map((each) => spot.order(each).status)).toEqual(['EXPIRED', 'FILLED', 'EXPIRED', 'EXPIRED']);
  expect(spot.buy(alpha, 1, '100').refusal).toBe('WRONG_PHASE 0028a § 25(4)');
});

describe('0028a § 26(1) a market order interruption', () => {
  let spot, unserved;
  beforeEach(() => {
    spot = openSpot('12:00', { marketOrderInterruptionSeconds: 60 });
    spot.enter(beta, 'S 3@100');
    unserved = spot.enter(alpha, 'B 5');
    resumeAt(spot, '12:10');
  });

  test('extends the call once', () => {
    expect([spot.enter(beta, 'S 1@100').trades, stageOf(spot)]).toEqual([[], 'INTRADAY MARKET_ORDER_INTERRUPTION']);
    expect([resumeAt(spot, '12:11').trades.length, stageOf(spot)]).toEqual([2, 'TRADING']);
  });

  test.each([
    ['an entry', 2, () => spot.enter(beta, 'S 2@100')],
    ['a reduction', 1, () => spot.modify(unserved, { quantity: 3 })],
    ['a deletion', 0, () => spot.cancel(unserved)],
  ])('ends as soon as %s leaves no market order over', (_, trades, act) => {
    expect([act().trades.length, stageOf(spot)]).toEqual([trades, 'TRADING']);
  });
});

describe('with corridors of 5, 10 and 20 percent', () => {
  const openGuarded = (time, terms) => openSpot(time, { priceCorridors: CORRIDORS, ...terms });

  test.each([
    ['105', 'TRADING', 'TRADING'],
    ['95', 'TRADING', 'TRADING'],
    ['105.01', 'OPENING VOLATILITY_INTERRUPTION', 'TRADING'],
    ['90', 'OPENING VOLATILITY_INTERRUPTION', 'TRADING'],
    ['110.01', 'OPENING VOLATILITY_INTERRUPTION', 'OPENING AWAITING_RELEASE'],
    ['89.99', 'OPENING VOLATILITY_INTERRUPTION', 'OPENING AWAITING_RELEASE'],
  ])('0028a § 26(2) a call that ends at %s leads to %s, and then to %s', (price, first, second) => {
    const spot = openGuarded('07:30');
    cross(spot, price);
    expect(['08:00', '08:02'].map((time) => resumeAt(spot, time) && stageOf(spot))).toEqual([first, second]);
    expect(spot.instrument.lastPrice).toBe(second === 'TRADING' ? toPrice(price) : null);
  });

  test.each([
    ['120', false, null],
    ['120.01', false, 'PRICE_OUT_OF_RANGE 0028a § 26(2)'],
    ['120.01', true, null],
  ])('0028a § 26(2) a release at %s, in line with the market %s, is refused with %s', (price, isInLine, refusal) => {
    const spot = openGuarded('10:00');
    cross(spot, price);
    expect(measure(spot, 'releaseInterruption').refusal).toBe('WRONG_PHASE 0028a § 26(2)');
    resumeAt(spot, '11:00');
    expect(measure(spot, 'releaseInterruption', { inLineWithMarket: isInLine }).refusal).toBe(refusal);
    expect(spot.instrument.lastPrice).toBe(refusal ? null : toPrice(price));
  });

  test('0028a § 26(2) a closing auction can be released after hours, and has no price if it is not by midnight', () => {
    const [released, forgotten] = [openGuarded('17:50'), openGuarded('17:50')];
    const [, placed] = [released, forgotten].map((spot) => cross(spot, '115'));
    resumeAt(released, '19:00');
    expect(measure(released, 'releaseInterruption').trades).toEqual(['alpha buys 5 @ 115 from beta']);
    expect(resumeAt(forgotten, '2026-03-03 00:00').trades).toEqual([]);
    expect([stageOf(released), stageOf(forgotten), forgotten.order(placed).status]).toEqual([
      'CLOSED',
      'CLOSED',
      'EXPIRED',
    ]);
  });

  test.each([
    ['the intraday call', (spot) => resumeAt(spot, '12:14'), 'INTRADAY AWAITING_RELEASE'],
    ['a halt', (spot) => halt(spot)() && resumeAt(spot, '11:59'), 'REOPENING AWAITING_RELEASE'],
  ])('0028a § 26(2) %s is no way round the release', (_, act, stage) => {
    const spot = openGuarded('10:00');
    cross(spot, '115');
    resumeAt(spot, '11:00');
    expect([act(spot).trades, stageOf(spot)]).toEqual([[], stage]);
  });

  test('0028a § 27(3) executions inside the moving corridor stand, and the first outside it calls an auction', () => {
    const spot = openGuarded('10:00');
    spot.enter(beta, 'S 1@100, S 1@103');
    spot.enter(delta, 'S 1@108');
    spot.enter(gamma, 'S 9@90', valid('AUCTION_ONLY'));
    expect(spot.enter(alpha, 'B 3@108').trades).toHaveLength(3);
    spot.enter(beta, 'B 1@104, B 1@98');
    expect(spot.enter(alpha, 'S 2').trades).toEqual(['beta buys 1 @ 104 from alpha']);
    expect([stageOf(spot), spot.indicative]).toEqual(['VOLATILITY VOLATILITY_INTERRUPTION', '1 @ 98']);
    expect([resumeAt(spot, '10:02').trades, stageOf(spot)]).toEqual([['beta buys 1 @ 98 from alpha'], 'TRADING']);
  });

  test('0028a § 27(3) a fill-or-kill order that would need an interruption is refused', () => {
    const spot = openGuarded('10:00');
    spot.enter(beta, 'S 1@104, S 1@109, S 1@115');
    expect(spot.buy(alpha, 3, '115', FILL_OR_KILL).refusal).toBe('PRICE_OUT_OF_RANGE 0028a § 27(3)');
    expect([spot.enter(alpha, 'B 2', FILL_OR_KILL).trades.length, stageOf(spot)]).toEqual([2, 'TRADING']);
  });

  test('0028a § 25(5), § 27(3) stops that waited through market balancing enter the next interruption once each', () => {
    const spot = openGuarded('12:00', { marketBalancingSeconds: 60 });
    for (const user of [gamma, delta]) spot.buy(user, 2, '108', { type: 'STOP_LIMIT', stopPrice: '100' }).accepted();
    spot.enter(beta, 'S 1@100, S 9@108');
    spot.enter(alpha, 'B 2@100');
    spot.floor.moveTo('12:11');
    expect([stageOf(spot), spot.book.bids.levels[0].quantity]).toEqual(['VOLATILITY VOLATILITY_INTERRUPTION', 4]);
    expect(spot.floor.moveTo('12:13').trades).toEqual(['gamma buys 2 @ 108 from beta', 'delta buys 2 @ 108 from beta']);
  });

  test('0028a § 28 the static corridor follows auctions and the last price of the day before, not trades', () => {
    const spot = openGuarded('07:30');
    cross(spot, '102');
    resumeAt(spot, '08:00');
    for (const price of ['106', '110', '116']) cross(spot, price);
    resumeAt(spot, '08:02');
    expect([spot.instrument.secondReferencePrice, stageOf(spot)]).toEqual([
      toPrice('102'),
      'VOLATILITY AWAITING_RELEASE',
    ]);
    measure(spot, 'releaseInterruption').accepted();
    cross(spot, '118');
    expect(spot.instrument.secondReferencePrice).toBe(toPrice('116'));
    resumeAt(spot, '2026-03-03 07:30');
    expect(spot.instrument.secondReferencePrice).toBe(toPrice('118'));
  });

  test('0028a § 28 before the first trade, both reference prices follow the settlement price', () => {
    const spot = openGuarded('10:00');
    resumeAt(spot, '2026-03-03 10:00');
    spot.floor.supervise('setSettlementPrice', { instrument: spot.id, price: '200' }).accepted();
    cross(spot, '215');
    expect(resumeAt(spot, '10:02').trades).toEqual(['alpha buys 5 @ 215 from beta']);
  });

  test("0028a § 28 supervision's reference price holds until the next trade", () => {
    const spot = openGuarded('10:00');
    measure(spot, 'setReferencePrice', { price: '150' }).accepted();
    expect(cross(spot, '155').trades).toHaveLength(1);
    expect(spot.trade(alpha, 1, null, beta, { buy: MARKET, sell: MARKET }).trades).toEqual([
      'alpha buys 1 @ 155 from beta',
    ]);
  });
});

describe('0028a § 26(4) market balancing', () => {
  let spot;
  beforeEach(() => {
    spot = openSpot('12:00', { marketBalancingSeconds: 60 });
    spot.enter(alpha, 'B 9@101, B 9@100');
    spot.enter(beta, 'S 4@101');
  });

  test("gives the surplus, and no more, at the auction's price to orders that accept it", () => {
    spot.enter(gamma, 'S 1@99, S 1@102, B 1', SURPLUS);
    expect(resumeAt(spot, '12:10').trades).toEqual(['alpha buys 4 @ 101 from beta', 'alpha buys 1 @ 101 from gamma']);
    expect(spot.sell(delta, 1, '101').refusal).toBe('WRONG_PHASE 0028a § 26(4)');
    expect(spot.enter(delta, 'S 9', SURPLUS).trades).toEqual(['alpha buys 4 @ 101 from delta']);
    expect([resumeAt(spot, '12:11').trades, stageOf(spot), spot.bids]).toEqual([[], 'TRADING', ['9 @ 100']]);
  });

  test('is left out where there is no surplus', () => {
    spot.enter(beta, 'S 5@101');
    expect([resumeAt(spot, '12:10').trades.length, stageOf(spot)]).toEqual([2, 'TRADING']);
  });
});

describe('0028a § 28 when the last trade is cancelled', () => {
  function cancelAuctionTrade(between = () => undefined) {
    const spot = openSpot('07:30');
    cross(spot, '103');
    const { firstTrade } = resumeAt(spot, '08:00');
    between(spot);
    spot.floor.supervise('cancelTrade', { trade: String(firstTrade.id), reason: 'A mistrade.' }).accepted();
    const { definedReferencePrice, secondReferencePrice, lastPrice } = spot.floor.store.row('instruments', spot.id);
    return [lastPrice, definedReferencePrice, secondReferencePrice];
  }

  test('its price is no reference any longer', () => expect(cancelAuctionTrade()).toEqual([null, null, null]));

  test('a reference price that supervision has defined since stays', () => {
    const define = (spot) => measure(spot, 'setReferencePrice', { price: '101' }).accepted();
    expect(cancelAuctionTrade(define)).toEqual([null, toPrice('101'), toPrice('101')]);
  });
});
