import { Incomplete } from '../../../src/api/exports/incomplete.ts';
import { startVenue } from '../../support/local-venue.js';
import { HOURS, instrument, product, times } from '../../support/venue.js';
import { download } from '../support/auctions.js';
import { IDENTIFIERS, NORTH, SOUTH, startBusyVenue, WILD_ID, WILD_NAME } from '../support/busy-venue.js';

let venue;
let refusal;
beforeAll(async () => {
  venue = await startBusyVenue();
  refusal = await download(venue.as('watch'), 'remit.xml');
  for (const identifier of IDENTIFIERS) await venue.operator.must('setIdentifier', identifier);
});

const report = async (filter = {}) =>
  (await download(venue.as('watch'), `remit.xml?${new URLSearchParams(filter)}`)).text;
const elements = (xml, name) => Array.from(xml.matchAll(new RegExp(`<${name}>(.*?)</${name}>`, 'g')), ([, it]) => it);
const textOf = (xml) => xml.replace(/(<[^>]*>)+/g, ' ').trim();
const messageOf = ({ text }) => JSON.parse(text).errors[0].message;

/** Each such element as a line of the text in these of its children, with a dash for one that is left out. */
async function linesOf(filter, name, children) {
  const lineOf = (xml) => children.split(' ').map((child) => elements(xml, child).map(textOf).join('+') || '-');
  return elements(await report(filter), name).map((xml) => lineOf(xml).join(' '));
}

test('a report that lacks identifiers is refused, and names each that it needs and no other', () => {
  const missing = [
    'the ACER or LEI code of the venue',
    'the MIC code of the venue',
    ...['ALPHA', 'BETA', 'BROKER', 'GAMMA'].map((id) => `the ACER or LEI or EIC code of the member ${id}`),
    ...['BASE', 'NORTH', 'PEAK', 'SOUTH'].map((id) => `the EIC code of the product ${id}`),
  ];
  expect([refusal.status, messageOf(refusal)]).toEqual([409, `The report lacks ${missing.join('; ')}.`]);
});

test.each([
  [100, /; gap 99\.$/],
  [40_000, /; gap 99; and 39900 more\.$/],
])('a refusal for %i gaps names 100', (count, ending) => {
  expect(new Incomplete(times(count, (index) => `gap ${index}`)).message).toMatch(ending);
});

test('a long refusal is not cut short, and counts a removed code and a contract without a delivery period', async () => {
  const bare = await startVenue();
  const members = times(12, (index) => `MEMBER-${index}-`.padEnd(64, 'x'));
  for (const id of members) {
    await bare.operator.must('admitMember', { id, name: id, roles: ['PARTICIPANT'], clearingMember: 'BANK' });
    await bare.addUser(id, 'TRADER', id);
    await bare.place(id, 'BUY', 1, '80');
  }
  for (const value of ['XKON', null])
    await bare.operator.must('setIdentifier', { scope: 'VENUE', scheme: 'MIC', value });

  const message = messageOf(await download(bare.operator, 'remit.xml'));
  for (const named of [...members, 'the MIC code', 'the delivery period of the instrument JUL'])
    expect(message).toContain(named);
});

test('a report without records has no list', async () => {
  expect(await download(venue.operator, 'remit.xml?instrument=EUA-SPOT')).toEqual({
    status: 200,
    type: 'application/xml; charset=utf-8',
    text: [
      '<?xml version="1.0" encoding="UTF-8"?>',
      '<REMITTable1 xmlns="http://www.acer.europa.eu/REMIT/REMITTable1_V3.xsd">',
      '<reportingEntityID><ace>K00000001.EU</ace></reportingEntityID>',
      '</REMITTable1>\n',
    ].join('\n'),
  });
});

test('the lists come in order, number their records, and name only listed contracts', async () => {
  const xml = await report();
  expect(xml.match(/^<\/?\w+List>$/gm).join('')).toBe(
    '<contractList></contractList><OrderList></OrderList><TradeList></TradeList>',
  );
  for (const name of ['OrderReport', 'TradeReport']) {
    const numbers = await linesOf({}, name, 'RecordSeqNumber');
    expect(numbers).toEqual(times(numbers.length, (index) => String(index + 1)));
  }
  expect(await linesOf({}, 'contract', 'contractId')).toHaveLength(new Set(elements(xml, 'contractId')).size);
});

