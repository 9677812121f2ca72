import {
  advanceBy,
  brokerTrade,
  giveUpLatest,
  idFrom,
  listContract,
  OWN,
  registerBetween,
  startBrokeredVenue,
} from './support/brokers.js';
import { expectToResume, line, lines, told } from './support/lines.js';

const CONTRACTS = 'contracts { side buyer { id } seller { id } }';

let venue;
let instrument;
beforeAll(async () => {
  venue = await startBrokeredVenue();
});
beforeEach(async () => {
  instrument = await listContract(venue);
});

const listed = async (user, field, selection) => lines(await venue.as(user).list(field, selection));
const tradeSeenBy = async (user, id, selection) => line(await venue.as(user).get(`trade(id: ${id}) { ${selection} }`));
const object = (user, trade, ground) =>
  idFrom(venue.as(user), 'raiseObjection', { trade, ground, reason: 'Wrong' }, 'objection');
const requestCorrection = (user, trade) =>
  idFrom(venue.as(user), 'requestCorrection', { trade, price: '81', reason: 'Typo' }, 'correction');

async function tradeInBook(buyer, seller) {
  await venue.trade(buyer, seller, 10, '80', { instrument });
  return (await venue.operator.list('trades(newestFirst: true, first: 1)'))[0].id;
}

async function handOver(user, taker, terms) {
  const giveUp = await giveUpLatest(venue, user, taker.toUpperCase(), terms);
  await venue.as(taker).must('acceptGiveUp', { giveUp, ...OWN });
}

test('§ 7 each side sees its own chain of contracts to the central counterparty', async () => {
  const trade = await tradeInBook('alpha', 'gamma');
  for (const user of ['alpha', 'bank']) {
    expect(await tradeSeenBy(user, trade, CONTRACTS)).toBe('[BUY ALPHA BANK, BUY BANK -]');
  }
  expect(await tradeSeenBy('gamma', trade, CONTRACTS)).toBe('[SELL - GAMMA]');
  expect(await tradeSeenBy('beta', trade, CONTRACTS)).toBe('[]');
});

test("§ 7 after a take-up the chain is the taker's, unless the first release stored it", async () => {
  const trade = await tradeInBook('alpha', 'gamma');
  await handOver('alpha', 'beta');
  expect(await tradeSeenBy('bank', trade, CONTRACTS)).toBe('[BUY BETA BANK, BUY BANK -]');
  await venue.sql('UPDATE fills SET "rootId" = NULL, handovers = NULL WHERE "tradeId" = $1', [trade]);
  expect(await tradeSeenBy('bank', trade, CONTRACTS)).toBe('[BUY ALPHA BANK, BUY BANK -]');
});

test('§ 43(4) a part is given up across a restart, and every step is in the ledger', async () => {
  await tradeInBook('alpha', 'gamma');
  const giveUp = await giveUpLatest(venue, 'alpha', 'BETA', { quantity: 4 });
  await venue.restart();
  const GIVE_UP = 'from { id } to { id } side quantity price trade { quantity buyer { id } } decidedAt';
  expect(await listed('beta', 'giveUps(status: [PENDING])', GIVE_UP)).toEqual(['ALPHA BETA BUY 4 80 10 - -']);
  await venue.as('beta').must('acceptGiveUp', { giveUp, ...OWN });
  expect(await listed('beta', 'giveUps(status: [PENDING])')).toEqual([]);
  const moved = { instrument, account: 'P1', toAccount: 'P2', long: 1 };
  const positions = await venue.as('alpha').must('transferPosition', moved, 'positions { account long }');
  expect(line(positions)).toBe('[P1 5, P2 1]');

  const inContract = `(instrument: "${instrument}", member: "ALPHA")`;
  const ENTRY = 'kind account long price fill { quantity }';
  expect(await listed('bank', `ledger${inContract}`, ENTRY)).toEqual([
    'TRADE P1 10 80 10',
    'TRADE_SEPARATION P1 0 80 4',
    'TRADE_SEPARATION P1 0 80 6',
    'GIVE_UP P1 -4 80 4',
    'POSITION_TRANSFER P1 -1 - -',
    'POSITION_TRANSFER P2 1 - -',
  ]);
  expect(await listed('beta', `ledger${inContract}`, ENTRY)).toEqual([]);
  expect(await listed('operator', `ledger(instrument: "${instrument}", account: P2)`, 'long')).toEqual(['1']);
  const FILL = 'status origin quantity parent { quantity }';
  expect(await listed('alpha', `fills(instrument: "${instrument}", status: [ACTIVE])`, FILL)).toEqual([
    'ACTIVE TRADE_SEPARATION 6 10',
  ]);
  expect(await listed('beta', `fills(instrument: "${instrument}")`, FILL)).toEqual(['ACTIVE TAKE_UP 4 -']);
});

