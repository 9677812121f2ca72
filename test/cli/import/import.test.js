import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { applyVenueFile } from '../../../src/cli/apply/apply.ts';
import { Client } from '../../../src/cli/client.ts';
import { AUCTIONS } from '../../../src/cli/import/kinds/auctions.ts';
import { PRICES } from '../../../src/cli/import/kinds/prices.ts';
import { TRADES } from '../../../src/cli/import/kinds/trades.ts';
import { runImport } from '../../../src/cli/import/run.ts';
import { Terminal } from '../../../src/cli/terminal.ts';
import { LocalVenue } from '../../support/local-venue.js';
import { Kontor, temporaryFolder } from '../../support/spawned-venue.js';
import { OPERATOR_TOKEN, product, temporaryDatabase, times } from '../../support/venue.js';
import { european, example, exampleUrl, workbookOf } from '../support/import-files.js';

const KINDS = { trades: TRADES, prices: PRICES, auctions: AUCTIONS };
const TRADE_HEADER = 'Reference,Instrument,Quantity,Price,Buyer,Buyer account,Seller,Seller account';
const AUCTION_HEADER = 'Instrument,Opens at,Closes at,Auctioneer,Volume';

/** The demo's venue without its bots, on 1 June 2027, and with a further contract, OWN. */
let venue;
let folder;

beforeAll(async () => {
  folder = await temporaryFolder();
  venue = await new LocalVenue(await temporaryDatabase()).start();
  const { operator } = venue;
  const demo = await readFile(new URL('../../../examples/demo-venue.yaml', import.meta.url), 'utf8');
  await applyVenueFile(demo, { url: venue.url, token: OPERATOR_TOKEN });
  for (const member of ['UTILITY', 'INDUSTRY', 'FUND']) {
    const client = await venue.addUser(`${member}-office`, 'RISK_MANAGER', member);
    await client.must('authorizeBroker', { broker: 'BROKER', autoConfirm: member !== 'UTILITY' });
  }
  await venue.addUser('desk', 'STP', 'BROKER');
  await operator.must('defineProduct', product('OWN', { registrationPriceRange: '10' }));
  const terms = { product: 'OWN', expiresAt: '2030-01-01T00:00:00Z', contractVolume: '1' };
  await operator.must('listInstrument', { id: 'OWN', ...terms });
  await operator.must('setSettlementPrice', { instrument: 'OWN', price: '80' });
});

/** Imports in this process. `send` stands between the import and each of its requests. */
async function run(kind, content, { user = kind === 'trades' ? 'desk' : 'operator', send, ...flags } = {}) {
  const file = join(folder, crypto.randomUUID());
  await writeFile(file, Array.isArray(content) ? content.join('\n') : content);
  const client = new Client({ url: venue.url, token: venue.tokens.get(user) });
  const request = client.request.bind(client);
  if (send) client.request = (path, init) => send(init.body.includes('"mutation'), () => request(path, init));
  const lines = [];
  const stream = { write: (text) => lines.push(text.trimEnd()) };
  const code = await runImport(KINDS[kind], file, flags, { client, terminal: new Terminal(stream, stream) });
  return { code, lines, summary: lines.at(-1) };
}

async function expectRefused(running, ...faults) {
  const { code, lines, summary } = await running;
  expect(lines.slice(0, -1)).toEqual(faults.map((fault) => expect.stringMatching(fault)));
  expect([code, summary]).toEqual([1, expect.stringContaining('Nothing was booked.')]);
}

const queriesOnly = (isMutation, request) =>
  isMutation ? Promise.reject(new Error('A mutation was sent.')) : request();
const summaryOf = async (...args) => (await run(...args)).summary;
const trade = (reference, quantity = 1, price = '80.25') => `${reference},OWN,${quantity},${price},FUND,M1,INDUSTRY,M1`;

async function registered(prefix, selection = '') {
  const all = (await venue.as('desk').pages('registrations', 'first: 1000', `brokerReference ${selection}`)).flat();
  return all.filter(({ brokerReference }) => brokerReference?.toUpperCase().startsWith(prefix));
}

/** The auctions that open on a day. */
function auctionsOn(day, selection = 'id') {
  const period = `{ from: "${day}T00:00:00Z", before: "${day}T23:00:00Z" }`;
  return venue.operator.list(`auctions(opens: ${period})`, selection);
}

