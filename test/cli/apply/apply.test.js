import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { applyVenueFile } from '../../../src/cli/apply/apply.ts';
import { Client } from '../../support/clients.js';
import { LocalVenue } from '../../support/local-venue.js';
import { Kontor, temporaryFolder } from '../../support/spawned-venue.js';
import { OPERATOR_TOKEN, order, temporaryDatabase, times } from '../../support/venue.js';

const FILE = `
members:
  - { id: NO, name: Nordkraft, roles: [PARTICIPANT, AUCTION_BIDDER], clearingMember: BANK }
  - { id: BANK, name: Bank, roles: [CLEARING_MEMBER] }
users:
  - { id: 007, role: TRADER, member: NO, tokenExpiresAt: 2999-01-01T00:00:00Z }
  - { id: no-risk, role: RISK_MANAGER, member: NO }
  - { id: bank-risk, role: RISK_MANAGER, member: BANK }
products:
  - &power
    id: YEAR
    name: Year
    group: POWER
    commodity: POWER
    kind: FUTURE
    marketModel: CONTINUOUS
    loadProfile: BASE
    tickSize: 0.010
    priceBand: 20
    maxOrderValue: 9007199254740993.10
    hours: { preTrading: 07:30, trading: 08:00, postTrading: 18:00, closed: 18:30 }
    cascadesInto: [MONTH]
  - { <<: *power, id: MONTH, cascadesInto: [], listings: [{ tenor: MONTH, count: 2 }] }
instruments:
  - id: JUL
    product: MONTH
    expiresAt: 2027-06-29T18:00:00+02:00
    delivery: { firstDay: 2027-07-01, lastDay: 2027-07-31 }
    settlementPrice: 80
identifiers:
  - { scope: VENUE, scheme: MIC, value: XKON }
orderLimits:
  - { productGroup: POWER, tradingType: ORDER_BOOK, maxQuantity: 1000 }
positionLimits:
  - { holder: CLEARING_MEMBER, member: NO, product: YEAR, tradingType: ORDER_BOOK, maxQuantity: 500 }
cashLimits:
  - { holder: MEMBER, member: NO, user: 007, scope: AUCTIONS, amount: 1000.50 }
`;

const SIGNS = { create: '+', amend: '~', remove: '-' };
const listed = (changes) => changes.map(({ action, subject }) => `${SIGNS[action]} ${subject}`);

async function emptyVenue(options) {
  const venue = await new LocalVenue(await temporaryDatabase(), options).start();
  const apply = (text, more) => applyVenueFile(text, { url: venue.url, token: OPERATOR_TOKEN, ...more });
  /** Runs `action`, and proves that it sent no command. */
  async function unchanged(action) {
    const before = await venue.operator.get('streamCursor');
    const result = await action();
    expect(await venue.operator.get('streamCursor')).toBe(before);
    return result;
  }
  const faultsOf = async (text, more) => (await unchanged(() => apply(text, more).catch((error) => error))).message;
  return { venue, apply, unchanged, faultsOf };
}

async function foundedVenue() {
  const tools = await emptyVenue();
  return { ...tools, ...(await tools.apply(FILE)) };
}

/** The file, with each key of `edits` replaced by its value. */
const edited = (edits) => Object.entries(edits).reduce((text, [from, to]) => text.replace(from, to), FILE);

test('a dry run shows what a run does, each term arrives as written, and a second run changes nothing', async () => {
  const { venue, apply, unchanged } = await emptyVenue();
  const dry = await unchanged(() => apply(FILE, { dryRun: true }));
  const { changes, tokens } = await apply(FILE);

  expect([dry.changes, dry.tokens, changes.length]).toEqual([changes, {}, 10]);
  expect(await new Client(venue, tokens['007']).get('me { id member { id } }')).toEqual({
    id: '007',
    member: { id: 'NO' },
  });
  expect(await venue.operator.get('product(id: "YEAR") { tickSize maxOrderValue hours { trading } }')).toEqual({
    tickSize: '0.01',
    maxOrderValue: '9007199254740993.1',
    hours: { trading: '08:00' },
  });
  const nothing = { changes: [], tokens: {}, beyond: [] };
  expect(await unchanged(() => apply(FILE))).toMatchObject(nothing);

  const reverse = (_, value) => (Array.isArray(value) ? value.toReversed() : value);
  const backwards = stringify(parse(FILE, reverse, { schema: 'failsafe', merge: true }));
  await venue.advanceTo('2027-07-05T10:00:00+02:00');
  expect(await unchanged(() => apply(backwards))).toMatchObject(nothing);
});

