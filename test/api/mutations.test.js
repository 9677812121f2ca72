import { codesOf } from '../support/clients.js';
import { startVenue } from '../support/local-venue.js';
import { HOURS, instrument, order, product, times } from '../support/venue.js';

const ORDER = 'order { id status quantity filledQuantity price fills { quantity } }';

describe('each mutation of time, members, products and orders', () => {
  const option = { type: 'CALL', strike: '80.5', underlying: 'OCT' };
  const call = { id: 'CALL', product: 'OPTIONS', expiresAt: '2027-06-25T15:00:00.123+02:00', option };
  const october = { firstDay: '2027-10-01', lastDay: '2027-10-31' };
  const cancel = { clientOrderId: 'batched' };
  const older = { release: 'R0028A', commodity: 'EMISSIONS', kind: 'SPOT', marketModel: 'CONTINUOUS_WITH_AUCTIONS' };

  // Each step is a user, a mutation and its input.
  const STEPS = [
    ['operator', 'advanceClock', { to: '2027-06-01T11:00:00.250+02:00' }],
    ['operator', 'setCalendarDay', { calendar: 'GENERAL', date: '2027-06-03', isBusinessDay: false }],
    ['operator', 'setTradingDay', { product: 'POWER', date: '2027-06-05', isTradingDay: true }],
    ['operator', 'admitMember', { id: 'DELTA', name: 'Delta', roles: ['PARTICIPANT'], clearingMember: 'BANK' }],
    ['operator', 'amendMember', { member: 'DELTA', name: 'Δ "Énergie"\n\\ 🔌', clearingMember: 'GAMMA' }],
    ['operator', 'createUser', { id: 'delta', role: 'ALGO', member: 'DELTA', email: 'desk@delta.example' }],
    ['operator', 'amendUser', { user: 'delta', oidcIdentity: { issuer: 'https://login.example', subject: 'auth0|1' } }],
    ['operator', 'rotateToken', { user: 'delta' }],
    ['operator', 'disableUser', { user: 'delta' }],
    ['operator', 'disableUser', { user: 'gamma' }],
    ['operator', 'enableUser', { user: 'gamma' }],
    ['operator', 'defineProduct', product('BASE', { loadProfile: 'BASE', hours: HOURS })],
    ['operator', 'defineProduct', product('OPTIONS', { kind: 'OPTION' })],
    ['operator', 'amendProduct', { product: 'BASE', tickSize: '0.005', hours: null }],
    ['operator', 'listInstrument', instrument('OCT', { product: 'BASE', delivery: october, contractVolume: null })],
    ['operator', 'listInstrument', call],
    ['operator', 'setSettlementPrice', { instrument: 'JUL', price: '-9999999.999999' }],
    ['operator', 'defineProduct', product('EUA', { ...older, hours: HOURS })],
    ['operator', 'listInstrument', instrument('EUA', { product: 'EUA' })],
    ['operator', 'setReferencePrice', { instrument: 'EUA', price: '15.01', reason: 'No trade yet' }],
    ['alpha', 'placeOrder', order('BUY', 5, '80', { validity: 'GOOD_TILL_DATE', validUntil: '2027-06-04' })],
    ['alpha', 'modifyOrder', { order: '1', quantity: 7, price: '80.01' }],
    ['operator', 'placeOrder', order('SELL', 3, '80', { onBehalfOf: 'beta' })],
    ['beta', 'placeOrder', order('SELL', 1, '90')],
    ['beta', 'cancelOrder', { order: '3' }],
    ['gamma', 'submitOrders', { instructions: [{ place: order('SELL', 1, '91', cancel) }, { cancel }] }],
    ['gamma', 'placeOrder', order('SELL', 1, '92')],
    ['gamma', 'cancelOrders', { instrument: 'JUL' }],
  ];

  const STATE = `{
    clock { now }
    calendarDay(calendar: GENERAL, date: "2027-06-03") { isBusinessDay }
    power: product(id: "POWER") { announcedDays { date isTradingDay } }
    member(id: "DELTA") { name clearingMember { id } }
    user(id: "delta") { role email disabled }
    call: instrument(id: "CALL") {
      expiresAt contractVolume
      option { type strike underlying { delivery { firstDay lastDay } product { tickSize hours { trading } } } }
    }
    instrument(id: "JUL") { settlementPrice lastPrice }
    eua: instrument(id: "EUA") { referencePrice secondReferencePrice }
    orders { nodes { status openQuantity validUntil enteredBy } }
    orderBook(instrument: "JUL") { bids { levels { price quantity } } asks { levels { price } } }
    positions { member { id } long short }
  }`;

  test('leaves what it promised, also after a restart', async () => {
    const venue = await startVenue();
    for (const [user, name, input] of STEPS) await venue.as(user).must(name, input);
    const closed = (status, enteredBy = null) => ({ status, openQuantity: 0, validUntil: null, enteredBy });
    const underlying = { delivery: october, product: { tickSize: '0.005', hours: null } };
    const expected = {
      clock: { now: '2027-06-01T09:00:00.250Z' },
      calendarDay: { isBusinessDay: false },
      power: { announcedDays: [{ date: '2027-06-05', isTradingDay: true }] },
      member: { name: 'Δ "Énergie"\n\\ 🔌', clearingMember: { id: 'GAMMA' } },
      user: { role: 'ALGO', email: 'desk@delta.example', disabled: true },
      call: { expiresAt: '2027-06-25T13:00:00.123Z', contractVolume: '745', option: { ...option, underlying } },
      instrument: { settlementPrice: '-9999999.999999', lastPrice: '80.01' },
      eua: { referencePrice: '15.01', secondReferencePrice: '15.01' },
      orders: {
        nodes: [
          { status: 'OPEN', openQuantity: 4, validUntil: '2027-06-04', enteredBy: null },
          closed('FILLED', 'operator'),
          ...times(3, () => closed('CANCELLED')),
        ],
      },
      orderBook: { bids: { levels: [{ price: '80.01', quantity: 4 }] }, asks: { levels: [] } },
      positions: [
        { member: { id: 'ALPHA' }, long: 3, short: 0 },
        { member: { id: 'BETA' }, long: 0, short: 3 },
      ],
    };
    expect(await venue.operator.query(STATE)).toEqual(expected);
    await venue.restart();
    expect(await venue.operator.query(STATE)).toEqual(expected);

    await venue.advanceTo('2027-06-03T12:00:00+02:00');
    expect(await venue.as('gamma').get('instrument(id: "JUL") { phase }')).toEqual({ phase: 'CLOSED' });
    await venue.advanceTo('2027-06-05T12:00:00+02:00');
    expect(await venue.as('gamma').get('instrument(id: "JUL") { phase }')).toEqual({ phase: 'TRADING' });
    expect((await venue.as('beta').mutate('cancelOrder', { order: '3' })).rejection.code).toBe('NO_LONGER_OPEN');
  });
});

