import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readVenueFile } from '../../../src/cli/apply/reader.ts';
import { readText } from '../../../src/cli/apply/text.ts';
import { temporaryFolder } from '../../support/spawned-venue.js';
import { times } from '../../support/venue.js';

const MEMBERS = 'members:\n  - id: NO\n    name: Süd & Söhne\n    roles: [CLIENT]\n';
const NATURE = 'id: P, name: P, group: G, commodity: POWER, kind: FUTURE, marketModel: CONTINUOUS, tickSize: 1';
const product = (term) => `products:\n  - <<: { ${NATURE} }\n    ${term}\n`;

async function read(bytes) {
  const path = join(await temporaryFolder(), 'venue.yaml');
  await writeFile(path, bytes);
  return readVenueFile(await readText(path));
}

test.each([
  ['tickSize: 0.010', '0.01'],
  ['tickSize: 0.0000001', '0.0000001'],
  ['maxOrderValue: 9007199254740993', '9007199254740993'],
  ['maxOrderValue: 1.2345', '1.2345'],
  ['priceBand: 32.875', '32.875'],
  ['name: 500.000', '500.000'],
  ['id: 1e3', '1e3'],
  ['marketArea: NO', 'NO'],
  ['name: "null"', 'null'],
  ['negativePrices: No', false],
  ['lotSize: "010"', 10],
  ['lotSize: null', 1],
  ['kind: spot', 'SPOT'],
  ['dailyPreTrading: { from: 03:00, until: 16:00 }', { from: '03:00', until: '16:00' }],
])('%s is read as %j, under YAML 1.1 too', (term, value) => {
  for (const head of ['', '%YAML 1.1\n---\n'])
    expect(readVenueFile(head + product(term))[0].terms[term.split(':')[0]]).toEqual(value);
});

test.each([
  [product('tick_size: 1'), 'line 3: "tick_size" is an unknown key. Write tickSize.'],
  [product('requestId: 1'), 'line 3: "requestId" is an unknown key. The keys here are id, name, group,'],
  [product('tickSize: 0,01'), 'line 3: tickSize is "0,01". It must be a number such as 1250.05'],
  [product('tickSize: 1e-2'), 'line 3: tickSize is "1e-2".'],
  [product('tickSize: !!float 0.01'), 'line 3: YAML: Unresolved tag'],
  [product('tickSize: [1]'), 'line 3: tickSize is a single value'],
  [product('tickSize: null'), 'line 3: tickSize needs a value.'],
  [product('priceBand:'), 'line 3: priceBand has no value. Give one, or write null.'],
  [product('lotSize: 1.000'), 'line 3: lotSize is "1.000". It must be a whole number'],
  [
    'cashLimits: [{ member: A, scope: AUCTIONS, amount: 500.000 }]',
    'line 1: amount is "500.000", whose point may mark thousands. Write 500000 or 500.',
  ],
  [product('marginPerContract: "1.234"'), 'Write 1234 or 1.2340.'],
  [product('priceBand: 3.000'), 'line 3: priceBand is "3.000", whose point may mark thousands.'],
  [product('listings: [{ tenor: YEAR, count: 1, contractVolume: 8.760 }]'), 'Write 8760 or 8.76.'],
  [product('kind: FORWARD'), 'line 3: kind is "FORWARD". It must be one of SPOT, FUTURE, OPTION.'],
  [product('cascadesInto: Q'), 'line 3: cascadesInto is a list'],
  [product('hours: 08:00'), 'line 3: hours needs preTrading, trading, postTrading, closed.'],
  [product('dailyPreTrading: { from: 3:00, until: 06:00 }'), 'line 3: from is "3:00". A LocalTime is a time such as'],
  [product('name: *other'), 'line 3: No anchor &other comes before the alias *other.'],
  ['cashLimits: [{ member: A, scope: AUCTIONS }]', 'line 1: The cash limit needs amount; null removes it.'],
  ['users: [{ id: a }, b]', 'line 1: The user needs role.\nline 1: The user needs id, role.'],
  ['users:\n  a: { role: VIEWER }', 'line 1: users is a list'],
  [`${MEMBERS}    name: Nord\n`, 'line 5: "name" is given twice.'],
  [`${MEMBERS}  - { id: NO, name: N, roles: [] }`, 'line 5: The member NO is declared on line 2 already.'],
  [`${MEMBERS}\tusers: []`, 'line 5: YAML: Tabs are not allowed'],
  [`${MEMBERS}---\n${MEMBERS}`, 'line 5: YAML: A venue file holds one document.'],
  ['# Nothing yet', 'line 1: A venue file has some of members,'],
  ['users: [&a { <<: *a }]', 'line 1: Merges go in a circle'],
])('%j is refused', (text, message) => {
  expect(() => readVenueFile(text)).toThrow(message);
});

test("a tick of three decimals settles its contracts' prices", () => {
  const contract = 'instruments: [{ id: I, product: P, expiresAt: 2030-01-01T00:00:00Z, settlementPrice: 32.500 }]';
  expect(readVenueFile(product('tickSize: 0.005') + contract)[1].terms.settlementPrice).toBe('32.5');
  expect(() => readVenueFile(product('tickSize: 0.01') + contract)).toThrow('Write 32500 or 32.5.');
});

test.each(['2027-06-29T18:00:00+02:00', '2027-06-29 18:00:00+0200', '2027-06-29t16:00:00z'])(
  '%s is one instant',
  (text) => {
    const [{ terms }] = readVenueFile(`instruments: [{ id: A, product: P, expiresAt: ${text} }]`);
    expect(terms.expiresAt).toBe('2027-06-29T16:00:00.000Z');
  },
);

test('aliases cannot make much of a small file, and a large or deep one is refused', async () => {
  const levels = times(9, (level) => `  - &t${level + 1} { <<: [${times(10, () => `*t${level}`)}] }`);
  const text = ['templates:', '  - &t0 { id: a, role: VIEWER }', ...levels, 'users: [*t9]'].join('\n');
  expect(() => readVenueFile(text)).toThrow('a file may have 1000000 values');
  expect(() => readVenueFile(`users: ${'['.repeat(5000)}${']'.repeat(5000)}`)).toThrow(/^line 1: /);
  await expect(read('#'.repeat(2 ** 21 + 1))).rejects.toThrow('A venue file may have 2097152 bytes.');
});

test('a file reads the same however an editor saved it, and a code page is refused', async () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const marked = `\uFEFF${MEMBERS}`;
  const pasted = MEMBERS.replaceAll(' ', '\u00A0');
  const endings = ['\r\n', '\r'].map((ending) => MEMBERS.replaceAll('\n', ending));
  for (const bytes of [marked, utf16(marked), utf16(marked).swap16(), utf16(MEMBERS), pasted, ...endings])
    expect(await read(bytes)).toMatchObject([{ line: 2, terms: { id: 'NO', name: 'Süd & Söhne' } }]);
  await expect(read(Buffer.from(MEMBERS, 'latin1'))).rejects.toThrow('line 3: This line is not in UTF-8.');
});
