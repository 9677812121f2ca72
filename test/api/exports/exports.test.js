import { csv } from '../../../src/api/exports/export.ts';
import { startVenue } from '../../support/local-venue.js';
import { order, times } from '../../support/venue.js';
import { download } from '../support/auctions.js';
import { FORMULA, NORTH, startBusyVenue } from '../support/busy-venue.js';

let venue;
beforeAll(async () => {
  venue = await startBusyVenue();
});

/** RFC 4180, as records by the names of the first line. */
function parseCsv(text) {
  const lines = [[]];
  for (const [, cell, end] of text.slice(1).matchAll(/("(?:[^"]|"")*"|[^,"\r\n]*)(,|\r\n)/gy)) {
    lines.at(-1).push(cell.startsWith('"') ? cell.slice(1, -1).replaceAll('""', '"') : cell);
    if (end !== ',') lines.push([]);
  }
  const [names, ...rows] = lines.slice(0, -1);
  return rows.map((cells) => Object.fromEntries(cells.map((cell, index) => [names[index], cell])));
}

const rowsOf = async (path) => parseCsv((await download(venue.as('watch'), path)).text);

/** Each row as a line of these columns, with a dash for an empty cell. */
async function linesOf(path, columns) {
  const lineOf = (row) => columns.split(' ').map((name) => (row[name] === '' ? '-' : row[name]));
  return (await rowsOf(path)).map((row) => lineOf(row).join(' '));
}

test.each(['orders.csv', 'trades.csv', 'remit.xml'])('%s is for the exchange alone', async (name) => {
  for (const user of ['alpha', 'alpha@algo', 'broker']) expect((await download(venue.as(user), name)).status).toBe(403);
});

test('§§ 11(4), 13 orders.csv has every step of an order, with whose it is and who brought it about', async () => {
  const columns =
    'order change type price openQuantity user algo responsibleTrader enteredBy command commandUser commandOnBehalfOf';
  expect(await linesOf('orders.csv?instrument=OCT', columns)).toEqual([
    '1 ENTERED LIMIT -1.5 5 alpha@algo true alpha - placeOrder alpha@algo -',
    '1 MODIFIED LIMIT -1.5 8 alpha@algo true alpha - modifyOrder alpha@algo -',
    '2 ENTERED STOP - 1 gamma false - - placeOrder gamma -',
    '3 ENTERED LIMIT -1.5 3 beta false - operator placeOrder operator beta',
    '1 EXECUTED LIMIT -1.5 5 alpha@algo true alpha - placeOrder operator beta',
    '3 EXECUTED LIMIT -1.5 0 beta false - operator placeOrder operator beta',
    '2 TRIGGERED MARKET - 1 gamma false - - placeOrder operator beta',
    '1 CANCELLED LIMIT -1.5 0 alpha@algo true alpha - cancelOrder operator alpha',
    '4 ENTERED ONE_CANCELS_OTHER -9 2 beta false - - placeOrder beta -',
    '2 EXPIRED MARKET - 0 gamma false - - schedule - -',
  ]);
});

test('§ 30(4) orders.csv shows what an iceberg hides', async () => {
  expect(await linesOf(`orders.csv?instrument=${NORTH}&member=GAMMA`, 'change openQuantity peakLeft')).toEqual([
    'ENTERED 25 10',
    'EXECUTED 15 0',
    'NEW_PEAK 15 10',
    'EXECUTED 9 4',
    'EXPIRED 0 4',
  ]);
});

test("a user's text stays one cell, and no formula", async () => {
  expect((await rowsOf('orders.csv'))[0]).toMatchObject({ client: `'${FORMULA}`, clientOrderId: "'@first" });
  expect((await rowsOf('trades.csv'))[0]).toMatchObject({ buyerClient: `'${FORMULA}`, price: '-1.5' });
});