test('a changed file amends, clears and removes, and what it no longer names is left alone', async () => {
  const { venue, apply } = await foundedVenue();
  const text = edited({
    Nordkraft: 'Nordkraft AS',
    '    priceBand: 20\n': '',
    'maxQuantity: 1000': 'maxQuantity: null',
    '  - { id: no-risk, role: RISK_MANAGER, member: NO }\n': '',
  });
  const { changes, beyond } = await apply(text);

  expect(changes.map(({ subject, differences }) => [subject, ...differences.map(Object.values)])).toEqual([
    ['member NO', ['name', 'Nordkraft', 'Nordkraft AS']],
    ['product YEAR', ['priceBand', '20', null]],
    ['product MONTH', ['priceBand', '20', null]],
    ['order limit EXCHANGE POWER ORDER_BOOK', ['maxQuantity', 1000, null]],
  ]);
  expect(beyond).toEqual(['user no-risk']);
  expect(await venue.operator.query('{ user(id: "no-risk") { disabled } generalOrderLimits { holder } }')).toEqual({
    user: { disabled: false },
    generalOrderLimits: [],
  });
  expect((await apply(text)).changes).toEqual([]);
});

test('§ 23(2) each holder sets its own limits from the one file', async () => {
  const { venue, apply, faultsOf, tokens, waiting } = await foundedVenue();
  expect(waiting.map(({ holder }) => holder).sort()).toEqual(['BANK', 'NO']);

  const [bank, member] = [{ token: tokens['bank-risk'] }, { token: tokens['no-risk'] }];
  expect(listed((await apply(FILE, bank)).changes)).toEqual(['+ position limit CLEARING_MEMBER NO YEAR ORDER_BOOK']);
  expect(listed((await apply(FILE, member)).changes)).toEqual(['+ cash limit MEMBER NO 007 AUCTIONS']);
  expect(
    await venue.operator.get('limits(member: "NO") { positionLimits { holder } cashLimits { holder amount } }'),
  ).toEqual({ positionLimits: [{ holder: 'CLEARING_MEMBER' }], cashLimits: [{ holder: 'MEMBER', amount: '1000.5' }] });
  for (const who of [{}, bank, member]) expect(await apply(FILE, who)).toMatchObject({ changes: [], waiting: [] });

  expect(await faultsOf(edited({ 'member: NO, product': 'member: ON, product' }), bank)).toMatch(
    /^line 35: .* There is no member "ON"\.$/,
  );
  expect(await faultsOf(FILE, { token: tokens['007'] })).toMatch("the token's role is TRADER");
});

test('what the rules refuse is named by line before anything is sent, and without its echoes', async () => {
  const { apply, faultsOf } = await emptyVenue();
  const faults = async (edits) => (await faultsOf(edited(edits))).split('\n');

  expect(await faults({ 'clearingMember: BANK': 'clearingMember: BNAK', 'product: MONTH': 'product: WEEK' })).toEqual([
    'line 3: member NO: There is no member "BNAK".',
    'line 26: instrument JUL: There is no product "WEEK".',
  ]);
  expect(await faults({ 'tickSize: 0.010': 'tickSize: 0' })).toEqual([
    'line 18: product YEAR: tickSize is 0; it must be above zero.',
    'line 18: product MONTH: tickSize is 0; it must be above zero.',
  ]);
  expect(await faults({ 'member: NO, product': 'member: BANK, product', 'holder: MEMBER, ': '' })).toEqual([
    'line 35: position limit CLEARING_MEMBER BANK YEAR ORDER_BOOK: BANK has no clearing member to be the holder.',
    'line 37: cash limit EXCHANGE NO 007 AUCTIONS: Only NO sets limits for its traders. (§ 39(1))',
  ]);
  expect(await faults({ 'productGroup: POWER': 'productGroup: PWR', 'maxQuantity: 1000': 'maxQuantity: ~' })).toEqual([
    'line 33: order limit EXCHANGE PWR ORDER_BOOK: There is no product group "PWR".',
  ]);
  await apply(FILE);
  expect(await faults({ 'role: TRADER': 'role: VIEWER', '    loadProfile: BASE\n': '' })).toEqual([
    'line 6: user 007: role can never change. The venue has TRADER, and the file VIEWER.',
    'line 11: product YEAR: loadProfile can never change. The venue has BASE, and the file null.',
    'line 22: product MONTH: loadProfile can never change. The venue has BASE, and the file null.',
  ]);
});

test('an order is found for products that name each other, and for members that change places', async () => {
  const { apply } = await emptyVenue();
  const circle = { 'cascadesInto: []': 'cascadesInto: [YEAR]' };
  await apply(edited(circle));
  const swapped = edited({
    ...circle,
    'roles: [CLEARING_MEMBER]': 'roles: [PARTICIPANT], clearingMember: NO',
    'AUCTION_BIDDER], clearingMember: BANK': 'CLEARING_MEMBER]',
    'holder: CLEARING_MEMBER, ': 'holder: MEMBER, ',
  });
  expect(listed((await apply(swapped)).changes)).toEqual(['~ member NO', '~ member BANK']);
});

