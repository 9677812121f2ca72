import { EXPORTS } from '../../../src/api/exports/route.ts';
import { order } from '../../support/venue.js';
import { download, enter, june, schedule, startAuctionVenue } from '../support/auctions.js';
import { askAll, fieldsThatDiffer, hearAll, UNLIMITED } from '../support/twins.js';

// Two venues differ in ALPHA's bids, the seed and the reserve, and in nothing else: wherever ALPHA bids in the one,
// it sends an order that is rejected in the other. Whatever tells them apart is a leak.

let bidding;
let silent;
let start;
/** The value for an argument or input field of each name. */
let targets;

beforeAll(async () => {
  [bidding, silent] = await Promise.all([startAuctionVenue(UNLIMITED), startAuctionVenue(UNLIMITED)]);
  for (const venue of [bidding, silent]) start = await venue.operator.get('streamCursor');
  const auction = await schedule(bidding, 2, { NORTH: 3000 }, { reservePrice: '66.66' });
  expect(await schedule(silent, 2, { NORTH: 3000 })).toBe(auction);
  for (const venue of [bidding, silent]) await venue.advanceTo(june(2, '09:30'));

  const [bid, deleted] = await enter(bidding, auction, 'alpha 2000@71.5, alpha 500@60');
  await enter(bidding, auction, 'alpha 4000@70', { account: 'A1', client: 'mill' });
  await bidding.as('alpha').must('modifyBid', { bid, price: '72' });
  await bidding.as('alpha').must('cancelBid', { bid: deleted });
  for (let count = 0; count < 5; count++) await silent.as('alpha').mutate('placeOrder', order('BUY', 0, '80'));
  targets = { auction, bid, instrument: 'EUA', product: 'ALLOWANCES', member: 'ALPHA', user: 'alpha' };
});

/** No filter, all of them, and each target as a filter or as the id. */
const aimings = () => [{}, targets, ...Object.entries(targets).flatMap(([name, id]) => [{ [name]: id }, { id }])];
const ask = (socket, root) => askAll(socket, root, aimings());

async function read(venue, user) {
  const socket = await venue.as(user).connect();
  const learned = { ...(await ask(socket, 'Query')), ...(await hearAll(venue, socket, aimings(), start)) };
  for (const name of EXPORTS.keys()) learned[name] = await download(venue.as(user), name);
  return learned;
}

/** The fields in which the two venues answer differently. The commitment to the seed is meant to differ. */
function differences(learn) {
  return fieldsThatDiffer([bidding, silent], async (venue) => {
    const { seedCommitment } = await venue.operator.get(`auction(id: "${targets.auction}") { seedCommitment }`);
    return JSON.parse(JSON.stringify(await learn(venue)).replaceAll(seedCommitment, 'the commitment'));
  });
}

test('§ 40(1) the bidder itself can tell the two venues apart', async () => {
  const fields = await differences(async (venue) => ask(await venue.as('alpha').connect(), 'Query'));
  expect(fields).toEqual(expect.arrayContaining(['limits', 'auction', 'auctions', 'bids']));
});

test.each([
  ['a rival bidder', 'beta'],
  ['the auctioneer', 'north'],
  ["the bidder's clearing member", 'bank'],
])('§ 40(1) no query, stream or export tells %s of a bid, the seed or the reserve', async (_, user) => {
  expect(await differences((venue) => read(venue, user))).toEqual([]);
});

test.each(['beta', 'north'])('§ 40(1) no mutation or error text tells %s of them', async (user) => {
  const tryAll = async (venue) => {
    const replies = await ask(await venue.as(user).connect(), 'Mutation');
    // The user's own new bids have random ids.
    const own = await venue.as(user).list('bids');
    return JSON.parse(own.reduce((text, { id }) => text.replaceAll(id, 'its own'), JSON.stringify(replies)));
  };
  expect(await differences(tryAll)).toEqual([]);
});

test('§ 40(1) the metrics and the stream cursor count a bid like any command that was rejected', async () => {
  const count = async (venue) => {
    const lines = (await venue.fetch('/metrics')).text.split('\n');
    const isCount = (line) => !line.startsWith('kontor_turn_seconds');
    return { cursor: await venue.as('beta').get('streamCursor'), metrics: lines.filter(isCount) };
  };
  expect(await differences(count)).toEqual([]);
});

test('§ 40(1) the seed is not in the journal or the log, and the exchange cannot ask for it either', async () => {
  const [{ seed }] = await bidding.sql('SELECT seed FROM auction_secrets');
  const learned = JSON.stringify([await ask(await bidding.operator.connect(), 'Query'), bidding.logs]);
  expect(learned).toContain('scheduleAuction');
  expect(learned).not.toContain(seed);
});

test('§ 40(1) the ids of bids are random, and their rank shows to the exchange alone', async () => {
  const bids = await bidding.as('alpha').list('bids', 'id rank');
  expect(bids).toEqual(Array(3).fill({ id: expect.stringMatching(/^[\da-f]{32}$/), rank: null }));
  expect(new Set(bids.map(({ id }) => id.slice(0, 16))).size).toBe(3);
});

test('§ 38(5) the bids stay sealed between the call phase and pricing, and so does a request to withdraw', async () => {
  for (const venue of [bidding, silent]) {
    await venue.advanceTo(june(2, '11:01'));
    await venue.as('alpha').mutate('requestBidWithdrawal', { bid: targets.bid, reason: 'A typing error.' });
  }
  expect(await bidding.operator.list('bids(withdrawal: REQUESTED)')).toEqual([{ id: targets.bid }]);
  expect(await differences((venue) => read(venue, 'north'))).toEqual([]);
});
