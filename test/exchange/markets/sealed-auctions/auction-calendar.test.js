import { alpha, at } from '../../../support/floor.js';
import { march, north, offersOf, openAuction, openRoom, outsider, south } from '../../support/auction-room.js';

describe('§ 36', () => {
  test('(1) only an auctioneer sells in a primary auction', () => {
    const room = openRoom();
    expect(room.schedule(3, { north: 500, alpha: 500 }).refusal).toBe('NOT_PERMITTED § 36(1)');
    expect(room.schedule(3, { nobody: 500 }).refusal).toBe('NOT_FOUND');
  });

  test('(2) an auctioned product takes no orders, and no other product is auctioned', () => {
    const room = openRoom();
    room.floor.define('POWER');
    room.floor.list('APR', 'POWER');
    expect(room.floor.market('EUA').buy(alpha, 500, '70').refusal).toBe('ORDER_TYPE_NOT_ALLOWED § 36(2)');
    expect(room.schedule(3, { north: 500 }, { instrument: 'APR' }).refusal).toBe('NOT_PERMITTED § 36(2)');
  });

  test('(3) an auctioneer that has not delivered by 14:00 on the day before is left out, with its volume', () => {
    const room = openRoom();
    const [auction, next] = [room.announce(3, { north: 1000, south: 2000 }), room.plan(4, { north: 500 })];
    room.floor.moveTo('14:00');
    expect(auction.deliver(north).refusal).toBeNull();
    expect(auction.offered()).toEqual({ north: 1000, south: 2000 });
    room.floor.restart();
    room.floor.moveTo(room.floor.now + 1);
    expect(auction.deliver(south).refusal).toBe('WRONG_PHASE § 36(3)');
    expect(auction.offered('leftOut')).toEqual({ north: 0, south: 2000 });
    auction.open().enter('alpha 3000@70');
    expect(auction.price().trades).toEqual(['alpha buys 1000 @ 70 from north']);
    expect([next.offered(), room.waiting]).toEqual([{ north: 500 }, 0]);
  });

  test('(3) the day before a Monday is the Sunday, also when the clocks change on it', () => {
    const room = openRoom();
    const auction = room.announce(30, { north: 500, south: 500 });
    room.floor.moveTo(Date.parse('2026-03-29T12:00:00Z'));
    expect(auction.deliver(north).refusal).toBeNull();
    room.floor.moveTo(room.floor.now + 1);
    expect(auction.offered()).toEqual({ north: 500, south: 0 });
  });

  test('(3) an auction for which nothing was delivered is cancelled when it would open', () => {
    const { row } = openRoom().announce(3, { north: 500 }).open();
    expect(row).toMatchObject({ status: 'CANCELLED', cancellation: 'NO_VOLUME' });
  });

  test('(3) no auction is scheduled once it is too late to deliver, and only its auctioneers deliver', () => {
    const room = openRoom();
    expect(room.announce(3, { north: 500 }).deliver(south).refusal).toBe('NOT_FOUND');
    room.floor.moveTo('14:01');
    expect(room.schedule(3, { north: 500 }).refusal).toBe('WRONG_PHASE § 36(3)');
  });

  test('(4) the call phase is followed by two minutes of pricing, and a restart misses no phase', () => {
    const auction = openRoom().plan(3, { north: 500 });
    const instants = ['09:00', '11:00', '11:02'].flatMap((time) => [march(3, time) - 1, march(3, time)]);
    const statuses = instants.map((instant) => {
      auction.floor.restart();
      auction.floor.moveTo(instant);
      return auction.row.status;
    });
    expect(statuses).toEqual(['SCHEDULED', 'CALL', 'CALL', 'PRICING', 'PRICING', 'CANCELLED']);
  });
});