test('an option can rest on a contract that the schedule listed before it was shortened', async () => {
  const { apply } = await foundedVenue();
  const shortened = { 'count: 2': 'count: 1' };
  await apply(edited(shortened));
  const option = `  - { <<: *power, id: OPTION, kind: OPTION, cascadesInto: [] }
instruments:
  - id: CALL
    product: OPTION
    expiresAt: 2027-07-01T00:00:00Z
    option: { type: CALL, strike: 80, underlying: MONTH:M-2027-08 }`;
  const { changes } = await apply(edited({ ...shortened, 'instruments:': option }));
  expect(listed(changes)).toEqual(['+ product OPTION', '+ instrument CALL']);
});

test('§ 3(4) a refusal for what is open in the market stops the run, and says where', async () => {
  const { venue, apply, tokens } = await foundedVenue();
  await new Client(venue, tokens['007']).must('placeOrder', order('BUY', 1, '80'));
  await expect(apply(edited({ '0.010': '0.05' }))).rejects.toMatchObject({
    message: 'Stopped at the product MONTH on line 23, after 1 change',
    cause: { message: expect.stringMatching(/^tickSize cannot change .* \(§ 3\(4\)\)$/) },
  });
});

test('limits are found again with no member and with many, within the rate limit', async () => {
  const { apply } = await emptyVenue({ limits: { requestsPerSecond: 30 } });
  const { products, orderLimits } = parse(FILE, { schema: 'failsafe', merge: true });
  const members = times(21, (index) => ({ id: `M${index}`, name: 'Bank', roles: ['CLEARING_MEMBER'] }));
  const cashLimits = members.map(({ id }) => ({ member: id, scope: 'GAS_SPOT', amount: '1' }));
  for (const [file, count] of [
    [{ products, orderLimits }, 3],
    [{ members, cashLimits }, 42],
  ]) {
    expect((await apply(JSON.stringify(file))).changes).toHaveLength(count);
    expect((await apply(JSON.stringify(file))).changes).toEqual([]);
  }
});

test('kontor apply takes the example of the manual, prints each token once, and faults by file and line', async () => {
  const [{ venue }, folder] = await Promise.all([emptyVenue(), temporaryFolder()]);
  async function kontor(name, text) {
    const path = join(folder, name);
    await writeFile(path, text);
    const run = new Kontor(['apply', path, '--url', venue.url], { KONTOR_TOKEN: OPERATOR_TOKEN });
    return [await run.exited, run.stdout, run.stderr.replaceAll(folder, '')];
  }
  const manual = await readFile(new URL('../../../docs/venue-file.md', import.meta.url), 'utf8');
  const [, text] = /```yaml\n([^`]+)```/.exec(manual);
  const [first, faulty] = await Promise.all([
    kontor('venue.yaml', text),
    kontor('bad.yaml', 'users: []\n\nMembers:\nusers\u202e:'),
  ]);

  const waiting = `Not set, since each takes the token of its holder's risk manager:
  BANK: + cash limit CLEARING_MEMBER UTILITY DERIVATIVES: amount 50000000`;
  const [token] = first[1].match(/kontor_\S+/);
  expect(first.with(1, first[1].replace(/kontor_\S+/g, '…'))).toEqual([
    0,
    `+ member BANK
+ member UTILITY
+ product DE-MONTH
+ order limit EXCHANGE POWER ORDER_BOOK: maxQuantity 1000
+ user utility-trader, whose token is shown only this once: …
+ user bank-risk, whose token is shown only this once: …
${waiting}
Made 6 changes.
`,
    '',
  ]);
  expect(await new Client(venue, token).get('me { id }')).toEqual({ id: 'utility-trader' });
  expect(faulty).toEqual([
    1,
    '',
    expect.stringMatching(
      /^\/bad.yaml:3: "Members" is an unknown key. Write members.\n\/bad.yaml:4: "users\\u\{202e\}" .*\nkontor: Nothing was changed.\n$/,
    ),
  ]);
  expect(await kontor('venue.yaml', text)).toEqual([0, `${waiting}\nNothing to change with this token.\n`, '']);
});

test('§ 6(2) a file stands after one of its instruments has been delisted', async () => {
  const { venue, apply, unchanged } = await foundedVenue();
  await venue.operator.must('delistInstrument', { instrument: 'JUL', at: '2027-06-20T10:00:00Z', reason: 'No index' });
  expect((await unchanged(() => apply(FILE))).changes).toEqual([]);
});
