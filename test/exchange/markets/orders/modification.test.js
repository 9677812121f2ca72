import { alpha, at, beta, gamma, GOOD_TILL_CANCELLED, goodTill, openMarket, START } from '../../../support/floor.js';

const GOOD_FOR_DAY = { validity: 'GOOD_FOR_DAY' };

/** Whether an order for 5 at 80 is still ahead of a later one after the change. */
function keepsPriority(terms, change, start = START) {
  const market = openMarket({ start });
  const first = market.sell(alpha, 5, '80', terms);
  market.sell(beta, 99, '80');
  market.modify(first, change).accepted();
  return market.asks[1] === '99 @ 80';
}

test.each([
  ['§ 18(7) a larger quantity loses', {}, { quantity: 6 }, false],
  ['§ 18(7) a smaller quantity keeps', {}, { quantity: 4 }, true],
  ['§ 18(7) the same price and quantity keep', {}, { quantity: 5, price: '80.00' }, true],
  ['§ 24(2) from a day to good till cancelled loses', {}, GOOD_TILL_CANCELLED, false],
  ['§ 24(2) from a day to tomorrow loses', {}, goodTill('2026-03-03'), false],
  ['§ 24(2) from a day to today keeps', {}, goodTill('2026-03-02'), true],
  ['§ 24(2) a later date loses', goodTill('2026-03-04'), { validUntil: '2026-03-05' }, false],
  ['§ 24(2) an earlier date keeps', goodTill('2026-03-04'), { validUntil: '2026-03-03' }, true],
  ['§ 24(2) from a date to good till cancelled loses', goodTill('2026-03-04'), GOOD_TILL_CANCELLED, false],
  ['§ 24(2) from good till cancelled to a date keeps', GOOD_TILL_CANCELLED, goodTill('2027-01-04'), true],
  ['§ 24(2) from good till cancelled to a day keeps', GOOD_TILL_CANCELLED, GOOD_FOR_DAY, true],
  ['§ 24(2) less for longer loses', {}, { quantity: 1, ...GOOD_TILL_CANCELLED }, false],
])('%s time priority', (_, terms, change, keeps) => {
  expect(keepsPriority(terms, change)).toBe(keeps);
});

describe('in post-trading on a Friday, a day order lasts until Monday', () => {
  const FRIDAY = '2026-03-06 18:15';

  test('§ 24(2) so from a day to Monday keeps time priority', () => {
    expect(keepsPriority({}, goodTill('2026-03-09'), FRIDAY)).toBe(true);
  });

  test('§ 24(2) so from Saturday to a day loses time priority', () => {
    expect(keepsPriority(goodTill('2026-03-07'), GOOD_FOR_DAY, FRIDAY)).toBe(false);
  });
});

describe('an order for 5 at 80, of which 2 are filled', () => {
  let market;
  let placed;
  beforeEach(() => {
    market = openMarket();
    placed = market.sell(alpha, 5, '80', { clientOrderId: 'hedge' });
    market.buy(gamma, 2, '80');
  });

  test('§ 18(7) a new price loses time priority, even on coming back', () => {
    market.sell(beta, 9, '80');
    market.modify(placed, { price: '81' });
    expect(market.asks).toEqual(['9 @ 80', '3 @ 81']);
    market.modify(placed, { price: '80' });
    expect(market.asks).toEqual(['9 @ 80', '3 @ 80']);
  });

  test('§ 18(7) a new price may trade at once, as an incoming order', () => {
    market.buy(beta, 1, '79');
    expect(market.modify(placed, { price: '78' }).trades).toEqual(['beta buys 1 @ 79 from alpha']);
    expect(market.asks).toEqual(['2 @ 78']);
  });

  test('§ 18(7) the quantity is the new total, and the order keeps its number', () => {
    expect(market.modify(placed, { quantity: 3 }).order).toMatchObject({ id: placed.order.id, filledQuantity: 2 });
    expect(market.asks).toEqual(['1 @ 80']);
  });

  test('§ 20(4) a new validity binds', () => {
    market.modify(placed, goodTill('2026-03-04'));
    market.modify(placed, { quantity: 4 });
    market.floor.moveTo('2026-03-06 10:00');
    expect(market.order(placed).closedAt).toBe(at('2026-03-04 18:00'));
  });

  test('§ 24(3) it can be named by its clientOrderId', () => {
    market.floor.send(alpha, 'modifyOrder', { clientOrderId: 'hedge', price: '82' });
    expect(market.asks).toEqual(['3 @ 82']);
  });

  test.each([
    ['§ 18(7) a total equal to the filled part', { quantity: 2 }, 'INVALID_QUANTITY § 18(7)'],
    ['§ 18(7) a total below the filled part', { quantity: 1, price: '81' }, 'INVALID_QUANTITY § 18(7)'],
    ['§ 20(2) a total of nothing', { quantity: 0 }, 'INVALID_QUANTITY § 20(2)'],
    ['§ 20(4) a date without its validity', { validUntil: '2026-03-04' }, 'INVALID_INPUT § 20(4)'],
    ['§ 20(4) a date in the past', goodTill('2026-03-01'), 'INVALID_INPUT § 20(4)'],
    ['§ 24(3) no change at all', {}, 'INVALID_INPUT'],
  ])('%s is refused, and the order stays as it was', (_, change, refusal) => {
    const before = market.order(placed);
    expect(market.modify(placed, change).refusal).toBe(refusal);
    expect([market.order(placed), market.asks]).toEqual([before, ['3 @ 80']]);
  });
});
