import { startVenue } from '../support/local-venue.js';
import { order } from '../support/venue.js';
import { advanceBy, listContract, offer } from './support/brokers.js';
import { expectToResume, line, lines, told } from './support/lines.js';

let venue;
beforeAll(async () => {
  venue = await startVenue();
  await venue.addUser('alpha-risk', 'RISK_MANAGER', 'ALPHA');
  await venue.addUser('bank-risk', 'RISK_MANAGER', 'BANK');
});

const quote = (instrument, bid, ask, terms) => ({
  instrument,
  bid: { price: bid, quantity: 5 },
  ask: { price: ask, quantity: 5 },
  account: 'M1',
  ...terms,
});
const sideOf = async (instrument, side, selection) =>
  line(await venue.as('gamma').get(`orderBook(instrument: "${instrument}") { ${side} { ${selection} } }`));

test('§ 21 quotes show apart in the book, and are listed to their member until they end', async () => {
  const [near, far] = [await listContract(venue), await listContract(venue)];
  const beta = venue.as('beta');
  const QUOTE = 'status user { id } bid { openQuantity price } ask { openQuantity price }';
  const RESULTS = `results { quote { ${QUOTE} } rejection { code } }`;
  const results = async (name, input) => lines((await beta.must(name, input, RESULTS)).results);
  const listed = async (user, filter = '') => lines(await venue.as(user).list(`quotes(first: 9 ${filter})`, QUOTE));

  expect(await results('enterQuotes', { quotes: [quote(near, '79', '81'), quote(far, '82', '81')] })).toEqual([
    'ACTIVE beta 5 79 5 81 -',
    '- INVALID_PRICE',
  ]);
  await venue.place('gamma', 'BUY', 2, '81', { instrument: near });
  await venue.place('gamma', 'SELL', 4, '81', { instrument: near });
  expect(await sideOf(near, 'asks', 'levels { price quantity quoteQuantity } entries { quantity isQuote }')).toBe(
    '[81 7 3] [3 true, 4 false]',
  );
  expect(await results('modifyQuotes', { instrument: near, bidShift: '-1' })).toEqual(['ACTIVE beta 5 78 3 81 -']);
  expect(await listed('operator', 'member: "BETA", user: "beta"')).toEqual(['ACTIVE beta 5 78 3 81']);
  expect(await listed('beta', `instrument: "${far}"`)).toEqual([]);
  for (const user of ['alpha', 'bank']) expect(await listed(user, 'member: "BETA"')).toEqual([]);

  await beta.must('suspendQuotes', { product: 'POWER' });
  await venue.restart();
  expect(await listed('beta')).toEqual(['SUSPENDED beta 0 78 0 81']);
  expect(await results('reactivateQuotes', {})).toEqual(['ACTIVE beta 5 78 3 81 -']);
  expect(await results('cancelQuotes', {})).toEqual(['ENDED beta 0 78 0 81 -']);
  expect(await listed('beta')).toEqual([]);
});

test('§ 25(3) the book shows the implied price at which an order then trades, in linked legs', async () => {
  const [near, far] = [await listContract(venue), await listContract(venue)];
  const legs = [near, far].map((instrument, index) => ({ instrument, ratio: index ? -1 : 1 }));
  await venue.operator.must('listCombination', { id: 'SPREAD', legs });
  await venue.place('beta', 'SELL', 10, '80', { instrument: near });
  await venue.place('beta', 'BUY', 4, '78', { instrument: far });
  const SIDE = 'levels { price } implied { price quantity } entries { price quantity implied }';
  expect(await sideOf('SPREAD', 'asks', SIDE)).toBe('[] 2 4 [2 4 true]');

  const FILLS = 'order { openQuantity fills { side quantity price trade { link } } }';
  const placed = await venue.as('gamma').must('placeOrder', order('BUY', 10, '2.5', { instrument: 'SPREAD' }), FILLS);
  const [, { id: link }] = await venue.operator.list('trades(newestFirst: true, first: 2)');
  expect(line(placed)).toBe(`6 [BUY 4 80 ${link}, SELL 4 78 ${link}]`);
  expect(await sideOf(far, 'asks', SIDE)).toBe('[] 77.5 6 [77.5 6 true]');
});

test('§§ 26, 28 a waiting market order shows in the book and on the depth stream, and a stop in neither', async () => {
  const instrument = await listContract(venue);
  const socket = await venue.as('gamma').connect();
  const follow = () =>
    socket.subscribe(`depth(instrument: "${instrument}") { snapshot changes { side price quantity } }`);
  const live = await follow();
  await venue.place('beta', 'BUY', 3, null, { instrument, type: 'STOP', stopPrice: '90' });
  const id = await venue.place('beta', 'BUY', 7, null, { instrument, type: 'MARKET' });

  expect(await sideOf(instrument, 'bids', 'marketQuantity levels { price }')).toBe('7 []');
  expect(lines(await (await follow()).take(1))).toEqual(['true [BUY - 7]']);
  await venue.as('beta').must('cancelOrder', { order: id });
  expect(lines(await live.take(3))).toEqual(['true []', 'false [BUY - 7]', 'false [BUY - 0]']);
});

