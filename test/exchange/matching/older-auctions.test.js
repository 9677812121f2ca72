import { indicate } from '../../../src/exchange/markets/sealed-auctions/pricing.ts';
import { toPrice } from '../../../src/exchange/values/price.ts';
import { alpha, at, bank, beta, delta, gamma, operator, productInput, stopAt } from '../../support/floor.js';
import { Auction, march, north, offersOf, openAuction, outsider, south } from '../support/auction-room.js';
import {
  FUTURES_0028A,
  FUTURES_2013,
  openOlderRoom,
  SPOT_0028A,
  SPOT_2013,
  TRADED,
} from '../support/older-auctions.js';

const OPENING = { openClose: 'OPEN' };
const AFTERNOON = { opensAt: march(3, '14:00'), closesAt: march(3, '14:30') };
const RANGE = { priceRange: { lowest: '70', highest: '72' } };

/** An auction of 10 contracts in its call phase, on Tuesday, 3 March. */
const call = (product, terms) => openOlderRoom(product).announce(3, { north: 10 }, terms).open();
const limit = (auction, sellLimit, user = north) =>
  auction.floor.send(user, 'setSellLimit', { auction: String(auction.id), sellLimit });
const callAgain = ({ floor, id }) =>
  floor.send(
    operator,
    'repeatCall',
    { auction: String(id), closesAt: march(3, '12:00'), reason: 'A reason.' },
    'another seed',
  );