test('§ 6(1) a spot trade obliges to delivery and payment on its settlement day, until it is cancelled', async () => {
  const spot = await listContract(venue, { product: 'EUA', contractVolume: '1000' });
  const trade = await registerBetween(venue, 'alpha', 'gamma', spot, { quantity: 3, price: '80.01' });
  const obligations = (user, filter) =>
    listed(user, `deliveryObligations(${filter})`, 'side volume payment settlementDay fill { member { id } }');
  expect(await obligations('bank', 'member: "ALPHA"')).toEqual(['BUY 3000 -240030 2027-06-02 ALPHA']);
  expect(await obligations('gamma', 'settlementDay: "2027-06-02"')).toEqual(['SELL 3000 240030 2027-06-02 GAMMA']);
  expect(await obligations('gamma', 'settlementDay: "2027-06-03"')).toEqual([]);
  expect(await obligations('beta', 'member: "ALPHA"')).toEqual([]);
  expect(await tradeSeenBy('alpha', trade, CONTRACTS)).toBe('[BUY ALPHA -]');

  await venue.operator.must('cancelTrade', { trade, reason: 'Mistrade' });
  expect(await obligations('operator', `instrument: "${spot}"`)).toEqual([]);
});

test('§ 28d(4) a correction replaces a trade that was split, and links the two', async () => {
  const trade = await registerBetween(venue, 'alpha', 'gamma', instrument);
  const [{ id: fill }] = await venue.as('alpha').list(`fills(instrument: "${instrument}")`);
  await venue.as('alpha').must('separateTrade', { fill, parts: [{ quantity: 7 }, { quantity: 3, account: 'P2' }] });
  const correction = await requestCorrection('alpha', trade);
  await venue.restart();
  const pending = (user) => listed(user, `corrections(trade: ${trade}, status: [PENDING])`, 'price quantity agreed');
  expect(await Promise.all(['alpha', 'gamma', 'beta'].map(pending))).toEqual([['81 10 true'], ['81 10 false'], []]);

  await venue.as('gamma').must('answerCorrection', { correction, agree: true });
  expect(await pending('gamma')).toEqual([]);
  const REPLACED = `status replacedBy { status price replaces { id } fills { account quantity } ${CONTRACTS} }`;
  expect(await tradeSeenBy('alpha', trade, REPLACED)).toBe(
    `CANCELLED ACTIVE 81 ${trade} [P1 7, P2 3] [BUY ALPHA BANK, BUY BANK -]`,
  );
});

