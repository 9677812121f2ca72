import { alpha, beta, gamma, GOOD_TILL_CANCELLED, operator } from '../../support/floor.js';
import { idOf, REASON, refusalsOf } from '../support/desk.js';
import {
  aggress,
  basket,
  dealVolume,
  exposureOf,
  GAS_SPOT,
  limitGas,
  openHub,
  peak,
  PRICE_VOLUME,
} from '../support/gas.js';

// A contract delivers 24 MWh, so one at 10 is worth 240.

const EXCEEDED = 'CASH_LIMIT_EXCEEDED § 32(2)';

function trade(market, buyer, quantity, price, seller) {
  market.enter(seller, `S ${quantity}@${price}`);
  return aggress(buyer, market, `S ${quantity}@${price}`).firstTrade;
}

describe('§ 32(1) the exposure', () => {
  test.each([
    ['B 2@10', undefined, '480'],
    ['S 2@10', undefined, '0'],
    ['B 2@-10', undefined, '0'],
    ['S 2@-10', undefined, '480'],
    ['B 5@10', peak(2), '1200'],
    ['B 5@10', peak(2, '5'), '840'],
    ['S 5@10', peak(2, '-5'), '360'],
  ])('of the open order %s with %j is %s', (order, terms, exposure) => {
    const { floor, ttf } = openHub();
    ttf.enter(alpha, order, terms);
    expect(exposureOf(floor, alpha)).toBe(exposure);
  });

  test('has purchases less sales in all areas, but never less than nothing, beside the open orders', () => {
    const { floor, ttf, the } = openHub({ TTF: {}, THE: {} });
    trade(ttf, alpha, 5, '10', beta);
    trade(the, beta, 2, '10', alpha);
    ttf.enter(beta, 'B 1@10');
    expect([exposureOf(floor, alpha), exposureOf(floor, beta)]).toEqual(['720', '240']);
  });

  test.each([
    ['2026-03-02', '2026-03-02', '2026-03-03'],
    ['2026-03-06', '2026-03-08', '2026-03-09'],
    ['2026-04-02', '2026-04-06', '2026-04-07'],
    ['2026-05-03', '2026-05-03', '2026-05-04'],
  ])('keeps a purchase of %s through %s, and only the open orders on %s', (day, lastDay, settlementDay) => {
    const { floor, ttf } = openHub(undefined, { start: `${day} 10:00` });
    trade(ttf, alpha, 5, '10', beta);
    ttf.enter(alpha, 'B 1@10', GOOD_TILL_CANCELLED);
    floor.restart();
    const exposureAt = (time) => floor.moveTo(time) && exposureOf(floor, alpha);
    expect([`${lastDay} 23:59`, `${settlementDay} 00:00`].map(exposureAt)).toEqual(['1440', '240']);
  });

  test('loses a cancelled trade, unless that belongs to an earlier settlement day', () => {
    const { floor, ttf } = openHub();
    const earlier = trade(ttf, alpha, 1, '10', beta);
    floor.moveTo('2026-03-03 10:00');
    const [, later] = [4, 2].map((quantity) => trade(ttf, alpha, quantity, '10', beta));
    for (const each of [earlier, later])
      floor.supervise('cancelTrade', { trade: idOf(each), reason: REASON }).accepted();
    expect(exposureOf(floor, alpha)).toBe('960');
  });
});