test('a record has the elements of the schema, in its order', async () => {
  const xml = await report({ instrument: 'NOV', member: 'BETA' });
  expect(elements(xml, 'TradeReport')).toEqual([
    `<RecordSeqNumber>1</RecordSeqNumber>
    <idOfMarketParticipant><lei>KONTOR00000000BETA96</lei></idOfMarketParticipant>
    <traderID><traderIdForOrganisedMarket>beta</traderIdForOrganisedMarket></traderID>
    <tradingCapacity>P</tradingCapacity>
    <buySellIndicator>S</buySellIndicator>
    <contractInfo><contractId>NOV</contractId></contractInfo>
    <organisedMarketPlaceIdentifier><mic>XKON</mic></organisedMarketPlaceIdentifier>
    <transactionTime>2027-06-01T08:00:00.000Z</transactionTime>
    <executionTime>2027-06-01T08:00:00.000Z</executionTime>
    <uniqueTransactionIdentifier>
      <uniqueTransactionIdentifier>XKON-2</uniqueTransactionIdentifier>
    </uniqueTransactionIdentifier>
    <linkedOrderId>5</linkedOrderId>
    <priceDetails><price>80</price><priceCurrency>EUR</priceCurrency></priceDetails>
    <notionalAmountDetails>
      <notionalAmount>115200</notionalAmount><notionalCurrency>EUR</notionalCurrency>
    </notionalAmountDetails>
    <quantity><value>2</value><unit>MW</unit></quantity>
    <totalNotionalContractQuantity><value>1440</value><unit>MWh</unit></totalNotionalContractQuantity>
    <actionType>N</actionType>`.replace(/\n */g, ''),
  ]);
});

test.each([
  ['OCT', 'FU EL C - 99YKONTOR-POWERA M BL 2027-10-01 2027-10-31 00:00:00 24:00:00'],
  ['PEAK-Q4', 'FU EL C - 99YKONTOR-POWERA Q PL 2027-10-01 2027-12-31 MOtoFR 08:00:00 20:00:00'],
  [SOUTH, 'CO NG P - 99YKONTOR-SOUTHC D GD 2027-06-01 2027-06-02 06:00:00 06:00:00'],
  [WILD_ID, 'OP_FU EL C E P 2027-09-28 75 EUR 99YKONTOR-POWERA M BL 2027-10-01 2027-10-31 00:00:00 24:00:00'],
])('the contract %s is described', async (instrument, description) => {
  const children =
    'contractType energyCommodity settlementMethod optionDetails deliveryPointOrZone duration loadType deliveryProfile';
  expect(await linesOf({ instrument }, 'contract', children)).toEqual([description]);
});

test('each step of an order is reported, with what is left of it', async () => {
  const children =
    'orderId actionType orderStatus tradingCapacity orderType orderCondition triggerDetails orderDuration price quantity';
  expect(await linesOf({ instrument: 'OCT' }, 'OrderReport', children)).toEqual([
    '1 N ACT A LIM - - DAY -1.5 5 MW',
    '1 M ACT A LIM - - DAY -1.5 8 MW',
    '2 N ACT P MAR PTR -1.5 EUR DAY - 1 MW',
    '3 N ACT P LIM FAK - DAY -1.5 3 MW',
    '1 M PMA A LIM - - DAY -1.5 5 MW',
    '3 M MAC P LIM FAK - DAY -1.5 0 MW',
    '2 M COV P MAR - - DAY - 1 MW',
    '1 C WIT A LIM - - DAY -1.5 5 MW',
    '4 N ACT P LIM OCO 90 EUR GTD 2027-06-30T22:00:00.000Z -9 2 MW',
    '2 C EXP P MAR - - DAY - 1 MW',
  ]);
});

test('0028a § 25 an order that is set aside stays suspended when it is modified, until its auction', async () => {
  const older = await startVenue();
  const { operator } = older;
  const hours = { ...HOURS, closingCall: '17:50' };
  await operator.must('defineProduct', product('BASE', { release: 'R0028A', loadProfile: 'BASE', hours }));
  const delivery = { firstDay: '2027-10-01', lastDay: '2027-10-31' };
  await operator.must(
    'listInstrument',
    instrument('OCT', { product: 'BASE', delivery, contractVolume: null, expiresAt: '2027-09-28T16:00:00Z' }),
  );
  for (const identifier of IDENTIFIERS.filter(({ subject }) => [undefined, 'ALPHA', 'BASE'].includes(subject)))
    await operator.must('setIdentifier', identifier);
  const id = await older.place('alpha', 'BUY', 5, '80', { instrument: 'OCT', validity: 'CLOSING_AUCTION_ONLY' });
  for (const quantity of [4, 6]) await older.as('alpha').must('modifyOrder', { order: id, quantity });
  await older.advanceTo('2027-06-01T19:00:00+02:00');

  const { text } = await download(operator, 'remit.xml');
  expect(elements(text, 'orderStatus')).toEqual(['ACT', 'SUS', 'SUS', 'SUS', 'ACT', 'EXP']);
});

