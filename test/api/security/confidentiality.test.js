import fc from 'fast-check';
import { SEED } from '../../properties/support/settings.js';
import {
  advanceBy,
  brokerTrade,
  giveUpLatest,
  idFrom,
  listContract,
  OWN,
  registerBetween,
  startBrokeredVenue,
} from '../support/brokers.js';
import { objectsIn, READS } from '../support/exposure.js';

const CLIENTS = ['ALPHA', 'BETA', 'GAMMA'];
const READERS = [...CLIENTS, 'BANK', 'BROKER', 'AGENT'];
const PRIVATE = ['Registration', 'GiveUp', 'Objection', 'Correction', 'VolumeBid'];
/** These two meet the others only where trading is anonymous, and put their name into all that they write. */
const [HIDDEN, HIDDEN_TAKER] = ['HIDDEN', 'HIDDEN-TAKER'];

let venue;
let start;
let instrument;
let auctioned;
const userOf = (member) => member.toLowerCase();
const as = (member) => venue.as(userOf(member));

beforeAll(async () => {
  venue = await startBrokeredVenue({ limits: { cost: Number.MAX_SAFE_INTEGER, costInHand: Infinity } });
  for (const id of [HIDDEN, HIDDEN_TAKER]) {
    await venue.operator.must('admitMember', { id, name: id, roles: ['PARTICIPANT', 'CLEARING_MEMBER'] });
    await venue.addUser(userOf(id), 'TRADER', id);
  }
  await as('GAMMA').must('authorizeBroker', { broker: 'AGENT' });
  await as('GAMMA').must('authorizeBroker', { broker: 'BROKER' });
  instrument = await listContract(venue);
  auctioned = await listContract(venue, { product: 'OPEN' });
  start = await venue.operator.get('streamCursor');
});

const register = (broker, ...trade) => idFrom(as(broker), 'registerBrokerTrade', brokerTrade(...trade), 'registration');

/** Each makes a trade between two members, and returns its holders. */
const WAYS = {
  async book([buyer]) {
    await venue.place(userOf(HIDDEN), 'SELL', 10, '80', { instrument, account: 'A1', client: HIDDEN });
    await venue.place(userOf(buyer), 'BUY', 10, '80', { instrument });
    return [buyer, HIDDEN];
  },
  bilateral: (parties) => registerBetween(venue, ...parties.map(userOf), instrument).then(() => parties),
  direct: (parties) => register('AGENT', instrument, ...parties).then(() => parties),
  givenUp: (parties) => register('BROKER', instrument, ...parties, { route: 'GIVE_UP' }).then(() => parties),
  async auction([buyer, seller]) {
    const auction = await register('AGENT', auctioned, buyer, seller);
    await as(HIDDEN).must('bidInVolumeAuction', { auction, side: 'SELL', quantity: 4, ...OWN });
    await as(buyer).must('bidInVolumeAuction', { auction, side: 'BUY', quantity: 4, ...OWN });
    await advanceBy(venue, 60);
    return [buyer, HIDDEN];
  },
};

async function play({ way, members: [buyer, seller, third], actor, isTakenUp, isUpheld }) {
  const holder = (await WAYS[way]([buyer, seller]))[actor];
  const [{ id: trade }] = await venue.operator.list('trades(newestFirst: true, first: 1)');
  const taker = holder === HIDDEN ? HIDDEN_TAKER : third;
  const giveUp = await giveUpLatest(venue, userOf(holder), taker, { quantity: 1 });
  if (isTakenUp) await as(taker).must('acceptGiveUp', { giveUp, ...OWN });
  // The other holders must read the reason for a correction, so it names nobody.
  if (way !== 'book') await as(holder).must('requestCorrection', { trade, quantity: 3, reason: 'Typo' });
  const input = { trade, ground: 'SYSTEM_ERROR', reason: `Says ${holder}` };
  const objection = await idFrom(as(holder), 'raiseObjection', input, 'objection');
  await venue.operator.must('decideObjection', { objection, uphold: isUpheld, reason: holder });
}

