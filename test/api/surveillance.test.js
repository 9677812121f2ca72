import { backlogOf, caughtUp, startWatcher } from '../surveillance/support/watched-venue.js';
import { codesOf } from '../support/clients.js';
import { startVenue } from '../support/local-venue.js';
import { instrument as instrumentInput, order, product } from '../support/venue.js';
import { download } from './support/auctions.js';
import { registerBetween } from './support/brokers.js';

let venue;
let analyst;
let watcher;
let instrument;
let now = Date.parse('2027-06-01T08:00:00Z');
let count = 0;

beforeAll(async () => {
  venue = await startVenue();
  analyst = await venue.addUser('analyst', 'SURVEILLANCE');
  await venue.addUser('robot', 'ALGO', 'ALPHA');
  watcher = startWatcher(venue);
});

/** Each test has an instrument of its own. */
async function list(terms) {
  instrument = `I${++count}`;
  await venue.operator.must('defineProduct', product(instrument, { registrationPriceRange: '10', ...terms }));
  await venue.operator.must(
    'listInstrument',
    instrumentInput(instrument, { product: instrument, settlementPrice: '80' }),
  );
}
beforeEach(() => list());
afterEach(() => expect(watcher.failures).toEqual([]));

async function wait(seconds) {
  const instant = new Date((now += seconds * 1000)).toISOString();
  await venue.advanceTo(instant);
  return instant;
}
const place = (user, side, quantity, price, terms) =>
  venue.place(user, side, quantity, price, { instrument, ...terms });
const trade = (buyer, seller, quantity) => venue.trade(buyer, seller, quantity, '80', { instrument });

async function read(name, args, selection) {
  await caughtUp(venue);
  return analyst.list(`${name}(instrument: "${instrument}" ${args})`, selection);
}

describe('the audit trail', () => {
  const STEP = 'kind user { id } enteredBy { id } isAlgo responsibleTrader { id } quantity client';
  const lineOf = (step) =>
    Object.values(step)
      .map((value) => (value === true ? 'algo' : (value?.id ?? value)))
      .filter(Boolean)
      .join(' ');

  test("tells an order's life with all who had a hand in it, and its rejections", async () => {
    const id = await place('robot', 'BUY', 5, '80', {
      account: 'A1',
      client: 'mill',
      responsibleTrader: 'alpha',
      clientOrderId: 'mine',
    });
    await venue.operator.must('modifyOrder', { order: id, quantity: 4, onBehalfOf: 'alpha' });
    await venue
      .as('alpha')
      .mutate('submitOrders', { instructions: [{ modify: { clientOrderId: 'mine', price: '80.001' } }] });
    await place('beta', 'SELL', 1, '80');
    await venue.as('alpha').must('cancelOrder', { order: id });
    await venue.as('alpha').mutate('cancelOrder', { order: id });

    const steps = await read('auditTrail', `order: "${id}"`, STEP.replace('responsibleTrader { id }', ''));
    expect(steps.map(lineOf)).toEqual([
      'ENTERED robot algo 5 mill',
      'MODIFIED alpha operator 4 mill',
      'REJECTED alpha',
      'FILL robot algo 1 mill',
      'EXECUTED robot algo 4 mill',
      'CANCELLED alpha 4 mill',
      'REJECTED alpha',
    ]);
    expect((await read('auditTrail', 'first: 1', STEP)).map(lineOf)).toEqual(['ENTERED robot algo alpha 5 mill']);
    const kindsBy = async (args) => (await read('auditTrail', args, 'kind')).map(({ kind }) => kind);
    expect(await kindsBy('enteredBy: "operator"')).toEqual(['MODIFIED']);
    expect(await kindsBy('responsibleTrader: "alpha", first: 1')).toEqual(['ENTERED']);
    expect(await kindsBy('responsibleTrader: "beta"')).toEqual([]);
    const rejections = await read('auditTrail', 'kind: REJECTED', 'detail');
    expect(rejections.map(({ detail }) => detail.split(':')[0])).toEqual([
      'submitOrders INVALID_PRICE',
      'cancelOrder NO_LONGER_OPEN',
    ]);
  });

  test('is searched by member, user and time, page by page', async () => {
    const times = [];
    for (const [index, user] of ['alpha', 'beta', 'alpha', 'beta'].entries()) {
      times.push(await wait(1));
      await place(user, 'BUY', index + 1, '80');
    }
    const found = async (args) => (await read('auditTrail', args, 'quantity')).map(({ quantity }) => quantity);
    expect(await found('member: "BETA"')).toEqual([2, 4]);
    expect(await found('user: "alpha", newestFirst: true')).toEqual([3, 1]);
    const period = `at: { from: "${times[1]}", before: "${times[3]}" }`;
    expect(await analyst.pages('auditTrail', `${period}, first: 1`, 'quantity')).toEqual([
      [{ quantity: 2 }],
      [{ quantity: 3 }],
    ]);
  });

  test('holds a rejection of what Postgres cannot store', async () => {
    await venue.as('gamma').mutate('placeOrder', order('BUY', 1, '80', { instrument: 'a\0\ud800', client: '\0' }));
    await caughtUp(venue);
    expect(
      await analyst.list('auditTrail(user: "gamma", newestFirst: true, first: 1)', 'kind instrument { id }'),
    ).toEqual([{ kind: 'REJECTED', instrument: null }]);
  });
});