test('§ 30(4) an iceberg shows its peak and its hidden part, for the hours that the gas day has left', async () => {
  const children = 'orderStatus orderCondition quantity undisclosedVolume totalNotionalContractQuantity';
  expect(await linesOf({ instrument: NORTH, member: 'GAMMA' }, 'OrderReport', children)).toEqual([
    'ACT HVO 10 MW 15 MW 160 MWh',
    'PMA HVO 0 MW 15 MW 0 MWh',
    'REF HVO 10 MW 5 MW 160 MWh',
    'PMA HVO 4 MW 5 MW 64 MWh',
    'EXP HVO 4 MW 5 MW 8 MWh',
  ]);
});

test('§ 22 an order in a combination names its legs, which are listed with it', async () => {
  const filter = { instrument: 'SPREAD', member: 'BETA' };
  expect(await linesOf(filter, 'contract', 'contractId contractType')).toEqual(['NOV FU', 'PEAK-Q4 FU', 'SPREAD SP']);
  expect(await linesOf(filter, 'OrderReport', 'orderType contractInfo price quantity')).toEqual([
    'SPR SPREAD NOV S PEAK-Q4 B -4 2 MW',
    'SPR SPREAD NOV S PEAK-Q4 B -4 0 MW',
  ]);
});

describe('trades', () => {
  const tradesOf = async (filter) => {
    const children =
      'actionType uniqueTransactionIdentifier linkedTransactionId idOfMarketParticipant buySellIndicator';
    return (await linesOf(filter, 'TradeReport', `${children} price`)).map((line) => line.replace(/-\d{3} /, '-FILL '));
  };

  test('§ 9 a cancellation is reported on its own day, under the same identifier', async () => {
    expect(await tradesOf({ instrument: 'OCT', member: 'ALPHA', to: '2027-06-01' })).toEqual([
      'N XKON-1 - A00000001.DE B -1.5',
    ]);
    expect(await tradesOf({ member: 'ALPHA', from: '2027-06-02' })).toEqual(['C XKON-1 - A00000001.DE B -1.5']);
  });

  test('§§ 28d(4), 28e(4) a correction and a give-up each end a report and link a new one to it', async () => {
    expect(await tradesOf({ instrument: 'DEC' })).toEqual([
      'N XKON-9 - A00000001.DE B 80',
      'N XKON-9 - KONTOR00000000BETA96 S 80',
      'C XKON-9 - KONTOR00000000BETA96 S 80',
      'C XKON-9 - A00000001.DE B 80',
      'N XKON-10 XKON-9 A00000001.DE B 81',
      'N XKON-10 XKON-9 KONTOR00000000BETA96 S 81',
      'N XKON-11 - B00000001.DE B 80',
      'N XKON-11 - B00000001.DE S 80',
      'C XKON-11 - B00000001.DE B 80',
      'N XKON-11-FILL XKON-11 A00000001.DE B 80',
      'C XKON-11 - B00000001.DE S 80',
      'N XKON-11-FILL XKON-11 99XKONTOR-GAMMAD S 80',
    ]);
  });

  test("§ 31(3) a cross-border trade has the member's side alone, linked to the other area's", async () => {
    expect(await tradesOf({ instrument: SOUTH })).toEqual(['N XKON-8 XKON-7 KONTOR00000000BETA96 B 30.5']);
  });
});

test('names, ids and prices are made to fit the schema, and text stays text', async () => {
  const xml = await report({ instrument: WILD_ID });
  const [name] = elements(xml, 'contractName');
  expect(name).toMatch(/^([^<>&\p{Cc}]|&#\d+;)+$/u);
  const characters = [...name.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))];
  expect(characters).toEqual([...`${WILD_ID} ${WILD_NAME.replace('\u0007', '\uFFFD')}`].slice(0, 200));
  expect([...new Set(elements(xml, 'contractId'))]).toEqual([
    expect.stringMatching(/^_[\da-f]{16}_Base_Sep_27_x{20}$/),
  ]);
  expect([...new Set(elements(xml, 'price'))]).toEqual(['2.12346']);
  expect(elements(await report(), 'traderIdForOrganisedMarket')[0]).toMatch(/^_[\da-f]{16}_alpha_algo$/);
});
