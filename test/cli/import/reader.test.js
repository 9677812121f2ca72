import fc from 'fast-check';
import iconv from 'iconv-lite';
import { importCommand } from '../../../src/cli/import/command.ts';
import { describe as describeRemark, Refusal, Unreadable } from '../../../src/cli/import/faults.ts';
import { readDateStyles } from '../../../src/cli/import/files/xlsx-dates.ts';
import { instantOf } from '../../../src/cli/import/values/dates.ts';
import { Terminal } from '../../../src/cli/terminal.ts';
import {
  european,
  example,
  faultsOf,
  gridOf,
  KINDS,
  number,
  rawWorkbook,
  read,
  serial,
  valuesOf,
  workbookOf,
  zip,
} from '../support/import-files.js';

const HEADER = 'Instrument;Date;Price\n';
const TITLES = ['Instrument', 'Date', 'Price'];
const pricesFile = (prices) => HEADER + prices.map((price) => `A;2027-06-01;${price}\n`).join('');
const datesFile = (dates) => HEADER + dates.map((date) => `A;${date};80\n`).join('');
const auctionFile = ({ opens = '2027-06-01 09:00', volume = '500', reserve = '' }) =>
  `Instrument;Opens;Closes;Auctioneer;Volume;Reserve\nA;${opens};23:00;B;${volume};${reserve}`;
const column = async (key, ...file) => (await valuesOf(...file)).map((values) => values[key]);
const containing = (...texts) => texts.map((text) => expect.stringContaining(text));

test('a row is read into exact values, under the number that a spreadsheet gives it', async () => {
  expect((await read('trades', example('trades'))).rows[2]).toEqual({
    row: 4,
    reference: 'BRK-2027-0103',
    route: 'GIVE_UP',
    instrument: 'DE-QUARTER:Q-2027-4',
    quantity: 10,
    price: '86.9',
    buyer: 'FUND',
    buyerAccount: 'A1',
    buyerOpenClose: 'OPEN',
    buyerClient: 'Stadtwerk Grünau',
    seller: 'INDUSTRY',
    sellerAccount: 'P2',
    sellerOpenClose: 'OPEN',
    hedge: false,
  });
});

describe.each(KINDS)('the example of %s reads the same', (kind) => {
  const joined = (change, delimiter) => (text) =>
    gridOf(text)
      .map((cells) => change(cells).join(delimiter))
      .join('\n');
  const encoded = (encoding, addBOM) => (text) => iconv.encode(european(text), encoding, { addBOM });

  test.each(
    Object.entries({
      'with a byte-order mark': encoded('utf-8', true),
      'in UTF-16': encoded('utf-16le', true),
      'in big-endian UTF-16 without a mark': encoded('utf-16be', false),
      'in UTF-32': encoded('utf-32le', true),
      'in Windows-1252 with semicolons, decimal commas and dotted dates': encoded('windows-1252'),
      'with decomposed accents': (text) => text.normalize('NFD'),
      'with tabs': joined((cells) => cells, '\t'),
      'with its columns reversed, quoted and padded': joined(
        (cells) => cells.reverse().map((cell) => `"${cell}"`),
        ' , ',
      ),
      'with tabs, and its text quoted': joined((cells) => cells.map((cell) => cell && `"${cell}"`), '\t'),
      'with guarded text': joined((cells) => cells.map((cell) => `="${cell}"`), ';'),
      'with a trailing delimiter': joined((cells) => [...cells, ''], ','),
      'with a title and empty rows': (text) =>
        `"Desk ""A""", 5" screen; Monday\n\n${text.replaceAll('\n', '\n,,\n\n')}`,
      'with carriage returns alone': (text) => text.replaceAll('\n', '\r'),
      'with a declared delimiter': (text) => `sep=;\r\n${european(text)}`,
      'with its header in capitals, and repeated': (text) =>
        text.replace(/^(.*\n)(.*\n)/, (_, header, row) => header.toUpperCase().replaceAll(' ', '_') + row + header),
      'with keywords in lower case': (text) => text.replace(/OPEN|GIVE_UP|P1/g, (word) => word.toLowerCase()),
      'as a workbook': workbookOf,
    }),
  )('%s', async (_, vary) => {
    expect(await valuesOf(kind, await vary(example(kind)))).toEqual(await valuesOf(kind, example(kind)));
  });

  test('and --help names each of its columns', () => {
    let help = '';
    const command = importCommand().commands.find((each) => each.name() === kind);
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    for (const title of gridOf(example(kind))[0]) expect(help).toMatch(new RegExp(`^  \\[?${title}\\]?  `, 'im'));
  });
});

