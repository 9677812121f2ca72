import {
  advanceBy,
  brokerTrade,
  idFrom,
  listContract,
  offer,
  OWN,
  registerBetween,
  startBrokeredVenue,
} from './support/brokers.js';
import { expectToResume, line, lines, told } from './support/lines.js';

let venue;
let instrument;
beforeAll(async () => {
  venue = await startBrokeredVenue();
});
beforeEach(async () => {
  instrument = await listContract(venue);
});

const register = (user, ...trade) =>
  idFrom(venue.as(user), 'registerBrokerTrade', brokerTrade(...trade), 'registration');
const seenBy = async (user, id, selection) =>
  line(await venue.as(user).get(`registration(id: ${id}) { ${selection} }`));

test('§§ 28d, 28i an offer waits across a restart, and its trade is marked and names both sides to them', async () => {
  const registration = await idFrom(venue.as('alpha'), 'offerRegistration', offer(instrument, 'GAMMA'), 'registration');
  await venue.restart();
  const SIDE = '{ member { id } confirmed }';
  const TERMS = `route status initiator { id } stp price items { quantity } buyer ${SIDE} seller ${SIDE} expiresAt`;
  expect(await seenBy('gamma', registration, TERMS)).toBe(
    'BILATERAL PENDING ALPHA false 80 [10] ALPHA true GAMMA false 2027-06-01T16:30:00.000Z',
  );

  await venue.as('gamma').must('confirmRegistration', { registration, ...OWN });
  const TRADE = 'kind buyer { id } seller { id } registration { status } fills { side registered }';
  const tapeOf = async (user) => lines(await venue.as(user).list(`trades(instrument: "${instrument}")`, TRADE));
  expect(await tapeOf('gamma')).toEqual(['REGISTERED ALPHA GAMMA CONCLUDED [SELL true]']);
  expect(await tapeOf('bank')).toEqual(['REGISTERED ALPHA - - [BUY true]']);
  expect(await tapeOf('beta')).toEqual(['REGISTERED - - - []']);
});

test('§ 28e(4) the clients of a give-up trade see their own give-up, and not each other', async () => {
  const id = await register('broker', instrument, 'ALPHA', 'GAMMA', { route: 'GIVE_UP' });
  const SIDES = 'buyer { giveUpTo { id } } seller { giveUpTo { id } } giveUps { from { id } to { id } side status }';
  expect(await seenBy('broker', id, SIDES)).toBe('ALPHA GAMMA [BROKER ALPHA BUY ACCEPTED, BROKER GAMMA SELL PENDING]');
  expect(await seenBy('alpha', id, SIDES)).toBe('ALPHA - [BROKER ALPHA BUY ACCEPTED]');
  expect(await seenBy('gamma', id, SIDES)).toBe('- GAMMA [BROKER GAMMA SELL PENDING]');
});

test('a brokerReference is safe to resend after a restart, alone or in a batch with a result for each trade', async () => {
  const trade = (brokerReference, terms) => brokerTrade(instrument, 'ALPHA', 'BETA', { brokerReference, ...terms });
  const first = await idFrom(venue.as('agent'), 'registerBrokerTrade', trade('A'), 'registration');
  await venue.restart();

  const trades = [
    trade('A', { price: '80.00' }),
    trade('A', { quantity: 11 }),
    trade('B', { price: '90.01' }),
    trade('B', { price: '90' }),
    trade('B', { price: '90' }),
  ];
  const RESULTS = 'results { registration { id status } rejection { code } }';
  const { results } = await venue.as('agent').must('registerBrokerTrades', { trades }, RESULTS);
  const [{ id: second }] = await venue.as('agent').list('registrations(brokerReference: "B")');
  expect(lines(results)).toEqual([
    `${first} CONCLUDED -`,
    '- REQUEST_ID_REUSED',
    '- PRICE_OUT_OF_RANGE',
    `${second} CONCLUDED -`,
    `${second} CONCLUDED -`,
  ]);
  expect(await idFrom(venue.as('broker'), 'registerBrokerTrade', trade('A'), 'registration')).not.toBe(first);
  expect(lines(await venue.operator.list(`trades(instrument: "${instrument}")`, 'price'))).toEqual(['80', '90', '80']);
  const tooMany = Array(1001).fill(trade('C'));
  const refused = await venue.as('agent').mutate('registerBrokerTrades', { trades: tooMany }, RESULTS);
  expect([refused.results, refused.rejection.code]).toEqual([[], 'INVALID_INPUT']);
});

test('§ 28g(1) a combined registration shows its items, and its trades are linked', async () => {
  const combinedWith = [{ instrument: await listContract(venue, { settlementPrice: '120' }), quantity: 10 }];
  const trade = await registerBetween(venue, 'alpha', 'beta', instrument, { price: '100', hedge: true, combinedWith });
  const COMBINED = 'registration { hedge items { quantity } trades { price link } }';
  expect(line(await venue.as('beta').get(`trade(id: ${trade}) { ${COMBINED} }`))).toBe(
    `true [10, 10] [100 ${trade}, 100 ${trade}]`,
  );
});

