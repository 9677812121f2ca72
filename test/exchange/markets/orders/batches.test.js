import { toPrice } from '../../../../src/exchange/values/price.ts';
import { alpha, beta, openMarket } from '../../../support/floor.js';
import { refusalOf } from '../../../support/reply.js';

let market;
beforeEach(() => {
  market = openMarket();
});
const submit = (instructions, user = alpha) => market.floor.send(user, 'submitOrders', { instructions });
const bid = (quantity, price, terms) => ({ place: market.orderInput('BUY', quantity, price, terms) });

test('§ 12(1) instructions run in order, and each result shows the order as it was then', () => {
  market.sell(beta, 2, '80');
  const named = { clientOrderId: 'hedge' };
  const reply = submit([bid(5, '79', named), { modify: { ...named, price: '80' } }, { cancel: named }]);
  expect(reply.results).toMatchObject([
    { order: { status: 'OPEN', filledQuantity: 0 } },
    { order: { status: 'OPEN', filledQuantity: 2 } },
    { order: { status: 'CANCELLED', filledQuantity: 2 } },
  ]);
  expect(reply.trades).toEqual(['alpha buys 2 @ 80 from beta']);
});

test('§ 24(1) a rejected instruction is journalled and does not stop the others', () => {
  const reply = submit([bid(1, '80'), bid(0, '80'), {}, bid(9, '80', { requestId: 'again' }), bid(2, '80')]);
  const refusals = [null, 'INVALID_QUANTITY § 20(2)', 'INVALID_INPUT', 'INVALID_INPUT', null];
  expect(reply.results.map(refusalOf)).toEqual(refusals);
  expect(reply.eventsOf('Rejected').map(({ item }) => item)).toEqual([1, 2, 3]);
  expect(market.bids).toEqual(['1 @ 80', '2 @ 80']);
});

test('§ 24(3) an order is no longer open, whether it closed before the batch or within it', () => {
  market.cancel(market.buy(alpha, 1, '80'));
  const cancels = ['1', '2', '2'].map((order) => ({ cancel: { order } }));
  const refusals = [null, 'NO_LONGER_OPEN § 24(3)', null, 'NO_LONGER_OPEN § 24(3)'];
  expect(submit([bid(1, '80'), ...cancels]).results.map(refusalOf)).toEqual(refusals);
});

test('§ 12(2) a batch is no way round the admission of traders', () => {
  const viewer = market.floor.addUser('viewer', 'VIEWER', alpha);
  expect(submit([bid(1, '80')], viewer).results.map(refusalOf)).toEqual(['NOT_PERMITTED § 12(2)']);
});

test('the depth shows only what the whole batch changed', () => {
  const { events } = submit([bid(1, '79'), bid(2, '80'), bid(3, '80'), { cancel: { order: '1' } }]);
  expect(events.filter(({ kind }) => kind === 'DepthChanged')).toEqual([
    { kind: 'DepthChanged', instrumentId: 'APR', changes: [{ side: 'BUY', price: toPrice('80'), quantity: 5 }] },
  ]);
});

test('a batch holds up to 1,000 instructions, and a longer one is refused whole', () => {
  expect(submit([]).results).toEqual([]);
  expect(submit(Array(1001).fill(bid(1, '80'))).refusal).toBe('INVALID_INPUT');
  submit(Array(1000).fill(bid(1, '80')));
  expect(market.book.bids.levels).toEqual([{ price: toPrice('80'), quantity: 1000, quoteQuantity: 0 }]);
});