describe('a past book', () => {
  const SIDE = '{ levels { price quantity quoteQuantity } marketQuantity entries { id price quantity isQuote } }';
  const bookAt = (at, side) =>
    analyst.get(`orderBookAt(instrument: "${instrument}", at: "${at}") { bids ${side} asks ${side} }`);

  test('is the book that was shown at that instant, across checkpoints', async () => {
    const shown = new Map();
    for (let step = 0; step < 10; step++) {
      const at = await wait(1);
      await place('alpha', 'BUY', 3 + step, `${78 + (step % 3)}`);
      await place('beta', 'SELL', 4, `${79 + (step % 4)}`);
      const quote = { bid: { price: '77', quantity: 1 + step }, ask: { price: '83', quantity: 2 }, account: 'M1' };
      await venue.as('gamma').must('enterQuote', { instrument, ...quote });
      shown.set(at, await analyst.get(`orderBook(instrument: "${instrument}") { bids ${SIDE} asks ${SIDE} }`));
      await caughtUp(venue);
    }
    expect(
      (await venue.sql('SELECT 1 FROM instrument_checkpoints WHERE "instrumentId" = $1', [instrument])).length,
    ).toBeGreaterThan(2);
    for (const [at, book] of shown) expect(await bookAt(at, SIDE)).toEqual(book);
    expect((await bookAt('2020-01-01T00:00:00Z', SIDE)).bids.levels).toEqual([]);
  });

  test('shows owners, hidden volume and waiting stops, which the present book shows to nobody', async () => {
    const DISCLOSED = '{ entries { quantity hiddenQuantity order { member { id } } } waiting { stopPrice } }';
    await place('beta', 'BUY', 1, undefined, { type: 'STOP', stopPrice: '90' });
    expect((await bookAt(await wait(1), DISCLOSED)).bids).toEqual({ entries: [], waiting: [{ stopPrice: '90' }] });

    await list({ commodity: 'NATURAL_GAS', kind: 'SPOT', marketModel: 'CLICK_TO_TRADE' });
    await place('alpha', 'SELL', 50, '30', { peakQuantity: 10, openClose: null });
    expect((await bookAt(await wait(1), DISCLOSED)).asks.entries).toEqual([
      { quantity: 10, hiddenQuantity: 40, order: { member: { id: 'ALPHA' } } },
    ]);
    expect(await venue.as('beta').get(`orderBook(instrument: "${instrument}") { asks ${DISCLOSED} }`)).toEqual({
      asks: { entries: [{ quantity: 10, hiddenQuantity: null, order: null }], waiting: null },
    });
  });
});

describe('activity', () => {
  const ratioOf = async (member) => {
    await caughtUp(venue);
    return analyst.get(
      `orderToTradeRatio(member: "${member}", instrument: "${instrument}", date: "2027-06-01") { byNumber byVolume }`,
    );
  };

  test('the order-to-trade ratio counts each kind of order by its weight', async () => {
    const alpha = venue.as('alpha');
    const id = await place('alpha', 'BUY', 10, '70'); // 1, and 10 by volume
    await alpha.must('modifyOrder', { order: id, quantity: 6 }); // 2 and 16
    await alpha.must('cancelOrder', { order: id }); // 1 and 6
    const quote = { bid: { price: '60', quantity: 5 }, ask: { price: '99', quantity: 5 }, account: 'M1' };
    await alpha.must('enterQuote', { instrument, ...quote }); // 2 and 10
    await place('alpha', 'BUY', 3, '65', { type: 'ONE_CANCELS_OTHER', stopPrice: '95' }); // 2 and 6
    expect(await ratioOf('ALPHA')).toEqual({ byNumber: null, byVolume: null });

    for (const quantity of [1, 3]) await place('beta', 'SELL', quantity, '80');
    await place('alpha', 'BUY', 5, '80', { condition: 'IMMEDIATE_OR_CANCEL' }); // 2 and 6, for two trades of 4 in all
    expect(await ratioOf('ALPHA')).toEqual({ byNumber: '4', byVolume: '12.5' });
    expect(await ratioOf('BETA')).toEqual({ byNumber: '0', byVolume: '0' });
  });

  test("shows each member's day and its share of the market, and counts a corrected trade once", async () => {
    await trade('alpha', 'beta', 6);
    const id = await registerBetween(venue, 'gamma', 'beta', instrument, { quantity: 2 });
    await venue.operator.must('adjustTrade', { trade: id, price: '81', reason: 'A fault.' });
    expect(await read('activity', 'member: "BETA"', 'date entries tradeCount boughtQuantity soldQuantity')).toEqual([
      { date: '2027-06-01', entries: '1', tradeCount: '1', boughtQuantity: '0', soldQuantity: '8' },
    ]);
    const shares = await analyst.get(
      `concentration(instrument: "${instrument}", date: "2027-06-01") { member { id } volume volumePercent netPosition positionPercent }`,
    );
    expect(shares.map(({ member, ...share }) => [member.id, ...Object.values(share)].join(' '))).toEqual([
      'BETA 8 50 -8 100',
      'ALPHA 6 37.5 6 75',
      'GAMMA 2 12.5 2 25',
    ]);
  });
});