test('§ 28f(4) a broker lists its auto-confirming clients, and the exchange can forbid opting out', async () => {
  const MANDATE = 'member { id } agent { id } autoConfirms';
  const mandates = async (user, filter) => lines(await venue.as(user).list(`mandates(${filter})`, MANDATE));
  await venue.operator.must('admitMember', { id: 'MILL', name: 'Mill', roles: ['CLIENT'] });
  await venue.as('gamma').must('authorizeClient', { client: 'MILL' });
  await venue.as('gamma').must('authorizeBroker', { broker: 'BROKER', authorized: false });

  expect(await mandates('agent', 'autoConfirms: true')).toEqual(['ALPHA AGENT true', 'BETA AGENT true']);
  expect(await mandates('gamma', 'autoConfirms: false')).toEqual(['GAMMA AGENT false', 'GAMMA MILL false']);
  expect(await mandates('operator', 'kind: CLIENT')).toEqual(['GAMMA MILL false']);
  expect(await mandates('bank', 'member: "ALPHA"')).toEqual([]);

  await venue.operator.must('setAutoConfirmPolicy', { mandatory: true });
  expect(await venue.as('gamma').get('autoConfirmMandatory')).toBe(true);
  expect(await mandates('gamma', 'autoConfirms: true')).toEqual(['GAMMA AGENT true']);
  expect(await mandates('gamma', 'autoConfirms: false')).toEqual(['GAMMA MILL false']);
  await venue.operator.must('setAutoConfirmPolicy', { mandatory: false });
});

test('0067a § 28h a volume auction is published without names, live and resumed, and outlives a restart', async () => {
  const PUBLICATION = 'cursor kind price volume';
  const start = await venue.operator.get('streamCursor');
  const follow = async (after) =>
    (await venue.as('bank').connect()).subscribe(`auctionPublications(after: "${after}") { ${PUBLICATION} }`);
  const live = await follow(start);
  const open = await listContract(venue, { product: 'OPEN' });
  const auction = await register('agent', open, 'ALPHA', 'BETA');
  const bid = (user, side, quantity) =>
    idFrom(venue.as(user), 'bidInVolumeAuction', { auction, side, quantity, ...OWN }, 'bid');
  await venue.as('gamma').must('withdrawVolumeBid', { bid: await bid('gamma', 'SELL', 6), quantity: 2 });
  const before = await live.take(4);
  await venue.restart();

  const AUCTION = 'endsAt tradedVolume bids { member { id } quantity filledQuantity }';
  const auctions = async (user, running) =>
    lines(await venue.as(user).list(`volumeAuctions(instrument: "${open}", running: ${running})`, AUCTION));
  const endsAt = '2027-06-01T08:01:00.000Z';
  expect([await auctions('bank', true), await auctions('bank', false)]).toEqual([[`${endsAt} - []`], []]);
  const resumed = await follow(before.at(-1).cursor);
  await bid('bank', 'BUY', 1);
  await advanceBy(venue, 60);

  const items = [...before, ...(await resumed.take(2))];
  expect(told(items)).toEqual([
    ...[10, 10, 6].map((volume) => `VOLUME_BID_ENTERED 80 ${volume}`),
    'VOLUME_BID_WITHDRAWN 80 2',
    'VOLUME_BID_ENTERED 80 1',
    'VOLUME_AUCTION_ENDED 80 11',
  ]);
  await expectToResume(venue.as('beta'), 'auctionPublications', PUBLICATION, start, items);
  expect(await auctions('gamma', false)).toEqual([`${endsAt} 11 [GAMMA 4 1]`]);
  expect(await auctions('agent', false)).toEqual([`${endsAt} 11 [ALPHA 10 10, BETA 10 10]`]);
  expect(await seenBy('agent', auction, 'trades { quantity buyer { id } seller { id } }')).toBe('[10 ALPHA BETA]');
});

test("§ 28f(5) registrations are found by filter, and the daily check holds a day's STP entries", async () => {
  const from = '2027-06-02T10:00:00+02:00';
  await venue.advanceTo(from);
  await register('agent', instrument, 'ALPHA', 'GAMMA', { brokerReference: 'lapses' });
  await register('broker', instrument, 'ALPHA', 'BETA', { brokerReference: 'given', route: 'GIVE_UP' });
  await registerBetween(venue, 'alpha', 'beta', instrument, { brokerReference: 'manual' });
  await venue.advanceTo('2027-06-03T10:00:00+02:00');
  await register('agent', instrument, 'ALPHA', 'GAMMA', { brokerReference: 'waits' });

  const found = async (user, list, filter) =>
    line((await venue.as(user).pages(list, `${filter}, first: 2`, 'brokerReference')).flat());
  const since = (user, filter) => found(user, 'registrations', `entered: { from: "${from}" }, ${filter}`);
  expect(await since('alpha', 'newestFirst: true')).toBe('[waits, manual, given, lapses]');
  expect(await since('alpha', 'status: [EXPIRED, PENDING]')).toBe('[lapses, waits]');
  expect(await since('operator', 'route: GIVE_UP')).toBe('[given]');
  expect(await since('operator', 'member: "BETA"')).toBe('[given, manual]');
  expect(await since('beta', 'brokerReference: "waits"')).toBe('[]');
  expect(await found('alpha', 'dailyCheck', 'date: "2027-06-02"')).toBe('[lapses, given]');
  expect(await found('agent', 'dailyCheck', 'date: "2027-06-02"')).toBe('[lapses]');
});
