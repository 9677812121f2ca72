import { startVenue } from '../../support/local-venue.js';
import { order } from '../../support/venue.js';
import { advanceBy, brokerTrade, idFrom, listContract, OWN, startBrokeredVenue } from '../support/brokers.js';

const MEMBER = 'member { id }';
const PARTIES = 'buyer { id } seller { id }';
const membersOf = (records) => records.map(({ member }) => member.id);
const partiesOf = ({ buyer, seller }) => [buyer?.id ?? null, seller?.id ?? null];

let venue;
let start;
beforeAll(async () => {
  venue = await startVenue();
  await venue.addUser('watch', 'SURVEILLANCE');
  await venue.addUser('alpha-viewer', 'VIEWER', 'ALPHA');
  start = await venue.operator.get('streamCursor');
  await venue.trade('alpha', 'gamma', 5, '80');
});

// ALPHA has bought from GAMMA with order 2. BANK clears for ALPHA, and for its rival BETA.
describe.each([
  { user: 'alpha', internal: true, clearing: true, own: ['ALPHA'], parties: ['ALPHA', null] },
  { user: 'alpha-viewer', internal: true, clearing: true, own: ['ALPHA'], parties: ['ALPHA', null] },
  { user: 'gamma', internal: false, clearing: false, own: ['GAMMA'], parties: [null, 'GAMMA'] },
  { user: 'beta', internal: false, clearing: false, own: [], parties: [null, null] },
  { user: 'bank', internal: false, clearing: true, own: [], parties: ['ALPHA', null] },
  { user: 'watch', internal: true, clearing: true, own: ['ALPHA', 'GAMMA'], parties: ['ALPHA', 'GAMMA'] },
  { user: 'operator', internal: true, clearing: true, own: ['ALPHA', 'GAMMA'], parties: ['ALPHA', 'GAMMA'] },
])('$user', ({ user, internal, clearing, own, parties }) => {
  const alphaIf = (isVisible) => (isVisible ? ['ALPHA'] : []);

  test(`${internal ? 'sees' : 'does not see'} ALPHA's orders and users`, async () => {
    const client = venue.as(user);
    expect(await client.get('order(id: 2) { id }')).toEqual(internal ? { id: '2' } : null);
    expect(await client.get('user(id: "alpha") { id }')).toEqual(internal ? { id: 'alpha' } : null);
    for (const list of ['orders(member: "ALPHA")', 'orders(user: "alpha")', 'users(member: "ALPHA", role: TRADER)']) {
      expect(membersOf(await client.list(list, MEMBER))).toEqual(alphaIf(internal));
    }
    expect((await client.list('users')).some(({ id }) => id === 'alpha')).toBe(internal);
  });

  test(`${clearing ? 'sees' : 'does not see'} ALPHA's fills, positions and clearing member`, async () => {
    const client = venue.as(user);
    for (const list of ['fills', 'positionPage']) {
      expect(membersOf(await client.list(`${list}(member: "ALPHA")`, MEMBER))).toEqual(alphaIf(clearing));
    }
    expect(membersOf(await client.get(`positions(member: "ALPHA") { ${MEMBER} }`))).toEqual(alphaIf(clearing));
    const { clearingMember } = await client.get('member(id: "ALPHA") { clearingMember { id } }');
    expect(clearingMember).toEqual(clearing ? { id: 'BANK' } : null);
  });

  test(`gets the records of [${own}] without a filter`, async () => {
    for (const list of ['orders', 'fills', 'positionPage']) {
      expect(membersOf(await venue.as(user).list(list, MEMBER)).sort()).toEqual(own);
    }
  });

  test('learns no more through nested fields', async () => {
    const client = venue.as(user);
    expect(partiesOf(await client.get(`trade(id: 1) { ${PARTIES} }`))).toEqual(parties);
    expect((await client.list('trades', PARTIES)).map(partiesOf)).toEqual([parties]);
    const fills = await client.list('fills(member: "ALPHA")', `order { user { id } } trade { ${PARTIES} }`);
    const expected = [internal ? { user: { id: 'alpha' } } : null, parties];
    expect(fills.map((fill) => [fill.order, partiesOf(fill.trade)])).toEqual(clearing ? [expected] : []);
  });

  test('learns no more through streams', async () => {
    const socket = await venue.as(user).connect();
    const seen = async (name, filter, selection) => {
      await venue.metricReaches('kontor_waiting_streams', 0);
      const { items, errors, stop } = await socket.subscribe(`${name}(${filter} after: "${start}") { ${selection} }`);
      // Once the stream has caught up, a round trip on its socket follows its last item.
      await venue.metricReaches('kontor_waiting_streams', 1);
      await socket.send('{ clock { now } }');
      stop();
      expect(errors).toEqual([]);
      return [...new Set(membersOf(items.map((item) => item.order ?? item)))].sort();
    };
    expect(await seen('fills', '', MEMBER)).toEqual(own);
    expect(await seen('fills', 'member: "ALPHA"', MEMBER)).toEqual(alphaIf(clearing));
    expect(await seen('orderChanges', '', `order { ${MEMBER} }`)).toEqual(own);
    expect(await seen('orderChanges', 'member: "ALPHA"', `order { ${MEMBER} }`)).toEqual(alphaIf(internal));
    const tape = await socket.subscribe(`trades(after: "${start}") { ${PARTIES} }`);
    expect((await tape.take(1)).map(partiesOf)).toEqual([parties]);
    tape.stop();
  });
});

