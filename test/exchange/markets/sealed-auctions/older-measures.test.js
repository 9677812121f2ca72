import { alpha, at, beta, gamma, operator } from '../../../support/floor.js';
import { march, north, openAuction, openRoom } from '../../support/auction-room.js';
import { FUTURES_0028A, FUTURES_2013, openOlderRoom, SPOT_0028A, SPOT_2013 } from '../../support/older-auctions.js';

const volumes = (auctions) => auctions.map((auction) => auction.offered().north);
const choose = (auction, cancelled) => auction.supervise('chooseReplacement', { replaces: String(cancelled.id) });

/** A cancelled auction on Tuesday, and four later ones of 100. */
function cancelBeforeFour(product, volume, terms) {
  const room = openOlderRoom(product);
  const cancelled = room.announce(3, { north: volume }, terms);
  const next = [4, 5, 6, 9].map((day) => room.announce(day, { north: 100 }));
  cancelled.cancel().accepted();
  return { room, cancelled, next };
}

describe('carrying over', () => {
  test.each([
    [3500, [1000, 1000, 1000, 500]],
    [3000, [500, 500, 500, 1500]],
    [1500, [500, 500, 500, 0]],
    [500, [0, 0, 0, 500]],
  ])('§ 40(6) a quarter of %i goes to the nearest lot, half-way down', (volume, shares) => {
    const room = openRoom();
    const cancelled = room.plan(3, { north: volume });
    const next = [4, 5, 6, 9].map((day) => room.plan(day, { north: 500 }));
    cancelled.cancel().accepted();
    expect(next.map((auction) => auction.offered('carriedOver').north)).toEqual(shares);
  });

  test.each([
    [7, [102, 102, 102, 101]],
    [9, [103, 102, 102, 102]],
    [1, [101, 100, 100, 100]],
  ])('2013 § 46(5) the shares of %i differ by one at most', (volume, expected) => {
    expect(volumes(cancelBeforeFour(FUTURES_2013, volume).next)).toEqual(expected);
  });

  test('2013 § 44(2) they go to another future of the product, if its contracts are as large', () => {
    const room = openOlderRoom(FUTURES_2013);
    const expiresAt = at('2026-12-21 18:00');
    room.floor.list('LATER', 'ALLOWANCES', { expiresAt });
    room.floor.list('LARGER', 'ALLOWANCES', { expiresAt, contractVolume: '12345' });
    room.announce(3, { north: 8 }).cancel().accepted();
    const next = ['LARGER', 'LATER'].map((instrument, index) => room.announce(4 + index, { north: 1 }, { instrument }));
    expect([volumes(next), room.waiting]).toEqual([[1, 3], 6]);
  });
});

describe('a choice after the cancellation', () => {
  test('2013 § 46(5) a replacement date takes the shares back', () => {
    const { room, cancelled, next } = cancelBeforeFour(FUTURES_2013, 8);
    room.schedule(10, { north: 8 }, { replaces: String(cancelled.id) }).accepted();
    expect([volumes(next), room.waiting, cancelled.row.fallback]).toEqual([[100, 100, 100, 100], 0, 'REPLACEMENT']);
  });

  test('2013 § 46(5) but not once a share has been offered', () => {
    const { room, cancelled, next } = cancelBeforeFour(FUTURES_2013, 8);
    next[0].open();
    expect(choose(next[1], cancelled).refusal).toBe('WRONG_PHASE 2013 § 46(5)');
    expect([volumes(next), room.waiting]).toEqual([[102, 102, 102, 102], 0]);
  });

  test.each([
    ['2013 § 46(5)', FUTURES_2013],
    ['0028a § 29(4)', SPOT_0028A],
  ])('%s an auction of the calendar becomes the replacement, once', (_, product) => {
    const { cancelled, next } = cancelBeforeFour(product, 8);
    choose(next[1], cancelled).accepted();
    expect([volumes(next), cancelled.row.replacedById]).toEqual([[100, 108, 100, 100], next[1].id]);
    expect(choose(next[2], cancelled).rejection.code).toBe('NO_LONGER_OPEN');
  });

  test('0028a § 29(4) it has the same auctioneer, and lies within the 15 days', () => {
    const { room, cancelled } = cancelBeforeFour(SPOT_0028A, 8);
    const unfit = [room.announce(10, { south: 1 }), room.announce(25, { north: 1 })];
    expect(unfit.map((auction) => choose(auction, cancelled).refusal)).toEqual([
      'INVALID_INPUT',
      'INVALID_INPUT 0028a § 29(4)',
    ]);
  });

  test('2013 § 46(5) a volume that waited for a replacement is carried over instead, once', () => {
    const { cancelled, next } = cancelBeforeFour(FUTURES_2013, 8, { fallback: 'REPLACEMENT' });
    cancelled.supervise('carryOverAuction').accepted();
    expect(cancelled.supervise('carryOverAuction').refusal).toBe('NOT_PERMITTED 2013 § 43(1)');
    expect(volumes(next)).toEqual([102, 102, 102, 102]);
  });

  test('0028a § 47(4) knows no carrying over', () => {
    const { cancelled } = cancelBeforeFour(FUTURES_0028A, 8);
    expect(cancelled.supervise('carryOverAuction').refusal).toBe('NOT_PERMITTED 0028a § 47(1)');
  });
});

