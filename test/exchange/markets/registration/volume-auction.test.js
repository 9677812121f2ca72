import { alpha, at, beta, delta, gamma, operator, productInput } from '../../../support/floor.js';
import { agent, broker, idOf, OPEN_ON_P1, openDesk, refusalsOf, stpOf } from '../../support/desk.js';

const LATE = 'WRONG_PHASE 0067a § 28h(3)';
let desk, floor, auction;
beforeEach(() => {
  desk = openDesk({ product: { release: 'R0067A', volumeAuctionSeconds: 60 } });
  ({ floor } = desk);
});
function start(user = stpOf(agent), route = 'DIRECT') {
  const entered = desk.enter(user, route);
  auction = entered.registration;
  return entered;
}
const bid = (user, side, quantity) =>
  desk.send(user, 'bidInVolumeAuction', { auction: idOf(auction), side, quantity, ...OPEN_ON_P1 });
const withdraw = (user, record, quantity) => desk.send(user, 'withdrawVolumeBid', { bid: idOf(record), quantity });
function end() {
  floor.restart();
  return floor.moveTo('10:01');
}

test.each([
  ['bids', 1, 499],
  ['contracts', 10_000_000, 107],
])("0067a § 28h(3)(c) one member cannot use up an auction's room for %s", (_, quantity, most) => {
  start();
  for (let count = 0; count < most; count++) bid(gamma, 'BUY', quantity).accepted();
  expect(refusalsOf(bid(gamma, 'BUY', quantity), bid(delta, 'BUY', quantity))).toEqual(['INVALID_QUANTITY', null]);
});

describe('0067a § 28h(2) the initiating entry', () => {
  test('comes by STP or on behalf', () => {
    expect(refusalsOf(desk.offer(alpha), start(agent))).toEqual(Array(2).fill('NOT_PERMITTED 0067a § 28h(2)'));
    expect(desk.offer(operator, { onBehalfOf: alpha }).registration.status).toBe('IN_AUCTION');
  });

  test('is neither combined nor freed from the range', () => {
    floor.list('MAY', 'POWER', { settlementPrice: '80' });
    const combined = { hedge: true, combinedWith: [{ instrument: 'MAY', quantity: 1 }] };
    expect(desk.enter(stpOf(agent), 'DIRECT', combined).refusal).toBe('NOT_PERMITTED 0067a § 28h(3)');
    expect(desk.supervise('waivePriceRange', { product: 'POWER', until: at('2026-03-03 10:00') }).refusal).toBe(
      'NOT_PERMITTED 0067a § 28g(3)',
    );
  });

  test('starts no auction under release 0072a', () => {
    const input = productInput('NEW', { volumeAuctionSeconds: 60 });
    expect(desk.supervise('defineProduct', input).refusal).toBe('INVALID_INPUT 0067a § 28h');
  });
});