describe('alerts', () => {
  test('stream once each with their evidence, and again from a cursor', async () => {
    const socket = await analyst.connect();
    const follow = (args) =>
      socket.subscribe(
        `alerts(instrument: "${instrument}" ${args}) { cursor members { id } trades { quantity } orders { side } }`,
      );
    const stream = await follow('');
    await trade('alpha', 'alpha', 1);
    await trade('beta', 'beta', 2);
    const [first, second] = await stream.take(2);
    expect(first).toMatchObject({
      members: [{ id: 'ALPHA' }],
      trades: [{ quantity: 1 }],
      orders: [{ side: 'BUY' }, { side: 'SELL' }],
    });
    expect(await (await follow(`after: "${first.cursor}"`)).take(1)).toEqual([second]);

    await trade('alpha', 'alpha', 3);
    expect(await read('alerts', 'member: "ALPHA"', 'findings trades { quantity }')).toEqual([
      { findings: 2, trades: [{ quantity: 1 }, { quantity: 3 }] },
    ]);
  });

  test('0028a § 16(4) a cross request is published without its member, and covers the cross', async () => {
    const stream = await (
      await venue.as('beta').connect()
    ).subscribe(`crossRequests(instrument: "${instrument}") { id quantity }`);
    const { crossRequest } = await venue
      .as('alpha')
      .must('announceCross', { instrument, quantity: 5 }, 'crossRequest { id }');
    expect(await stream.take(1)).toEqual([{ id: crossRequest.id, quantity: 5 }]);
    await wait(5);
    await trade('alpha', 'alpha', 5);
    expect(await read('alerts', '', 'kind')).toEqual([]);
  });

  test('a trial of thresholds finds what they would have, and writes nothing', async () => {
    await trade('alpha', 'beta', 1);
    const thresholds = '[{ name: PRE_ARRANGED_REPEAT_COUNT, value: 1 }]';
    const trial = (day, given) =>
      `tryThresholds(product: "${instrument}", from: "${day}", to: "${day}", thresholds: ${given}) { alerts { kind trades { quantity } } stoppedAt }`;
    await caughtUp(venue);
    expect(await analyst.get(trial('2027-06-01', thresholds))).toEqual({
      alerts: [{ kind: 'PRE_ARRANGED_TRADE', trades: [{ quantity: 1 }] }],
      stoppedAt: null,
    });
    expect((await analyst.get(trial('2027-06-02', thresholds))).alerts).toEqual([]);
    expect(codesOf(await analyst.send(`{ ${trial('2027-06-01', '[{ name: WASH_SECONDS, value: -1 }]')} }`))).toEqual([
      'BAD_USER_INPUT',
    ]);
    expect([await backlogOf(venue), await read('alerts', '', 'kind')]).toEqual([0, []]);
  });

  test('thresholds, affiliations and desks can be set, read and taken back', async () => {
    const set = (thresholds) => analyst.mutate('setThresholds', { product: instrument, thresholds });
    await set([
      { name: 'WASH_SECONDS', value: 10 },
      { name: 'CLOSE_SECONDS', value: 30 },
    ]);
    await set([{ name: 'WASH_SECONDS' }]);
    expect((await set([{ name: 'WASH_SHARE_PERCENT', value: 101 }])).rejection.code).toBe('INVALID_INPUT');
    const { values } = await analyst.get(`thresholds(product: "${instrument}") { values { name value defaultValue } }`);
    expect(values.filter(({ value, defaultValue }) => value !== defaultValue)).toMatchObject([
      { name: 'CLOSE_SECONDS', value: 30 },
    ]);

    for (const [member, group] of [
      ['BANK', 'g'],
      ['GAMMA', 'g'],
      ['GAMMA', null],
    ])
      await venue.operator.must('setAffiliation', { member, group });
    await venue.operator.must('assignDesk', { user: 'robot', desk: 'algo' });
    expect(
      await analyst.query(
        '{ affiliations { member { id } group } deskAssignments(member: "ALPHA") { user { id } desk } }',
      ),
    ).toEqual({
      affiliations: [{ member: { id: 'BANK' }, group: 'g' }],
      deskAssignments: [{ user: { id: 'robot' }, desk: 'algo' }],
    });
  });
});