describe('the examples', () => {
  test.each([
    ['prices', 'operator', '4 prices', 'instrument DE-YEAR:Y-2028, date 2027-05-12, price 88.7'],
    [
      'auctions',
      'operator',
      '3 auctions',
      'instrument EUA-SPOT, date 2027-10-05, opens at 09:00, closes at 11:00, auctioneer STATE, volume 1200000, reserve price 61.5',
    ],
    [
      'trades',
      'desk',
      '4 trades',
      'reference BRK-2027-0101, route DIRECT, instrument DE-YEAR:Y-2028, quantity 5, price 89.25, buyer INDUSTRY, buyer account P1, ' +
        'buyer open close OPEN, seller FUND, seller account P1, seller open close OPEN, hedge true',
    ],
  ])('%s are booked once, in whatever form they come again', async (kind, user, amount, first) => {
    const text = example(kind);
    const dryRun = await run(kind, text, { dryRun: true, send: queriesOnly });
    expect([dryRun.code, dryRun.lines]).toEqual([
      0,
      [
        `Row 2: ${first}`,
        ...times(3, () => expect.stringMatching(/^Row \d: /)),
        `Dry run: ${amount} to book, 0 already there. Nothing was booked.`,
        expect.stringContaining('cannot know'),
      ],
    ]);
    expect(await summaryOf(kind, text, { user })).toBe(`${amount} booked, 0 already there, 0 rejected.`);

    const [header, ...rows] = text.trim().split('\n');
    const lowerCase = text.replace(/[A-Z]{2,}/g, (word) => word.toLowerCase());
    for (const again of [[header, ...rows.reverse()], european(text), lowerCase, await workbookOf(text)])
      expect(await summaryOf(kind, again)).toBe(`0 ${kind} booked, ${amount[0]} already there, 0 rejected.`);
  });

  test('the venue has what the files say', async () => {
    const selection = 'status price items { quantity }';
    expect((await registered('BRK-2027', selection)).map(Object.values)).toEqual([
      ['BRK-2027-0101', 'CONCLUDED', '89.25', [{ quantity: 5 }]],
      ['BRK-2027-0102', 'CONCLUDED', '89.25', [{ quantity: 5 }]],
      ['BRK-2027-0103', 'CONCLUDED', '86.9', [{ quantity: 10 }]],
      ['BRK-2027-0104', 'PENDING', '33.125', [{ quantity: 1200 }]],
    ]);
    const prices = await venue.operator.list('settlementPrices(instrument: "TTF-MONTH:M-2027-08")', 'date price');
    expect(prices).toContainEqual({ date: '2027-05-13', price: '32.875' });
    expect(await auctionsOn('2027-11-02', 'opensAt')).toEqual([{ opensAt: '2027-11-02T12:00:00.000Z' }]);
    expect(await auctionsOn('2027-10-05', 'opensAt reservePrice offers { auctioneer { id } }')).toEqual([
      {
        opensAt: '2027-10-05T07:00:00.000Z',
        reservePrice: '61.5',
        offers: [{ auctioneer: { id: 'CLIMATE-FUND' } }, { auctioneer: { id: 'STATE' } }],
      },
    ]);
  });

  test('a venue whose name has two addresses is out of reach for a reason', async () => {
    const cause = new AggregateError([new Error('connect ECONNREFUSED'), new Error('connect ECONNREFUSED')]);
    const send = () => Promise.reject(new Error('The venue is out of reach', { cause }));
    const { lines } = await run('trades', [TRADE_HEADER, trade('FAR')], { send });
    expect(lines).toEqual(['kontor: The venue is out of reach: connect ECONNREFUSED']);
  });

  test('an address without http:// is refused by the name of its flag', async () => {
    const client = new Client({ url: `localhost:${new URL(venue.url).port}`, token: OPERATOR_TOKEN });
    await expect(client.request('/graphql')).rejects.toThrow('--url must be an address such as');
  });

  test('the command refuses the wrong role in one line, and says so by its exit code', async () => {
    const args = ['import', 'prices', fileURLToPath(exampleUrl('prices')), '--dry-run', '--url', venue.url];
    const broker = new Kontor(args, { KONTOR_TOKEN: venue.tokens.get('desk') });
    expect(await broker.exited).toBe(1);
    expect(broker.stderr).toBe('kontor: This import needs a token of supervision; desk is STP.\n');
  });
});