describe('numbers', () => {
  test.each([
    [['1,000', '80,5'], {}, ['1', '80.5']],
    [['1,000', '1,080.5'], {}, ['1000', '1080.5']],
    [['1.000', '1.234,5'], {}, ['1000', '1234.5']],
    [['33,125', '0,125'], {}, ['33.125', '0.125']],
    [['1,000'], { decimal: 'comma' }, ['1']],
    [['1,000'], { decimal: 'point' }, ['1000']],
    [["1'234.50", '1\u00a0234.5', '−0.10', '+.5', '-0'], {}, ['1234.5', '1234.5', '-0.1', '0.5', '0']],
    [['9999999.999999', '3.3125E+01'], {}, ['9999999.999999', '33.125']],
  ])('%j with %j are %j', async (prices, flags, expected) => {
    expect(await column('price', 'prices', pricesFile(prices), flags)).toEqual(expected);
  });

  test('1,000 with nothing to settle it is refused, naming row, column, cause and cure', async () => {
    expect(await faultsOf('prices', pricesFile(['80', '1,000']))).toEqual([
      'Row 3, column C (Price): "1,000" may be 1000 or 1, and nothing in the file settles it. ' +
        'Give --decimal point or --decimal comma.',
    ]);
  });

  test.each([
    [['80.5', '80,5', '1,000'], {}, ['"80,5" is written another way than "80.5" in row 2', 'the file has both']],
    [['88,70', '32.875'], {}, ['"32.875" seems to have another decimal sign than "88,70" in row 2']],
    [['-32,875', '88.70'], {}, ['If it means -32875, write that.']],
    [['32.875', '33.125', '31.005'], {}, ['--decimal comma. The same goes for 2 more cells.']],
    [['80.5'], { decimal: 'comma' }, ['does not fit --decimal comma']],
    [['80.1234567', '10000000'], {}, ['is no price', 'is no price']],
    [['€80', '1,23,4', 'NaN', '1.2E+06', '-'], {}, Array(5).fill('is no number')],
  ])('%j with %j are refused', async (prices, flags, causes) => {
    expect(await faultsOf('prices', pricesFile(prices), flags)).toEqual(containing(...causes));
  });

  const contractsFile = (rows) => HEADER + rows.map((row) => row.replace(' ', ';2027-06-01;')).join('\n');

  test.each([
    [
      ['GAS 32.875', 'A 33.125'],
      ['32.875', '33.125'],
    ],
    [['GAS 32,000'], ['32']],
    [['NEW-GAS 32,875'], ['32.875']],
    [['DEAR 1.250'], ['1250']],
    [
      ['A 88,70', 'DEAR 1.250'],
      ['88.7', '1250'],
    ],
    [
      ['A 88.70', 'DEAR 1.250'],
      ['88.7', '1.25'],
    ],
  ])('by reference price and tick size, %j are %j', async (rows, expected) => {
    expect(await column('price', 'prices', contractsFile(rows))).toEqual(expected);
  });

  test.each([
    [['NEW-POWER 32.875'], 'nothing in the file settles it'],
    [['NEW-GAS 32.000'], 'nothing in the file settles it'],
    [['GAS 32.875', 'GAS 33,125'], 'the file has both'],
    [['GAS 32.875', 'A 33,125'], 'another decimal sign'],
    [['A 1.234,5', 'GAS 32.875'], 'another decimal sign'],
  ])('reference price and tick size do not save %j', async (rows, cause) => {
    expect(await faultsOf('prices', contractsFile(rows))).toEqual(containing(cause));
  });

  test('a quantity such as 5.000 is thousands by the decimal sign, unless others are not grouped', async () => {
    const file = auctionFile({ volume: '5.000', reserve: '61,50' });
    expect(await column('volume', 'auctions', file)).toEqual([5000]);
    expect(await faultsOf('auctions', `${file}\nA;09:00;23:00;C;1200;`)).toEqual(containing('Write 5000 or 5.'));
  });

  test.each([
    [{ volume: '1.000', reserve: '61.50' }, 'looks like 1000'],
    [{ volume: '2.5' }, 'is no whole number'],
    [{ volume: '0' }, 'is no whole number'],
    [{ volume: '10000001' }, 'is no whole number'],
  ])('the quantity in %j is refused', async (cells, cause) => {
    expect(await faultsOf('auctions', auctionFile(cells))).toEqual(containing(cause));
  });
});