describe('on one venue', () => {
  let venue;
  beforeAll(async () => {
    venue = await startVenue();
  });

  const named = (name, terms) => order('BUY', 1, '10', { requestId: name, client: name, account: 'A1', ...terms });
  const place = (input, user = 'alpha') => venue.as(user).mutate('placeOrder', input, ORDER);
  const countOf = async (name) =>
    (await venue.operator.list('orders(first: 1000)', 'client')).filter(({ client }) => client === name).length;

  describe('a requestId', () => {
    test('gets the first outcome, whatever has happened to the order since, and across a restart', async () => {
      const input = named('retried', { quantity: 5, price: '50' });
      await venue.place('beta', 'SELL', 2, '50');
      const first = await place(input);
      await venue.place('beta', 'SELL', 3, '50');
      expect(first.order).toMatchObject({ status: 'OPEN', filledQuantity: 2, fills: [{ quantity: 2 }] });

      expect(await place(input)).toEqual(first);
      await venue.restart();
      const socket = await venue.as('alpha').connect();
      const reordered = Object.fromEntries(Object.entries(input).reverse());
      expect(await socket.mutate('placeOrder', reordered, ORDER)).toEqual(first);
      expect(await countOf('retried')).toBe(1);
    });

    test('counts once within a turn', async () => {
      const inputs = [named('turn'), named('turn'), named('turn', { quantity: 2 })];
      const [first, again, other] = await venue.inOneTurn(inputs.map((input) => () => place(input)));
      expect([again, other.rejection.code, await countOf('turn')]).toEqual([first, 'REQUEST_ID_REUSED', 1]);
    });

    test('counts once when it is sent many times at once', async () => {
      const replies = await Promise.all(times(30, () => place(named('race'))));
      expect([new Set(replies.map((reply) => reply.order.id)).size, await countOf('race')]).toEqual([1, 1]);
    });

    test('belongs to its user', async () => {
      await venue.addUser('colleague', 'TRADER', 'ALPHA');
      for (const user of ['alpha', 'colleague', 'beta']) await place(named('shared'), user);
      expect(await countOf('shared')).toBe(3);
    });

    test('is refused with other input or another mutation, and still answers the first', async () => {
      const first = await place(named('reused'));
      const other = await place(named('reused', { price: '11' }));
      const cancel = await venue.as('alpha').mutate('cancelOrders', { requestId: 'reused' });
      expect([other.rejection.code, cancel.rejection.code]).toEqual(['REQUEST_ID_REUSED', 'REQUEST_ID_REUSED']);
      expect(await place(named('reused'))).toEqual(first);
    });

    test('keeps a rejection, even once the order would be accepted', async () => {
      const input = named('early', { instrument: 'SEP' });
      const first = await place(input);
      await venue.operator.must('listInstrument', instrument('SEP'));
      expect([first.rejection.code, await place(input)]).toEqual(['NOT_FOUND', first]);
    });

    test('covers a whole batch', async () => {
      const instructions = [{ place: named('batch', { requestId: null }) }, { cancel: { order: '999' } }];
      const input = { requestId: 'batch', instructions };
      const submit = () => venue.as('alpha').mutate('submitOrders', input, `results { ${ORDER} rejection { code } }`);
      const first = await submit();
      expect(first.results.map(({ rejection }) => rejection?.code)).toEqual([undefined, 'NOT_FOUND']);
      expect([await submit(), await countOf('batch')]).toEqual([first, 1]);
    });

    test('does not show a token twice, nor replace it', async () => {
      const input = { requestId: 'token', id: 'once', role: 'SURVEILLANCE' };
      const create = () => venue.operator.must('createUser', input, 'token user { id }');
      venue.tokens.set('once', (await create()).token);
      expect(await create()).toEqual({ token: null, user: { id: 'once' } });
      expect(await venue.as('once').get('me { id }')).toEqual({ id: 'once' });
    });

    test('may be any text of up to 128 characters', async () => {
      for (const requestId of ['€'.repeat(128), 'null', 'NULL', '{a,"b"}\\\n']) {
        const first = await place(named('odd', { requestId }));
        expect([first.rejection, await place(named('odd', { requestId }))]).toEqual([null, first]);
      }
      for (const requestId of ['x'.repeat(129), '', 'a\0']) {
        expect((await place(named('odd', { requestId }))).rejection.code).toBe('INVALID_INPUT');
      }
    });
  });

  describe('the journal', () => {
    const ENTRY = 'kind at user { id } member { id } input rejection { code } events { kind }';

    test('records who did what and when, rejections included, and a retry not at all', async () => {
      const at = '2027-06-01T09:30:00.000Z';
      await venue.advanceTo(at);
      const inputs = [named('recorded'), named('refused', { price: '10.001' })];
      for (const input of [...inputs, ...inputs]) await place(input, 'gamma');

      const entries = await venue.operator.list('journal(user: "gamma")', ENTRY);
      const stamp = { kind: 'placeOrder', at, user: { id: 'gamma' }, member: { id: 'GAMMA' } };
      expect(entries.map((entry) => ({ ...entry, input: JSON.parse(entry.input) }))).toMatchObject([
        { ...stamp, input: inputs[0], rejection: null, events: [{ kind: 'OrderChanged' }, { kind: 'DepthChanged' }] },
        { ...stamp, input: inputs[1], rejection: { code: 'INVALID_PRICE' }, events: [{ kind: 'Rejected' }] },
      ]);
    });

    test('numbers entries and events without gaps', async () => {
      const entries = await venue.operator.list('journal(first: 1000)', 'position events { position }');
      const positions = entries.flatMap((entry) => [entry, ...entry.events]).map(({ position }) => Number(position));
      expect(positions).toEqual(times(await venue.metric('kontor_journal_position'), (index) => index + 1));
    });
  });

  describe("a socket's mutations", () => {
    const field = (alias) =>
      `${alias}: placeOrder(input: { instrument: "AUG", side: BUY, quantity: 1, price: "1", account: M1 }) { order { id } }`;
    const ONE = `mutation { ${field('a')} }`;
    const THREE = `mutation { ${field('a')} ${field('b')} ${field('c')} }`;
    const SPREAD = `mutation { ...Both } fragment Both on Mutation { ${field('a')} ${field('b')} }`;

    test('take effect in the order sent, those with several fields too', async () => {
      const socket = await venue.as('bank').connect();
      const sources = times(10, () => [ONE, ONE, THREE, ONE, SPREAD, THREE, ONE]).flat();
      const replies = await Promise.all(sources.map((source) => socket.query(source)));
      const ids = replies.flatMap(Object.values).map((payload) => Number(payload.order.id));
      expect(ids).toEqual(times(120, (index) => ids[0] + index));
    });

    test('go on after one that fails', async () => {
      const socket = await venue.as('bank').connect();
      const forbidden = `mutation { ${field('a')} enableUser(input: { user: "bank" }) { __typename } }`;
      const replies = await Promise.all([forbidden, 'mutation { nothing }', ONE].map((source) => socket.send(source)));
      expect(replies.map(codesOf)).toEqual([['FORBIDDEN'], ['GRAPHQL_VALIDATION_FAILED'], []]);
    });
  });
});
