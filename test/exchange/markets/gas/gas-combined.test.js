import { alpha, at, beta, delta, gamma, GOOD_TILL_CANCELLED, goodTill } from '../../../support/floor.js';
import { idOf, REASON, refusalsOf } from '../../support/desk.js';
import { aggress, ALL_OR_NONE, dealVolume, entryOf, GAS_SPOT, openHub, peak, PRICE_VOLUME } from '../../support/gas.js';

const listing = (floor, ratios) =>
  floor.supervise('listCombination', {
    id: 'SPREAD',
    legs: Object.entries(ratios).map(([instrument, ratio]) => ({ instrument, ratio })),
  });

function openSpread(areas) {
  const hub = openHub({ THE: {}, TTF: {}, ...areas });
  return { ...hub, spread: hub.floor.combine({ THE: 1, TTF: -1 }) };
}

describe('combined orders:', () => {
  test('§ 31(1), § 33(2) they have a book of their own, and trade both legs at a difference that may be negative', () => {
    const { ttf, the, spread } = openSpread();
    the.enter(delta, 'S 1@30');
    aggress(gamma, the, 'S 1@30').accepted();
    spread.enter(alpha, 'S 10@-0.5');
    expect([the.asks, ttf.bids, spread.buy(beta, 1, '-0.5').refusal]).toEqual([[], [], 'WOULD_CROSS § 30(1)']);
    expect(aggress(beta, spread, 'S 10@-0.5', 4).legs).toEqual([
      'THE: beta buys 4 @ 30 from alpha',
      'TTF: alpha buys 4 @ 30.5 from beta',
    ]);
  });

  test('§ 31(1), (4) supervision determines them: as many of one gas spot contract as of another', () => {
    const { floor } = openHub({ THE: {}, TTF: {}, PEG: {} });
    floor.list('APR', floor.define('POWER'), { settlementPrice: '80' });
    const wrong = [
      { THE: 2, TTF: -1 },
      { THE: 1, TTF: -1, PEG: -1 },
      { THE: 1, APR: -1 },
    ];
    expect(wrong.map((ratios) => listing(floor, ratios).refusal)).toEqual([
      'INVALID_INPUT § 31(1)',
      'INVALID_INPUT § 31(1)',
      'INVALID_INPUT',
    ]);
  });

  test('§ 30(3) they end with the calendar day, whatever their validity', () => {
    const { floor, spread } = openSpread();
    for (const terms of [GOOD_TILL_CANCELLED, goodTill('2026-03-09')]) spread.enter(alpha, 'B 1@1', terms);
    floor.moveTo(at('2026-03-03 00:00') - 1);
    floor.restart();
    expect(spread.bids).toHaveLength(2);
    floor.moveTo('2026-03-03 00:00');
    expect(spread.bids).toEqual([]);
  });

  test.each([
    ['B', 'ttf', 'B 6@30', 'the', 'B 6@31', 'THE: alpha buys 4 @ 31 from beta', 'TTF: gamma buys 4 @ 30 from alpha'],
    ['B', 'the', 'S 6@31', 'ttf', 'S 6@30', 'THE: alpha buys 4 @ 31 from gamma', 'TTF: beta buys 4 @ 30 from alpha'],
    ['S', 'ttf', 'S 6@30', 'the', 'S 6@31', 'THE: beta buys 4 @ 31 from alpha', 'TTF: alpha buys 4 @ 30 from gamma'],
    ['S', 'the', 'B 6@31', 'ttf', 'B 6@30', 'THE: gamma buys 4 @ 31 from alpha', 'TTF: alpha buys 4 @ 30 from beta'],
  ])('§ 31(2) %s 10@1 and, in %s, %s imply in %s %s', (side, leg, order, otherLeg, implied, ...legs) => {
    const hub = openSpread();
    const combined = hub.spread.enter(alpha, `${side} 10@1`);
    hub[leg].enter(gamma, order);
    expect(aggress(beta, hub[otherLeg], implied, 4).legs.sort()).toEqual(legs);
    expect(hub.spread.order(combined).filledQuantity).toBe(4);
  });

  test('§ 33(2) the best orders of both legs imply a combined order, whose trades are cancelled together', () => {
    const { floor, ttf, the, spread } = openSpread();
    the.enter(alpha, 'S 10@31, S 9@32');
    ttf.enter(gamma, 'B 6@30');
    expect(spread.asks).toEqual(['6 @ 1']);
    const reply = aggress(beta, spread, 'S 6@1');
    expect(reply.legs).toEqual(['THE: beta buys 6 @ 31 from alpha', 'TTF: gamma buys 6 @ 30 from beta']);
    floor.supervise('cancelTrade', { trade: idOf(reply.firstTrade), reason: REASON }).accepted();
    expect(floor.rows('trades').map(({ status }) => status)).toEqual(['CANCELLED', 'CANCELLED']);
  });

  test('§ 31(2) an implied entry is no order: nothing crosses it, and only aggressing takes it', () => {
    const { ttf, the, spread } = openSpread();
    spread.enter(alpha, 'S 10@1');
    ttf.enter(gamma, 'S 6@30');
    expect(refusalsOf(the.buy(beta, 1, '31', PRICE_VOLUME), dealVolume(beta, the, 1))).toEqual(
      Array(2).fill('INSUFFICIENT_LIQUIDITY § 30(4)'),
    );
    expect([the.buy(beta, 1, '32').trades, the.asks]).toEqual([[], ['6 @ 31']]);
  });

  test('§ 31(2) it is gone once an order behind it is, or while a book behind it does not trade', () => {
    const { floor, ttf, the, spread } = openSpread({ TTF: { dailyPreTrading: { from: '11:00', until: '12:00' } } });
    spread.enter(alpha, 'S 10@1');
    const placed = ttf.enter(gamma, 'S 6@30');
    const seen = entryOf(the, 'S 6@31');
    const attemptAt = (time) => floor.moveTo(time) && floor.send(beta, 'aggressOrder', { ...seen, quantity: 1 });
    expect(refusalsOf(attemptAt('11:00'), attemptAt('12:00'))).toEqual(['NO_LONGER_OPEN § 34(1)', null]);
    ttf.cancel(placed).accepted();
    expect(attemptAt('12:00').refusal).toBe('NO_LONGER_OPEN § 34(1)');
  });

  test('§ 31(2) it shows no hidden volume, and splits no all-or-none order', () => {
    const { ttf, the, spread } = openSpread();
    spread.enter(alpha, 'S 50@1', peak(5));
    const placed = ttf.enter(gamma, 'S 6@30', ALL_OR_NONE);
    expect(the.asks).toEqual([]);
    ttf.modify(placed, { quantity: 5 }).accepted();
    expect(aggress(beta, the, 'S 5@31', 4).refusal).toBe('INVALID_QUANTITY § 34(1)');
    aggress(beta, the, 'S 5@31').accepted();
    ttf.enter(gamma, 'S 9@30');
    expect(the.asks).toEqual(['5 @ 31']);
  });

  test('§ 34(1) none is implied if an order behind it would not get its own price', () => {
    const { ttf, the, spread } = openSpread({ TTF: { negativePrices: false } });
    const placed = spread.enter(alpha, 'B 1@5');
    the.enter(gamma, 'S 1@3');
    expect(ttf.asks).toEqual([]);
    spread.modify(placed, { price: '3' }).accepted();
    expect(ttf.asks).toEqual(['1 @ 0']);
  });

  test('§ 31(2) none is implied if the orders behind it may not trade with each other', () => {
    const { ttf, the, spread } = openSpread();
    spread.enter(alpha, 'S 10@1', { selfMatchPrevention: 'CANCEL_BOTH' });
    ttf.enter(alpha, 'S 6@30');
    expect(the.asks).toEqual([]);
  });
});