describe('on a venue that goes on trading', () => {
  let market;
  beforeAll(async () => {
    market = await startVenue();
  });

  test("a rival's order is answered like one that does not exist", async () => {
    const open = await market.place('alpha', 'BUY', 1, '10', { clientOrderId: 'mine' });
    const { order: closed } = await market
      .as('alpha')
      .must('placeOrder', order('BUY', 1, '10', { condition: 'IMMEDIATE_OR_CANCEL' }), 'order { id }');
    const answerTo = async (name, id) => {
      const { rejection } = await market
        .as('beta')
        .mutate(name, { order: id, ...(name === 'modifyOrder' && { quantity: 2 }) });
      return [rejection.code, rejection.message.replace(id, 'ID')];
    };
    for (const name of ['cancelOrder', 'modifyOrder']) {
      const unknown = await answerTo(name, '999');
      expect(unknown[0]).toBe('NOT_FOUND');
      expect([await answerTo(name, open), await answerTo(name, closed.id)]).toEqual([unknown, unknown]);
    }
  });

  test("a clearing member's stream of fills dries up when the member leaves it", async () => {
    const socket = await market.as('bank').connect();
    const fills = await socket.subscribe('fills(member: "BETA") { quantity }');
    const tape = await socket.subscribe('trades { quantity }');
    await market.trade('beta', 'gamma', 1, '80');
    await fills.take(1);
    await market.operator.must('amendMember', { member: 'BETA', clearingMember: 'GAMMA' });
    await market.trade('beta', 'gamma', 2, '80');

    await tape.take(2);
    expect(await socket.list('fills(member: "BETA")', 'quantity')).not.toContainEqual({ quantity: 2 });
    expect(fills.items).toEqual([{ quantity: 1 }]);
  });
});