describe('bids', () => {
  const call = (product, terms) => openOlderRoom(product).announce(3, { north: 10 }, terms).open();

  test("0028a § 30(4) a bidder's own limit replaces the auction's, and deletes its latest bids", () => {
    const auction = call(SPOT_0028A, { orderLimit: 5 });
    const limit = (orderLimit) => auction.supervise('setBidderLimit', { member: alpha, orderLimit });
    limit(9).accepted();
    auction.enter('alpha 6@70, alpha 3@71');
    expect(auction.bid(beta, 6, '70').refusal).toBe('ORDER_LIMIT_EXCEEDED 0028a § 30(4)');
    expect(limit(8).notices).toMatchObject([{ memberId: alpha }]);
    expect(auction.bids).toEqual(['alpha 6@70 LIVE', 'alpha 3@71 CANCELLED']);
    auction.close();
    expect(limit(1).refusal).toBe('WRONG_PHASE 0028a § 29(2)');
  });

  test('0028a § 30(3) a bid below the minimum is neither entered nor reached by a change', () => {
    const auction = call({ ...SPOT_0028A, minimumQuantity: 5 });
    const [placed] = auction.enter('alpha 5@70');
    const refusals = [auction.bid(beta, 4, '70'), auction.send('modifyBid', placed, { quantity: 4 })];
    expect(refusals.map(({ refusal }) => refusal)).toEqual(Array(2).fill('INVALID_QUANTITY 0028a § 30(3)'));
  });

  test("§ 14(1), § 38(5) at pricing, supervision's halt takes a binding bid, and the bidder's own switch does not", () => {
    const auction = openAuction({ north: 1000 });
    const { floor } = auction;
    auction.enter('alpha 500@90, beta 500@80, gamma 500@70');
    auction.close();
    floor.supervise('halt', { scope: 'MEMBER', subject: alpha, reason: 'A reason.' }).accepted();
    floor.send(floor.riskOf(beta), 'setKillSwitch', { member: beta, engaged: true }).accepted();
    auction.price();
    expect(auction.bids).toEqual(['alpha 500@90 CANCELLED', 'beta 500@80 ALLOCATED 500', 'gamma 500@70 ALLOCATED 500']);
  });
});

test.each([
  ['§ 10(4)', {}, ['NOT_PERMITTED § 10(1)', 'NOT_PERMITTED § 10(1)', 'NOT_PERMITTED § 10(1)']],
  ['2013 § 10(1)', SPOT_2013, [null, null, 'NOT_PERMITTED 2013 § 10(1)']],
  ['0028a § 9(1)', SPOT_0028A, [null, null, 'NOT_PERMITTED 0028a § 9(1)']],
])('%s decides on objections to the trades of a primary auction', (_, product, refusals) => {
  const auction = openOlderRoom(product).plan(3, { north: 1000 }).open();
  const placed = [auction.bid(alpha, 500, '70'), auction.bid(operator, 500, '70', { onBehalfOf: gamma })];
  auction.floor.moveTo(march(3, '11:02'));
  const [own, onBehalf] = placed.map((each) => String(auction.find(each).tradeIds[0]));
  const object = (user, trade, ground) =>
    auction.floor.send(user, 'raiseObjection', { trade, ground, reason: 'A reason.' }).refusal;
  expect([
    object(north, own, 'SYSTEM_ERROR'),
    object(alpha, own, 'ENTRY_MISTAKE'),
    object(gamma, onBehalf, 'WITHOUT_MANDATE'),
  ]).toEqual(refusals);
});
