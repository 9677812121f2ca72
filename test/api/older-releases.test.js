import { codesOf } from '../support/clients.js';
import { startVenue } from '../support/local-venue.js';
import { HOURS, instrument, product } from '../support/venue.js';

const CALL = 'phase call { kind stage endsAt price }';
const EUA = { instrument: 'EUA' };
const MEASURE = { ...EUA, reason: 'In line with the futures' };

let venue;
beforeAll(async () => {
  venue = await startVenue();
  await venue.addUser('watch', 'SURVEILLANCE');
  await venue.addUser('viewer', 'VIEWER', 'ALPHA');
});

const volatility = (phase, stage, endsAt = null, price = null) => ({
  phase,
  call: { kind: 'VOLATILITY', stage, endsAt, price },
});

test('0028a § 26(2), (4)-(5) an interruption is public, outlasts restarts, and is released by supervision alone', async () => {
  const { operator } = venue;
  const nature = { release: 'R0028A', commodity: 'EMISSIONS', kind: 'SPOT', marketModel: 'CONTINUOUS_WITH_AUCTIONS' };
  const priceCorridors = { dynamicPercent: '5', staticPercent: '10', interruptionSeconds: 120 };
  const terms = { ...nature, hours: HOURS, priceCorridors, marketBalancingSeconds: 60 };
  await operator.must('defineProduct', product('EUA', terms));
  await operator.must('listInstrument', instrument('EUA', { product: 'EUA' }));
  await operator.must('setReferencePrice', { ...MEASURE, price: '100' });
  const start = await operator.get('streamCursor');
  await venue.place('beta', 'SELL', 5, '115', EUA);
  await venue.place('alpha', 'BUY', 3, '115', EUA);

  const seen = [];
  async function restartAndLook() {
    await venue.restart();
    seen.push(await venue.as('viewer').get(`instrument(id: "EUA") { ${CALL} }`));
  }
  await restartAndLook();
  await venue.advanceTo('2027-06-01T08:02:00Z');
  await restartAndLook();
  for (const user of ['alpha', 'watch']) {
    const attempts = [
      await venue.as(user).attempt('releaseInterruption', MEASURE),
      await venue.as(user).attempt('setReferencePrice', { ...MEASURE, price: '115' }),
    ];
    expect(attempts.flatMap(codesOf)).toEqual(['FORBIDDEN', 'FORBIDDEN']);
  }
  const released = await operator.must('releaseInterruption', MEASURE, 'instrument { lastPrice secondReferencePrice }');
  expect(released.instrument).toEqual({ lastPrice: '115', secondReferencePrice: '115' });
  await restartAndLook();
  await venue.place('gamma', 'BUY', 2, '120', { ...EUA, validity: 'ACCEPT_SURPLUS' });
  await venue.advanceTo('2027-06-01T08:03:00Z');
  await restartAndLook();

  const stages = [
    volatility('AUCTION_CALL', 'VOLATILITY_INTERRUPTION', '2027-06-01T08:02:00.000Z'),
    volatility('AUCTION_CALL', 'AWAITING_RELEASE'),
    volatility('MARKET_BALANCING', 'MARKET_BALANCING', '2027-06-01T08:03:00.000Z', '115'),
    { phase: 'TRADING', call: null },
  ];
  const socket = await venue.as('viewer').connect();
  const stream = await socket.subscribe(`phaseChanges(instrument: "EUA", after: "${start}") { ${CALL} }`);
  expect([seen, await stream.take(stages.length)]).toEqual([stages, stages]);
  expect(await operator.list('trades', 'quantity price')).toEqual(
    [3, 2].map((quantity) => ({ quantity, price: '115' })),
  );
});

test("0028a § 42(1) a held order is its member's secret, and its traders' to release", async () => {
  const { operator } = venue;
  await operator.must('defineProduct', product('OLD', { release: 'R0028A', hours: HOURS }));
  const legs = ['NEAR', 'FAR'].map((id, index) => ({ instrument: id, ratio: 1 - 2 * index }));
  for (const leg of legs)
    await operator.must('listInstrument', instrument(leg.instrument, { product: 'OLD', settlementPrice: '80' }));
  await operator.must('listCombination', { id: 'SPREAD', legs });
  const order = await venue.place('alpha', 'BUY', 5, '2', { instrument: 'SPREAD', validity: 'GOOD_TILL_CANCELLED' });
  await venue.advanceTo('2027-06-02T10:00:00+02:00');
  await venue.restart();

  const read = (user) => venue.as(user).get(`order(id: "${order}") { isSetAside }`);
  const bids = async () =>
    (await venue.as('beta').get('orderBook(instrument: "SPREAD") { bids { levels { quantity } } }')).bids.levels;
  expect([await read('viewer'), await read('beta'), await bids()]).toEqual([{ isSetAside: true }, null, []]);
  expect(codesOf(await venue.as('viewer').attempt('releaseOrder', { order }))).toEqual(['FORBIDDEN']);
  expect((await venue.as('beta').mutate('releaseOrder', { order })).rejection.code).toBe('NOT_FOUND');
  await venue.as('alpha').must('releaseOrder', { order });
  expect([await read('viewer'), await bids()]).toEqual([{ isSetAside: false }, [{ quantity: 5 }]]);
});

test('§ 9, 0028a § 40(1) prices go back along the standing trades, across restarts', async () => {
  const { operator } = venue;
  const MAY = { instrument: 'OLD-MAY' };
  await operator.must('defineProduct', product('PRICES', { release: 'R0028A', hours: null }));
  await operator.must('listInstrument', instrument(MAY.instrument, { product: 'PRICES' }));
  async function trade(price, terms) {
    await venue.place('beta', 'SELL', 1, price, MAY);
    await venue.place('alpha', 'BUY', 1, terms ? undefined : price, { ...MAY, ...terms });
  }
  async function prices() {
    await venue.restart();
    return Object.values(
      await operator.get('instrument(id: "OLD-MAY") { referencePrice lastPrice lastContractPrice }'),
    );
  }
  await trade('80');
  await trade('82', { type: 'MARKET' });
  await operator.must('setSettlementPrice', { ...MAY, price: '85' });
  await trade('800');
  expect(await prices()).toEqual(['800', '800', '800']);

  const mistake = (await operator.list('trades', 'id price')).find(({ price }) => price === '800');
  await operator.must('cancelTrade', { trade: mistake.id, reason: 'A mistake' });
  expect(await prices()).toEqual(['85', '82', '80']);
  await operator.must('setReferencePrice', { ...MAY, price: '90', reason: 'In line with the market' });
  expect(await prices()).toEqual(['90', '82', '80']);
});
