import { alpha, bank, beta, operator } from '../../../support/floor.js';
import { march, north, openAuction, openRoom, outsider } from '../../support/auction-room.js';

const FOR_ALPHA = { onBehalfOf: alpha };

/** The refusals of entering, changing and deleting a bid, in that order. */
function tryAll(auction, placed, user = alpha, terms = {}) {
  return [
    auction.bid(user, 500, '70', terms),
    auction.send('modifyBid', placed, { price: '71', ...terms }, user),
    auction.send('cancelBid', placed, terms, user),
  ].map(({ refusal }) => refusal);
}

describe('§ 38', () => {
  test('(1) only traders of a member that is admitted to auctions bid', () => {
    const auction = openAuction();
    expect(auction.bid(outsider, 500, '70').refusal).toBe('NOT_PERMITTED § 38(1)');
    expect(auction.bid(auction.floor.riskOf(alpha), 500, '70').refusal).toBe('NOT_PERMITTED § 12(2)');
    expect(auction.bid(operator, 500, '70').refusal).toBe('NOT_PERMITTED § 13(1)');
  });

  test('(1) an auctioneer does not bid in its own auction, whatever its roles', () => {
    const auction = openAuction();
    const admission = { member: north, roles: ['AUCTIONEER', 'AUCTION_BIDDER'], clearingMember: bank };
    auction.floor.supervise('amendMember', admission).accepted();
    expect(auction.bid(north, 500, '70').refusal).toBe('NOT_PERMITTED § 38(1)');
  });

  test('(1) a member keeps its admission and its clearing member while it has a live bid', () => {
    const auction = openAuction();
    auction.enter('alpha 3000@70');
    const amendment = { member: alpha, roles: ['CLIENT'], clearingMember: null };
    expect(auction.floor.supervise('amendMember', amendment).rejection?.code).toBe('NOT_PERMITTED');
  });

  test('(2) bids are entered, changed and deleted from the first instant of the call phase to the last', () => {
    const auction = openRoom().plan(3, { north: 500 });
    auction.floor.moveTo(march(3, '09:00') - 1);
    expect(auction.bid(alpha, 500, '70').refusal).toBe('WRONG_PHASE § 38(2)');
    const [first, second] = auction.open().enter('alpha 500@70, alpha 500@70');
    auction.floor.moveTo(march(3, '11:00') - 1);
    expect(tryAll(auction, first)).toEqual([null, null, null]);
    expect(auction.send('cancelBid', first).refusal).toBe('NO_LONGER_OPEN § 38(2)');
    auction.close();
    expect(tryAll(auction, second)).toEqual(Array(3).fill('WRONG_PHASE § 38(2)'));
    auction.floor.moveTo(march(5, '10:00'));
    expect(tryAll(auction, second)).toEqual(['WRONG_PHASE § 36(4)', 'WRONG_PHASE § 38(2)', 'WRONG_PHASE § 38(2)']);
  });

  test('(2) a colleague may change a bid, and to a rival it looks like none', () => {
    const auction = openAuction();
    const [placed] = auction.enter('alpha 500@70');
    expect(tryAll(auction, placed, beta)).toEqual([null, 'NOT_FOUND', 'NOT_FOUND']);
    expect(auction.send('modifyBid', placed).refusal).toBe('INVALID_INPUT');
    expect(tryAll(auction, placed, auction.floor.addUser('colleague', 'TRADER', alpha))).toEqual([null, null, null]);
  });

  test('(3) instructions on behalf are taken until ten minutes before the end', () => {
    const auction = openAuction();
    const [first, second] = auction.enter('alpha 500@70, alpha 500@70');
    auction.floor.moveTo('10:50');
    expect(tryAll(auction, first, operator, FOR_ALPHA)).toEqual([null, null, null]);
    expect(auction.find(first)).toMatchObject({ userId: alpha, enteredById: operator });
    auction.floor.moveTo(auction.floor.now + 1);
    expect(tryAll(auction, second, operator, FOR_ALPHA)).toEqual(Array(3).fill('WRONG_PHASE § 38(3)'));
  });

  test.each([
    ['a broken lot', 750, '70', 'INVALID_QUANTITY § 24(1)'],
    ['no quantity', 0, '70', 'INVALID_QUANTITY § 20(2)'],
    ['a third decimal', 500, '70.005', 'INVALID_PRICE § 24(1)'],
    ['a price below zero', 500, '-1', 'INVALID_PRICE § 18(3)'],
  ])('(4) a bid with %s is refused, new or changed', (_, quantity, price, refusal) => {
    const auction = openAuction();
    const [placed] = auction.enter('alpha 500@70');
    expect(auction.bid(alpha, quantity, price).refusal).toBe(refusal);
    expect(auction.send('modifyBid', placed, { quantity, price }).refusal).toBe(refusal);
  });

  test.each([
    [{ lotSize: 100 }, '§ 38(4)'],
    [{ tickSize: '0.005' }, '§ 38(4)'],
    [{ kind: 'FUTURE' }, '§ 3(1)'],
  ])('(4) no auctioned product has %j', (terms, rule) => {
    expect(() => openRoom(terms)).toThrow(`INVALID_INPUT ${rule}`);
  });

  test('(4) a customer bid names its client, who reaches the fill', () => {
    const auction = openAuction({ north: 500 });
    expect(auction.bid(alpha, 500, '70', { account: 'A1' }).refusal).toBe('INVALID_INPUT § 38(4)');
    expect(auction.bid(alpha, 500, '70', { account: 'A1', client: ' ' }).refusal).toBe('INVALID_INPUT');
    expect(auction.bid(alpha, 500, '70', { client: 'mill' }).refusal).toBe('INVALID_INPUT § 43(2)');
    auction.bid(alpha, 500, '70', { account: 'A1', client: 'mill' }).accepted();
    expect(auction.price().fills[0]).toMatchObject({ memberId: alpha, account: 'A1', client: 'mill' });
  });

  test.each([
    ['granted', true, 'GRANTED', 'beta buys 500 @ 70 from north'],
    ['refused', false, 'REFUSED', 'alpha buys 500 @ 700 from north'],
    ['undecided', undefined, 'LAPSED', 'alpha buys 500 @ 700 from north'],
  ])('(5) a mistaken bid binds unless it is withdrawn before pricing: a request that is %s', (_, grant, end, trade) => {
    const auction = openAuction({ north: 500 });
    const [mistake] = auction.enter('alpha 500@700, beta 500@70');
    auction.close();
    auction.send('requestBidWithdrawal', mistake).accepted();
    auction.floor.restart();
    if (grant !== undefined) auction.send('decideBidWithdrawal', mistake, { grant }, operator).accepted();
    expect([auction.price().trades, auction.find(mistake).withdrawal]).toEqual([[trade], end]);
  });

  test('(5) only the bidder asks, once, between the call phase and pricing, and nothing is decided unasked', () => {
    const auction = openAuction({ north: 500 });
    const [placed, other] = auction.enter('alpha 500@700, alpha 500@70');
    const request = (bid, user) => auction.send('requestBidWithdrawal', bid, {}, user).refusal;
    const decide = () => auction.send('decideBidWithdrawal', placed, { grant: true }, operator).refusal;
    expect(request(placed)).toBe('WRONG_PHASE § 38(5)');
    auction.close();
    expect(decide()).toBe('NOT_PERMITTED § 38(5)');
    expect([request(placed, beta), request(placed), request(placed)]).toEqual([
      'NOT_FOUND',
      null,
      'NO_LONGER_OPEN § 38(5)',
    ]);
    auction.price();
    expect([decide(), request(other)]).toEqual(['WRONG_PHASE § 38(5)', 'WRONG_PHASE § 38(2)']);
  });

  test.each([
    ['a halt', (floor) => floor.supervise('halt', { scope: 'MEMBER', subject: alpha, reason: 'A reason.' })],
    ['a kill switch', (floor) => floor.send(floor.riskOf(bank), 'setKillSwitch', { member: alpha, engaged: true })],
    [
      'a deactivation',
      (floor) =>
        floor.send(floor.riskOf(bank), 'setProductAccess', { member: alpha, product: 'ALLOWANCES', active: false }),
    ],
  ])("(5) %s deletes a member's bids in the call phase, but not once they bind", (_, bar) => {
    const [open, closed] = [openAuction(), openAuction()];
    for (const auction of [open, closed]) auction.enter('alpha 500@70, beta 500@70');
    closed.close();
    for (const { floor } of [open, closed]) bar(floor).accepted();
    expect(open.bid(alpha, 500, '70').refusal).not.toBeNull();
    expect(open.bids).toEqual(['alpha 500@70 CANCELLED', 'beta 500@70 LIVE']);
    expect(closed.bids).toEqual(['alpha 500@70 LIVE', 'beta 500@70 LIVE']);
  });
});