describe('trades', () => {
  test.each([true, false])('what the venue can tell is found before any booking (dry run: %s)', async (dryRun) => {
    const file = [
      TRADE_HEADER,
      trade('F-1'),
      trade('f-1'),
      'F-2,NONE,1,80,NOBODY,M1,INDUSTRY,M1',
      'F-3,OWN,1,80,MAKER,M1,INDUSTRY,P1',
      trade('F-4', 1, '80.255000'),
      trade('F-5', 1, '90.01'),
      trade('F-6', 1, '90'),
    ];
    await expectRefused(
      run('trades', file, { dryRun }),
      /^Row 3, column A \(Reference\): Row 2 has the reference "F-1" too/,
      /^Row 4, column B .*no instrument "NONE"/,
      /^Row 4, column E .*no member "NOBODY"/,
      /^Row 5, column E .*MAKER has given BROKER no mandate/,
      /^Row 5, column H .*"seller open close" must be OPEN or CLOSE/,
      /^Row 6, column D .*no multiple of the tick size/,
      /^Row 7, column D .*more than 10 from the settlement price 80/,
    );
    expect(await registered('F-')).toEqual([]);
  });

  test('a trade of another day is not registered as one of today, but may be known', async () => {
    const file = (day) => [`${TRADE_HEADER},Trade date`, `${trade('D-1')},${day}`];
    await expectRefused(run('trades', file('2027-05-31')), /^Row 2, column I .*is of 2027-05-31.* today, 2027-06-01/);
    expect(await summaryOf('trades', file('2027-06-01'))).toBe('1 trade booked, 0 already there, 0 rejected.');
    expect(await summaryOf('trades', file('2027-05-31'))).toBe('0 trades booked, 1 already there, 0 rejected.');
  });

  test('a column "Date" counts as the trade date only where there is none', async () => {
    const file = (days) => [`${TRADE_HEADER},Date,Trade date`, `${trade('E-1')},${days}`];
    await expectRefused(run('trades', file('2027-06-01,2027-05-03')), /^Row 2, column J .*is of 2027-05-03/);
    await expectRefused(run('trades', file('2027-05-03,')), /^Row 2, column I .*is of 2027-05-03/);
    expect(await summaryOf('trades', file('01/01/2028,01/06/2027'))).toBe(
      '1 trade booked, 0 already there, 0 rejected.',
    );
  });

  test('a changed row under a known reference stops the file', async () => {
    await run('trades', [TRADE_HEADER, trade('C-1')]);
    const withNew = (row) => run('trades', [TRADE_HEADER, trade('C-2'), row]);
    await expectRefused(withNew(trade('C-1', 2)), /^Row 3, column C .*whose quantity is 1, not 2/);
    await expectRefused(withNew(trade('C-1').replace('M1', 'M2')), /^Row 3, column A .*has other terms/);
    expect(await registered('C-')).toHaveLength(1);
  });

  test('a reference whose zeros a spreadsheet has dropped is still known, to another user too', async () => {
    const file = [TRADE_HEADER, trade('004711')].join('\n');
    await run('trades', file);
    const again = await summaryOf('trades', await workbookOf(file), { user: 'operator', onBehalfOf: 'desk' });
    expect(again).toBe('0 trades booked, 1 already there, 0 rejected.');
  });

  test('a row that the venue rejected is tried again, and the others are not', async () => {
    const limit = { productGroup: 'POWER', tradingType: 'REGISTRATION' };
    const file = [TRADE_HEADER, trade('R-1', 9000), trade('R-2')];
    await venue.operator.must('setOrderLimit', { ...limit, maxQuantity: 8000 });
    const { code, lines } = await run('trades', file);
    expect([code, ...lines]).toEqual([
      2,
      expect.stringMatching(/^Row 2: Rejected: .*\(§ 23/),
      '1 trade booked, 0 already there, 1 rejected.',
    ]);
    await venue.operator.must('setOrderLimit', { ...limit, maxQuantity: 9000 });
    expect(await summaryOf('trades', file)).toBe('1 trade booked, 1 already there, 0 rejected.');
  });

  test('an import that loses its connection, and with it an answer, is completed by the next', async () => {
    const file = [TRADE_HEADER, ...times(201, (index) => trade(`I-${index}`))];
    const send = async (isMutation, request) => {
      const response = await request();
      if (isMutation) throw new Error('The connection was lost.');
      return response;
    };
    expect(await run('trades', file, { send })).toMatchObject({ code: 2, summary: expect.stringMatching(/again/) });
    expect(await summaryOf('trades', file)).toBe('1 trade booked, 200 already there, 0 rejected.');
    expect(await registered('I-')).toHaveLength(201);
  });
});

describe('prices', () => {
  const file = (price) => ['Instrument,Date,Price', `OWN,2027-05-03,${price}`];
  const standing = async () =>
    (await venue.operator.list('settlementPrices(instrument: "OWN")', 'date price')).find(
      ({ date }) => date === '2027-05-03',
    ).price;

  test('a correction needs --correct, and a stale file does not undo it', async () => {
    await run('prices', file('70'));
    await expectRefused(run('prices', file('71')), /^Row 2, column C .*The venue has 70 .* give --correct/);
    await run('prices', file('71'), { correct: true });
    await expectRefused(run('prices', file('70')), /The venue has 71/);
    expect(await standing()).toBe('71');
    await run('prices', file('70'), { correct: true });
    expect(await standing()).toBe('70');
    expect(await venue.operator.get('instrument(id: "OWN") { settlementPrice }')).toEqual({ settlementPrice: '80' });
  });

  test('a hundred times the reference price, or a hundredth, needs --force, and zero does not', async () => {
    const history = ['Date,Price', '2027-04-05,8000', '2027-04-06,-0.8', '2027-04-07,7999', '2027-04-08,0'];
    const flags = { instrument: 'own' };
    await expectRefused(
      run('prices', history, flags),
      /^Row 2, column B .*8000 is about 100 times 80, the reference price of OWN.* --force/,
      /^Row 3, column B .*-0.8 is about 1\/100 of 80/,
    );
    expect(await summaryOf('prices', history, { ...flags, force: true })).toMatch(/^4 prices booked/);
    expect(await summaryOf('prices', history, flags)).toMatch(/^0 prices booked, 4 already there/);
    await expectRefused(run('prices', history, { instrument: 'NONE' }), /^--instrument: The venue has no instrument/);
  });

  test('a contract without a price is held to its tick, and to the rest of the file', async () => {
    await venue.operator.must('defineProduct', product('FINE', { tickSize: '0.005' }));
    const terms = { product: 'FINE', expiresAt: '2030-01-01T00:00:00Z', contractVolume: '1' };
    await venue.operator.must('listInstrument', { id: 'FINE', ...terms });
    const history = ['Date,Price', '2027-04-05,32.875', '2027-04-06,33.125', '2027-04-07,33125'];
    await expectRefused(
      run('prices', history, { instrument: 'FINE' }),
      /^Row 4, .*1000 times 33.125, the file's median/,
    );
  });

  test('two prices for one day, and a day to come, are refused', async () => {
    await expectRefused(
      run('prices', ['Instrument,Date,Price', 'OWN,2027-05-04,70', 'own,04.05.2027,71', 'OWN,2028-01-03,70']),
      /^Row 3, column C .*Row 2 has 70/,
      /^Row 4, column B .*after the venue's today/,
    );
  });

  test('a file past the limit of size is refused unread', async () => {
    await expectRefused(run('prices', Buffer.alloc(20 * 1024 * 1024 + 1)), /larger than 20 MB/);
  });
});

describe('auctions', () => {
  const auction = (day, opens = '09:00', volume = 1000) => `EUA-SPOT,${day} ${opens},12:00,STATE,${volume}`;
  const file = (...terms) => [AUCTION_HEADER, auction(...terms)];

  test('what the venue can tell is found before any booking', async () => {
    const rows = [
      auction('2027-09-01'),
      auction('2027-09-01'),
      auction('2027-05-03'),
      auction('2027-09-02', '10:01'),
      auction('2027-09-03', '09:00', 750),
      auction('2027-09-06').replace('STATE', 'FUND'),
      auction('2027-09-07').replace('EUA-SPOT', 'OWN'),
      auction('2027-10-31', '02:30'),
    ];
    const causes = [
      'in this auction too',
      'has passed',
      'two hours',
      'lot size',
      'as an auctioneer',
      'sealed',
      'twice',
    ];
    const faults = causes.map((cause, index) => new RegExp(`^Row ${index + 3}, column .*${cause}`));
    await expectRefused(run('auctions', [AUCTION_HEADER, ...rows]), ...faults);
    expect(await auctionsOn('2027-09-01')).toEqual([]);
  });

  test('a reserve price far from the reference price is refused, and CET in summer is noted', async () => {
    await venue.operator.must('setSettlementPrice', { instrument: 'EUA-SPOT', price: '60' });
    const rows = [`${AUCTION_HEADER},Reserve`, `${auction('2027-09-21', '09.00 am CET')},6150`];
    await expectRefused(run('auctions', rows), /^Row 2, column F .*102 times 60.* --force/);
    const { lines } = await run('auctions', rows, { force: true });
    expect(lines[0]).toMatch(/^Note: Row 2: CET is read as exchange time/);
    expect(await auctionsOn('2027-09-21', 'opensAt')).toEqual([{ opensAt: '2027-09-21T07:00:00.000Z' }]);
  });

  test('another volume or time in the file does not make a second auction', async () => {
    await run('auctions', file('2027-09-08'));
    await expectRefused(run('auctions', file('2027-09-08', '09:00', 1500)), /column E .*with 1000 from STATE/);
    await expectRefused(run('auctions', file('2027-09-08', '09:30')), /column B .*opens at 2027-09-08 09:00/);
  });

  test('an old calendar does not bring back an auction that was moved or cancelled, whoever imports it', async () => {
    const calendar = [...file('2027-09-09'), auction('2027-09-10')];
    await run('auctions', calendar);
    const [[moved], [cancelled]] = [await auctionsOn('2027-09-09'), await auctionsOn('2027-09-10')];
    const later = { opensAt: '2027-09-13T07:00:00Z', closesAt: '2027-09-13T10:00:00Z' };
    await venue.operator.must('adjustAuction', { auction: moved.id, ...later, reason: 'A test.' });
    await venue.operator.must('cancelAuction', { auction: cancelled.id, reason: 'A test.' });
    await venue.addUser('deputy', 'SUPERVISION');
    expect((await run('auctions', [...calendar, auction('2027-09-13')], { user: 'deputy' })).lines).toEqual([
      'Note: Row 2: This auction has since been adjusted, and stays so.',
      'Note: Row 3: This auction has since been cancelled, and stays so.',
      '0 auctions booked, 3 already there, 0 rejected.',
    ]);
  });

  test('a rejection is not replayed once its cause is gone', async () => {
    const saturday = '2027-09-18';
    expect((await run('auctions', file(saturday))).lines).toEqual([
      expect.stringMatching(/^Note: Row 2: .* is no business day/),
      'Row 2: Rejected: 2027-09-18 is no exchange day. (§ 2(1))',
      '0 auctions booked, 0 already there, 1 rejected.',
    ]);
    const { calendar } = await venue.operator.get('product(id: "EUA-AUCTION") { calendar }');
    await venue.operator.must('setCalendarDay', { calendar, date: saturday, isBusinessDay: true });
    expect(await summaryOf('auctions', file(saturday))).toBe('1 auction booked, 0 already there, 0 rejected.');
  });

  test('two runs that have both found an auction missing schedule it once', async () => {
    const send = async (isMutation, request) => {
      if (isMutation) await run('auctions', file('2027-09-14'));
      return request();
    };
    expect((await run('auctions', file('2027-09-14'), { send })).code).toBe(0);
    expect(await auctionsOn('2027-09-14')).toHaveLength(1);
  });

  test('a rate limit and an unknown outcome are waited out', async () => {
    const codes = ['RATE_LIMITED', 'OUTCOME_UNKNOWN'];
    const send = async (isMutation, request) => {
      const code = isMutation && codes.shift();
      const response = code === 'RATE_LIMITED' ? undefined : await request();
      return code ? Response.json({ errors: [{ message: code, extensions: { code } }] }) : response;
    };
    expect(await summaryOf('auctions', file('2027-09-15'), { send })).toMatch(/^1 auction booked/);
    expect([codes, await auctionsOn('2027-09-15')]).toEqual([[], [expect.anything()]]);
  });
});