/** The members that each private record concerns, by its type and id, worked out from the exchange's view. */
async function readConcerned() {
  const SIDE = '{ member { id } giveUpTo { id } }';
  const PARTIES = `initiator { id } buyer ${SIDE} seller ${SIDE}`;
  const TRADE = `trade { fills { member { id } } registration { ${PARTIES} } }`;
  const idsIn = (value) => [...JSON.stringify(value).matchAll(/"id":"([A-Z-]+)"/g)].map(([, id]) => id);
  // A trade with a bidder from outside is no affair of the registration that began its auction.
  const ofTrade = ({ trade }) => idsIn(idsIn(trade.fills).includes(HIDDEN) ? trade.fills : trade);
  const list = (field, selection) => venue.operator.list(field, `id ${selection}`);
  const auctions = await list('volumeAuctions', 'bids { id member { id } }');
  const concerned = {
    Registration: (await list('registrations', PARTIES)).map((each) => [each.id, idsIn(each)]),
    GiveUp: (await list('giveUps', 'from { id } to { id }')).map((each) => [each.id, idsIn(each)]),
    Objection: (await list('objections', TRADE)).map((each) => [each.id, ofTrade(each)]),
    Correction: (await list('corrections', TRADE)).map((each) => [each.id, ofTrade(each)]),
    // The broker entered the first two.
    VolumeBid: auctions.flatMap(({ bids }) =>
      bids.map(({ id, member }, index) => [id, index < 2 ? [member.id, 'AGENT'] : [member.id]]),
    ),
  };
  return PRIVATE.flatMap((type) => concerned[type].map(([id, members]) => ({ name: `${type} ${id}`, members })));
}

/** All that a socket's user gets from every query and stream, asking for itself, for `others` and for `known` ids. */
async function readAll(socket, others, known) {
  const replies = [];
  const streams = [];
  for (const { isStream, type, takes, declarations, field } of READS) {
    const ids = new Set(known.filter(({ __typename }) => __typename === type).map(({ id }) => id));
    const asked = takes('id') ? [...ids].map((id) => ({ id })) : [{}, ...(takes('member') ? others : [])];
    for (const variables of asked) {
      const all = { ...variables, instrument, date: '2027-06-01', after: start };
      if (isStream) streams.push(socket.subscribe(field, all, declarations));
      else replies.push(socket.query(`query ${declarations} { ${field} }`, all));
    }
  }
  const [answered, following] = await Promise.all([Promise.all(replies), Promise.all(streams)]);
  await venue.metricReaches('kontor_waiting_streams', following.length);
  await socket.get('streamCursor');
  expect(following.flatMap(({ errors }) => errors)).toEqual([]);
  socket.terminate();
  await venue.metricReaches('kontor_waiting_streams', 0);
  return [answered, following.map(({ items }) => items)];
}

const episode = (way) =>
  fc.record({
    way: fc.constant(way),
    members: fc.shuffledSubarray(CLIENTS, { minLength: 3 }),
    actor: fc.nat(1),
    isTakenUp: fc.boolean(),
    isUpheld: fc.boolean(),
  });

test("each member reads the private records that concern it and no others, and never an anonymous party's name", async () => {
  const [episodes] = fc.sample(fc.tuple(...['book', ...Object.keys(WAYS)].map(episode)), { seed: SEED, numRuns: 1 });
  // The hidden member acts in the first, and its counterparty in the second.
  for (const [index, each] of episodes.entries()) await play(index < 2 ? { ...each, actor: 1 - index } : each);
  const concerned = await readConcerned();
  const known = objectsIn(await readAll(await venue.operator.connect(), [], []));
  expect(JSON.stringify(known)).toContain(HIDDEN);
  expect(new Set(concerned.map(({ name }) => name.split(' ')[0]))).toEqual(new Set(PRIVATE));

  const others = [HIDDEN, 'ALPHA', 'BROKER'].map((member) => ({ member }));
  for (const reader of READERS) {
    const replies = await readAll(await as(reader).connect(), others, known);
    const records = objectsIn(replies).filter(({ __typename }) => PRIVATE.includes(__typename));
    const expected = concerned.filter(({ members }) => members.includes(reader)).map(({ name }) => name);
    expect([reader, new Set(records.map(({ __typename, id }) => `${__typename} ${id}`))]).toEqual([
      reader,
      new Set(expected),
    ]);
    expect([reader, JSON.stringify(replies).match(/.{0,200}hidden(?!Price":|Quantity":)/i)?.[0]]).toEqual([
      reader,
      undefined,
    ]);
  }
});
