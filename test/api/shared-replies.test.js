import { startVenue } from '../support/local-venue.js';

let venue;
beforeEach(async () => (venue = await startVenue()));

async function subscribe(user, ...request) {
  return (await venue.as(user).connect()).subscribe(...request);
}

const firstOfEach = (streams) => Promise.all(streams.map(async (stream) => (await stream.take(1))[0]));

test('subscribers that send one document see a party to a trade only as far as each of them may', async () => {
  const field = 'trades { price buyer { id } }';
  const streams = [await subscribe('alpha', field), await subscribe('gamma', field), await subscribe('bank', field)];
  await venue.trade('alpha', 'beta', 5, '80');
  expect((await firstOfEach(streams)).map(({ buyer }) => buyer)).toEqual([{ id: 'ALPHA' }, null, { id: 'ALPHA' }]);
});

test('subscribers to public fields each get the fields, aliases and instrument that they asked for', async () => {
  const optional = ['trades { price quantity @include(if: $all) }', '($all: Boolean!)'];
  const streams = [
    await subscribe('alpha', 'trades(instrument: "JUL") { price }'),
    await subscribe('beta', 'trades { price }'),
    await subscribe('beta', 'trades(instrument: "AUG") { price }'),
    await subscribe('beta', 'trades { price: quantity }'),
    await subscribe('gamma', optional[0], { all: true }, optional[1]),
    await subscribe('gamma', optional[0], { all: false }, optional[1]),
  ];
  await venue.trade('alpha', 'beta', 5, '80');
  await venue.trade('alpha', 'beta', 1, '70', { instrument: 'AUG' });
  expect(await firstOfEach(streams)).toEqual([
    { price: '80' },
    { price: '80' },
    { price: '70' },
    { price: 5 },
    { price: '80', quantity: 5 },
    { price: '80' },
  ]);
});