describe('what a release provides for', () => {
  test.each([
    ['§ 36(2)', 'an open auction', {}, { showsIndication: true }],
    ['§ 36(2)', 'a price range', {}, RANGE],
    ['§ 36(2)', 'an order limit', {}, { orderLimit: 500 }],
    ['§ 36(2)', 'a replacement date', {}, { fallback: 'REPLACEMENT' }],
    ['2013 § 25(1)', 'an open auction', SPOT_2013, { showsIndication: true }],
    ['2013 § 25(1)', 'a secondary auction', SPOT_2013, { market: 'SECONDARY' }],
    ['2013 § 26(2)', 'a call of under two hours', SPOT_2013, { closesAt: march(3, '10:59') }],
    ['2013 § 28(3)', 'ties by time', SPOT_2013, { tieBreak: 'TIME' }],
    ['2013 § 43(1)', 'a reserve price', FUTURES_2013, { reservePrice: '70' }],
    ['2013 § 46(3)', 'ties by time', FUTURES_2013, { tieBreak: 'TIME' }],
    ['0028a § 29(1)', 'a reserve price', SPOT_0028A, { reservePrice: '70' }],
    ['0028a § 29(1)', 'a secondary auction', SPOT_0028A, { market: 'SECONDARY' }],
    ['0028a § 29(1)', 'carrying over', SPOT_0028A, { fallback: 'CARRY_OVER' }],
  ])('%s does not allow %s', (rule, _, product, terms) => {
    expect(openOlderRoom(product).schedule(3, { north: 500 }, terms).refusal).toBe(`INVALID_INPUT ${rule}`);
  });

  test('§ 36(2) has no sell limit and no repeated call phase', () => {
    const auction = openAuction();
    expect(limit(auction, '70').refusal).toBe('INVALID_INPUT § 36(2)');
    auction.close();
    expect(auction.supervise('repeatCall', { closesAt: march(3, '12:00') }).refusal).toBe('INVALID_INPUT § 36(2)');
  });

  test('2013 § 27(4) keeps the lot of 500 for spot auctions', () => {
    const terms = { commodity: 'EMISSIONS', kind: 'SPOT', marketModel: 'SEALED_AUCTION', ...SPOT_2013, lotSize: 100 };
    const { floor } = openOlderRoom(SPOT_2013);
    expect(floor.supervise('defineProduct', productInput('SMALL', terms)).refusal).toBe('INVALID_INPUT 2013 § 27(4)');
  });

  test('2013 § 26(4) takes delivery until the call phase opens, and leaves out what has not come', () => {
    const auction = openOlderRoom(SPOT_2013).announce(3, { north: 500, south: 1000 });
    auction.floor.moveTo(march(3, '08:59'));
    auction.deliver(north).accepted();
    expect(auction.open().offered()).toEqual({ north: 500, south: 0 });
    expect(auction.deliver(south).refusal).toBe('WRONG_PHASE 2013 § 26(4)');
  });

  test('0028a § 30(2)-(3) any participant bids in the lots of the product, in a short call and without delivery', () => {
    const times = { opensAt: march(2, '10:00'), closesAt: march(2, '10:05') };
    const auction = openOlderRoom({ ...SPOT_0028A, lotSize: 5 }).announce(2, { north: 10 }, times);
    expect(auction.bid(outsider, 7, '70').refusal).toBe('INVALID_QUANTITY § 24(1)');
    auction.bid(outsider, 5, '70', { account: 'A1' }).accepted();
    auction.bid(operator, 5, '71', { onBehalfOf: alpha }).accepted();
    expect(auction.price().trades).toEqual(['alpha buys 5 @ 70 from north', 'outsider buys 5 @ 70 from north']);
  });

  test('0028a § 12a(1) only a trader instructs the exchange', () => {
    const auction = call(SPOT_0028A);
    const user = auction.floor.addUser('agent', 'VIEWER', alpha);
    auction.floor.supervise('setRepresentative', { user, representative: true }).accepted();
    expect(auction.bid(operator, 5, '70', { onBehalfOf: user }).refusal).toBe('NOT_PERMITTED § 13(1)');
  });

  test('0028a § 29(2) no bid is withdrawn after the call phase, and the cash limit for auctions does not bind', () => {
    const auction = call(SPOT_0028A);
    auction.floor.supervise('setCashLimit', { member: alpha, scope: 'AUCTIONS', amount: '1' }).accepted();
    const [placed] = auction.enter('alpha 10@70');
    auction.close();
    expect(auction.send('requestBidWithdrawal', placed).refusal).toBe('NOT_PERMITTED 0028a § 29(2)');
  });

  test('0028a § 32a(2) an auction has one auctioneer, and does not coincide with that of another', () => {
    const room = openOlderRoom(SPOT_0028A);
    expect(room.schedule(3, { north: 5, south: 5 }).refusal).toBe('INVALID_INPUT');
    room.announce(3, { north: 5 });
    expect([3, 4].map((day) => room.schedule(day, { south: 5 }).refusal)).toEqual([
      'INVALID_INPUT 0028a § 32a(2)',
      null,
    ]);
  });

  test.each([
    [SPOT_0028A, 'INVALID_INPUT 0028a § 32a(2)', 'INVALID_INPUT 0028a § 32a(2)'],
    [FUTURES_0028A, 'INVALID_INPUT 0028a § 50a(2)', 'INVALID_INPUT 0028a § 50a(2)'],
    [FUTURES_2013, 'INVALID_INPUT 2013 § 43(3)', null],
  ])('under %j another auctioneer gets %s at the same time, and %s later that day', (product, overlapping, later) => {
    const room = openOlderRoom(product);
    const first = room.announce(3, { north: 5 });
    expect(room.schedule(3, { south: 5 }).refusal).toBe(overlapping);
    first
      .open()
      .bid(alpha, 5, '70', product.kind && OPENING)
      .accepted();
    first.price();
    room.floor.restart();
    expect(room.schedule(3, { south: 5 }, AFTERNOON).refusal).toBe(later);
  });

  test('§ 2(1) an auction is held on an exchange day', () => {
    const room = openOlderRoom(SPOT_0028A);
    expect(room.schedule(7, { north: 5 }).refusal).toBe('INVALID_INPUT § 2(1)');
    const friday = room.announce(6, { north: 5 });
    expect(friday.supervise('adjustAuction', { closesAt: march(7, '11:00') }).refusal).toBe('INVALID_INPUT § 2(1)');
    room.floor.supervise('setCalendarDay', { calendar: 'GENERAL', date: '2026-03-07', isBusinessDay: true });
    expect(room.schedule(7, { north: 5 }).refusal).toBeNull();
  });

  test.each([
    ['ends on Monday', march(9, '10:00'), 'INVALID_INPUT § 2(1)'],
    ['ends at midnight', march(7, '00:00'), 'INVALID_INPUT § 2(1)'],
    ['is priced at midnight', march(6, '23:58'), 'INVALID_INPUT § 2(1)'],
    ['is priced just before it', march(6, '23:57'), null],
  ])('§ 2(1) so is each day from opening to pricing: a call on Friday that %s', (_, closesAt, refusal) => {
    expect(openOlderRoom(SPOT_0028A).schedule(6, { north: 5 }, { closesAt }).refusal).toBe(refusal);
  });

  test.each([
    ['when it would open', 3, march(3, '09:00')],
    ['in its call phase', 4, march(4, '00:00')],
    ['before its pricing', 5, march(5, '00:00')],
  ])('§ 2(3) an auction whose day has been closed since is cancelled %s', (_, day, endedAt) => {
    const date = `2026-03-0${day}`;
    for (const [kind, input] of [
      ['setTradingDay', { product: 'ALLOWANCES', date, isTradingDay: false }],
      ['setCalendarDay', { calendar: 'GENERAL', date, isBusinessDay: false }],
    ]) {
      const room = openOlderRoom({ ...FUTURES_0028A, ...TRADED });
      const auction = room.announce(3, { north: 5 }, { closesAt: march(4, '23:59') });
      room.floor.supervise(kind, input).accepted();
      auction.open().bid(alpha, 5, '70', OPENING);
      expect(auction.price().trades).toEqual([]);
      expect(auction.row).toMatchObject({ cancellation: 'SUPERVISION', endedAt });
    }
  });
});

