import { createHash } from 'node:crypto';
import { download, enter, june, schedule, startAuctionVenue } from './support/auctions.js';

// One venue goes through a week: a cleared auction, a cancelled one, a secondary one, and one that stays scheduled.

let venue;
let start;
let cleared;
let cancelled;
let secondary;
let later;

const view = (user, id, selection) => venue.as(user).get(`auction(id: "${id}") { ${selection} }`);
const named = (id, figures) => ({ auctioneer: { id }, ...figures });

beforeAll(async () => {
  venue = await startAuctionVenue();
  start = await venue.operator.get('streamCursor');
  cleared = await schedule(venue, 2, { NORTH: 1000, SOUTH: 2000 }, { reservePrice: '70' });
  cancelled = await schedule(venue, 3, { NORTH: 2_717_500 });
  secondary = await schedule(venue, 4, { GAMMA: 1000 }, { market: 'SECONDARY' });
  later = await schedule(venue, 7, { SOUTH: 500 });
});

test('§ 37(1), (5) everyone reads the calendar, and only the exchange the reserve', async () => {
  const selection = `status opensAt closesAt pricesAt deliveryDeadline volume reservePrice seed instrument { id }
    offers { auctioneer { id } volume undelivered }`;
  const [first, ...others] = await venue.as('bank').list('auctions(market: PRIMARY)', selection);
  expect(first).toEqual({
    status: 'SCHEDULED',
    opensAt: '2027-06-02T07:00:00.000Z',
    closesAt: '2027-06-02T09:00:00.000Z',
    pricesAt: '2027-06-02T09:02:00.000Z',
    deliveryDeadline: '2027-06-01T12:00:00.000Z',
    volume: 3000,
    reservePrice: null,
    seed: null,
    instrument: { id: 'EUA' },
    offers: [named('NORTH', { volume: 1000, undelivered: 0 }), named('SOUTH', { volume: 2000, undelivered: 0 })],
  });
  expect(others.map(({ volume }) => volume)).toEqual([2_717_500, 500]);
  expect(await view('operator', cleared, 'reservePrice')).toEqual({ reservePrice: '70' });
  expect(await venue.as('bank').list(`auctions(opens: { from: "${june(5, '00:00')}" })`)).toEqual([{ id: later }]);
  expect(await view('bank', 'none', 'id')).toBeNull();
});

test('§ 38(2), (5) bids, their changes and a request to withdraw survive restarts, and a repeat makes no second bid', async () => {
  await venue.advanceTo(june(2, '09:00'));
  const [changed, deleted, mistake] = await enter(venue, cleared, 'alpha 500@60, alpha 500@99, gamma 3000@700');
  const once = () => enter(venue, cleared, 'beta 2000@70.25', { requestId: 'once' });
  const first = await once();
  await enter(venue, cleared, 'gamma 2000@70');
  await venue.addUser('alpha-risk', 'RISK_MANAGER', 'ALPHA');
  await venue
    .as('alpha-risk')
    .must('setCashLimit', { member: 'ALPHA', user: 'alpha', scope: 'AUCTIONS', amount: '200000' });
  await venue.restart();
  expect(await once()).toEqual(first);
  await venue.as('alpha').must('modifyBid', { bid: changed, quantity: 2000, price: '71.5' });
  await venue.as('alpha').must('cancelBid', { bid: deleted });
  const { cashLimits, cashUse } = await venue
    .as('alpha')
    .get('limits { cashLimits { user amount } cashUse { scope user exposure } }');
  expect(cashLimits).toEqual([{ user: 'alpha', amount: '200000' }]);
  expect(cashUse.slice(2)).toEqual([null, 'alpha'].map((user) => ({ scope: 'AUCTIONS', user, exposure: '143000' })));
  const excess = await venue.as('alpha').mutate('modifyBid', { bid: changed, quantity: 3000 });
  expect(excess.rejection.message).toBe('The exposure of alpha would be 214500; the member allows 200000.');

  await venue.advanceTo(june(2, '11:01'));
  await venue.as('gamma').must('requestBidWithdrawal', { bid: mistake, reason: 'A zero too many.' });
  await venue.restart();
  const decision = { bid: mistake, grant: true, reason: 'Evident.' };
  const { bid } = await venue.operator.must('decideBidWithdrawal', decision, 'bid { status withdrawal }');
  expect(bid).toEqual({ status: 'CANCELLED', withdrawal: 'GRANTED' });
});

test('§ 40(4) each bidder learns its own allocation, payment and due date, in fills and obligations too', async () => {
  const fills = await (
    await venue.as('beta').connect()
  ).subscribe('fills { quantity price trade { kind seller { id } } }');
  await venue.advanceTo(june(2, '11:02'));
  const trade = { kind: 'SEALED_AUCTION', seller: null };
  expect(await fills.take(1)).toEqual([{ quantity: 1000, price: '70.25', trade }]);
  expect(await view('beta', cleared, 'bids { status allocatedQuantity payment dueOn }')).toEqual({
    bids: [{ status: 'ALLOCATED', allocatedQuantity: 1000, payment: '70250', dueOn: '2027-06-03' }],
  });
  const obligationsOf = (user) => venue.as(user).list('deliveryObligations', 'side volume payment settlementDay');
  const due = { volume: '1000', settlementDay: '2027-06-03' };
  expect(await obligationsOf('beta')).toEqual([{ side: 'BUY', payment: '-70250', ...due }]);
  expect(await obligationsOf('north')).toEqual([{ side: 'SELL', payment: '70250', ...due }]);
  expect(await venue.as('north').list('bids(member: "BETA")')).toEqual([]);
});