describe('0067a § 28h(3) the auction', () => {
  test('trades nothing before its end, and takes no bid after it', () => {
    const entered = start();
    expect([entered.trades, floor.moveTo(at('2026-03-02 10:01') - 1).trades]).toEqual([[], []]);
    expect(end().trades).toEqual(['alpha buys 10 @ 80 from beta']);
    expect(refusalsOf(bid(gamma, 'BUY', 1), withdraw(alpha, floor.rows('volumeBids')[0]))).toEqual([
      LATE,
      'NO_LONGER_OPEN 0067a § 28h(3)',
    ]);
    expect(desk.statuses('registrations')).toEqual(['CONCLUDED']);
  });

  test('with 10 registered, then S 4 and B 1, trades 11, and the last seller gets 1', () => {
    start();
    bid(gamma, 'SELL', 4);
    bid(delta, 'BUY', 1);
    expect(end().trades).toEqual(['alpha buys 10 @ 80 from beta', 'delta buys 1 @ 80 from gamma']);
    expect(floor.rows('trades')).toMatchObject([
      { kind: 'REGISTERED', disclosedTo: [agent, alpha, beta] },
      { kind: 'REGISTERED', disclosedTo: [] },
    ]);
    expect(floor.rows('volumeBids')[2]).toMatchObject({ status: 'EXPIRED', filledQuantity: 1 });
  });

  test('ranks a confirmation by its own time', () => {
    desk.authorize(beta, agent, { autoConfirm: false });
    const entered = start();
    bid(gamma, 'SELL', 4);
    desk.confirm(beta, entered).accepted();
    expect(end().trades).toEqual(['alpha buys 4 @ 80 from gamma', 'alpha buys 6 @ 80 from beta']);
  });

  test('that finds no other side expires', () => {
    const entered = desk.offer(operator, { onBehalfOf: alpha });
    expect(refusalsOf(desk.answer('withdraw', alpha, entered), desk.answer('decline', beta, entered))).toEqual([
      LATE,
      LATE,
    ]);
    expect([end().trades, desk.statuses('registrations')]).toEqual([[], ['EXPIRED']]);
  });

  test('leaves a bid its place when a part is withdrawn', () => {
    start();
    bid(gamma, 'SELL', 9);
    withdraw(beta, floor.rows('volumeBids')[1], 3).accepted();
    expect(end().trades).toEqual(['alpha buys 7 @ 80 from beta', 'alpha buys 3 @ 80 from gamma']);
  });

  test('lets only its member, or the broker that entered it, withdraw a bid', () => {
    start();
    const [, initial] = floor.rows('volumeBids');
    const further = bid(gamma, 'SELL', 2).bid;
    expect(
      refusalsOf(
        withdraw(alpha, initial),
        withdraw(agent, further),
        withdraw(beta, initial, 11),
        withdraw(agent, initial),
      ),
    ).toEqual(['NOT_FOUND', 'NOT_FOUND', 'INVALID_QUANTITY 0067a § 28h(3)', null]);
    expect(end().trades).toEqual(['alpha buys 2 @ 80 from gamma']);
  });

  test('publishes instrument, price and volume, and no name or side', () => {
    const replies = [start(), bid(gamma, 'SELL', 4), withdraw(gamma, floor.last.bid, 3), end()];
    const published = (kind, volume) => ({ kind, volume, auctionId: auction.id, instrumentId: 'APR', price: 80e6 });
    expect(
      replies.flatMap((reply) => reply.eventsOf('AuctionPublished').map(({ publication }) => publication)),
    ).toEqual([
      ...[10, 10, 4].map((volume) => published('VOLUME_BID_ENTERED', volume)),
      published('VOLUME_BID_WITHDRAWN', 3),
      published('VOLUME_AUCTION_ENDED', 10),
    ]);
  });

  test.each([
    [0, null],
    [1, LATE],
  ])('that would end %i ms later than 11 seconds before trading does gives %s', (late, refusal) => {
    floor.moveTo(at('2026-03-02 18:00') - 71_000 + late);
    expect(start().refusal).toBe(refusal);
  });

  test("gives up what the broker's bids have traded", () => {
    start(stpOf(broker), 'GIVE_UP');
    withdraw(broker, floor.rows('volumeBids')[1], 4).accepted();
    bid(gamma, 'SELL', 1);
    end();
    expect(desk.held()).toEqual(['alpha P1 +7', 'beta P1 -6', 'gamma P1 -1']);
  });

  test('§ 28b(3) holds bids to admission and limits', () => {
    start();
    desk.limit(alpha, 12);
    expect(refusalsOf(bid(agent, 'BUY', 1), bid(alpha, 'BUY', 3), bid(alpha, 'BUY', 2))).toEqual([
      'NOT_PERMITTED § 12(2)',
      'POSITION_LIMIT_EXCEEDED § 23(5)',
      null,
    ]);
  });

  test.each([
    ['INSTRUMENT', 'APR', []],
    ['MEMBER', beta, ['alpha buys 4 @ 80 from gamma']],
  ])('§ 14(1) leaves out a halted %s', (scope, subject, trades) => {
    start();
    bid(gamma, 'SELL', 4);
    desk.halt(scope, subject);
    expect(end().trades).toEqual(trades);
  });

  test("§ 28e(6) makes the broker answer for its own entry, not for its client's further bid", () => {
    start();
    bid(alpha, 'BUY', 1);
    bid(gamma, 'SELL', 1);
    end();
    expect(floor.rows('trades').map((trade) => desk.object(agent, trade, 'BROKER_ERROR').refusal)).toEqual([
      null,
      'NOT_PERMITTED § 28e(6)',
    ]);
  });
});
