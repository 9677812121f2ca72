import { alpha, at, beta, gamma, GOOD_TILL_CANCELLED, goodTill, openCurve, openMarket } from '../../support/floor.js';
import { broker, idOf, openDesk, refusalsOf, stpOf } from '../support/desk.js';
import { FUTURES_0028A, openOlderRoom } from '../support/older-auctions.js';
import { halt, openSpot, PERIODS, release, resumeAt } from '../support/older.js';

const GAS = { commodity: 'NATURAL_GAS', kind: 'SPOT', marketModel: 'CLICK_TO_TRADE', hours: null };
const HALTED = 'WRONG_PHASE § 14(1)';

test('§ 24(4) an instrument that expires leaves no halt, suspended quote or auction behind', () => {
  const expiresAt = at('2026-03-02 17:55');
  const apr = openMarket({ product: { release: 'R2013', hours: PERIODS }, instrument: { expiresAt } });
  apr.quote(alpha, '1@70 1@90').accepted();
  apr.floor.send(alpha, 'suspendQuotes', {}).accepted();
  halt(apr);
  resumeAt(apr, '17:56');
  expect(apr.floor.rows('halts')).toMatchObject([{ endsAt: expiresAt }]);
  expect(apr.floor.rows('quotes')).toMatchObject([{ status: 'ENDED' }]);
  expect(apr.instrument).toMatchObject({ phase: 'EXPIRED', call: null, deferredCall: null });
});

test.each([
  GAS,
  { ...GAS, release: 'R2013', marketModel: 'CONTINUOUS_LIMIT_ONLY' },
  { marketModel: 'REGISTRATION_ONLY', registrationPriceRange: '5' },
  { commodity: 'EMISSIONS', kind: 'SPOT', marketModel: 'SEALED_AUCTION', lotSize: 500 },
])('§ 19(3) a $marketModel market has no auction, so it resumes at once, also with the venue', (product) => {
  const apr = openMarket({ product });
  const { floor } = apr;
  expect([halt(apr)().halt.endsAt, apr.phase]).toEqual([floor.now, 'TRADING']);
  const future = floor.list('FUTURE', floor.define('FUTURES'));
  for (const kind of ['halt', 'resume']) floor.supervise(kind, { scope: 'VENUE', reason: 'A fault' }).accepted();
  expect([apr.phase, future.phase]).toEqual(['TRADING', 'AUCTION_CALL']);
});

test('§ 31(3) an area keeps its implicit allocation, and so takes no spread, when its contracts roll', () => {
  const { floor } = openMarket({
    product: { ...GAS, marketArea: 'FIN' },
    instrument: { expiresAt: at('2026-03-02 12:00') },
  });
  floor.list('LTU-1', floor.define('LTU', GAS));
  floor.supervise('setTransportCapacity', { from: 'APR', to: 'LTU-1', capacity: 1, fee: '0' }).accepted();
  floor.moveTo('13:00');
  floor.restart();
  floor.list('FIN-2', floor.define('FIN-WEEKEND', { ...GAS, marketArea: 'FIN' }));
  floor.list('TTF-2', floor.define('TTF', GAS));
  expect(() => floor.combine({ 'FIN-2': 1, 'TTF-2': -1 })).toThrow('implicit allocation');
});

describe('§ 18(7) in a halt', () => {
  test('an order can be reduced and keeps its place, but is not raised, moved or prolonged', () => {
    const apr = openMarket();
    const placed = apr.buy(alpha, 5, '80').accepted();
    apr.buy(beta, 4, '80').accepted();
    halt(apr);
    const changes = [{ quantity: 6 }, { quantity: 2, price: '79' }, GOOD_TILL_CANCELLED, { quantity: 2 }];
    expect(refusalsOf(...changes.map((change) => apr.modify(placed, change)))).toEqual([HALTED, HALTED, HALTED, null]);
    expect(apr.bids).toEqual(['2 @ 80', '4 @ 80']);
  });

  test('so can a quote, singly or with the others', () => {
    const apr = openMarket();
    apr.quote(alpha, '5@79 5@81').accepted();
    halt(apr);
    expect(refusalsOf(apr.quote(alpha, '4@79 6@81'), apr.quote(alpha, '4@79 3@81'))).toEqual([HALTED, null]);
    apr.floor.send(alpha, 'modifyQuotes', { quantity: 2 }).accepted();
    expect([apr.bids, apr.asks]).toEqual([['2 @ 79'], ['2 @ 81']]);
  });

  test('nothing is reduced while the market is closed, unless its closing auction is still to come', () => {
    const [apr, spot] = [openMarket(), openSpot('10:00')];
    const replies = [[apr, GOOD_TILL_CANCELLED], [spot]].map(([market, terms]) => {
      const placed = market.buy(alpha, 5, '100', terms).accepted();
      halt(market);
      resumeAt(market, '19:00');
      return market.modify(placed, { quantity: 1 });
    });
    expect(refusalsOf(...replies)).toEqual([HALTED, null]);
  });
});

test.each([
  ['deleteMemberOrders', { member: gamma, reason: 'It asked' }],
  ['halt', { scope: 'MEMBER', subject: gamma, reason: 'A fault' }],
])('§ 24(3), 0067a § 28h %s takes the bids in a volume auction too', (kind, input) => {
  const desk = openDesk({ product: { release: 'R0067A', volumeAuctionSeconds: 60 } });
  const auction = idOf(desk.enter(stpOf(broker), 'DIRECT').accepted().registration);
  const bid = { auction, side: 'SELL', quantity: 4, account: 'P1', openClose: 'OPEN' };
  desk.send(gamma, 'bidInVolumeAuction', bid).accepted();
  desk.supervise(kind, input).accepted();
  expect(desk.floor.rows('volumeBids').filter(({ memberId }) => memberId === gamma)).toMatchObject([
    { status: 'CANCELLED' },
  ]);
});

