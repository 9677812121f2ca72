import { readFileSync } from 'node:fs';
import { GAS_SPOT } from '../exchange/support/gas.js';
import { startVenue } from '../support/local-venue.js';
import { product } from '../support/venue.js';
import { askAll, fieldsThatDiffer, hearAll, UNLIMITED } from './support/twins.js';

const [TTF, THE, FI, LV] = ['TTF', 'THE', 'FI', 'LV'].map((area) => `${area}:DA-2027-06-02`);
const SPREAD = 'THE-TTF';

/** Four areas that list by schedule, a spread between two of them, and capacity between the others. */
async function startGasVenue(options) {
  const venue = await startVenue(options);
  const { operator } = venue;
  const listings = ['WITHIN_DAY', 'DAY'].map((tenor) => ({ tenor, count: 1 }));
  for (const id of ['TTF', 'THE', 'FI', 'LV'])
    await operator.must('defineProduct', product(id, { ...GAS_SPOT, listings }));
  const legs = [THE, TTF].map((instrument, index) => ({ instrument, ratio: 1 - 2 * index }));
  await operator.must('listCombination', { id: SPREAD, legs });
  await operator.must('setTransportCapacity', { from: FI, to: LV, capacity: 6, fee: '0.4321' });
  return venue;
}

const sell = (venue, instrument, quantity, price, terms) =>
  venue.place('alpha', 'SELL', quantity, price, { instrument, ...terms });

async function asksOf(client, instrument, selection = 'quantity price') {
  return (await client.get(`orderBook(instrument: "${instrument}") { asks { entries { ${selection} } } }`)).asks
    .entries;
}

/** The input that aggresses the best ask. */
async function bestAsk(client, instrument, quantity) {
  const [ask] = await asksOf(client, instrument, 'entry: id quantity price');
  return { ...ask, quantity: quantity ?? ask.quantity, account: 'P1' };
}

const codeOf = ({ rejection }) => rejection?.code ?? null;

describe('on one venue', () => {
  let venue;
  let beta;
  beforeAll(async () => {
    venue = await startGasVenue();
    beta = venue.as('beta');
  });

  test('§ 31(3) the migration finds the areas with implicit allocation from their stored capacities', async () => {
    const file = new URL('../../prisma/migrations/0009_implicit_allocation_manual/migration.sql', import.meta.url);
    await venue.sql('UPDATE products SET "hasImplicitAllocation" = false');
    await venue.sql(readFileSync(file, 'utf8'));
    const marked = await venue.sql('SELECT id FROM products WHERE "hasImplicitAllocation" ORDER BY id');
    expect(marked).toEqual([{ id: 'FI' }, { id: 'LV' }]);
  });

  test('§ 31(3) a cross-border execution outlives a restart, is done once, and is on record without names', async () => {
    await sell(venue, FI, 10, '30');
    expect(await asksOf(beta, LV, 'quantity price implied allOrNone')).toEqual([
      { quantity: 6, price: '30.433', implied: true, allOrNone: true },
    ]);
    const input = { ...(await bestAsk(beta, LV)), requestId: 'once' };
    await venue.restart();
    const first = await beta.must('aggressOrder', input, 'order { id status }');
    expect(await beta.must('aggressOrder', input, 'order { id status }')).toEqual(first);

    const trade = '{ price buyer { id } seller { id } }';
    expect(
      await beta.list('transportAllocations', `from { id } to { id } quantity fee sale ${trade} purchase ${trade}`),
    ).toEqual([
      {
        from: { id: FI },
        to: { id: LV },
        quantity: 6,
        fee: '0.433',
        sale: { price: '30', buyer: null, seller: null },
        purchase: { price: '30.433', buyer: { id: 'BETA' }, seller: null },
      },
    ]);
    expect(await beta.list('transportCapacities', 'capacity fee')).toEqual([{ capacity: 0, fee: '0.433' }]);
    expect(await beta.list('deliveryObligations', 'volume payment')).toEqual([{ volume: '144', payment: '-4382.352' }]);
  });

  test('§ 32 the limit that the clearing member sets binds, and its use shows to it and the member alone', async () => {
    const risk = await venue.addUser('bank-risk', 'RISK_MANAGER', 'BANK');
    await risk.must('setCashLimit', { member: 'BETA', scope: 'GAS_SPOT', amount: '5000' });
    await venue.restart();
    const useSeenBy = async (client) =>
      (await client.get('limits(member: "BETA") { cashUse { scope exposure } }'))?.cashUse.find(
        ({ scope }) => scope === 'GAS_SPOT',
      ).exposure;
    expect(await Promise.all([beta, risk, venue.as('gamma')].map(useSeenBy))).toEqual([
      '4382.352',
      '4382.352',
      undefined,
    ]);
    expect(codeOf(await beta.mutate('aggressOrder', await bestAsk(beta, FI, 1)))).toBe('CASH_LIMIT_EXCEEDED');
    await risk.must('setCashLimit', { member: 'BETA', scope: 'GAS_SPOT', amount: null });
  });

  test('§ 34(1) two clients that aggress one entry in the same turn get no more than it had', async () => {
    await sell(venue, TTF, 10, '30');
    const input = await bestAsk(beta, TTF, 6);
    const replies = await venue.inOneTurn(
      ['beta', 'gamma'].map((user) => () => venue.as(user).mutate('aggressOrder', input)),
    );
    expect([replies.map(codeOf), await asksOf(beta, TTF)]).toEqual([
      [null, 'INVALID_QUANTITY'],
      [{ quantity: 4, price: '30' }],
    ]);
  });

  test('§ 30(4) a basket has a result for each order, or is rejected as a whole', async () => {
    await sell(venue, THE, 3, '31');
    const orders = [THE, LV].map((instrument) => ({ instrument, side: 'BUY', quantity: 3, price: '31' }));
    const place = (terms) =>
      beta.mutate('placeBasket', { orders, account: 'P1', ...terms }, 'results { rejection { code } }');
    expect(await place()).toMatchObject({ results: [], rejection: { code: 'INSUFFICIENT_LIQUIDITY' } });
    expect((await place({ allOrNone: false })).results.map(codeOf)).toEqual([null, 'INSUFFICIENT_LIQUIDITY']);
  });

  test('§ 33(4) contracts shrink, expire and are followed by the next, and a trade keeps its volume', async () => {
    const today = 'TTF:WD-2027-06-01';
    await sell(venue, today, 1, '30');
    await beta.must('aggressOrder', await bestAsk(beta, today));
    await venue.advanceTo('2027-06-02T04:30:00+02:00');
    await venue.restart();
    expect(await beta.list('instruments(product: "TTF", phase: [TRADING])', 'id tenor contractVolume')).toEqual([
      { id: 'TTF:DA-2027-06-03', tenor: 'DAY', contractVolume: '24' },
      { id: 'TTF:WD-2027-06-02', tenor: 'WITHIN_DAY', contractVolume: '22' },
    ]);
    expect(await beta.list(`trades(instrument: "${today}")`, 'contractVolume')).toEqual([{ contractVolume: '16' }]);
    expect([await asksOf(beta, TTF), await beta.list('transportCapacities', 'capacity')]).toEqual([[], []]);
  });
});