describe('§ 32(2)', () => {
  test('an order may reach the limit but not pass it, and the lowest limit binds', () => {
    const { floor, ttf } = openHub();
    limitGas(floor, alpha, '5000');
    limitGas(floor, alpha, '1200', operator);
    const placed = ttf.enter(alpha, 'B 5@10');
    expect(
      refusalsOf(
        ttf.buy(alpha, 1, '0.005'),
        ttf.modify(placed, { price: '10.005' }),
        ttf.modify(placed, { quantity: 6 }),
        ttf.sell(alpha, 50, '11', peak(1, '-1')),
      ),
    ).toEqual(Array(4).fill(EXCEEDED));
    ttf.modify(placed, { quantity: 10, price: '5' }).accepted();
  });

  test('over a lowered limit, orders that cost nothing and reductions still pass', () => {
    const { floor, ttf } = openHub();
    const placed = ttf.enter(alpha, 'B 50@10', peak(10, '1'));
    aggress(beta, ttf, 'B 10@10', 9).accepted();
    limitGas(floor, alpha, '0');
    ttf.enter(alpha, 'S 5@11, B 5@0');
    ttf.modify(placed, { quantity: 49 }).accepted();
    expect(exposureOf(floor, alpha)).toBe(String((10 * 10 + 39 * 1) * 24));
  });

  test('every way of aggressing is checked at the prices that it would pay, and a basket as a whole', () => {
    const { floor, ttf, the } = openHub({ TTF: {}, THE: {} });
    limitGas(floor, beta, '1200');
    ttf.enter(alpha, 'S 4@10, S 9@11');
    the.enter(alpha, 'S 2@10, B 6@-10');
    expect(
      refusalsOf(
        aggress(beta, ttf, 'S 9@11', 5),
        aggress(beta, the, 'B 6@-10'),
        dealVolume(beta, ttf, 5),
        basket(floor, beta, 'TTF B 4@10, THE B 2@10'),
      ),
    ).toEqual(Array(4).fill(EXCEEDED));
    ttf.buy(beta, 4, '99', PRICE_VOLUME).accepted();
  });

  test('an implied combined order costs what its legs do, which may differ in volume', () => {
    const { floor, ttf } = openHub();
    floor.list('WEEKEND', 'TTF', { contractVolume: '48' }).enter(alpha, 'S 1@10');
    ttf.enter(gamma, 'B 1@10');
    const spread = floor.combine({ WEEKEND: 1, TTF: -1 });
    limitGas(floor, beta, '239');
    expect(aggress(beta, spread, 'S 1@0').refusal).toBe(EXCEEDED);
    limitGas(floor, beta, '240');
    aggress(beta, spread, 'S 1@0').accepted();
    expect(exposureOf(floor, beta)).toBe('240');
  });

  test('a cross-border purchase costs the fee too', () => {
    const { floor, fi, lv } = openHub({ FI: {}, LV: {} });
    floor.supervise('setTransportCapacity', { from: 'FI', to: 'LV', capacity: 1, fee: '1' }).accepted();
    fi.enter(alpha, 'S 1@10');
    limitGas(floor, beta, '263');
    expect(aggress(beta, lv, 'S 1@11').refusal).toBe(EXCEEDED);
  });

  function takeUp(floor, limit) {
    const fill = floor.rows('fills').find(({ side }) => side === 'BUY');
    const { giveUp } = floor.send(alpha, 'giveUpTrade', { fill: idOf(fill), to: gamma }).accepted();
    limitGas(floor, gamma, limit);
    return floor.send(gamma, 'acceptGiveUp', { giveUp: idOf(giveUp), account: 'P1' });
  }

  test.each([
    ['239', EXCEEDED, ['240', '0']],
    ['240', null, ['0', '240']],
  ])('a take-up of 240 under a limit of %s gets %s', (limit, refusal, exposures) => {
    const { floor, ttf } = openHub();
    trade(ttf, alpha, 1, '10', beta);
    expect(takeUp(floor, limit).refusal).toBe(refusal);
    expect([alpha, gamma].map((member) => exposureOf(floor, member))).toEqual(exposures);
  });

  test('the take-up of a within-day trade is checked with the volume that it was made with', () => {
    const { floor } = openHub({});
    floor.define('TTF', { ...GAS_SPOT, listings: [{ tenor: 'WITHIN_DAY', count: 1 }] });
    trade(floor.market('TTF:WD-2026-03-02'), alpha, 1, '10', beta);
    floor.moveTo('11:00');
    expect(takeUp(floor, '159').refusal).toBe(EXCEEDED);
  });
});

describe('§ 32(1) the clearing house', () => {
  function openWithHouse() {
    const hub = openHub();
    hub.floor.admit('house', { roles: ['CLEARING_HOUSE'], clearingMember: null });
    hub.floor.supervise('amendMember', { member: alpha, clearingHouse: 'house' }).accepted();
    return { ...hub, house: hub.floor.riskOf('house') };
  }

  test('holds a limit that the clearing member cannot raise, for as long as it is the house', () => {
    const { floor, ttf, house } = openWithHouse();
    limitGas(floor, alpha, '240', house);
    limitGas(floor, alpha, '9000');
    floor.restart();
    expect([2, 1].map((size) => ttf.buy(alpha, size, '10').refusal)).toEqual([EXCEEDED, null]);
    floor.supervise('amendMember', { member: alpha, clearingHouse: null }).accepted();
    expect(ttf.buy(alpha, 2, '10').refusal).toBeNull();
  });

  test('sets no other limit, and none for a member of another house', () => {
    const { floor, house } = openWithHouse();
    const set = (member, scope) => floor.send(house, 'setCashLimit', { member, scope, amount: '1' }).refusal;
    expect([set(alpha, 'DERIVATIVES'), set(beta, 'GAS_SPOT')]).toEqual([
      'NOT_PERMITTED § 32(1)',
      'NOT_PERMITTED § 23(3)',
    ]);
  });
});

test('§ 32(2) a combined order whose legs have no price counts at its own', () => {
  const { floor } = openHub({ TTF: {}, THE: {} });
  const spread = floor.combine({ TTF: 1, THE: -1 });
  limitGas(floor, alpha, '480');
  expect(spread.buy(alpha, 11, '2').refusal).toBe('CASH_LIMIT_EXCEEDED § 32(2)');
  spread.buy(alpha, 10, '2').accepted();
  expect(spread.sell(alpha, 1, '3').refusal).toBeNull();
  expect(spread.buy(alpha, 1, '1').refusal).toBe('CASH_LIMIT_EXCEEDED § 32(2)');
});
