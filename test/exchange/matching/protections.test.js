import { alpha, beta, gamma, openCurve } from '../../support/floor.js';

let floor, apr, may, spread;
beforeEach(() => {
  ({ floor, apr, may, spread } = openCurve());
});

describe('§ 25(2) self-match prevention', () => {
  const PREVENTED = { selfMatchPrevention: 'CANCEL_INCOMING' };

  test.each([
    [null, null, 'FILLED', 'FILLED', [beta, alpha, gamma]],
    [null, 'CANCEL_INCOMING', 'OPEN', 'SELF_MATCH', [beta]],
    [null, 'CANCEL_RESTING', 'SELF_MATCH', 'OPEN', [beta, gamma]],
    [null, 'CANCEL_BOTH', 'SELF_MATCH', 'SELF_MATCH', [beta]],
    ['CANCEL_INCOMING', null, 'SELF_MATCH', 'OPEN', [beta, gamma]],
    ['CANCEL_BOTH', 'CANCEL_INCOMING', 'OPEN', 'SELF_MATCH', [beta]],
  ])("with %s resting and a colleague's %s incoming leaves them %s and %s", (resting, incoming, ...expected) => {
    apr.sell(beta, 1, '80');
    const first = apr.sell(alpha, 1, '80', { selfMatchPrevention: resting });
    apr.sell(gamma, 1, '80');
    floor.restart();
    const second = apr.buy(floor.addUser('colleague', 'TRADER', alpha), 3, '80', { selfMatchPrevention: incoming });
    const fates = [first, second].map((placed) => apr.order(placed).cancelReason ?? apr.order(placed).status);
    expect([...fates, floor.rows('trades').map(({ sellerId }) => sellerId)]).toEqual(expected);
  });

  test('stops every leg of a path', () => {
    apr.sell(beta, 1, '80');
    may.buy(alpha, 1, '78');
    const { trades, cancelReasons } = spread.buy(alpha, 1, '2', PREVENTED);
    expect([trades, cancelReasons]).toEqual([[], ['SELF_MATCH']]);
  });

  test('works for each side of a quote on its own', () => {
    apr.sell(alpha, 1, '79');
    expect([apr.quote(alpha, '1@79 1@81', PREVENTED).trades, apr.bids, apr.asks]).toEqual([
      [],
      [],
      ['1 @ 79', '1 @ 81'],
    ]);
  });

  test('does not apply in an auction', () => {
    floor.moveTo('2026-03-03 07:30');
    apr.enter(alpha, 'B 1@80, S 1@80', PREVENTED);
    expect(floor.moveTo('08:00').trades).toEqual(['alpha buys 1 @ 80 from alpha']);
  });
});

describe('§ 15(2) cancel on disconnect', () => {
  const disconnect = () => floor.supervise('endSessions', { sessions: ['socket'] });
  const enterQuote = () => floor.sendOn('socket', alpha, 'enterQuote', may.quoteInput('2@70 2@90'));

  test('deletes the orders and ends the quotes of that connection alone, also after a restart', () => {
    floor.sendOn('socket', alpha, 'placeOrder', apr.orderInput('BUY', 1, '79'));
    floor.sendOn('other', alpha, 'placeOrder', apr.orderInput('BUY', 1, '78'));
    apr.buy(alpha, 1, '77');
    enterQuote();
    floor.restart();
    expect(disconnect().cancelReasons).toEqual(Array(3).fill('DISCONNECT'));
    expect([apr.bids, floor.rows('quotes')[0].status, floor.exchange.sessions()]).toEqual([
      ['1 @ 78', '1 @ 77'],
      'ENDED',
      ['other'],
    ]);
  });

  test.each([
    ['modifyQuotes', { quantity: 1 }],
    ['modifyQuotes', { bidShift: '1' }],
    ['modifyOrder', { order: '1', price: '71' }],
  ])('still holds after %s with %j from elsewhere', (kind, input) => {
    enterQuote();
    floor.send(alpha, kind, input).accepted();
    expect([disconnect().cancelledCount, may.bids, may.asks]).toEqual([2, [], []]);
  });
});