describe('pricing', () => {
  const winners = (terms) =>
    ['a', 'b', 'c', 'd', 'e', 'f'].map((name) => {
      const auction = call(SPOT_0028A, terms);
      for (const user of [alpha, beta]) auction.bid(user, 10, '70', { id: `${name}-${user}` }).accepted();
      return auction.price().firstTrade.buyerId;
    });

  test('0028a § 31(3) equal bids rank by time', () => {
    expect(new Set(winners())).toEqual(new Set([alpha]));
  });

  test('0028a § 32b(2) or by chance, if supervision says so', () => {
    expect(new Set(winners({ tieBreak: 'RANDOM' }))).toEqual(new Set([alpha, beta]));
  });

  test('0028a § 31(2) an open auction shows the potential price, volume and surplus', () => {
    const bids = [
      [6, '72'],
      [5, '71'],
      [3, '71'],
      [9, '70'],
    ].map(([quantity, price], rank) => ({ id: String(rank), quantity, price: toPrice(price), rank }));
    const terms = { market: 'PRIMARY', tieBreak: 'RANDOM', volume: 10, priceRange: null };
    const secrets = { seed: 'seed', reservePrice: null, sellLimit: null };
    expect(indicate(bids, terms, secrets)).toEqual({ price: toPrice('71'), volume: 10, surplus: 4 });
    expect(indicate(bids.slice(0, 1), terms, secrets)).toBeNull();
  });

  test.each([
    ['70', null],
    ['70.01', 'TOO_FEW_BIDS'],
  ])('0028a § 31(3) with a sell limit of %s, only bids that reach it are demand', (sellLimit, cancellation) => {
    const auction = call(SPOT_0028A);
    auction.enter('alpha 6@72, beta 6@70');
    expect(limit(auction, sellLimit).accepted().events).toEqual([]);
    auction.price();
    expect(auction.row.cancellation).toBe(cancellation);
  });

  test('0028a § 30(1) the auctioneer alone sets the sell limit, in the call phase, and does not bid', () => {
    const auction = call(SPOT_0028A);
    expect(limit(auction, '70', south).refusal).toBe('NOT_PERMITTED 0028a § 30(1)');
    expect(limit(auction, '70.001').refusal).toBe('INVALID_PRICE § 24(1)');
    auction.floor.supervise('amendMember', { member: north, roles: ['AUCTIONEER', 'PARTICIPANT'] }).accepted();
    expect(auction.bid(north, 1, '70').refusal).toBe('NOT_PERMITTED 0028a § 30(1)');
    auction.close();
    expect(limit(auction, '70').refusal).toBe('WRONG_PHASE 0028a § 29(2)');
  });

  test.each([
    ['69.99', 'OUTSIDE_PRICE_RANGE'],
    ['70', null],
    ['72', null],
    ['72.01', 'OUTSIDE_PRICE_RANGE'],
  ])('0028a § 31(2) a price is established only within the range: %s', (price, cancellation) => {
    const auction = call(SPOT_0028A, RANGE);
    auction.enter(`alpha 5@99, beta 5@${price}`);
    auction.price();
    expect(auction.row.cancellation).toBe(cancellation);
  });

  test("0028a § 30(4) a member's bids together stay within the order limit", () => {
    const auction = call(SPOT_0028A, { orderLimit: 6 });
    const [first] = auction.enter('alpha 4@70, alpha 2@71, beta 6@70');
    const refusal = 'ORDER_LIMIT_EXCEEDED 0028a § 30(4)';
    expect(auction.bid(alpha, 1, '70').refusal).toBe(refusal);
    expect([5, 3].map((quantity) => auction.send('modifyBid', first, { quantity }).refusal)).toEqual([refusal, null]);
  });

  test('0028a § 32c(1) another call phase keeps the bids, and takes new ones', () => {
    const auction = call(SPOT_0028A);
    const repeat = (time) => auction.supervise('repeatCall', { closesAt: march(3, time) });
    auction.enter('alpha 6@70');
    expect(repeat('11:30').refusal).toBe('WRONG_PHASE 0028a § 32c(1)');
    auction.close();
    expect(repeat('11:00').refusal).toBe('INVALID_INPUT');
    expect(repeat('11:30').notices).toMatchObject([{ memberId: null }]);
    auction.floor.moveTo('11:20');
    auction.enter('beta 6@70');
    expect(auction.price().trades).toEqual(['alpha buys 6 @ 70 from north', 'beta buys 4 @ 70 from north']);
  });
});