describe('on a venue with brokers', () => {
  let market;
  beforeAll(async () => {
    market = await startBrokeredVenue();
  });

  test("0067a § 28h a broker's registration has none of the trades that others make in its auction", async () => {
    const instrument = await listContract(market, { product: 'OPEN' });
    const trade = brokerTrade(instrument, 'ALPHA', 'BETA');
    const auction = await idFrom(market.as('agent'), 'registerBrokerTrade', trade, 'registration');
    for (const [user, side] of [
      ['gamma', 'BUY'],
      ['bank', 'SELL'],
    ])
      await market.as(user).must('bidInVolumeAuction', { auction, side, quantity: 3, ...OWN });
    await advanceBy(market, 60);
    const owned = async (client) => {
      const tape = await client.list(`trades(instrument: "${instrument}")`, 'quantity registration { id }');
      const { trades } = await client.get(`registration(id: "${auction}") { trades { quantity } }`);
      return [tape.filter(({ registration }) => registration), trades].map((all) =>
        all.map(({ quantity }) => quantity),
      );
    };
    for (const user of ['agent', 'alpha']) expect(await owned(market.as(user))).toEqual([[10], [10]]);
    expect(await owned(market.operator)).toEqual([
      [10, 3],
      [10, 3],
    ]);
  });

  test('a price level that outgrows an Int shows as the largest', async () => {
    const instrument = await listContract(market);
    for (const user of ['alpha', 'gamma'])
      await market.placeAll(user, Array(110).fill(order('BUY', 10_000_000, '80', { instrument })));
    const { bids } = await market
      .as('beta')
      .get(`orderBook(instrument: "${instrument}") { bids { levels { quantity } } }`);
    const depth = await (
      await market.as('beta').connect()
    ).subscribe(`depth(instrument: "${instrument}") { changes { quantity } }`);
    const [{ changes }] = await depth.take(1);
    depth.stop();
    expect([...bids.levels, ...changes]).toEqual(Array(2).fill({ quantity: 2 ** 31 - 1 }));
  });

  test('§ 7(2) a clearing member keeps sight of what it cleared, and its successor gains none of it', async () => {
    const { operator } = market;
    const instrument = await listContract(market);
    await operator.must('admitMember', { id: 'HEIR', name: 'Heir', roles: ['CLEARING_MEMBER'] });
    await market.addUser('heir', 'RISK_MANAGER', 'HEIR');
    const after = await operator.get('streamCursor');
    await market.trade('alpha', 'gamma', 1, '80', { instrument });
    await operator.must('publishNotice', { member: 'ALPHA', text: 'Before' });
    await operator.must('amendMember', { member: 'ALPHA', clearingMember: 'HEIR' });
    await market.trade('alpha', 'gamma', 2, '80', { instrument });
    const trades = await operator.list(`trades(instrument: "${instrument}")`);
    const chainsFor = async (user) =>
      (await market.as(user).list(`trades(instrument: "${instrument}")`, 'contracts { side }')).map(
        ({ contracts }) => contracts.length,
      );
    expect([await chainsFor('bank'), await chainsFor('heir')]).toEqual([
      [2, 0],
      [0, 2],
    ]);
    for (const { id } of trades) await operator.must('cancelTrade', { trade: id, reason: 'Mistrade' });
    await operator.must('publishNotice', { text: 'End' });
    await market.restart();

    const OF_ALPHA = `(member: "ALPHA", instrument: "${instrument}")`;
    const fills = await operator.list(`fills${OF_ALPHA}`);
    const sightOf = async (user, noticeCount) => {
      const client = market.as(user);
      const socket = await client.connect();
      const follow = async (name, selection, count) =>
        (await socket.subscribe(`${name}(member: "ALPHA", after: "${after}") { ${selection} }`)).take(count);
      const tape = await client.list(`trades(instrument: "${instrument}")`, 'buyer { id } fills { id }');
      const notices = await follow('notices', 'text reason', noticeCount);
      expect((await client.list('notices(member: "ALPHA")', 'text reason')).slice(-noticeCount)).toEqual(notices);
      return {
        listed: (await client.list(`fills${OF_ALPHA}`, 'quantity')).map(({ quantity }) => quantity),
        streamed: (await follow('fills', 'quantity', 2)).map(({ quantity }) => quantity),
        byId: await Promise.all(fills.map(async ({ id }) => (await client.get(`fill(id: "${id}") { id }`)) !== null)),
        tape: tape.map((trade) => [trade.buyer?.id, trade.fills.length]),
        ledger: (await client.list(`ledger${OF_ALPHA}`, 'long fill { quantity }')).map(({ long, fill }) => [
          long,
          fill?.quantity,
        ]),
        notices: notices.map(({ text, reason }) => [text, reason]),
      };
    };
    const [seen, unseen] = [
      ['ALPHA', 1],
      [undefined, 0],
    ];
    expect(await sightOf('bank', 2)).toEqual({
      listed: [1],
      streamed: [1, 1],
      byId: [true, false],
      tape: [seen, unseen],
      ledger: [[1, 1]],
      notices: [
        ['Before', null],
        ['End', null],
      ],
    });
    expect(await sightOf('heir', 2)).toEqual({
      listed: [2],
      streamed: [2, 2],
      byId: [false, true],
      tape: [unseen, seen],
      // It carries the position, so it sees each change to it.
      ledger: [
        [2, 2],
        [-1, undefined],
        [-2, 2],
      ],
      notices: [
        [`The trade ${trades[1].id} has been cancelled.`, null],
        ['End', null],
      ],
    });
  });
});
