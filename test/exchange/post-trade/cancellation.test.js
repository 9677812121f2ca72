import { alpha, at, beta, GOOD_TILL_CANCELLED, openMarket, operator, START } from '../../support/floor.js';

let market;
let floor;
beforeEach(() => {
  market = openMarket();
  floor = market.floor;
});

test.each([
  [0, ['2 @ 80', '3 @ 80', '4 @ 80']],
  [1, ['1 @ 80', '3 @ 80', '4 @ 80']],
  [2, ['1 @ 80', '2 @ 80', '4 @ 80']],
])('§ 24(3) deleting order %i of a level leaves the others in line', (index, asks) => {
  const placed = [1, 2, 3].map((quantity) => market.sell(alpha, quantity, '80'));
  market.cancel(placed[index]);
  market.sell(alpha, 4, '80');
  expect(market.asks).toEqual(asks);
});

test('§ 24(3) what was filled before the deletion stands', () => {
  market.sell(alpha, 5, '80', { clientOrderId: 'hedge' });
  market.buy(beta, 2, '80');
  const { order } = floor.send(alpha, 'cancelOrder', { clientOrderId: 'hedge' });
  expect(order).toMatchObject({ status: 'CANCELLED', cancelReason: 'REQUESTED', closedAt: at(START) });
  expect([order.filledQuantity, market.position(alpha).short, market.asks]).toEqual([2, 2, []]);
});

test.each([
  ['filled', () => market.buy(beta, 5, '80')],
  ['cancelled', (placed) => market.cancel(placed)],
  ['expired', () => floor.moveTo('18:00')],
])('§ 24(3) an order that is %s is no longer open, and to others it does not exist', (_, close) => {
  const placed = market.sell(alpha, 5, '80');
  close(placed);
  expect(market.cancel(placed).refusal).toBe('NO_LONGER_OPEN § 24(3)');
  expect(market.modify(placed, { quantity: 9 }).refusal).toBe('NO_LONGER_OPEN § 24(3)');
  expect(market.cancel(placed, beta).refusal).toBe('NOT_FOUND');
});

test.each([
  [{}, 'INVALID_INPUT'],
  [{ order: '1', clientOrderId: 'hedge' }, 'INVALID_INPUT'],
  [{ clientOrderId: 'other' }, 'NOT_FOUND'],
  ...['2', '0', '01', '1.0', '-1', 'one', '9'.repeat(30)].map((order) => [{ order }, 'NOT_FOUND']),
])('§ 24(3) %j names no order', (input, refusal) => {
  market.sell(alpha, 5, '80', { clientOrderId: 'hedge' });
  expect(floor.send(alpha, 'cancelOrder', input).refusal).toBe(refusal);
});

describe('§ 18(7) deleting all orders of a member', () => {
  beforeEach(() => {
    const colleague = floor.addUser('colleague', 'TRADER', alpha);
    market.buy(alpha, 1, '79', GOOD_TILL_CANCELLED);
    market.sell(colleague, 1, '81', GOOD_TILL_CANCELLED);
    floor.list('MAY', 'POWER').buy(alpha, 1, '79');
    floor.list('EUA-DEC', floor.define('EUA')).sell(alpha, 1, '70');
    market.buy(beta, 1, '79', GOOD_TILL_CANCELLED);
  });
  const cancelledIds = (reply) => reply.eventsOf('OrderChanged').map(({ order }) => order.id);

  test.each([
    [{}, [1, 2, 3, 4]],
    [{ instrument: 'APR' }, [1, 2]],
    [{ product: 'POWER' }, [1, 2, 3]],
    [{ side: 'SELL' }, [2, 4]],
    [{ user: 'colleague' }, [2]],
    [{ product: 'POWER', side: 'BUY', user: alpha }, [1, 3]],
    [{ product: 'EUA', instrument: 'APR' }, []],
  ])('with the filter %j deletes %j', (filter, ids) => {
    const reply = floor.send(alpha, 'cancelOrders', filter);
    expect([reply.cancelledCount, cancelledIds(reply)]).toEqual([ids.length, ids]);
  });

  test.each([{ instrument: 'JUN' }, { product: 'COAL' }, { user: 'nobody' }, { user: beta }])(
    'is refused with the filter %j',
    (filter) => {
      expect(floor.send(alpha, 'cancelOrders', filter).refusal).toBe('NOT_FOUND');
    },
  );

  test('is done by the exchange on request, even while it is closed', () => {
    floor.moveTo('22:00');
    expect(cancelledIds(floor.send(operator, 'cancelOrders', { onBehalfOf: alpha }))).toEqual([1, 2]);
  });
});