describe('after a cancellation', () => {
  test('0028a § 29(4) the volume gets one replacement date, within 15 exchange days', () => {
    const room = openOlderRoom(SPOT_0028A);
    room.floor.supervise('setCalendarDay', { calendar: 'GENERAL', date: '2026-03-10', isBusinessDay: false });
    const [failed, next] = [3, 4].map((day) => room.announce(day, { north: 10 }));
    const replaces = String(failed.id);
    expect(room.schedule(5, { north: 10 }, { replaces }).refusal).toBe('WRONG_PHASE 0028a § 29(1)');
    failed.price();
    room.floor.restart();
    expect([failed.row.replaceBy, next.offered(), room.waiting]).toEqual(['2026-03-25', { north: 10 }, 0]);

    const tooLate = 'INVALID_INPUT 0028a § 29(4)';
    expect(room.schedule(26, { north: 10 }, { replaces }).refusal).toBe(tooLate);
    expect(room.schedule(25, { north: 9 }, { replaces }).refusal).toBe('INVALID_INPUT');
    const replacement = room.announce(25, { north: 20 }, { replaces });
    expect([failed.row.replacedById, replacement.row.replacesId]).toEqual([replacement.id, failed.id]);
    expect(replacement.supervise('adjustAuction', { closesAt: march(26, '11:00') }).refusal).toBe(tooLate);
    expect(room.schedule(24, { north: 10 }, { replaces }).refusal).toBe('NO_LONGER_OPEN 0028a § 29(1)');
  });

  test('0028a § 29(4) a replacement keeps the contract size, the auctioneer and the volume', () => {
    const room = openOlderRoom(SPOT_0028A);
    room.floor.list('SMALL', 'ALLOWANCES', { contractVolume: '0.5' });
    const failed = room.announce(3, { north: 10 });
    failed.cancel().accepted();
    const replaces = String(failed.id);
    expect(room.schedule(4, { north: 10 }, { replaces, instrument: 'SMALL' }).refusal).toBe('INVALID_INPUT');
    const replacement = room.announce(4, { north: 20 }, { replaces });
    const adjust = (volumes) => replacement.supervise('adjustAuction', { offers: offersOf(volumes) }).refusal;
    expect([{ north: 9 }, { south: 10 }, { north: 10 }].map(adjust)).toEqual(['INVALID_INPUT', 'INVALID_INPUT', null]);
  });

  test('0028a § 47(4) an auction that was carried out is annulled with its trades, and then replaced', () => {
    const room = openOlderRoom(FUTURES_0028A);
    const auction = room.announce(3, { north: 10 }).open();
    const annul = () => auction.supervise('annulAuction', { clearedAuction: String(auction.id) });
    const placed = [alpha, beta].map((user) => auction.bid(user, 5, '70', OPENING));
    expect(annul().refusal).toBe('WRONG_PHASE 0028a § 47(1)');
    auction.price();
    room.floor.supervise('cancelTrade', { trade: '2', reason: 'A fault.' }).accepted();
    room.floor.moveTo(march(5, '12:00'));
    room.floor.restart();
    annul().accepted();
    expect(auction.row).toMatchObject({
      status: 'CANCELLED',
      cancellation: 'ANNULLED',
      result: null,
      replaceBy: '2026-03-26',
    });
    expect(placed.map((each) => auction.find(each))).toMatchObject(
      Array(2).fill({ status: 'UNSUCCESSFUL', allocatedQuantity: 0 }),
    );
    expect(room.floor.rows('positions').map(({ long, short }) => long + short)).toEqual([0, 0, 0]);
    expect(annul().refusal).toBe('WRONG_PHASE 0028a § 47(1)');
    expect(room.schedule(6, { north: 10 }, { replaces: String(auction.id) }).refusal).toBeNull();
  });

  test('0028a § 32a(2) an annulled auction keeps its date from other auctioneers', () => {
    const room = openOlderRoom(SPOT_0028A);
    const auction = room.announce(3, { north: 10 }).open();
    auction.enter('alpha 10@70');
    auction.price();
    auction.supervise('annulAuction', { clearedAuction: String(auction.id) }).accepted();
    room.floor.restart();
    expect(room.schedule(3, { south: 10 }, AFTERNOON).refusal).toBe('INVALID_INPUT 0028a § 32a(2)');
    expect(room.schedule(3, { north: 10 }, { ...AFTERNOON, replaces: String(auction.id) }).refusal).toBeNull();
  });

  test('0028a § 29(4) a replacement that is not held has 15 exchange days of its own', () => {
    const room = openOlderRoom(SPOT_0028A);
    const first = room.announce(3, { north: 10 });
    first.cancel().accepted();
    const second = room.announce(24, { north: 10 }, { replaces: String(first.id) });
    second.price();
    // Good Friday and Easter Monday do not count.
    expect([first.row.replaceBy, second.row.replaceBy]).toEqual(['2026-03-24', '2026-04-16']);
  });

  test('§ 41(1) the current release annuls no auction that has cleared', () => {
    const auction = openAuction();
    auction.enter('alpha 3000@70');
    auction.price();
    expect(auction.supervise('annulAuction', { clearedAuction: String(auction.id) }).refusal).toBe(
      'INVALID_INPUT § 36(2)',
    );
  });

  test('0028a § 32c(1) once pricing has failed, another call phase is that of a replacement', () => {
    const failed = call(SPOT_0028A, RANGE);
    failed.enter('alpha 6@70');
    failed.price();
    const { offers, priceRange } = failed.row;
    expect(callAgain(failed).auction).toMatchObject({
      status: 'CALL',
      replacesId: failed.id,
      offers,
      priceRange,
      seed: null,
    });
    expect(callAgain(failed).refusal).toBe('NO_LONGER_OPEN 0028a § 29(1)');
  });

  test('0028a § 30(1), § 32(2) it keeps the sell limit and the exclusions, and has a seed of its own', () => {
    const failed = call(SPOT_0028A);
    limit(failed, '70').accepted();
    failed.supervise('excludeBidder', { member: beta }).accepted();
    failed.price();
    failed.floor.restart();
    const again = new Auction(failed.floor, callAgain(failed).accepted().auction.id);
    expect(again.bid(beta, 10, '70').refusal).toBe('NOT_PERMITTED 0028a § 32(2)');
    again.enter('alpha 10@69.99');
    again.price();
    expect(again.row).toMatchObject({ cancellation: 'TOO_FEW_BIDS', seed: 'another seed' });
  });

  test('0028a § 32c(1) so it is where a halt made pricing impossible, but not once supervision has cancelled', () => {
    const [halted, cancelled] = [call(SPOT_0028A), call(SPOT_0028A)];
    const subject = { scope: 'INSTRUMENT', subject: 'EUA' };
    halted.supervise('halt', subject).accepted();
    halted.price();
    halted.supervise('resume', subject).accepted();
    expect(callAgain(halted).auction).toMatchObject({ status: 'CALL', replacesId: halted.id });
    cancelled.close();
    cancelled.cancel().accepted();
    expect(callAgain(cancelled).refusal).toBe('WRONG_PHASE § 36(4)');
  });

  test('2013 § 46(5) a replacement may be held on the same day', () => {
    const room = openOlderRoom(FUTURES_2013);
    const failed = room.announce(3, { north: 10 }, { fallback: 'REPLACEMENT' });
    failed.price();
    const terms = { ...AFTERNOON, replaces: String(failed.id) };
    expect([room.schedule(3, { north: 10 }, terms).refusal, room.waiting]).toEqual([null, 0]);
  });

  test("2013 § 43(4) or the volume is spread over the auctioneer's next auctions", () => {
    const room = openOlderRoom(FUTURES_2013);
    const [failed, other, own] = [
      room.announce(3, { north: 8 }),
      room.announce(4, { south: 1 }),
      room.announce(5, { north: 1 }),
    ];
    failed.cancel().accepted();
    expect([other.offered(), own.offered(), room.waiting]).toEqual([{ south: 1 }, { north: 3 }, 6]);
    room.schedule(6, { north: 8 }, { replaces: String(failed.id) }).accepted();
    expect([own.offered(), room.waiting]).toEqual([{ north: 1 }, 0]);
  });
});