test('§ 28d(4) a trade gets another contract and counterparty, keeps its objection, and loses its duplicate', async () => {
  const [trade, twin] = [
    await registerBetween(venue, 'alpha', 'gamma', instrument),
    await registerBetween(venue, 'alpha', 'gamma', instrument),
  ];
  const meant = await listContract(venue);
  const request = (input) => idFrom(venue.as('alpha'), 'requestCorrection', { reason: 'Typo', ...input }, 'correction');
  const removal = await request({ trade: twin, duplicateOf: trade });
  const correction = await request({ trade, instrument: meant, counterparty: 'BETA' });
  const objection = await object('alpha', trade, 'SYSTEM_ERROR');
  await venue.as('beta').must('answerCorrection', { correction, agree: true, ...OWN });
  await venue.restart();
  const TERMS = 'instrument { id } replacedSide counterparty { id } duplicateOf { id }';
  const seen = (user, id) => listed(user, `corrections(trade: ${id})`, TERMS);
  expect(await Promise.all([seen('beta', trade), seen('gamma', trade), seen('gamma', twin)])).toEqual([
    [`${meant} SELL BETA -`],
    [`${meant} SELL - -`],
    [`- - - ${trade}`],
  ]);

  for (const id of [removal, correction])
    await venue.as('gamma').must('answerCorrection', { correction: id, agree: true });
  expect(await tradeSeenBy('alpha', twin, 'status replacedBy { id }')).toBe('CANCELLED -');
  const standing = await venue
    .as('beta')
    .get(`objection(id: ${objection}) { status trade { instrument { id } seller { id } } }`);
  await venue.operator.must('decideObjection', { objection, uphold: false, reason: 'Corrected' });
  expect(line(standing)).toBe(`PENDING ${meant} BETA`);
});

test('§ 28d(4) whoever takes a trade up sees the correction that now waits for it', async () => {
  const trade = await registerBetween(venue, 'alpha', 'gamma', instrument);
  const correction = await requestCorrection('alpha', trade);
  await handOver('gamma', 'beta');
  expect(await listed('beta', `corrections(trade: ${trade})`)).toEqual([correction]);
});

test('§ 10(3) whoever takes a trade up sees the objection that is pending against it', async () => {
  const trade = await tradeInBook('alpha', 'gamma');
  const objection = await object('alpha', trade, 'ENTRY_MISTAKE');
  await handOver('gamma', 'beta');
  const seen = await listed('beta', `objections(trade: ${trade})`);
  await venue.operator.must('decideObjection', { objection, uphold: false, reason: 'Fair price' });
  expect(seen).toEqual([objection]);
});

test('postTradeChanges tells each party its own changes as they were, live and after a restart', async () => {
  const CHANGE = `cursor registration { route status } giveUp { to { id } status }
    objection { ground status } correction { price status }`;
  const start = await venue.operator.get('streamCursor');
  const follow = async (user) => (await venue.as(user).connect()).subscribe(`postTradeChanges { ${CHANGE} }`);
  const [client, outsider] = await Promise.all(['alpha', 'bank'].map(follow));
  const input = brokerTrade(instrument, 'ALPHA', 'BETA', { route: 'GIVE_UP' });
  const { registration } = await venue
    .as('broker')
    .must('registerBrokerTrade', input, 'registration { trades { id } }');
  const [{ id: trade }] = registration.trades;
  await requestCorrection('beta', trade);
  const objection = await object('broker', trade, 'BROKER_ERROR');
  await venue.operator.must('decideObjection', { objection, uphold: true, reason: 'Admitted' });
  await registerBetween(venue, 'bank', 'gamma', instrument);

  const items = await client.take(9);
  expect(told(items)).toEqual([
    'GIVE_UP PENDING',
    'GIVE_UP CONCLUDED',
    'ALPHA PENDING',
    'ALPHA ACCEPTED',
    '81 PENDING',
    'BROKER_ERROR PENDING',
    'BROKER_ERROR UPHELD',
    'ALPHA CANCELLED',
    '81 MOOT',
  ]);
  expect(told(await outsider.take(1))[0]).toBe('BILATERAL PENDING');
  await venue.restart();
  await expectToResume(venue.as('alpha'), 'postTradeChanges', CHANGE, start, items);
});

