import { startVenue } from '../support/local-venue.js';
import { codesOf } from '../support/clients.js';
import { lines } from './support/lines.js';

let venue;
beforeAll(async () => {
  venue = await startVenue();
});

const set = (scope, subject, scheme, value) =>
  venue.operator.mutate('setIdentifier', { scope, subject, scheme, value });
const listed = async (args = 'first: 100') =>
  lines(await venue.operator.list(`identifiers(${args})`, 'scope subject scheme value'));

test('an identifier is recorded, replaced and removed, and outlasts a restart', async () => {
  for (const identifier of [
    ['VENUE', null, 'MIC', 'XOLD'],
    ['VENUE', null, 'MIC', 'XKON'],
    ['MEMBER', 'ALPHA', 'ACER', 'A00000001.DE'],
    ['MEMBER', 'BETA', 'LEI', 'KONTOR00000000BETA96'],
    ['MEMBER', 'BETA', 'EIC', '99XKONTOR-GAMMAD'],
    ['MEMBER', 'BETA', 'EIC', null],
    ['PRODUCT', 'POWER', 'EIC', '99YKONTOR-POWERA'],
  ])
    expect(await set(...identifier)).toEqual({ rejection: null });
  await venue.restart();

  expect(await listed()).toEqual([
    'MEMBER ALPHA ACER A00000001.DE',
    'MEMBER BETA LEI KONTOR00000000BETA96',
    'PRODUCT POWER EIC 99YKONTOR-POWERA',
    'VENUE - MIC XKON',
  ]);
  expect(await listed('scope: VENUE')).toEqual(['VENUE - MIC XKON']);
  expect(await listed('subject: "ALPHA"')).toEqual(['MEMBER ALPHA ACER A00000001.DE']);
  expect((await venue.operator.pages('identifiers', 'first: 3', 'value')).map(({ length }) => length)).toEqual([3, 1]);
});

test.each([
  ['a scheme outside its scope', 'INVALID_INPUT', 'MEMBER', 'ALPHA', 'MIC', 'XKON'],
  ['a subject for the venue', 'INVALID_INPUT', 'VENUE', 'ALPHA', 'MIC', 'XKON'],
  ['no subject for a member', 'INVALID_INPUT', 'MEMBER', null, 'ACER', 'A00000001.DE'],
  ['an unknown member', 'NOT_FOUND', 'MEMBER', 'POWER', 'ACER', 'A00000001.DE'],
  ['an unknown product', 'NOT_FOUND', 'PRODUCT', 'ALPHA', 'EIC', '99YKONTOR-POWERA'],
  ['an ACER code without a country', 'INVALID_INPUT', 'VENUE', null, 'ACER', 'A00000001'],
  ['a LEI with wrong check digits', 'INVALID_INPUT', 'VENUE', null, 'LEI', 'KONTOR00000000BETA97'],
  ['a MIC with a line break', 'INVALID_INPUT', 'VENUE', null, 'MIC', 'XKON\n'],
  ['an empty code', 'INVALID_INPUT', 'VENUE', null, 'MIC', ''],
  ['an EIC with a wrong check character', 'INVALID_INPUT', 'PRODUCT', 'POWER', 'EIC', '10Y1001A1001A82J'],
  ['an EIC with two characters swapped', 'INVALID_INPUT', 'PRODUCT', 'POWER', 'EIC', '10Y1001A1001A28H'],
  ["an area's EIC for a member", 'INVALID_INPUT', 'MEMBER', 'ALPHA', 'EIC', '99YKONTOR-POWERA'],
  ["a party's EIC for a product", 'INVALID_INPUT', 'PRODUCT', 'POWER', 'EIC', '99XKONTOR-GAMMAD'],
  ["a substation's EIC, which no report admits", 'INVALID_INPUT', 'PRODUCT', 'POWER', 'EIC', '99AKONTOR-POWERA'],
])('%s is rejected', async (_, code, ...identifier) => {
  expect((await set(...identifier)).rejection).toMatchObject({ code });
});

test.each(['10Y1001A1001A82H', '10YDE-VE-------2', '10YFR-RTE------C', '21Z000000000163R'])(
  'the published EIC %s is accepted',
  async (code) => {
    expect((await set('PRODUCT', 'POWER', 'EIC', code)).rejection).toBeNull();
  },
);

test('only supervision records an identifier', async () => {
  const input = { scope: 'MEMBER', subject: 'ALPHA', scheme: 'ACER', value: 'A00000002.DE' };
  expect(codesOf(await venue.as('alpha').attempt('setIdentifier', input))).toEqual(['FORBIDDEN']);
});