describe('dates and times', () => {
  test.each([
    ['1er juin 2027 9h', '2027-06-01', '09:00:00.000'],
    ['5 juil. 2027 11 h 30', '2027-07-05', '11:30:00.000'],
    ['12th October 2027 9 pm', '2027-10-12', '21:00:00.000'],
  ])('%j is %s at %s', async (opens, day, clock) => {
    expect(await column('opensAt', 'auctions', auctionFile({ opens }))).toEqual([{ day, clock }]);
  });

  test('"jui" may be June or July', async () => {
    expect(await faultsOf('prices', datesFile(['5 jui 2027']))).toEqual(containing('is no date'));
  });

  test.each([
    [['03/04/2027', '13/04/2027'], {}, ['2027-04-03', '2027-04-13']],
    [['03/04/2027', '04/13/2027'], {}, ['2027-03-04', '2027-04-13']],
    [['04/04/2027'], {}, ['2027-04-04']],
    [['03/04/2027'], { dateOrder: 'mdy' }, ['2027-03-04']],
    [['03.04.27'], { dateOrder: 'dmy' }, ['2027-04-03']],
    [['3.4.2027', '20270403', '3-Apr-2027', 'April 3, 2027', '2027/4/3 00:00:00'], {}, Array(5).fill('2027-04-03')],
    [['3. März 2027'], {}, ['2027-03-03']],
  ])('%j with %j are %j', async (dates, flags, expected) => {
    expect(await column('date', 'prices', datesFile(dates), flags)).toEqual(expected);
  });

  test.each([
    [['03/04/2027', '31.12.2027'], 'may be 2027-04-03 or 2027-03-04, and nothing in the file settles it'],
    [['13/04/2027', '04/13/2027'], 'is written another way'],
    [['27.04.03'], 'a year of two digits'],
    [['30.02.2027'], 'is no date'],
    [['2027-04-03 22:00'], 'must be a day alone'],
  ])('%j are refused', async (dates, cause) => {
    expect(await faultsOf('prices', datesFile(dates))).toEqual(containing(cause));
  });

  const opening = async (opens) => {
    const [moment] = await column('opensAt', 'auctions', auctionFile({ opens }));
    const instant = instantOf(moment.day, moment);
    return instant instanceof Unreadable ? instant.cause : new Date(instant).toISOString();
  };

  test.each([
    ['2027-01-05 09:00', '2027-01-05T08:00:00.000Z'],
    ['01.06.2027 9:00:30', '2027-06-01T07:00:30.000Z'],
    ['6/13/2027 12:15 AM', '2027-06-12T22:15:00.000Z'],
    ['Oct 5, 2027 1:00 pm', '2027-10-05T11:00:00.000Z'],
    ['2027-06-01T09:00:00.250Z', '2027-06-01T09:00:00.250Z'],
    ['2027-10-31 02:30+0100', '2027-10-31T01:30:00.000Z'],
    ['2027-01-05 09:00 CET', '2027-01-05T08:00:00.000Z'],
    ['2027-06-01 09:00 CET', '2027-06-01T07:00:00.000Z'],
    ['01.06.2027 09.00 Uhr (MESZ)', '2027-06-01T07:00:00.000Z'],
    ['01.06.2027 09.00.30', '2027-06-01T07:00:30.000Z'],
    ['2027-06-01 09.00 am', '2027-06-01T07:00:00.000Z'],
    ['1 June 2027, 1 p.m. Europe/Berlin', '2027-06-01T11:00:00.000Z'],
    ['2027-06-01 9h30', '2027-06-01T07:30:00.000Z'],
    ['2027-10-31 02:30 CEST', '2027-10-31T00:30:00.000Z'],
    ['2027-10-31 02:30 CET', '2027-10-31T01:30:00.000Z'],
    ['2027-01-05 09:00 CEST', 'is not in summer time'],
    ['2027-10-31 02:30', 'comes twice, as the clocks go back. Add +02:00 for the first or +01:00 for the second.'],
    ['2027-03-28 02:30', 'does not exist in exchange time'],
  ])('§ 2(5) %s: %s', async (opens, expected) => {
    expect(await opening(opens)).toContain(expected);
  });

  test.each(['2027-06-01', '2027-06-01 24:00', '2027-06-01 13:00 pm', '2027-06-01 09:00 EST', '2027-06-01 9.75'])(
    '%s is no opening',
    async (opens) => {
      expect(await faultsOf('auctions', auctionFile({ opens }))).toEqual([
        expect.stringMatching(/B \(Opens\).*no time/),
      ]);
    },
  );
});