describe('a case', () => {
  const open = async (input) => (await analyst.must('openCase', { title: 'Crosses', ...input }, 'case { id }')).case.id;

  test('records every step from its opening to its outcome', async () => {
    await trade('alpha', 'alpha', 1);
    const alerts = (await read('alerts', '', 'id')).map(({ id }) => id);
    const id = await open({ requestId: 'once', alerts });
    expect(await open({ requestId: 'once', alerts })).toBe(id);
    await venue.operator.must('updateCase', { case: id, assignee: 'analyst', status: 'INVESTIGATING', alerts });
    await analyst.must('updateCase', { case: id, note: 'Called the desk.' });
    await analyst.must('updateCase', { case: id, status: 'CLOSED', outcome: 'WARNING', note: 'Admitted.' });

    const STEPS = 'steps { user { id } note status outcome assignee { id } alerts { id } }';
    const [found] = await analyst.list(
      `cases(alert: "${alerts[0]}", status: [CLOSED], assignee: "analyst")`,
      `id outcome ${STEPS}`,
    );
    const [byAnalyst, assigned] = [{ user: { id: 'analyst' } }, { assignee: { id: 'analyst' }, alerts: [] }];
    expect(found).toEqual({
      id,
      outcome: 'WARNING',
      steps: [
        { ...byAnalyst, note: null, status: 'OPEN', outcome: null, assignee: null, alerts: [{ id: alerts[0] }] },
        { user: { id: 'operator' }, note: null, status: 'INVESTIGATING', outcome: null, ...assigned },
        { ...byAnalyst, note: 'Called the desk.', status: 'INVESTIGATING', outcome: null, ...assigned },
        { ...byAnalyst, note: 'Admitted.', status: 'CLOSED', outcome: 'WARNING', ...assigned },
      ],
    });
  });

  test('is exported with its evidence, for the exchange alone', async () => {
    await trade('alpha', 'alpha', 3);
    const file = `case.ndjson?case=${await open({ alerts: (await read('alerts', '', 'id')).map(({ id }) => id) })}`;
    const lines = (await download(analyst, file)).text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines.map(({ record, kind = '' }) => `${record} ${kind}`.trim())).toEqual([
      ...['case', 'step', 'alert CROSS_TRADE', 'trade ORDER_BOOK'],
      ...['ENTERED', 'FILL', 'EXECUTED'].flatMap((kind) => [`audit ${kind}`, `audit ${kind}`]),
    ]);
    expect(lines[3]).toMatchObject({ price: '80', quantity: 3, buyerId: 'ALPHA', sellerId: 'ALPHA' });
    const refused = [
      download(venue.as('alpha'), file),
      download(analyst, 'case.ndjson?case=1'),
      download(analyst, 'trades.csv?case=1'),
    ];
    expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([403, 400, 400]);
  });

  test('takes only steps that make sense', async () => {
    const id = await open();
    for (const [step, code] of [
      [{}, 'INVALID_INPUT'],
      [{ alerts: ['999999'] }, 'NOT_FOUND'],
      [{ assignee: 'alpha' }, 'INVALID_INPUT'],
      [{ outcome: 'NO_ABUSE', note: 'Early.' }, 'INVALID_INPUT'],
      [{ status: 'CLOSED', note: 'No outcome.' }, 'INVALID_INPUT'],
      [{ status: 'CLOSED', outcome: 'NO_ABUSE' }, 'INVALID_INPUT'],
      [{ status: 'CLOSED', outcome: 'NO_ABUSE', note: 'Nothing in it.' }, undefined],
      [{ note: 'Late.' }, 'NO_LONGER_OPEN'],
      [{ status: 'OPEN' }, 'INVALID_INPUT'],
      [{ status: 'OPEN', note: 'New facts.' }, undefined],
    ]) {
      expect([step, (await analyst.mutate('updateCase', { case: id, ...step })).rejection?.code]).toEqual([step, code]);
    }
    expect(await analyst.get(`case(id: "${id}") { status outcome }`)).toEqual({ status: 'OPEN', outcome: null });
  });
});