test('§ 40(5), (6) results and cancellations are public, as a query and on the stream, and the reserve is not', async () => {
  await venue.advanceTo(june(3, '11:02'));
  const RESULT = `result { clearingPrice volume totalBidVolume bidders successfulBidders revenue
    revenueByAuctioneer { auctioneer { id } revenue } }`;
  const result = {
    clearingPrice: '70.25',
    volume: 3000,
    totalBidVolume: '6000',
    bidders: 3,
    successfulBidders: 2,
    revenue: '210750',
    revenueByAuctioneer: [named('NORTH', { revenue: '70250' }), named('SOUTH', { revenue: '140500' })],
  };
  const socket = await venue.as('bank').connect();
  const stream = await socket.subscribe(
    `auctionPublications(after: "${start}") { kind auction price cancellation ${RESULT} }`,
  );
  expect(await stream.take(2)).toEqual([
    { kind: 'AUCTION_CLEARED', auction: cleared, price: '70.25', cancellation: null, result },
    { kind: 'AUCTION_CANCELLED', auction: cancelled, price: null, cancellation: 'TOO_FEW_BIDS', result: null },
  ]);
  const { seed, seedCommitment, ...shown } = await view('bank', cleared, `seed seedCommitment reservePrice ${RESULT}`);
  expect(shown).toEqual({ reservePrice: null, result });
  expect(createHash('sha256').update(seed).digest('hex')).toBe(seedCommitment);
});

test('§ 40(6) the calendar shows what was carried over, and what still waits', async () => {
  expect(await view('bank', later, 'volume offers { auctioneer { id } carriedOver }')).toEqual({
    volume: 680_000,
    offers: [named('SOUTH', { carriedOver: 0 }), named('NORTH', { carriedOver: 679_500 })],
  });
  const waiting = await venue.as('bank').get('waitingVolumes(instrument: "EUA") { from auctioneer { id } volume }');
  expect(waiting).toEqual([named('NORTH', { from: cancelled, volume: 2_038_000 })]);
});

test('§ 42 the seller in a secondary auction is not named, and the result is for those who took part', async () => {
  await venue.advanceTo(june(4, '10:00'));
  await enter(venue, secondary, 'alpha 500@71');
  await venue.advanceTo(june(4, '11:02'));
  const selection = 'offers { volume } result { clearingPrice revenueByAuctioneer { revenue } }';
  expect(await Promise.all(['gamma', 'alpha', 'beta'].map((user) => view(user, secondary, selection)))).toEqual([
    { offers: [{ volume: 1000 }], result: { clearingPrice: '71', revenueByAuctioneer: [{ revenue: '35500' }] } },
    { offers: [], result: { clearingPrice: '71', revenueByAuctioneer: [] } },
    { offers: [], result: null },
  ]);
});

describe('§ 40(5) the export', () => {
  async function rowsOf(filter = '') {
    const { text } = await download(venue.as('bank'), `auctions.csv?${filter}`);
    const [head, ...rows] = text
      .slice(1, -2)
      .split('\r\n')
      .map((line) => line.split(','));
    return rows.map((row) => Object.fromEntries(row.flatMap((cell, column) => (cell ? [[head[column], cell]] : []))));
  }

  test('has a row for each primary auction that has ended, and a column for each auctioneer', async () => {
    const { type, text } = await download(venue.as('bank'), 'auctions.csv');
    expect([type, text[0]]).toEqual(['text/csv; charset=utf-8', '\uFEFF']);
    const common = (auction, date) => ({ auction, date, closesAt: expect.stringContaining(date), instrument: 'EUA' });
    expect(await rowsOf()).toEqual([
      {
        ...common(cleared, '2027-06-02'),
        status: 'CLEARED',
        clearingPrice: '70.25',
        lowestBid: '70',
        highestBid: '71.5',
        meanBid: '70.58',
        medianBid: '70.25',
        volume: '3000',
        totalBidVolume: '6000',
        bids: '3',
        successfulBids: '2',
        bidsPerBidder: '1',
        averageBidSize: '2000',
        meanVolumeBid: '2000',
        deviationOfVolumeBid: '0',
        meanVolumeWon: '1500',
        deviationOfVolumeWon: '707',
        coverRatio: '2',
        bidders: '3',
        successfulBidders: '2',
        revenue: '210750',
        'revenue NORTH': '70250',
        'revenue SOUTH': '140500',
      },
      { ...common(cancelled, '2027-06-03'), status: 'CANCELLED', cancellation: 'TOO_FEW_BIDS', volume: '2717500' },
    ]);
  });

  test.each([
    ['from=2027-06-03', ['2027-06-03']],
    ['to=2027-06-02', ['2027-06-02']],
    ['member=SOUTH', ['2027-06-02']],
    ['instrument=JUL', []],
  ])('filters by %s', async (filter, dates) => {
    expect((await rowsOf(filter)).map(({ date }) => date)).toEqual(dates);
  });

  test.each([
    ['auctions.csv?from=2027-02-30', 400],
    ['auctions.csv?day=2027-06-02', 400],
    ['auctions.csv?instrument=%00', 400],
    ['auctions.csv?instrument=NOTHING', 400],
    ['auctions.csv?member=NOBODY', 400],
    ['auctions.csv?from=2027-06-03&to=2027-06-02', 400],
    ['bids.csv', 404],
  ])('refuses %s', async (path, status) => {
    expect((await download(venue.as('bank'), path)).status).toBe(status);
  });

  test('needs a token', async () => {
    expect((await venue.fetch('/exports/auctions.csv')).status).toBe(401);
  });
});
