import { alpha, beta, gamma, GOOD_TILL_CANCELLED, IMMEDIATE_OR_CANCEL, orStopAt } from '../../../support/floor.js';
import { exposureOf, limitGas, openHub, peak } from '../../support/gas.js';
import { CORRIDORS, FILL_OR_KILL, measure, openSpot, resumeAt, valid } from '../../support/older.js';

const TO_LIMIT = { type: 'MARKET_TO_LIMIT' };
const BOOK_OR_CANCEL = { condition: 'BOOK_OR_CANCEL' };
const MINIMUMS = { minimumIcebergQuantity: 10, minimumPeakQuantity: 3 };

describe('emissions spot', () => {
  let spot;
  beforeEach(() => {
    spot = openSpot('10:00', { priceCorridors: CORRIDORS, ...MINIMUMS });
  });

  test.each([
    ['B 1@101', 'S 1', '101'],
    ['B 1', 'S 1', '100'],
    ['B 1, B 1@99', 'S 1', '100'],
    ['B 1, B 1@102', 'S 1', '102'],
    ['S 1, S 1@101', 'B 1', '100'],
    ['S 1, S 1@98', 'B 1', '98'],
    ['B 1', 'S 1@97', '100'],
    ['B 1', 'S 1@103', '103'],
    ['B 1, B 1@102', 'S 1@101', '102'],
    ['S 1', 'B 1@97', '97'],
  ])('0028a § 27(2) with the reference price 100, %s meets %s at %s', (resting, incoming, price) => {
    spot.enter(alpha, resting);
    expect(spot.enter(alpha, incoming).trades).toEqual([`alpha buys 1 @ ${price} from alpha`]);
  });

  test('0028a § 27(2)(b) market orders wait for a reference price', () => {
    spot = openSpot('10:00', {}, null);
    expect(spot.enter(alpha, 'B 1, S 1').trades).toEqual([]);
    expect(measure(spot, 'setReferencePrice', { price: '15' }).trades).toEqual(['alpha buys 1 @ 15 from alpha']);
  });

  test.each([
    [GOOD_TILL_CANCELLED, 'ORDER_TYPE_NOT_ALLOWED 0028a § 25'],
    [orStopAt('101'), 'ORDER_TYPE_NOT_ALLOWED 0028a § 25'],
    [{ ...valid('AUCTION_ONLY'), ...FILL_OR_KILL }, 'ORDER_TYPE_NOT_ALLOWED 0028a § 25'],
    [peak(3, '99'), 'ORDER_TYPE_NOT_ALLOWED 0028a § 25'],
    [peak(2), 'INVALID_QUANTITY 0028a § 25'],
    [{ ...peak(3), quantity: 9 }, 'INVALID_QUANTITY 0028a § 25'],
    [peak(3), null],
  ])('0028a § 25(3)-(5) B 10@100 with %j is refused with %s', (terms, refusal) => {
    expect(spot.buy(alpha, 10, '100', terms).refusal).toBe(refusal);
  });

  test('0028a § 25(3) fill-or-kill trades in full, hidden volume included, or not at all', () => {
    spot.enter(beta, 'S 10@100', peak(4));
    expect(spot.buy(alpha, 11, '100', FILL_OR_KILL).refusal).toBe('INSUFFICIENT_LIQUIDITY 0028a § 25');
    expect(spot.buy(alpha, 10, '100', FILL_OR_KILL).order.status).toBe('FILLED');
  });

  test('0028a § 25(3) a stop market order takes any price, and a stop limit order keeps to its limit', () => {
    spot.buy(gamma, 2, '101', { type: 'STOP_LIMIT', stopPrice: '100' }).accepted();
    spot.enter(alpha, 'B 1 stop 101');
    expect(spot.bids).toEqual([]);
    spot.enter(beta, 'S 1@100, S 1@101, S 1@102');
    expect(spot.enter(beta, 'B 1@100').trades.slice(1)).toEqual([
      'gamma buys 1 @ 101 from beta',
      'alpha buys 1 @ 102 from beta',
    ]);
    expect(spot.bids).toEqual(['1 @ 101']);
  });

  test('0028a § 25(3), (5) market-to-limit needs a limit order, takes the best price alone, and rests there', () => {
    expect(spot.buy(alpha, 5, null, TO_LIMIT).refusal).toBe('INSUFFICIENT_LIQUIDITY 0028a § 25(5)');
    spot.enter(beta, 'S 2@101, S 2@102');
    expect(spot.buy(alpha, 5, null, TO_LIMIT).trades).toEqual(['alpha buys 2 @ 101 from beta']);
    expect(spot.bids).toEqual(['3 @ 101']);
  });

  test.each([
    ['S 2@101', ['3 @ 101'], 'OPEN'],
    ['B 1@90', ['1 @ 90'], 'CANCELLED'],
  ])("0028a § 25(5) in a call with %s, market-to-limit takes the auction's price if there is one", (other, ...left) => {
    resumeAt(spot, '12:00');
    const placed = spot.buy(alpha, 5, null, TO_LIMIT).accepted();
    spot.enter(beta, other);
    resumeAt(spot, '12:10');
    expect([spot.bids, spot.order(placed).status]).toEqual(left);
  });

  test('0028a § 25(3) each peak of an iceberg queues anew, and an auction counts all of it', () => {
    spot.enter(beta, 'S 12@100', peak(3));
    spot.enter(gamma, 'S 1@100');
    expect(spot.enter(alpha, 'B 4@100').trades).toEqual([
      'alpha buys 3 @ 100 from beta',
      'alpha buys 1 @ 100 from gamma',
    ]);
    resumeAt(spot, '12:00');
    spot.enter(alpha, 'B 8@100');
    expect([spot.asks, spot.indicative]).toEqual([['3 @ 100'], '8 @ 100']);
    expect([resumeAt(spot, '12:10').trades.length, spot.asks]).toEqual([3, ['1 @ 100']]);
  });

  test('0028a § 25(5) book-or-cancel never takes, at entry or by a change', () => {
    spot.enter(beta, 'S 1@101');
    expect(spot.buy(alpha, 1, '101', BOOK_OR_CANCEL).refusal).toBe('WOULD_CROSS 0028a § 25(5)');
    const placed = spot.buy(alpha, 1, '100', BOOK_OR_CANCEL);
    expect(spot.modify(placed, { price: '101' }).refusal).toBe('WOULD_CROSS 0028a § 25(5)');
    expect(spot.enter(beta, 'S 1@100').trades).toEqual(['alpha buys 1 @ 100 from beta']);
  });

  test.each([
    ['a call', () => resumeAt(spot, '12:00')],
    ['a volatility interruption', () => spot.enter(beta, 'S 1@110, B 1@110')],
  ])('0028a § 25(5) %s deletes book-or-cancel orders, and takes no new ones', (_, begin) => {
    spot.enter(alpha, 'B 1@99', BOOK_OR_CANCEL);
    expect(begin().cancelReasons).toEqual(['EXECUTION_CONDITION']);
    expect(spot.buy(alpha, 1, '99', BOOK_OR_CANCEL).refusal).toBe('WRONG_PHASE § 27(2)');
  });

  test.each([
    ['GOOD_FOR_DAY', '07:30 08:00 12:00 12:10 17:50'],
    ['OPENING_AUCTION_ONLY', '07:30'],
    ['CLOSING_AUCTION_ONLY', '17:50'],
    ['AUCTION_ONLY', '07:30 12:00 17:50'],
    ['ACCEPT_SURPLUS', ''],
  ])('0028a § 25(4) an order that is %s is in the book at [%s], and ends with the day', (validity, inBook) => {
    spot = openSpot('07:30');
    const placed = spot.enter(alpha, 'B 1@99', valid(validity));
    const times = ['07:30', '08:00', '12:00', '12:10', '17:50', '18:00'];
    expect(times.filter((time) => resumeAt(spot, time) && spot.bids.length > 0).join(' ')).toBe(inBook);
    expect(spot.order(placed).status).toBe('EXPIRED');
  });

  test('0028a § 26(1), (3)(a) an order for auctions joins with the time of its entry', () => {
    spot.enter(alpha, 'B 1@100', valid('AUCTION_ONLY'));
    spot.enter(gamma, 'B 1@100');
    spot.floor.moveTo('12:00');
    spot.enter(beta, 'S 1@100');
    expect(spot.floor.moveTo('12:10').trades).toEqual(['alpha buys 1 @ 100 from beta']);
  });
});