describe('futures', () => {
  test.each([
    ['0028a § 48(1)', FUTURES_0028A],
    ['2013 § 44(1)', FUTURES_2013],
  ])('%s only the maturity of the current year is auctioned', (rule, product) => {
    const room = openOlderRoom(product);
    room.floor.list('NEXT', 'ALLOWANCES', { expiresAt: at('2027-12-13 18:00') });
    expect(room.schedule(3, { north: 10 }, { instrument: 'NEXT' }).refusal).toBe(`INVALID_INPUT ${rule}`);
  });

  test('0028a § 5(2) an auctioneer of futures has a clearing member', () => {
    const room = openOlderRoom(FUTURES_0028A);
    const unclear = (member) => room.floor.supervise('amendMember', { member, clearingMember: null }).refusal;
    room.announce(3, { north: 10 });
    expect([north, south].map(unclear)).toEqual(['NOT_PERMITTED § 7(2)', null]);
    expect(room.schedule(4, { south: 10 }).refusal).toBe('NOT_PERMITTED § 7(2)');
  });

  test('§ 36(2) a future that is traded under the current release is not auctioned', () => {
    const room = openOlderRoom({ kind: 'FUTURE', ...TRADED });
    expect(room.schedule(3, { north: 500 }).refusal).toBe('NOT_PERMITTED § 36(2)');
  });

  test.each([
    ['0028a § 49(2), § 50(1)', FUTURES_0028A],
    ['2013 § 45(2), § 46(1)', FUTURES_2013],
  ])('%s bids open or close positions, while trading goes on undisturbed', (_, product) => {
    const auction = call({ ...product, ...TRADED });
    const market = auction.floor.market('EUA');
    market.trade(gamma, 4, '69', alpha);
    const stop = market.buy(delta, 1, undefined, stopAt('70')).accepted();
    expect(auction.bid(alpha, 6, '71').refusal).toBe('INVALID_INPUT § 20(3)');
    const placed = auction.bid(alpha, 6, '71', { openClose: 'CLOSE' });
    auction.bid(beta, 6, '70', OPENING);
    expect(auction.price().bookings).toEqual([
      'TRADE alpha P1 2/-4',
      'TRADE north P1 0/6',
      'TRADE beta P1 4/0',
      'TRADE north P1 0/4',
    ]);
    expect(auction.find(placed)).toMatchObject({ allocatedQuantity: 6, payment: null, dueOn: null });
    expect([market.instrument.lastPrice, market.order(stop).triggeredAt]).toEqual([toPrice('69'), null]);
  });

  test("0028a § 49(5) the clearing member's pre-trade limits refuse bids, and a reached limit deletes them", () => {
    const auction = call(FUTURES_0028A);
    const set = (kind, input) =>
      auction.floor.send(auction.floor.riskOf(bank), kind, { member: alpha, ...input }).accepted();
    set('setOrderLimit', { productGroup: 'ENERGY', tradingType: 'ORDER_BOOK', maxQuantity: 5 });
    expect([6, 5].map((quantity) => auction.bid(alpha, quantity, '70', OPENING).refusal)).toEqual([
      'ORDER_LIMIT_EXCEEDED § 23(2)',
      null,
    ]);
    set('setCashLimit', { scope: 'DERIVATIVES', amount: '0' });
    expect(auction.bids).toEqual(['alpha 5@70 CANCELLED']);
    expect(auction.bid(alpha, 1, '70', OPENING).refusal).toBe('CASH_LIMIT_EXCEEDED 0028a § 38(3)');
  });
});