test('§ 10(3) objections queue for supervision, fall overdue, and tell the other side no name or text', async () => {
  const trades = [await tradeInBook('alpha', 'gamma'), await tradeInBook('beta', 'gamma')];
  const objection = await object('alpha', trades[0], 'ENTRY_MISTAKE');
  await advanceBy(venue, 60);
  await object('gamma', trades[1], 'SYSTEM_ERROR');
  await advanceBy(venue, 24 * 3600);
  await venue.restart();
  const queue = () => listed('operator', 'objections(status: [PENDING])', 'raisedBy { id } overdue');
  expect(await queue()).toEqual(['ALPHA true', 'GAMMA false']);

  await venue.operator.must('decideObjection', { objection, uphold: true, reason: 'Far off' });
  expect(await queue()).toEqual(['GAMMA false']);
  const OBJECTION = 'status overdue raisedBy { id } reason decision costsBorneBy { id } trade { status }';
  const seenBy = async (user) => line(await venue.as(user).get(`objection(id: ${objection}) { ${OBJECTION} }`));
  expect(await Promise.all(['alpha', 'gamma', 'beta'].map(seenBy))).toEqual([
    'UPHELD false ALPHA Wrong Far off ALPHA CANCELLED',
    'UPHELD false - - - - CANCELLED',
    '-',
  ]);
});

test("§ 9 the cancellation of last month's trade, since split and given up, is on the tape and each holder's fills", async () => {
  const trade = await tradeInBook('alpha', 'gamma');
  await handOver('alpha', 'beta', { quantity: 4 });
  await advanceBy(venue, 35 * 24 * 3600);
  await venue.restart();
  const start = await venue.operator.get('streamCursor');
  const FILL = 'cursor side quantity status';
  const streams = [
    ['alpha', 'fills', FILL, 'BUY 6 CANCELLED'],
    ['beta', 'fills', FILL, 'BUY 4 CANCELLED'],
    ['gamma', 'fills', FILL, 'SELL 10 CANCELLED'],
    ['beta', 'notices', 'cursor kind reason', 'CANCELLATION Mistrade'],
    ['agent', 'trades', 'cursor id status cancelledAt', `${trade} CANCELLED 2027-07-07T08:01:00.000Z`],
  ];
  const live = await Promise.all(
    streams.map(async ([user, name, selection]) =>
      (await venue.as(user).connect()).subscribe(`${name} { ${selection} }`),
    ),
  );
  await venue.operator.must('cancelTrade', { trade, reason: 'Mistrade' });

  for (const [index, [user, name, selection, expected]] of streams.entries()) {
    const items = await live[index].take(1);
    expect(told(items)).toEqual([expected]);
    await expectToResume(venue.as(user), name, selection, start, items);
  }
  expect(await venue.operator.get(`positions(instrument: "${instrument}") { long }`)).toEqual([]);
});

test('§ 6(2) a delisting moves positions across a restart, and the recount follows them', async () => {
  const successor = await listContract(venue);
  const trade = await tradeInBook('alpha', 'gamma');
  const { now } = await venue.operator.get('clock { now }');
  const at = new Date(Date.parse(now) + 24 * 3600 * 1000).toISOString();
  const order = { instrument, at, price: '77', into: [successor], reason: 'The index ends' };
  await venue.operator.must('delistInstrument', order);
  await venue.restart();
  await venue.advanceTo(at);
  const DELISTED = 'phase expiresAt delisting { price into { id } reason }';
  expect(line(await venue.as('beta').get(`instrument(id: "${instrument}") { ${DELISTED} }`))).toBe(
    `EXPIRED ${at} 77 [${successor}] The index ends`,
  );

  await venue.as('alpha').must('transferPosition', { instrument: successor, account: 'P1', toAccount: 'P2', long: 4 });
  await venue.restart();
  await venue.operator.must('cancelTrade', { trade, reason: 'Mistrade' });
  expect(await listed('alpha', `ledger(instrument: "${successor}")`, 'kind account long price')).toEqual([
    'CASCADE P1 10 77',
    'POSITION_TRANSFER P1 -4 -',
    'POSITION_TRANSFER P2 4 -',
    'CASCADE P1 -6 77',
    'CASCADE P2 -4 77',
  ]);
});