describe.each([
  ['R0028A', '0028a'],
  ['R2013', '2013'],
])('gas spot that is matched under %s', (release, name) => {
  let floor, ttf;
  beforeEach(() => {
    const terms = { release, marketModel: 'CONTINUOUS_LIMIT_ONLY', ...MINIMUMS };
    ({ floor, ttf } = openHub({ TTF: terms }, { start: '2026-03-07 03:00' }));
  });

  test(`${name} § 19, § 22(1) orders trade by price and time, on a Saturday night too`, () => {
    ttf.enter(beta, 'S 1@31, S 1@30');
    ttf.enter(gamma, 'S 1@30');
    expect(ttf.enter(alpha, 'B 4@31', IMMEDIATE_OR_CANCEL).trades).toEqual([
      'alpha buys 1 @ 30 from beta',
      'alpha buys 1 @ 30 from gamma',
      'alpha buys 1 @ 31 from beta',
    ]);
    expect(ttf.bids).toEqual([]);
  });

  test(`${name} § 20 there are limit orders alone, which may be fill-or-kill or icebergs`, () => {
    const refused = [
      ttf.buy(alpha, 1, null, { type: 'MARKET' }),
      ttf.buy(alpha, 1, '30', { condition: 'ALL_OR_NONE' }),
      ttf.sell(beta, 10, '30', peak(2)),
      ttf.buy(alpha, 1, '30', FILL_OR_KILL),
    ];
    expect(refused.map(({ rejection }) => rejection.code).join(' ')).toBe(
      'ORDER_TYPE_NOT_ALLOWED ORDER_TYPE_NOT_ALLOWED INVALID_QUANTITY INSUFFICIENT_LIQUIDITY',
    );
    ttf.enter(beta, 'S 10@30', peak(3));
    expect([ttf.enter(alpha, 'B 7@30', FILL_OR_KILL).trades.length, ttf.asks]).toEqual([3, ['2 @ 30']]);
  });

  test(`${name} § 21(2) a smaller quantity keeps its rank, and a larger one loses it`, () => {
    const [first, second] = [ttf.sell(beta, 5, '30'), ttf.sell(gamma, 7, '30')];
    ttf.modify(first, { quantity: 4 });
    expect(ttf.asks).toEqual(['4 @ 30', '7 @ 30']);
    ttf.modify(first, { quantity: 6 });
    ttf.modify(second, { quantity: 2 });
    expect(ttf.asks).toEqual(['2 @ 30', '6 @ 30']);
  });

  test(`${name} § 21(4) a new minimum size deletes the orders under 0028a alone`, () => {
    ttf.enter(alpha, 'B 5@30');
    const { cancelReasons } = floor.supervise('amendProduct', { product: 'TTF', minimumQuantity: 2 }).accepted();
    expect(cancelReasons).toEqual(release === 'R0028A' ? ['NEW_MINIMUM'] : []);
  });

  test(`${name} § 23 purchases and open buy orders are limited, and sales make room above the limit`, () => {
    const EXCEEDED = `CASH_LIMIT_EXCEEDED ${name} § 23(2)`;
    limitGas(floor, alpha, '720');
    expect(ttf.buy(alpha, 2, '30').refusal).toBe(EXCEEDED);
    ttf.trade(beta, 2, '30', alpha);
    ttf.trade(alpha, 1, '30', beta);
    ttf.enter(alpha, 'B 2@30');
    expect([ttf.buy(alpha, 1, '0.005').refusal, exposureOf(floor, alpha)]).toEqual([EXCEEDED, '720']);
  });
});