test("§ 23(3), § 32(1) a trader's limit and the clearing house's survive a restart, and show to those concerned", async () => {
  const { operator } = venue;
  await operator.must('admitMember', { id: 'HOUSE', name: 'House', roles: ['CLEARING_HOUSE'] });
  await operator.must('admitMember', {
    id: 'DESK',
    name: 'Desk',
    roles: ['PARTICIPANT'],
    clearingMember: 'BANK',
    clearingHouse: 'HOUSE',
  });
  await venue.addUser('desk', 'TRADER', 'DESK');
  await venue.addUser('desk-risk', 'RISK_MANAGER', 'DESK');
  await venue.addUser('house-risk', 'RISK_MANAGER', 'HOUSE');
  await venue.as('house-risk').must('setCashLimit', { member: 'DESK', scope: 'GAS_SPOT', amount: '500' });
  const limit = { member: 'DESK', user: 'desk', product: 'POWER', tradingType: 'ORDER_BOOK', maxQuantity: 4 };
  await venue.as('desk-risk').must('setPositionLimit', limit);
  await venue.trade('desk', 'beta', 3, '80');
  await venue.restart();

  const selection =
    'positionLimits { user maxQuantity } traderUse { user bought } cashLimits { holder amount } positionUse { bought }';
  const seenBy = (user) => venue.as(user).get(`limits(member: "DESK") { ${selection} }`);
  expect(lines(await Promise.all(['desk', 'bank-risk', 'house-risk'].map(seenBy)))).toEqual([
    '[desk 4] [desk 3] [CLEARING_HOUSE 500] [3]',
    '[] [] [CLEARING_HOUSE 500] [3]',
    '[] [] [CLEARING_HOUSE 500] []',
  ]);
  const { rejection } = await venue.as('desk').mutate('placeOrder', order('BUY', 2, '70'));
  expect(rejection.code).toBe('POSITION_LIMIT_EXCEEDED');
});

test('§ 23 limits and their use show to the member, its clearing member and the exchange, across a restart', async () => {
  const [own, bank, { operator }] = [venue.as('alpha-risk'), venue.as('bank-risk'), venue];
  const tradingType = 'ORDER_BOOK';
  const forAlpha = { member: 'ALPHA', product: 'POWER' };
  await operator.must('amendProduct', { product: 'POWER', marginPerContract: '1000.5' });
  await operator.must('setOrderLimit', { productGroup: 'POWER', tradingType, maxQuantity: 500 });
  await operator.must('setMaxLimitExceptions', { member: 'ALPHA', count: 2 });
  await own.must('setOrderLimitException', { user: 'alpha', product: 'POWER', tradingType, maxQuantity: 50 });
  await bank.must('setPositionLimit', { ...forAlpha, tradingType, maxQuantity: 12 });
  await bank.must('setCashLimit', { member: 'ALPHA', scope: 'DERIVATIVES', amount: '9000.25' });
  await venue.trade('alpha', 'beta', 5, '80');
  await venue.placeAll('alpha', [order('BUY', 7, '70'), order('SELL', 2, '90')]);
  await venue.restart();

  const limitsFor = async (user, selection) => venue.as(user).get(`limits(member: "ALPHA") { ${selection} }`);
  const LIMITS = `orderLimits { holder member { id } productGroup maxQuantity } maxExceptions
    exceptions { user product { id } maxQuantity } positionLimits { holder product { id } maxQuantity }
    positionUse { product { id } tradingType bought sold openBuys openSells buyUse sellUse }
    cashLimits { holder amount } cashUse { scope exposure }`;
  for (const user of ['alpha', 'bank-risk', 'operator']) {
    expect(lines(Object.values(await limitsFor(user, LIMITS)))).toEqual([
      '[EXCHANGE - POWER 500]',
      '2',
      '[alpha POWER 50]',
      '[CLEARING_MEMBER POWER 12]',
      '[POWER ORDER_BOOK 5 0 7 2 12 -3]',
      '[CLEARING_MEMBER 9000.25]',
      `[DERIVATIVES 5002.5, GAS_SPOT 0${user === 'bank-risk' ? '' : ', AUCTIONS 0'}]`,
    ]);
  }
  expect(await limitsFor('bank', 'positionUse { openBuys } cashUse { scope }')).toEqual({
    positionUse: [],
    cashUse: [{ scope: 'DERIVATIVES' }],
  });
  for (const user of ['beta', 'gamma']) expect(await limitsFor(user, LIMITS)).toBeNull();
  const { rejection } = await venue.as('alpha').mutate('placeOrder', order('BUY', 1, '70'));
  expect(rejection.code).toBe('POSITION_LIMIT_EXCEEDED');

  const RESTRICTIONS = 'deactivatedProducts { id } killSwitches positionUse { openBuys }';
  const killed = await own.must('setKillSwitch', { member: 'ALPHA', engaged: true }, 'cancelledCount');
  await bank.must('setProductAccess', { ...forAlpha, active: false });
  expect(lines([killed, await limitsFor('alpha', RESTRICTIONS)])).toEqual(['2', '[POWER] [MEMBER] [0]']);
});