test('§ 13(2) a representative who is no trader instructs the exchange, in primary auctions only', () => {
  const room = openRoom();
  const { floor } = room;
  const [primary, secondary] = ['PRIMARY', 'SECONDARY'].map((market) => room.plan(3, { north: 500 }, { market }));
  const agent = floor.addUser('agent', 'VIEWER', alpha);
  const name = (user, representative) => floor.supervise('setRepresentative', { user, representative }).refusal;
  const instruct = (auction) => auction.bid(operator, 500, '70', { onBehalfOf: agent });
  expect(instruct(primary.open()).refusal).toBe('NOT_PERMITTED § 13(1)');
  expect(name(agent, true)).toBeNull();
  floor.restart();
  expect(instruct(primary).bid).toMatchObject({ memberId: alpha, userId: agent, enteredById: operator });
  expect(instruct(secondary).refusal).toBe('NOT_PERMITTED § 13(1)');
  expect(primary.bid(agent, 500, '70').refusal).toBe('NOT_PERMITTED § 12(2)');
  expect([name(agent, false), instruct(primary).refusal]).toEqual([null, 'NOT_PERMITTED § 13(1)']);
  expect(name(operator, true)).toBe('NOT_PERMITTED § 13(2)');
});

describe('§ 39', () => {
  const EXCEEDED = 'CASH_LIMIT_EXCEEDED § 39(3)';
  const limit = ({ floor }, amount, holder = alpha) =>
    floor.send(floor.riskOf(holder), 'setCashLimit', { member: alpha, scope: 'AUCTIONS', amount });

  test.each([
    ['70000', '90000'],
    ['90000', '70000'],
  ])("(1), (2), (3) of the member's %s and its clearing member's %s the lower binds, to the cent", (own, banks) => {
    const auction = openAuction();
    limit(auction, own).accepted();
    limit(auction, banks, bank).accepted();
    expect(limit(auction, '1', beta).rejection.code).toBe('NOT_PERMITTED');
    auction.enter('alpha 500@80, beta 5000@80');
    expect(['60.01', '60'].map((price) => auction.bid(alpha, 500, price).refusal)).toEqual([EXCEEDED, null]);
  });

  describe('(1) with a limit of 35000 for one of two traders', () => {
    let auction;
    const limitTrader = (input, userId = auction.floor.riskOf(alpha)) =>
      auction.floor.send(userId, 'setCashLimit', { member: alpha, user: 'junior', scope: 'AUCTIONS', ...input });
    beforeEach(() => {
      auction = openAuction();
      auction.floor.addUser('junior', 'TRADER', alpha);
      limitTrader({ amount: '35000' }).accepted();
    });

    test('it binds that trader alone, on behalf too, until it is removed', () => {
      auction.enter('alpha 5000@70, junior 500@70');
      expect(auction.bid('junior', 500, '0.01').refusal).toBe(EXCEEDED);
      expect(auction.bid(operator, 500, '0.01', { onBehalfOf: 'junior' }).refusal).toBe(EXCEEDED);
      limitTrader({ amount: null }).accepted();
      expect(auction.bid('junior', 500, '0.01').refusal).toBeNull();
    });

    test("the member's limit binds beside it", () => {
      limit(auction, '40000');
      auction.enter('alpha 500@70');
      expect(['10.01', '10'].map((price) => auction.bid('junior', 500, price).refusal)).toEqual([EXCEEDED, null]);
    });

    test("raising a colleague's bid takes it over, and lowering it does not", () => {
      const [{ bid }] = auction.enter('alpha 500@60');
      const change = (price) => auction.floor.send('junior', 'modifyBid', { bid: bid.id, price });
      expect(change('50').bid.userId).toBe(alpha);
      expect(change('70.01').refusal).toBe(EXCEEDED);
      expect(change('70').bid.userId).toBe('junior');
      expect(auction.bid('junior', 500, '0.01').refusal).toBe(EXCEEDED);
    });

    test('so does a higher price for less, though the value stays', () => {
      const [{ bid }] = auction.enter('alpha 5000@10');
      expect(auction.floor.send('junior', 'modifyBid', { bid: bid.id, quantity: 500, price: '100' }).refusal).toBe(
        EXCEEDED,
      );
    });

    test('§ 11(4) an algo account names its trader, whose limit binds it', () => {
      auction.floor.addUser('robot', 'ALGO', alpha);
      const bid = (price, responsibleTrader) => auction.bid('robot', 500, price, { responsibleTrader }).refusal;
      expect([bid('1'), bid('70.01', 'junior'), bid('70', 'junior')]).toEqual([
        'NOT_PERMITTED § 11(4)',
        EXCEEDED,
        null,
      ]);
      expect(auction.bid('junior', 500, '0.01').refusal).toBe(EXCEEDED);
    });

    test('only the member sets one, for its own users, and for auctions', () => {
      const refusals = [
        limitTrader({ amount: '1' }, auction.floor.riskOf(bank)),
        limitTrader({ amount: '1', user: beta }),
        limitTrader({ amount: '1', scope: 'GAS_SPOT' }),
      ];
      expect(refusals.map(({ rejection }) => rejection.code)).toEqual(['NOT_PERMITTED', 'NOT_FOUND', 'INVALID_INPUT']);
    });
  });

  test('(3) a change counts by its difference, a deletion frees the limit, and lowering a bid always passes', () => {
    const auction = openAuction();
    limit(auction, '70000');
    const [placed] = auction.enter('alpha 500@70');
    const modify = (changes) => auction.send('modifyBid', placed, changes).refusal;
    expect([modify({ quantity: 1000 }), modify({ price: '70.01' })]).toEqual([null, EXCEEDED]);
    limit(auction, '35000');
    expect(modify({ price: '69' })).toBeNull();
    auction.send('cancelBid', placed);
    expect(auction.bid(alpha, 500, '70').refusal).toBeNull();
  });

  test("(2) an allocation counts with its cost in the day's later auctions, after a restart too, but not the next day", () => {
    const room = openRoom();
    const afternoon = { opensAt: march(3, '13:00'), closesAt: march(3, '15:00') };
    const [first, second, third] = [[3], [3, afternoon], [4]].map(([day, times]) =>
      room.plan(day, { north: 1000 }, times),
    );
    limit(room, '70000');
    first.open().enter('alpha 500@90, alpha 500@10, beta 500@60');
    second.open().floor.restart();
    expect(['80.01', '80'].map((price) => second.bid(alpha, 500, price).refusal)).toEqual([EXCEEDED, null]);
    expect(third.open().bid(alpha, 1000, '70').refusal).toBeNull();
  });

  test('(2) a cancelled trade gives back its part of the allocation, after a restart too', () => {
    const room = openRoom();
    const first = room.plan(3, { north: 500, south: 1000 });
    const second = room.plan(3, { north: 500 }, { opensAt: march(3, '13:00'), closesAt: march(3, '15:00') });
    limit(room, '105000');
    first.open().enter('alpha 1500@70');
    second.open().floor.supervise('cancelTrade', { trade: '1', reason: 'A reason.' }).accepted();
    room.floor.restart();
    expect(['70.01', '70'].map((price) => second.bid(alpha, 500, price).refusal)).toEqual([EXCEEDED, null]);
  });

  test('(2) a bid that is live over midnight counts on the new day, and so does its allocation', () => {
    const room = openRoom();
    const overnight = room.plan(3, { north: 500 }, { closesAt: march(4, '10:00') });
    const next = room.plan(4, { north: 500 });
    limit(room, '35000');
    overnight.open().enter('alpha 500@70');
    expect(next.open().bid(alpha, 500, '1').refusal).toBe(EXCEEDED);
    overnight.price();
    room.floor.restart();
    expect(next.bid(alpha, 500, '1').refusal).toBe(EXCEEDED);
  });

  test('(2) a bid below zero makes no room for others', () => {
    const auction = openAuction(undefined, {}, { negativePrices: true });
    limit(auction, '35000');
    auction.enter('alpha 500@70, alpha 500@-1000');
    expect(auction.bid(alpha, 500, '1').refusal).toBe(EXCEEDED);
  });
});