describe.each([
  ['a cash limit', 'setCashLimit', { scope: 'DERIVATIVES', amount: '0' }],
  ['a deletion of all orders', 'deleteMemberOrders', { reason: 'It asked' }],
])('0028a § 47(2), § 49(5) %s', (_, kind, input) => {
  test.each([
    ['takes a bid in the call phase', '10:59', 'alpha 10@70 CANCELLED'],
    ['leaves it once it binds', '11:01', 'alpha 10@70 ALLOCATED 10'],
  ])('%s', (_title, time, outcome) => {
    const auction = openOlderRoom(FUTURES_0028A).announce(3, { north: 10 }).open();
    auction.bid(alpha, 10, '70', { openClose: 'OPEN' }).accepted();
    auction.floor.moveTo(time);
    auction.floor.supervise(kind, { member: alpha, ...input }).accepted();
    auction.price();
    expect(auction.bids).toEqual([outcome]);
  });
});

test('2013 § 31(3) the freeze before the opening binds orders, and not the administration of positions', () => {
  const desk = openDesk({ product: { release: 'R2013', hours: PERIODS }, start: '2026-03-02 17:00' });
  const trade = desk.register();
  const placed = desk.market.buy(alpha, 1, '70', GOOD_TILL_CANCELLED).accepted();
  desk.floor.moveTo('2026-03-03 07:59');
  const transfer = desk.administer(alpha, 'transferTrade', trade, { account: 'P2', openClose: 'OPEN' });
  expect(refusalsOf(desk.market.cancel(placed), transfer)).toEqual(['WRONG_PHASE 0028a § 34(3)', null]);
});

describe('2013 § 31(7) in restricted post-trading', () => {
  test.each([false, true])(
    'members enter nothing but objections, and learn nothing of others (halted: %s)',
    (isHalted) => {
      const product = { release: 'R2013', hours: PERIODS, objectionMinutes: 1440 };
      const desk = openDesk({ product, start: '2026-03-02 17:00' });
      const trade = desk.register();
      const placed = desk.market.buy(alpha, 1, '70', GOOD_TILL_CANCELLED).accepted();
      const { giveUp } = desk.administer(beta, 'giveUpTrade', trade, { to: gamma }).accepted();
      if (isHalted) halt(desk.market);
      desk.floor.moveTo('18:20');
      const replies = [
        desk.market.cancel(placed),
        desk.administer(alpha, 'transferTrade', trade, { account: 'P2', openClose: 'OPEN' }),
        desk.administer(alpha, 'giveUpTrade', trade, { to: gamma }),
        desk.takeUp(giveUp),
        desk.request(alpha, trade, { quantity: 5 }),
        desk.supervise('transferPosition', {
          onBehalfOf: alpha,
          instrument: 'APR',
          account: 'P1',
          toAccount: 'P2',
          long: 1,
        }),
      ];
      expect(refusalsOf(...replies)).toEqual(Array(6).fill('WRONG_PHASE 0028a § 34(7)'));
      expect(refusalsOf(desk.takeUp(giveUp, {}, alpha), desk.object(alpha, trade))).toEqual(['NOT_FOUND', null]);
    },
  );
});

test.each([
  ['R0072A § 24(2)', ['4 @ 80', '5 @ 80']],
  ['R2013 § 32(3)', ['5 @ 80', '4 @ 80']],
  ['R0028A § 35(3)', ['5 @ 80', '4 @ 80']],
])('%s says whether a longer validity costs the rank in a future', (title, bids) => {
  const apr = openMarket({ product: { release: title.split(' ')[0] } });
  const placed = apr.buy(alpha, 5, '80').accepted();
  apr.buy(beta, 4, '80').accepted();
  apr.modify(placed, goodTill('2026-03-09')).accepted();
  expect(apr.bids).toEqual(bids);
});

test('2013 § 33(6), § 38(1) a change does not release a held order into a crossed book', () => {
  const { spread } = openCurve({ product: { release: 'R2013', marketModel: 'CLICK_TO_TRADE' } });
  const held = spread.buy(alpha, 5, '3', GOOD_TILL_CANCELLED).accepted();
  resumeAt(spread, '2026-03-03 09:00');
  spread.sell(beta, 5, '1').accepted();
  expect(spread.modify(held, { quantity: 6 }).refusal).toBe('WOULD_CROSS § 30(1)');
  spread.modify(held, { quantity: 4 }).accepted();
  expect(spread.bids).toEqual([]);
  spread.modify(held, { price: '0.5' }).accepted();
  expect(spread.bids).toEqual(['4 @ 0.5']);
});

test('0028a § 42(1), 2013 § 38(1) a held order lapses with the trading of the next exchange day, unless it is released', () => {
  const { spread } = openCurve({ start: '2026-03-06 10:00', product: { release: 'R2013' } });
  const orders = ['1', '0.5'].map((price) => spread.buy(alpha, 5, price, GOOD_TILL_CANCELLED).accepted());
  const statuses = () => orders.map((placed) => spread.order(placed).status);
  resumeAt(spread, '2026-03-09 17:59');
  expect(statuses()).toEqual(['OPEN', 'OPEN']);
  release(spread, orders[0]).accepted();
  resumeAt(spread, '2026-03-10 09:00');
  expect(statuses()).toEqual(['OPEN', 'EXPIRED']);
});