test("§ 14 a market's halt shows to all until its auction, and a member's to those concerned", async () => {
  const instrument = await listContract(venue);
  const scopes = [
    { scope: 'INSTRUMENT', subject: instrument },
    { scope: 'MEMBER', subject: 'BETA' },
  ];
  const haltsFor = async (user) => lines(await venue.as(user).get('halts { scope reason endsAt }'));
  for (const scope of scopes) await venue.operator.must('halt', { ...scope, reason: 'Fault' });
  await venue.restart();
  for (const user of ['beta', 'bank', 'operator']) {
    expect(await haltsFor(user)).toEqual(['INSTRUMENT Fault -', 'MEMBER Fault -']);
  }
  expect(await haltsFor('alpha')).toEqual(['INSTRUMENT Fault -']);
  expect(await venue.as('beta').get('limits { halted }')).toEqual({ halted: true });

  for (const scope of scopes) await venue.operator.must('resume', { ...scope, reason: 'Mended' });
  expect(await haltsFor('beta')).toEqual(['INSTRUMENT Fault 2027-06-01T08:05:00.000Z']);
  await venue.trade('beta', 'gamma', 1, '80', { instrument });
  await advanceBy(venue, 300);
  expect(await haltsFor('beta')).toEqual([]);
  expect(await venue.operator.list(`trades(instrument: "${instrument}")`, 'kind')).toEqual([{ kind: 'CALL_AUCTION' }]);
});

test('§§ 9, 14(2) notices reach their member by query and by stream, live and after a restart', async () => {
  const NOTICE = 'cursor kind member { id } reason';
  const start = await venue.operator.get('streamCursor');
  const follow = async (user, member) =>
    (await venue.as(user).connect()).subscribe(`notices(member: "${member}") { ${NOTICE} }`);
  const streams = await Promise.all(['beta', 'bank', 'alpha'].map((user) => follow(user, 'BETA')));
  await venue.operator.must('deleteOrder', { order: await venue.place('beta', 'BUY', 1, '1'), reason: 'Absurd' });
  await venue.operator.must('publishNotice', { member: 'GAMMA', text: 'Please call.' });
  await venue.operator.must('publishNotice', { text: 'Good morning.' });

  const [own, cleared, rival] = await Promise.all(streams.map((stream, index) => stream.take(index === 0 ? 2 : 1)));
  expect([told(own), cleared, rival]).toEqual([['DELETION BETA Absurd', 'ANNOUNCEMENT'], own.slice(1), own.slice(1)]);
  const latest = (user) => venue.as(user).list('notices(member: "BETA", newestFirst: true, first: 2)', NOTICE);
  expect(await latest('beta')).toEqual(own.toReversed());
  expect(told(await latest('bank'))).toEqual(['ANNOUNCEMENT', 'RESUMPTION BETA Mended']);
  expect((await latest('alpha')).map(({ member }) => member)).toEqual([null, null]);
  await venue.restart();
  await expectToResume(venue.as('beta'), 'notices', NOTICE, start, own);
});

test('§ 13 the journal names who instructed an entry on behalf, and who made it', async () => {
  const instrument = await listContract(venue);
  await venue.operator.must('amendProduct', { product: 'POWER', registrationPriceRange: '10' });
  const onBehalfOf = 'gamma';
  const entries = {
    placeOrder: order('BUY', 1, '70', { instrument }),
    enterQuote: quote(instrument, '79', '81'),
    cancelOrders: { instrument },
    offerRegistration: offer(instrument, 'BETA'),
  };
  for (const [name, input] of Object.entries(entries)) await venue.operator.must(name, { ...input, onBehalfOf });

  const ENTRY = 'kind user { id } onBehalfOf { id } member { id }';
  const journal = await venue.operator.list('journal(user: "gamma", newestFirst: true, first: 4)', ENTRY);
  expect(lines(journal).toReversed()).toEqual(Object.keys(entries).map((name) => `${name} operator gamma GAMMA`));
  const orders = await venue.as('gamma').list(`orders(instrument: "${instrument}")`, 'user { id } enteredBy');
  expect(lines(orders)).toEqual(Array(3).fill('gamma operator'));
});