describe('§ 37', () => {
  test('(1), (5) the calendar has the times, the product and the volume of each auctioneer', () => {
    const auction = openRoom().announce(3, { north: 1000, south: 2500 });
    const times = { opensAt: march(3, '09:00'), closesAt: march(3, '11:00') };
    expect(auction.row).toMatchObject({ instrumentId: 'EUA', market: 'PRIMARY', ...times });
    expect(auction.offered()).toEqual({ north: 1000, south: 2500 });
  });

  test.each([
    ['a call phase under two hours', { closesAt: march(3, '11:00') - 1 }, 'INVALID_INPUT § 37(2)'],
    ['an end before the start', { closesAt: march(3, '08:00') }, 'INVALID_INPUT'],
    ['a start in the past', { opensAt: march(2, '09:00') }, 'INVALID_INPUT'],
    ['pricing after the expiry', { closesAt: at('2198-12-31 23:58') }, 'INVALID_INPUT'],
    ['no offer', { offers: [] }, 'INVALID_INPUT'],
    ['an auctioneer twice', { offers: [500, 1000].flatMap((north) => offersOf({ north })) }, 'INVALID_INPUT'],
    ['a broken lot', { offers: offersOf({ north: 750 }) }, 'INVALID_QUANTITY § 24(1)'],
    ['no volume', { offers: offersOf({ north: 0 }) }, 'INVALID_QUANTITY § 20(2)'],
  ])('(2) an auction with %s is refused', (_, terms, refusal) => {
    expect(openRoom().schedule(3, { north: 500 }, terms).refusal).toBe(refusal);
  });

  test('(3), (4) an adjustment is announced, and what it adds must be delivered too', () => {
    const auction = openRoom().plan(3, { north: 1000, south: 1000 });
    const changes = { opensAt: march(5, '13:00'), closesAt: march(5, '15:00'), offers: offersOf({ north: 2500 }) };
    expect(auction.supervise('adjustAuction', changes).notices).toMatchObject([{ memberId: null }]);
    expect([auction.offered(), auction.offered('undelivered')]).toEqual([{ north: 2500 }, { north: 1500 }]);
    auction.floor.moveTo(march(5, '12:59'));
    expect([auction.row.status, auction.offered()]).toEqual(['SCHEDULED', { north: 1000 }]);
  });

  test('(3) an adjustment must change something, and keep to the rules of scheduling', () => {
    const auction = openRoom().plan(3, { north: 1000 });
    const refusalOf = (changes) => auction.supervise('adjustAuction', changes).refusal;
    auction.floor.moveTo('15:00');
    expect(refusalOf({})).toBe('INVALID_INPUT');
    expect(refusalOf({ opensAt: march(3, '09:01') })).toBe('INVALID_INPUT § 37(2)');
    expect(refusalOf({ offers: offersOf({ north: 1500 }) })).toBe('WRONG_PHASE § 36(3)');
    expect(refusalOf({ offers: offersOf({ north: 500 }) })).toBeNull();
  });
});

describe('§ 40(6)', () => {
  const planDays = (room, days) => days.map((day) => room.plan(day, { north: 500 }));
  const carried = (auctions) => auctions.map((auction) => auction.offered('carriedOver').north);

  test('2,717,500 go to the next four auctions as 679,500 three times and 679,000', () => {
    const room = openRoom();
    const [fifth, fourth, ...first] = planDays(room, [10, 9, 4, 5, 6]);
    room.plan(3, { north: 2_717_500 }).price();
    expect(carried([...first, fourth, fifth])).toEqual([679_500, 679_500, 679_500, 679_000, 0]);
    expect([fourth.offered(), fourth.offered('undelivered')]).toEqual([{ north: 679_500 }, { north: 0 }]);
  });

  test('each auctioneer is carried over apart, also into auctions in which it had nothing', () => {
    const room = openRoom();
    const next = planDays(room, [4, 5, 6, 9]);
    room.plan(3, { north: 1500, south: 3500 }).price();
    const quarter = { north: 500, south: 1000 };
    const last = { north: 0, south: 500 };
    expect(next.map((auction) => auction.offered('carriedOver'))).toEqual([quarter, quarter, quarter, last]);
  });

  test('with fewer than four scheduled the rest waits for the next ones, across a restart', () => {
    const room = openRoom();
    const early = planDays(room, [4]);
    room.plan(3, { north: 4500 }).price();
    expect(room.waiting).toBe(3500);
    room.floor.restart();
    expect(carried([...early, ...planDays(room, [5, 6, 9, 10])])).toEqual([1000, 1000, 1000, 1500, 0]);
    expect(room.waiting).toBe(0);
  });

  test('nothing goes to an earlier auction, a running one, a secondary one or one in another instrument', () => {
    const room = openRoom();
    room.floor.list('EUAA', 'ALLOWANCES');
    const running = room.plan(3, { north: 500 }, { opensAt: march(3, '10:00'), closesAt: march(3, '12:00') });
    const others = [{ market: 'SECONDARY' }, { instrument: 'EUAA' }].map((terms) =>
      room.plan(9, { north: 500 }, terms),
    );
    room.plan(3, { north: 2000 }).price();
    expect([carried([running, ...others]), room.waiting]).toEqual([[0, 0, 0], 2000]);

    const [earlier, later] = planDays(room, [5, 6]);
    later.cancel();
    expect([carried([earlier]), room.waiting]).toEqual([[500], 2000]);
  });

  test('what was carried over is sold, stays through an adjustment, and is carried over again', () => {
    const room = openRoom();
    const [second, third] = planDays(room, [4, 5]);
    room.plan(3, { south: 8000 }).price();
    second.supervise('adjustAuction', { offers: offersOf({ north: 500 }) }).accepted();
    second.price();
    third.open().enter('alpha 5000@70');
    expect(third.price().trades).toEqual(['alpha buys 500 @ 70 from north', 'alpha buys 2500 @ 70 from south']);
  });

  test('volume that was never delivered must be after it is carried over, or it is left out', () => {
    const room = openRoom();
    const next = room.plan(4, { north: 1000 });
    room.announce(3, { north: 2000 }).cancel();
    expect(next.row.offers).toMatchObject([{ volume: 1500, carriedOver: 500, undelivered: 500 }]);
    expect(next.open().row.offers).toMatchObject([{ volume: 1000, carriedOver: 0, leftOut: 500 }]);
  });

  test('undelivered volume passes over an auction for which it is too late to deliver', () => {
    const room = openRoom();
    const moved = room.plan(3, { north: 500 }, { opensAt: march(3, '08:00') });
    room.announce(3, { north: 2000 }).cancel();
    room.floor.moveTo('15:00');
    moved.supervise('adjustAuction', { opensAt: march(3, '13:00'), closesAt: march(3, '15:00') }).accepted();
    expect([moved.offered('leftOut'), room.waiting]).toEqual([{ north: 0 }, 2000]);
  });
});