describe('the shape of a file', () => {
  test('every fault is named, and rows count as in a spreadsheet', async () => {
    const file =
      'sep=;\nTitle\n\nNote;Instrument;Date;Price\n"two\nlines";A;2027-06-01;80\n\n;;soon;80\n;A;2027-06-01\n';
    expect(await faultsOf('prices', file)).toEqual([
      'Row 6, column B (Instrument): The cell is empty.',
      'Row 6, column C (Date): "soon" is no date such as 2027-12-31 or 31.12.2027.',
      'Row 7, column D (Price): The cell is empty.',
    ]);
  });

  test.each([
    ['', 'The file is empty.'],
    [Buffer.alloc(64), 'neither text nor'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old xls workbook'],
    ['A;2027-06-01;80', 'There is no header row. It needs the columns instrument, date, price.'],
    ['Instrument;Date\nA;2027-06-01', 'Row 1: The header has no column "price".'],
    ['Instrument;Date;Price;Settlement', 'Row 1, column D: It means the same as column C (Price).'],
    [`A;2027-06-01;80\n${HEADER}`, 'Row 1: This looks like data, but stands above the header in row 2.'],
    ['Instrument,Date,Price\nA,2027-06-01,80,25', 'Row 2, column D: The row has more cells than the header.'],
    ['Instrument,Date,Price,Note\nA,2027-06-01,80,25,', 'Row 2, column E: The row has more cells than the header.'],
    [`${HEADER}\nA;"2027-06-01;80\nB;2027-06-01;80`, 'Row 3, column B: A quotation mark opens here'],
    ['Instrument;Date;Price;Note\nA;2027-06-01;80;"a\nB;2027-06-01;80;"b', 'Row 2, column D: A quotation mark opens'],
    [`${HEADER}1.23457E+11;2027-06-01;80`, 'a number that a spreadsheet has shortened'],
    [`${HEADER}#N/A;2027-06-01;80`, 'holds the error #N/A'],
    [`${HEADER}A\0B;2027-06-01;80`, 'Row 2, column A (Instrument): "A\\u0000B" holds a control character.'],
    [`${HEADER}GrÃ¼nau;2027-06-01;80`, 'holds a broken character'],
  ])('%j is refused', async (file, cause) => {
    expect(await faultsOf('prices', file)).toEqual(containing(cause));
  });

  test.each(['Reserve prise', 'Reserve price (EUR)'])('the column %j is not passed over', async (title) => {
    const file = auctionFile({ reserve: '61' }).replace('Reserve', title);
    expect(await faultsOf('auctions', file)).toEqual(containing('looks like "reserve price"'));
  });

  test('a foreign column and an assumed code page are noted', async () => {
    const { notes } = await read('prices', iconv.encode('Instrument;Date;Price;Händler', 'windows-1252'));
    expect(notes.map(describeRemark)).toEqual(containing('read as windows-1252', 'column D: "Händler" is not read.'));
  });

  test.each([
    ['Wrocław', 'windows-1250'],
    ['Варна', 'windows-1251'],
  ])('%s in %s needs --encoding', async (name, encoding) => {
    const file = iconv.encode(`${HEADER}${name};2027-06-01;80`, encoding);
    expect(await faultsOf('prices', file)).toEqual(containing('Give the code page with --encoding.'));
    expect(await column('instrument', 'prices', file, { encoding })).toEqual([name]);
  });
});

describe('columns that change what a row means', () => {
  const withColumn = (kind, title, cell) =>
    gridOf(example(kind))
      .map((cells, index) => [...cells, index === 0 ? title : cell].join())
      .join('\n');

  test.each([
    ['trades', 'Status', 'Cancelled', 'Confirmed'],
    ['trades', 'TradeStatus', 'Pending', 'done'],
    ['trades', 'Action', 'Amend', 'NEW'],
    ['trades', 'Cancelled', 'x', 'no'],
    ['trades', 'Remark', 'storniert', 'by phone'],
    ['trades', 'Unit', 'MWh', 'Lots'],
    ['trades', 'Price unit', 'ct/kWh', 'MWh'],
    ['trades', 'Statut', 'En attente', 'Confirmé'],
    ['trades', 'Action', 'Modify', 'Buy'],
    ['trades', 'Annulé', 'oui', 'non'],
    ['trades', 'Gelöscht', 'WAHR', 'FALSCH'],
    ['trades', 'Cancelled at', '2027-06-01 08:00', '-'],
    ['trades', "Date d'annulation", '01/06/2027', ''],
    ['trades', 'IsActive', 'false', 'true'],
    ['trades', 'Comment', 'Cancelled by the broker', 'replaces a cancelled trade'],
    ['trades', 'Clearing status', 'Rejected', 'Pending'],
    ['trades', 'Unité', 'MWh', 'contrats'],
    ['trades', 'Unité de prix', 'c€/kWh', 'MWh'],
    ['trades', 'Devise', 'GBP', 'EUR'],
    ['trades', 'Preiswaehrung', 'CHF', 'Euro'],
    ['prices', 'Unit', 'kWh', 'MW'],
    ['auctions', 'Zone', 'Europe/London', 'DE/LU'],
    ['auctions', 'Fuseau horaire', 'GMT', 'Europe/Paris'],
    ['prices', 'Status', 'Preliminary', 'Final'],
    ['prices', 'Unit', 'p/therm', '€ / MWh'],
    ['prices', 'Currency', 'GBP', 'EUR'],
    ['auctions', 'Auction status', 'Postponed', 'Scheduled'],
    ['auctions', 'Volume unit', 'kt', 'tCO2'],
    ['auctions', 'Time zone', 'UTC', 'CET'],
  ])('%s: %s is refused in one message as %j, and passes as %j or with --ignore', async (kind, title, bad, good) => {
    const [file, plain] = [withColumn(kind, title, bad), await valuesOf(kind, example(kind))];
    expect(await faultsOf(kind, file)).toEqual(containing(`give --ignore "${title}". The same goes for 3 more cells.`));
    expect(await valuesOf(kind, file, { ignore: [title] })).toEqual(plain);
    expect(await valuesOf(kind, withColumn(kind, title, good))).toEqual(plain);
  });

  test.each([
    ['Trade date', '31.05.2027', '2027-05-31'],
    ['executed_at', '2027-05-31T22:30:00Z', '2027-06-01'],
    ['Trade date', '01/06/2027', '2027-06-01'],
    ['Trade date', '05/31/2027', '2027-05-31'],
    ['Geschäftsdatum', '01.06.27', '2027-06-01'],
    ['Date de négociation', '12/05/2027', '2027-05-12'],
    ['Execution time', '2027-05-31T22:30:00.123456Z', '2027-06-01'],
    ['TransactTime', '20270531-09:15:32', '2027-05-31'],
    ['Trade time (UK)', '31 May 2027 08:15 BST', '2027-05-31'],
    ['Trade day', 'Tue', undefined],
    ['Trade time', '09:15', undefined],
    ['Delivery date', '2028-01-01', undefined],
  ])('%s %s gives the trade date %s', async (title, cell, day) => {
    expect(await column('tradeDate', 'trades', withColumn('trades', title, cell))).toEqual(Array(4).fill(day));
  });

  test('of two dates the earlier counts', async () => {
    const file = withColumn('trades', 'Timestamp,Date', '2027-06-01 08:00,2027-05-03');
    expect(await column('date', 'trades', file)).toEqual(Array(4).fill('2027-05-03'));
  });

  test('--date-order holds for a trade date', async () => {
    const file = withColumn('trades', 'Trade date', '06/01/2027');
    expect(await column('tradeDate', 'trades', file, { dateOrder: 'mdy' })).toEqual(Array(4).fill('2027-06-01'));
  });

  test.each([
    ['Business unit', 'Power'],
    ['Fee currency', 'GBP'],
    ['Invoice status', 'Unpaid'],
  ])('%s %s says nothing of a trade', async (title, cell) => {
    expect(await valuesOf('trades', withColumn('trades', title, cell))).toEqual(
      await valuesOf('trades', example('trades')),
    );
  });

  test('--where vouches for a status, but converts no unit', async () => {
    const chosen = (title, cell) => ['trades', withColumn('trades', title, cell), { where: [`${title}=${cell}`] }];
    expect(await valuesOf(...chosen('Status', 'Checked'))).toHaveLength(4);
    expect(await faultsOf(...chosen('Unit', 'MWh'))).toEqual(containing('Convert the quantities'));
  });

  test("a remark in a workbook's margin counts", async () => {
    const file = rawWorkbook({ Prices: [TITLES, ['A', '2027-06-01', '80', '', 'storniert']] });
    expect(await faultsOf('prices', file)).toEqual(containing('Row 2, column E: The row is marked "storniert"'));
  });

  test.each(['Price (£)', 'Price $'])('%j is no price in euros', async (title) => {
    expect(await faultsOf('prices', pricesFile(['80']).replace('Price', title))).toEqual(containing('is not euros'));
  });

  test.each([
    ['Reserve', 'Reserve GBP/t', 'Its unit is not euros'],
    ['Volume', "Volume ('000)", 'Its unit is not contracts'],
    ['Volume', 'Volume (MWh)', 'Its unit is not contracts'],
    ['Reserve', 'Reserve ct/kWh', 'Its unit is not euros'],
    ['Opens', 'Opens (UTC)', 'Its times are not exchange time'],
  ])('%s cannot be read from %j', async (field, title, cause) => {
    const flags = { column: [`${field}=${title}`] };
    expect(await faultsOf('auctions', auctionFile({}).replace(field, title), flags)).toEqual(containing(cause));
  });
});

describe("a file in somebody else's layout", () => {
  const file = 'Tag;Contract;Settlement;Close €;Close $\n31.05.2027;X1;80;81;90\n31.05.2027;X2;70;71;79';
  const flags = { instrument: 'GAS', column: ['date=tag', 'price=Close €'], where: ['contract=x2'] };

  test('is read with --instrument, --column and --where', async () => {
    expect(await valuesOf('prices', file, flags)).toEqual([{ instrument: 'GAS', date: '2027-05-31', price: '71' }]);
    expect(await column('price', 'prices', 'Date,Price\n2027-05-31,32.875', { instrument: 'GAS' })).toEqual(['32.875']);
  });

  test.each([
    [{ where: [] }, '--instrument is for a file of one contract'],
    [{ where: ['Contract=X3'] }, '--where leaves no row with "X3"'],
    [{ where: ['Code=X2'] }, '--where needs one column "Code"'],
    [{ column: ['date=Tag', 'price=Last'] }, 'The header has no column "Last".'],
    [{ column: ['date=Tag', 'price=Close'] }, 'It means the same as column D'],
    [{ column: ['cost=Close'] }, '--column names "cost", which is none of instrument, date, price'],
    [{ column: ['Close'] }, '--column takes FIELD=HEADER'],
  ])('is refused with %j', async (change, cause) => {
    expect(await faultsOf('prices', file, { ...flags, ...change })).toEqual(containing(cause));
  });

  test("--instrument does not overrule one of the venue's own ids", async () => {
    expect(await faultsOf('prices', file.replace('X2', 'DEAR'), { ...flags, where: ['Contract=DEAR'] })).toEqual(
      containing("names the venue's DEAR"),
    );
  });

  test('a header may have 50 filled rows above it, and the limit is named', async () => {
    const below = (rows) => 'Disclaimer\n'.repeat(rows) + pricesFile(['80']);
    expect(await column('price', 'prices', below(50))).toEqual(['80']);
    expect(await faultsOf('prices', below(51))).toEqual(containing('at most 50 filled rows may stand above'));
  });
});

describe('workbooks', () => {
  const prices = (rows, options) => rawWorkbook({ Prices: [TITLES, ...rows] }, options);

  test('numbers and formulas are read as the spreadsheet shows them, whatever the text beside them', async () => {
    const sum = { xml: '<f>0.1+0.2</f><v>0.30000000000000004</v>' };
    const cells = [number('80.099999999999994'), number('8.0000000000000002E-2'), number('33.125'), sum, '80,25'];
    const file = prices(cells.map((price) => [number('4711'), serial(46539), price]));
    expect(await column('price', 'prices', file)).toEqual(['80.1', '0.08', '33.125', '0.3', '80.25']);
    expect((await valuesOf('prices', file))[0]).toMatchObject({ instrument: '4711', date: '2027-06-01' });
  });

  test.each(['1', 'true'])('date1904="%s" counts days from 1904', async (flag) => {
    const file = prices([['A', serial(45077), '80']], { properties: `date1904="${flag}"` });
    expect(await column('date', 'prices', file)).toEqual(['2027-06-01']);
  });

  const auction = (opens, reserve) =>
    rawWorkbook({
      Calendar: [gridOf(auctionFile({}).replaceAll(';', ','))[0], ['A', opens, '23:00', 'B', '500', reserve]],
    });

  test('a time is rounded to its second', async () => {
    const file = auction(serial('46539.458333333328'), '');
    expect(await column('opensAt', 'auctions', file)).toEqual([{ day: '2027-06-01', clock: '11:00:00.000' }]);
  });

  test.each([
    [{ attributes: 't="e"', xml: '<f>X1</f><v>#N/A</v>' }, 'The cell holds the error #N/A.'],
    [{ xml: '<f>60+1</f>' }, 'never been calculated'],
    [{ xml: '<f>60+1</f><v></v>' }, 'never been calculated'],
    [serial(46539), 'holds the date or time 2027-06-01, not a number'],
    [number('61.333333333333336'), 'is no price'],
    ['61,500', 'may be 61500 or 61.5'],
  ])('%j is not taken for an empty or another reserve price', async (cell, cause) => {
    const faults = await faultsOf('auctions', auction('2027-06-01 09:00', cell));
    expect(faults).toEqual([expect.stringMatching(new RegExp(`^Row 2, column F \\(Reserve\\): .*${cause}`))]);
  });

  test('a long id that became a number, and a date that is a bare number, are refused', async () => {
    const file = prices([[], [number('1.2345678901234568E+17'), number('46539'), '80']]);
    expect(await faultsOf('prices', file)).toEqual([
      expect.stringMatching(/^Row 3, column A .* may have lost digits/),
      expect.stringMatching(/^Row 3, column B .* Format it as a date/),
    ]);
  });

  test('the sheet with a header is read, and a choice between two is left to --sheet', async () => {
    const sheet = (id) => [TITLES, [id, '2027-06-01', '80']];
    const two = rawWorkbook({ May: sheet('A'), June: sheet('B') });
    expect(await column('instrument', 'prices', rawWorkbook({ Cover: [['Hello']], May: sheet('A') }))).toEqual(['A']);
    expect(await faultsOf('prices', two)).toEqual(containing('The sheets "May", "June" each have a header.'));
    expect(await column('instrument', 'prices', two, { sheet: 'june' })).toEqual(['B']);
    expect(await faultsOf('prices', two, { sheet: 'July' })).toEqual(containing('There is no sheet "July".'));
  });

  test('a large sheet is read however slowly the machine runs', async () => {
    const file = prices(Array(3000).fill(['A', '2027-06-01', '80']));
    const { now } = Date;
    let time = 0;
    Date.now = () => (time += 1000);
    const values = await column('price', 'prices', file).finally(() => (Date.now = now));
    expect(values).toEqual(Array(3000).fill('80'));
  });

  test('runs of text, prefixes, ISO dates and cells without an address are read', async () => {
    const runs = '<x:r><x:t>A&amp;</x:t></x:r><x:r><x:t>_x0042_</x:t></x:r><x:rPh><x:t>b</x:t></x:rPh>';
    const cells = `<x:c t="inlineStr"><x:is>${runs}</x:is></x:c><c t="d"><v>2027-06-01T00:00:00</v></c><c><v>8</v></c>`;
    expect(await valuesOf('prices', prices([`<x:row>${cells}</x:row>`]))).toEqual([
      { instrument: 'A&B', date: '2027-06-01', price: '8' },
    ]);
  });

  test.each([
    ['[$-407]d/\\ mmmm\\ yyyy;@', true],
    ['[h]:mm:ss.00', true],
    ['#,##0.00 &quot;days&quot;;[Red]-0', false],
    ['General\\ \\M\\W\\h', false],
    ['0.00E+00', false],
  ])('the format %s shows a date: %s', (code, isDate) => {
    const formats = `<numFmts><numFmt numFmtId="164" formatCode="${code}"/></numFmts>`;
    const styles = '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="164"/></cellXfs>';
    expect(readDateStyles(`<styleSheet>${formats}${styles}</styleSheet>`)).toEqual([isDate]);
  });

  test('a workbook with any one byte changed is refused, or read as it was', async () => {
    const sound = prices([['A', serial(46539), number('80.25')]]);
    const property = fc.asyncProperty(fc.nat(sound.length - 1), fc.integer({ min: 1, max: 255 }), async (at, bits) => {
      const file = Buffer.from(sound);
      file[at] ^= bits;
      const outcome = await valuesOf('prices', file).catch((error) => error);
      if (!(outcome instanceof Refusal))
        expect(outcome).toEqual([{ instrument: 'A', date: '2027-06-01', price: '80.25' }]);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test.each([
    ['that declares a vast size', () => prices([], { declaredSize: 2 ** 30 }), 'unpacks to more than 100 MB'],
    ['that hides its size', () => zip({ 'xl/workbook.xml': ' '.repeat(1e6) }, 1000), 'too many bytes'],
    ['with a far cell', () => prices(['<row r="99999"><c r="XFD99999"><v>1</v></c></row>']), 'more than 5000000 cells'],
    ['with a row beyond the last', () => prices(['<row r="999999999"/>']), 'The workbook is damaged'],
    ['that is cut short', () => prices([]).subarray(0, -40), 'The workbook is damaged'],
    ['of another kind', () => zip({ 'content.xml': '<a/>' }), 'no xlsx workbook'],
  ])('an archive %s is refused', async (_, make, cause) => {
    expect(await faultsOf('prices', make())).toEqual(containing(cause));
  });
});

test.each(
  [
    ['too many rows', HEADER + 'A;;\n'.repeat(100_001), 'The file has more than 100000 rows.'],
    ['an endless row', HEADER + 'A'.repeat(200_000), 'Row 2, column A: The row has more than 100000 characters.'],
  ].map(([title, file, cause]) => ({ title, file, cause })),
)('a file with $title is refused', async ({ file, cause }) => {
  expect(await faultsOf('prices', file)).toEqual(containing(cause));
});

test('empty rows below the table count towards no limit', async () => {
  expect(await column('price', 'prices', pricesFile(['80']) + ';\r\n'.repeat(1_100_000))).toEqual(['80']);
});

describe('the terminal', () => {
  function printedBy(isTTY, use) {
    const written = [];
    const stream = { isTTY, write: (text) => written.push(text) };
    use(new Terminal(stream, stream));
    return written;
  }

  test('gets no control character raw', () => {
    expect(printedBy(true, (terminal) => terminal.warn('a\u001b[2J\u009b\u202e\r\nü'))).toEqual([
      'a\\u{1b}[2J\\u{9b}\\u{202e}\\u{d}\\u{a}ü\n',
    ]);
  });

  test('shows progress on one line, in a log by tenths, and for a short file not at all', () => {
    const booking = (total) => (terminal) => {
      for (let step = 1; step <= 20; step++) terminal.progress('Booking', (step * total) / 20, total);
      terminal.say('Done');
    };
    expect(printedBy(true, booking(2000)).slice(-3)).toEqual([
      '\r\u001b[KBooking: 2000 of 2000',
      '\r\u001b[K',
      'Done\n',
    ]);
    expect(printedBy(false, booking(2000)).slice(1, 3)).toEqual(['Booking: 200 of 2000\n', 'Booking: 400 of 2000\n']);
    expect(printedBy(false, booking(100))).toEqual(['Done\n']);
  });
});