describe('wherever a spreadsheet splits a row', () => {
  async function fileOf(texts) {
    let file = '';
    for await (const piece of csv({ text: (text) => text, next: () => 'x' }, [texts])) file += piece;
    return file;
  }

  test.each([',', ';', '\t', '|', '\n', '\r'])('at %j, no cell begins like a formula', async (separator) => {
    const texts = [...'=+-@＝＋－＠'].flatMap((sign) =>
      ['', ' ', '"', '" ', '\u200b'].map((gap) => `${sign}A1${separator}${gap}${sign}1+1${separator}y`),
    );
    const cells = (await fileOf(texts)).split(new RegExp(`[${separator}\r\n]`));
    expect(cells.filter((cell) => /^[\s"\u200b]*[=+\-@＝＋－＠]/.test(cell))).toEqual([]);
  });

  test('negative numbers and ordinary text stay as they are', async () => {
    const texts = ['-1.5', '-7', 'Nord - Süd', 'Desk +49', 'a@b; c-d', '2027-06-01T08:00:00.000Z'];
    expect(parseCsv(await fileOf(texts)).map(({ text }) => text)).toEqual(texts);
  });
});

test('§ 9 trades.csv has a trade and its cancellation, each on its own day of exchange time', async () => {
  const columns = 'at change trade quantity buyer buyerOrder buyerUser buyerAlgo seller sellerEnteredByOther';
  expect(await linesOf('trades.csv?instrument=OCT&to=2027-06-01', columns)).toEqual([
    '2027-06-01T08:00:00.000Z CONCLUDED 1 3 ALPHA 1 alpha@algo true BETA true',
  ]);
  expect(await linesOf('trades.csv?from=2027-06-02', columns)).toEqual([
    '2027-06-01T22:00:00.000Z CANCELLED 1 3 ALPHA 1 alpha@algo true BETA true',
  ]);
});

test('§§ 28d(4), 28e(4) trades.csv links a correction, and names who took a trade up', async () => {
  const columns = 'change trade price replaces replacedBy buyer buyerGaveUpTo seller sellerGaveUpTo';
  expect(await linesOf('trades.csv?instrument=DEC', columns)).toEqual([
    'CONCLUDED 9 80 - - ALPHA - BETA -',
    'CANCELLED 9 80 - 10 ALPHA - BETA -',
    'CONCLUDED 10 81 9 - ALPHA - BETA -',
    'CONCLUDED 11 80 - - BROKER ALPHA BROKER GAMMA',
  ]);
});

test("a member's trades are those it concluded, across a border too, and those it took up", async () => {
  expect(await linesOf('trades.csv?member=GAMMA', 'trade buyer seller')).toEqual([
    '6 ALPHA GAMMA',
    '7 - GAMMA',
    '11 BROKER BROKER',
  ]);
});

test.each(['to=2027-05-31', 'from=2027-06-03', 'member=AGENT'])('%s leaves the header alone', async (filter) => {
  expect((await download(venue.operator, `orders.csv?${filter}`)).text).toMatch(/^\uFEFFposition,at,[\w,]+\r\n$/);
});

test.each([
  ['member=NOBODY', 'There is no member'],
  ['instrument=NOTHING', 'There is no instrument'],
  ['from=2027-06-02&to=2027-06-01', 'is after 2027-06-01'],
])('%s is refused', async (filter, message) => {
  const reply = await download(venue.operator, `trades.csv?${filter}`);
  expect(reply).toMatchObject({ status: 400, text: expect.stringContaining(message) });
});

test('an export of many reads has each step once, and none that came after it began', async () => {
  const large = await startVenue();
  const orders = times(500, () => order('BUY', 1, '80'));
  for (let batch = 0; batch < 3; batch++) await large.placeAll('alpha', orders);
  await large.as('alpha').must('cancelOrders', {});
  const { authorization } = large.operator;
  const response = await fetch(new URL('/exports/orders.csv', large.url), { headers: { authorization } });
  await large.place('beta', 'SELL', 1, '90');

  const steps = parseCsv(Buffer.from(await response.arrayBuffer()).toString()).map((it) => `${it.change} ${it.order}`);
  expect(steps).toEqual(['ENTERED', 'CANCELLED'].flatMap((change) => times(1500, (n) => `${change} ${n + 1}`)));
});