describe('§ 41', () => {
  test('(1) a call phase that has begun can only be made longer', () => {
    const auction = openAuction();
    const adjust = (changes) => auction.supervise('adjustAuction', changes).refusal;
    expect(adjust({ closesAt: march(3, '10:59') })).toBe('WRONG_PHASE § 37(3)');
    expect(adjust({ offers: offersOf({ north: 500 }) })).toBe('WRONG_PHASE § 37(3)');
    expect(adjust({ closesAt: march(3, '12:00') })).toBeNull();
    auction.floor.moveTo('11:30');
    expect(auction.bid(alpha, 500, '70').refusal).toBeNull();
    auction.close();
    expect(adjust({ closesAt: march(3, '13:00') })).toBe('WRONG_PHASE § 37(3)');
  });

  test('(1) supervision cancels an auction until it is priced, and its seed stays secret', () => {
    const auction = openAuction();
    auction.enter('alpha 3000@70');
    auction.close();
    const reply = auction.cancel();
    expect(reply.notices).toMatchObject([{ memberId: null }]);
    expect(reply.eventsOf('AuctionPublished')).toMatchObject([{ publication: { cancellation: 'SUPERVISION' } }]);
    expect([auction.price().trades, auction.bids]).toEqual([[], ['alpha 3000@70 UNSUCCESSFUL']]);
    expect([auction.row.seed, auction.cancel().refusal]).toEqual([null, 'WRONG_PHASE § 36(4)']);
  });

  test('(2) an excluded bidder loses its bids and makes no more in that auction, and only it is told', () => {
    const room = openRoom();
    const [auction, next] = [room.plan(3, { north: 500 }), room.plan(4, { north: 500 })];
    auction.open().enter('alpha 500@80, beta 500@70');
    expect(auction.supervise('excludeBidder', { member: alpha }).notices).toMatchObject([{ memberId: alpha }]);
    expect(auction.supervise('excludeBidder', { member: 'nobody' }).refusal).toBe('NOT_FOUND');
    room.floor.restart();
    expect(auction.bid(alpha, 500, '80').refusal).toBe('NOT_PERMITTED § 41(2)');
    expect(auction.price().trades).toEqual(['beta buys 500 @ 70 from north']);
    expect(next.open().bid(alpha, 500, '80').refusal).toBeNull();
  });
});

describe('§ 42:', () => {
  const SECONDARY = { market: 'SECONDARY' };

  test('any participant sells and bids, without delivery, notice, two hours or a named client', () => {
    const room = openRoom();
    const times = { opensAt: room.floor.now, closesAt: march(2, '10:05') };
    const auction = room.announce(2, { alpha: 1000 }, { ...SECONDARY, ...times });
    auction.bid(outsider, 1500, '70', { account: 'A1' }).accepted();
    expect(auction.bid(south, 500, '70').refusal).toBe('NOT_PERMITTED § 38(1)');
    const reply = auction.price();
    expect([reply.trades, reply.eventsOf('AuctionPublished')]).toEqual([['outsider buys 1000 @ 70 from alpha'], []]);
  });

  test('too few bids buy what they bid for, at the lowest bid, from the offers in their order', () => {
    const auction = openAuction({ gamma: 1000, delta: 2000 }, SECONDARY);
    auction.enter('alpha 1000@72, beta 500@70');
    expect(auction.price().trades).toEqual(['alpha buys 1000 @ 70 from gamma', 'beta buys 500 @ 70 from delta']);
    expect(auction.row.result).toMatchObject({ volume: 1500, revenue: '105000', coverRatio: '0.5' });
  });

  test('there is no reserve, and nothing is carried over', () => {
    const room = openRoom();
    expect(room.schedule(3, { alpha: 500 }, { ...SECONDARY, reservePrice: '1' }).refusal).toBe('INVALID_INPUT § 42');
    const auction = room.announce(3, { alpha: 500 }, SECONDARY);
    expect(auction.supervise('setReservePrice', { reservePrice: '1' }).refusal).toBe('INVALID_INPUT § 42');
    auction.price();
    expect([auction.row.cancellation, room.waiting]).toEqual(['TOO_FEW_BIDS', 0]);
  });
});
