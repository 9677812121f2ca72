import { startVenue } from '../support/local-venue.js';

const minute = (number) => new Date(Date.parse('2027-06-01T09:00:00Z') + number * 60_000).toISOString();
const TRADING_MINUTES = [1, 2, 2, 4];
const BOUNDS = [undefined, 0, 1, 2, 3, 4, 5].map((number) => (number === undefined ? undefined : minute(number)));

let venue;
beforeAll(async () => {
  venue = await startVenue();
  for (const number of TRADING_MINUTES) {
    await venue.advanceTo(minute(number));
    await venue.trade('alpha', 'beta', 1, '80');
  }
});

test.each([
  ['orders', 'entered', 'id time: enteredAt'],
  ['trades', 'executed', 'id time: executedAt'],
  ['fills', 'executed', 'id time: executedAt'],
  ['ledger', 'at', 'id time: at'],
  ['journal', 'at', 'position time: at'],
])('a period of %s includes its start and not its end, wherever they fall', async (list, filter, selection) => {
  const all = await venue.operator.list(list, selection);
  expect(all.length).toBeGreaterThanOrEqual(TRADING_MINUTES.length);
  for (const from of BOUNDS) {
    for (const before of BOUNDS) {
      const period = `{ from: ${JSON.stringify(from ?? null)}, before: ${JSON.stringify(before ?? null)} }`;
      const expected = all.filter(({ time }) => (!from || time >= from) && (!before || time < before));
      expect(await venue.operator.list(`${list}(${filter}: ${period})`, selection)).toEqual(expected);
    }
  }
});