describe('§ 31(3)', () => {
  function openBorder(terms, product) {
    const hub = openHub({ FI: { marketArea: 'FI', ...product }, LV: { marketArea: 'LV', ...product }, LT: {} });
    const offer = (changes) =>
      hub.floor.supervise('setTransportCapacity', { from: 'FI', to: 'LV', capacity: 6, fee: '0.4321', ...changes });
    offer(terms).accepted();
    return { ...hub, offer };
  }

  test('S 10@30 in Finland, with capacity 6 and the fee 0.4321, shows as S 6@30.433 and uses the capacity up', () => {
    const { floor, fi, lv } = openBorder();
    fi.enter(alpha, 'S 10@30');
    expect(aggress(beta, lv, 'S 6@30.433').legs).toEqual([
      'FI: null buys 6 @ 30 from alpha',
      'LV: beta buys 6 @ 30.433 from null',
    ]);
    expect([fi.asks, lv.asks, floor.rows('transportCapacities')[0].capacity]).toEqual([['4 @ 30'], [], 0]);
    expect(floor.rows('transportAllocations')).toEqual([
      { id: 1, purchaseId: 2, fromId: 'FI', toId: 'LV', quantity: 6, fee: 433_000, at: floor.now },
    ]);
  });

  test('a bid shows where its gas could come from, less the fee, and shares the capacity with the asks', () => {
    const { floor, fi, lv } = openBorder();
    fi.enter(gamma, 'S 10@32');
    lv.enter(alpha, 'B 4@30');
    expect(aggress(beta, fi, 'B 4@29.567').legs).toEqual([
      'LV: alpha buys 4 @ 30 from null',
      'FI: null buys 4 @ 29.567 from beta',
    ]);
    expect(lv.asks).toEqual(['2 @ 32.433']);
    expect(floor.rows('transportAllocations')).toMatchObject([{ id: 2, purchaseId: 1, fromId: 'FI' }]);
  });

  test.each([
    ['R0072A', '0.433', '30.433'],
    ['R0072A', '0.000001', '30.001'],
    ['R0072A', '0', '30'],
    ['R0067A', '0.4321', '30.45'],
    ['R0067A', '0.425', '30.425'],
  ])('under %s the fee %s makes %s of 30', (release, fee, price) => {
    const { fi, lv } = openBorder({ fee }, { release });
    fi.enter(alpha, 'S 1@30');
    expect(lv.asks).toEqual([`1 @ ${price}`]);
  });

  test('only the best order shows, without hidden volume, in the one direction, and no further than next door', () => {
    const { fi, lv, lt, offer } = openBorder();
    offer({ from: 'LV', to: 'LT' }).accepted();
    fi.enter(alpha, 'S 50@30, S 3@30, B 5@29', peak(2));
    expect([lv.asks, lv.bids, lt.asks]).toEqual([['2 @ 30.433'], [], []]);
    offer({ from: 'LV', to: 'FI', capacity: 1, fee: '1' }).accepted();
    expect([lv.asks, lv.bids]).toEqual([['2 @ 30.433'], ['1 @ 28']]);
  });

  test('§ 34(1) a cross-border entry trades whole or not at all, and only at the price that was seen', () => {
    const { floor, fi, lv, offer } = openBorder();
    fi.enter(alpha, 'S 10@30');
    const seen = entryOf(lv, 'S 6@30.433');
    const attemptAfter = (changes) => offer(changes).accepted() && floor.send(beta, 'aggressOrder', seen);
    expect(
      refusalsOf(aggress(beta, lv, 'S 6@30.433', 5), attemptAfter({ capacity: 5 }), attemptAfter({ fee: '1' })),
    ).toEqual(['INVALID_QUANTITY § 34(1)', 'INVALID_QUANTITY § 34(1)', 'INVALID_PRICE § 34(1)']);
  });

  test('§ 33(4) the entries exist in the hours of cross-border trading alone, and their orders stay', () => {
    const { floor, fi, lv, offer } = openBorder({ hours: { from: '11:00', until: '15:00' } });
    offer({ capacity: 7 }).accepted();
    fi.enter(alpha, 'S 10@30');
    const asksAt = (instant) => floor.moveTo(instant) && lv.asks;
    const edges = [at('2026-03-02 11:00'), at('2026-03-02 15:00')].flatMap((edge) => [edge - 1, edge]);
    expect([edges.map(asksAt), fi.asks]).toEqual([[[], ['7 @ 30.433'], ['7 @ 30.433'], []], ['10 @ 30']]);
  });

  test.each([
    ['gives their capacity back', undefined, ['4 @ 30.433']],
    ['gives nothing back to a capacity that has been set since', 0, []],
  ])('an objection cancels both trades, and %s', (_, capacity, asks) => {
    const { floor, fi, lv } = openBorder();
    fi.enter(alpha, 'S 10@30');
    aggress(beta, lv, 'S 6@30.433').accepted();
    if (capacity !== undefined)
      floor.supervise('setTransportCapacity', { from: fi.id, to: lv.id, capacity, fee: '0.4321' }).accepted();
    const { objection } = floor.send(beta, 'raiseObjection', { trade: '2', ground: 'ENTRY_MISTAKE', reason: REASON });
    floor.restart();
    floor.supervise('decideObjection', { objection: idOf(objection), uphold: true, reason: REASON }).accepted();
    expect([floor.rows('fills').map(({ status }) => status), lv.asks]).toEqual([['CANCELLED', 'CANCELLED'], asks]);
  });

  test('an area has implicit allocation or spreads, never both, in any of its products', () => {
    const { floor, offer } = openBorder();
    floor.list('FI-2', floor.define('FI-OTHER', { ...GAS_SPOT, marketArea: 'FI' }));
    floor.list('TTF', floor.define('TTF', GAS_SPOT));
    floor.combine({ LT: 1, TTF: -1 });
    expect(refusalsOf(listing(floor, { TTF: 1, 'FI-2': -1 }), offer({ to: 'LT' }))).toEqual(
      Array(2).fill('NOT_PERMITTED § 31(3)'),
    );
  });

  test.each([
    [{ to: 'FI' }, 'INVALID_INPUT'],
    [{ to: 'LONGER' }, 'INVALID_INPUT'],
    [{ to: 'APR' }, 'NOT_PERMITTED § 31(3)'],
    [{ to: 'EE' }, 'NOT_FOUND'],
    [{ capacity: -1 }, 'INVALID_INPUT'],
    [{ fee: '-0.001' }, 'INVALID_PRICE § 31(3)'],
    [{ hours: { from: '09:00', until: '09:00' } }, 'INVALID_INPUT'],
  ])('no capacity is set with %j', (flaw, refusal) => {
    const { floor, offer } = openBorder();
    floor.list('LONGER', 'LV', { contractVolume: '48' });
    floor.list('APR', floor.define('POWER'));
    expect(offer(flaw).refusal).toBe(refusal);
  });
});
