import { toPrice } from '../../../src/exchange/values/price.ts';
import { alpha, at, beta, delta, gamma, GOOD_TILL_CANCELLED, openMarket } from '../../support/floor.js';

const OPENING = '2026-03-03 08:00';

/** A market in pre-trading. `book` reads 'B 400@202, S 300@199'; `last` is the price of a trade on the day before. */
function collect(book, { last, settlementPrice, tickSize = '0.01' } = {}) {
  const market = openMarket({ product: { tickSize, negativePrices: true }, instrument: { settlementPrice } });
  if (last) market.trade(gamma, 1, last, delta);
  market.floor.moveTo('2026-03-03 07:30');
  for (const [, side, quantity, price] of book.matchAll(/([BS]) (\d+)@([-.\d]+)/g)) {
    (side === 'B' ? market.buy(alpha, Number(quantity), price) : market.sell(beta, Number(quantity), price)).accepted();
  }
  return market;
}

const BALANCED = 'B 100@202, S 100@198';
const MIXED = 'B 100@202, B 10@199, S 100@199, S 10@202';

test.each([
  ['the most volume', 'B 200@202, B 200@201, B 300@200, S 100@200, S 200@198, S 400@197', {}, '700 @ 200'],
  ['volume before surplus', 'B 100@202, B 900@200, S 100@199, S 1@200', {}, '101 @ 200'],
  ['the least surplus, at the higher limit', 'B 100@202, B 50@200, S 100@200, S 20@202', {}, '100 @ 202'],
  ['the least surplus, at the lower limit', 'B 100@202, B 20@200, S 100@200, S 50@202', {}, '100 @ 200'],
  ['surplus before the reference', 'B 100@202, B 20@200, S 100@200, S 50@202', { last: '202' }, '100 @ 200'],
  ['a buy surplus: the highest', 'B 400@202, B 200@201, S 300@199, S 200@198', { last: '199' }, '500 @ 201'],
  ['a sell surplus: the lowest', 'B 300@202, B 200@201, S 400@199, S 200@198', { last: '201' }, '500 @ 199'],
  ['no surplus: the last price', BALANCED, { last: '199.37' }, '100 @ 199.37'],
  ['no surplus: a last price above', BALANCED, { last: '210' }, '100 @ 202'],
  ['no surplus: a last price below', BALANCED, { last: '190' }, '100 @ 198'],
  ['no last price: the settlement price', BALANCED, { settlementPrice: '201' }, '100 @ 201'],
  ['the last price before the settlement price', BALANCED, { last: '199', settlementPrice: '201' }, '100 @ 199'],
  ['a settlement price off the tick', BALANCED, { settlementPrice: '200.519' }, '100 @ 200.51'],
  ['a last price of zero', 'B 1@9, S 1@-1', { last: '0', settlementPrice: '5' }, '1 @ 0'],
  ['a settlement price of zero', 'B 1@9, S 1@-1', { settlementPrice: '0' }, '1 @ 0'],
  ['surplus on both sides: the reference', MIXED, { last: '201' }, '100 @ 201'],
  ['surplus on both sides: a reference above', MIXED, { last: '205' }, '100 @ 202'],
  ['surplus on both sides: a reference below', MIXED, { last: '195' }, '100 @ 199'],
  ['surplus on both sides: no reference', MIXED, {}, '100 @ 200.5'],
  ['the interval is what the surplus left', `${BALANCED}, B 5@199, S 100@200, B 100@201`, { last: '190' }, '200 @ 200'],
  ['no reference: the middle', BALANCED, {}, '100 @ 200'],
  ['the middle, rounded down to a tick', 'B 1@80.75, S 1@80', { tickSize: '0.25' }, '1 @ 80.25'],
  ['a negative middle, rounded down too', 'B 1@-80, S 1@-80.75', { tickSize: '0.25' }, '1 @ -80.5'],
  ['a middle just below zero', 'B 1@0, S 1@-0.000001', { tickSize: '0.000001' }, '1 @ -0.000001'],
])('§ 25(1) %s', (_, book, references, result) => {
  const market = collect(book, references);
  expect(market.indicative).toBe(result);

  const [quantity, price] = result.split(' @ ');
  const trades = market.floor
    .moveTo(OPENING)
    .eventsOf('TradeChanged')
    .map(({ trade }) => trade);
  expect(new Set(trades.map((trade) => trade.price))).toEqual(new Set([toPrice(price)]));
  expect(trades.reduce((total, trade) => total + trade.quantity, 0)).toBe(Number(quantity));
  expect(market.indicative).toBeNull();
});

test.each(['', 'B 5@80', 'S 5@80', 'B 5@79.99, S 5@80'])('§ 25(1) no opening price for the book "%s"', (book) => {
  const market = collect(book, { settlementPrice: '80' });
  expect(market.indicative).toBeNull();
  expect(market.floor.moveTo(OPENING).trades).toEqual([]);
  expect(market.instrument).toMatchObject({ phase: 'TRADING', lastPrice: null });
});

test('§ 25(1) the indicative price follows the book, and tells the surplus', () => {
  const market = collect('S 5@80');
  const bid = market.buy(gamma, 8, '81');
  expect(market.book.indicative).toEqual({ price: toPrice('81'), quantity: 5, surplus: 3 });
  market.modify(bid, { quantity: 3 });
  expect(market.book.indicative).toEqual({ price: toPrice('80'), quantity: 3, surplus: -2 });
  market.cancel(bid);
  expect(market.indicative).toBeNull();
});

test('§ 25(4) the auction allocates by price, then by time, and the rest stays in line', () => {
  const market = collect('S 6@80');
  market.buy(alpha, 5, '80');
  market.buy(gamma, 5, '80');
  market.buy(delta, 2, '81');
  expect(market.floor.moveTo(OPENING).trades).toEqual(['delta buys 2 @ 80 from beta', 'alpha buys 4 @ 80 from beta']);
  expect([market.bids, market.asks]).toEqual([['1 @ 80', '5 @ 80'], []]);
});

test("§ 25(1) yesterday's orders take part, and the opening price becomes the last price", () => {
  const market = openMarket();
  market.sell(beta, 5, '78', GOOD_TILL_CANCELLED);
  market.floor.moveTo('2026-03-03 07:59');
  market.buy(alpha, 5, '82');
  market.floor.moveTo(OPENING);
  expect(market.floor.rows('trades')).toMatchObject([{ kind: 'CALL_AUCTION', executedAt: at(OPENING) }]);
  expect(market.instrument.lastPrice).toBe(toPrice('80'));
  expect(market.position(alpha)).toMatchObject({ long: 5 });
});

test('§ 19(3) the auction comes before an order entered at the opening instant', () => {
  const market = collect('B 5@80, S 5@80');
  const command = { kind: 'placeOrder', userId: gamma, input: market.orderInput('BUY', 5, '90') };
  expect(market.floor.turn([command], at(OPENING))[0].trades).toEqual(['alpha buys 5 @ 80 from beta']);
  expect(market.bids).toEqual(['5 @ 90']);
});