// Where ALPHA has icebergs in the one venue, it has plain orders for their peaks in the other.
describe('§ 30(4) hidden volume', () => {
  let venues;
  let start;
  let aimings;

  async function offer(venue, isHiding) {
    start = await venue.operator.get('streamCursor');
    const orders = [];
    for (const instrument of [TTF, SPREAD, FI]) {
      const iceberg = isHiding && { peakQuantity: 5, hiddenPrice: '77.7' };
      orders.push(await sell(venue, instrument, isHiding ? 7777 : 5, '30', iceberg));
    }
    await venue.as('gamma').must('aggressOrder', await bestAsk(venue.as('gamma'), THE, 1));
    const aims = [TTF, THE, SPREAD, FI, LV].map(async (instrument) => {
      const { entry, price } = await bestAsk(venue.operator, instrument);
      return { instrument, id: instrument, entry, price };
    });
    const others = orders.map((order) => ({ id: order, order, member: 'ALPHA', product: 'TTF' }));
    aimings = [{}, ...(await Promise.all(aims)), ...others];
  }

  beforeAll(async () => {
    venues = await Promise.all([startGasVenue(UNLIMITED), startGasVenue(UNLIMITED)]);
    await Promise.all(venues.map((venue, index) => offer(venue, index === 0)));
  });

  const reading = (user) => async (venue) => {
    const socket = await venue.as(user).connect();
    return { ...(await askAll(socket, 'Query', aimings)), ...(await hearAll(venue, socket, aimings, start)) };
  };

  test('shows to its own member', async () => {
    expect(await fieldsThatDiffer(venues, reading('alpha'))).toEqual(
      expect.arrayContaining(['order', 'orders', 'stream:orderChanges']),
    );
  });

  test('shows in no query or stream of a member that has traded with it', async () => {
    expect(await fieldsThatDiffer(venues, reading('gamma'))).toEqual([]);
  });

  test("shows to the clearing member's risk manager alone, and only in the use of the limits", async () => {
    await Promise.all(venues.map((venue) => venue.addUser('clearer', 'RISK_MANAGER', 'BANK')));
    expect(await fieldsThatDiffer(venues, reading('bank'))).toEqual([]);
    expect(await fieldsThatDiffer(venues, reading('clearer'))).toEqual(['limits']);
  });

  test('shows in the reply to no mutation, and in no error text', async () => {
    const tooLarge = [{}, { condition: 'FILL_OR_KILL' }, { condition: 'FILL_OR_KILL', type: 'MARKET', price: null }];
    const attempts = async (venue) => {
      const socket = await venue.as('beta').connect();
      const orders = aimings.flatMap(({ instrument, price }) =>
        instrument
          ? tooLarge.map((terms) => ({ instrument, price, side: 'BUY', quantity: 6, account: 'P1', ...terms }))
          : [],
      );
      const placed = await Promise.all(orders.map((order) => socket.mutate('placeOrder', order)));
      expect(placed.map(codeOf)).toEqual(expect.arrayContaining(['WOULD_CROSS', 'INSUFFICIENT_LIQUIDITY']));
      const replies = await askAll(socket, 'Mutation', aimings);
      expect(JSON.stringify(replies)).toContain('the entry shows 4');
      return { placed, ...replies };
    };
    expect(await fieldsThatDiffer(venues, attempts)).toEqual([]);
  });
});
