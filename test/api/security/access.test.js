import { buildSchema, isIntrospectionType, isSpecifiedScalarType } from 'graphql';
import { guardRootFields } from '../../../src/api/guard.ts';
import { ACCESS } from '../../../src/api/security/access.ts';
import { hashToken } from '../../../src/api/security/tokens.ts';
import { Client, codesOf } from '../../support/clients.js';
import { startVenue } from '../../support/local-venue.js';
import { callRootField, ROOT_FIELDS, schema } from '../../support/root-fields.js';
import { order } from '../../support/venue.js';

const ROLES = schema
  .getType('UserRole')
  .getValues()
  .map(({ name }) => name);
const MEMBER_ROLES = ROLES.filter((role) => !['SUPERVISION', 'SURVEILLANCE'].includes(role));
const FORBIDDEN_SOCKET = 4403;

const titleOf = ({ root, name }) => `${root}.${name}`;
const mutationsOf = (role) => Object.keys(ACCESS.Mutation).filter((name) => ACCESS.Mutation[name].includes(role));

let venue;
beforeAll(async () => {
  venue = await startVenue();
  for (const role of ROLES) await venue.addUser(role, role, MEMBER_ROLES.includes(role) ? 'ALPHA' : null);
});

/** What came of each call: `allowed` if the field's own resolver had the last word, else the error's code. */
async function walk(caller, fields, samples) {
  const verdicts = {};
  for (const field of fields) {
    const reply = await callRootField(caller, field, samples);
    const [code] = codesOf(reply);
    const wasResolved = code === undefined || (code === 'BAD_USER_INPUT' && reply.errors[0].path);
    verdicts[titleOf(field)] = wasResolved ? 'allowed' : code;
  }
  return verdicts;
}

const verdictsFor = (fields, verdictOf) =>
  Object.fromEntries(fields.map((field) => [titleOf(field), verdictOf(field)]));

describe('the schema', () => {
  test('describes every type and root field', () => {
    const roots = new Set(ROOT_FIELDS.map(({ root }) => root));
    const types = Object.values(schema.getTypeMap()).filter(
      (type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type) && !roots.has(type.name),
    );
    const described = [schema, ...types, ...ROOT_FIELDS.map(({ field }) => field)];
    expect(described.filter(({ description }) => !description).map(({ name }) => name)).toEqual([]);
  });

  test('has exactly one access rule for each root field', () => {
    const ruled = Object.entries(ACCESS).flatMap(([root, rules]) => Object.keys(rules).map((name) => ({ root, name })));
    expect(ruled.map(titleOf).sort()).toEqual(ROOT_FIELDS.map(titleOf).sort());
  });

  test('cannot be served with a root field that has no rule', () => {
    expect(() => guardRootFields(buildSchema('type Query { secrets: String }'))).toThrow('secrets has no access rule');
  });
});

describe('every root field', () => {
  test.each(ROLES)('is forbidden to %s exactly where the access table says so', async (role) => {
    const verdictOf = ({ root, name }) => (ACCESS[root][name].includes(role) ? 'allowed' : 'FORBIDDEN');
    const requests = ROOT_FIELDS.filter(({ root }) => root !== 'Subscription');
    expect(await walk(await venue.as(role).connect(), ROOT_FIELDS)).toEqual(verdictsFor(ROOT_FIELDS, verdictOf));
    expect(await walk(venue.as(role), requests)).toEqual(verdictsFor(requests, verdictOf));
  });

  test.each([undefined, 'kontor_nobody'])('is closed to the token %s', async (token) => {
    const stranger = new Client(venue, token);
    expect(await walk(stranger, ROOT_FIELDS)).toEqual(verdictsFor(ROOT_FIELDS, () => 'UNAUTHENTICATED'));
    expect((await stranger.send('{ __typename }')).status).toBe(401);
    expect((await stranger.connect()).closure.code).toBe(FORBIDDEN_SOCKET);
  });

  test.each([
    ['a NUL', { ID: 'a\0b', String: 'a\0b' }],
    ['half a surrogate pair', { ID: 'a\ud800', String: 'a\ud800' }],
    ['huge numbers', { ID: '9'.repeat(30), Int: 2 ** 31 - 1, Decimal: `${'9'.repeat(40)}.${'9'.repeat(40)}` }],
    ['the last day', { Date: '2999-12-31', DateTime: '2999-12-31T23:59:59.999-23:59', Int: -(2 ** 31) }],
  ])('takes %s without a fault', async (_, samples) => {
    for (const role of ['SUPERVISION', 'TRADER']) {
      const fields = ROOT_FIELDS.filter(({ root, name }) => ACCESS[root][name].includes(role));
      const verdicts = await walk(await venue.as(role).connect(), fields, samples);
      expect(verdicts).toEqual(verdictsFor(fields, () => 'allowed'));
    }
    expect(await venue.metric('kontor_turn_failures_total')).toBe(0);
  });
});

describe('the access table', () => {
  test('lets a viewer call no mutation, and surveillance none that trades', () => {
    expect(mutationsOf('VIEWER')).toEqual([]);
    expect(mutationsOf('SURVEILLANCE')).toEqual(['setThresholds', 'openCase', 'updateCase']);
  });

  test('keeps from members all that the schema describes as surveillance', () => {
    const described = ROOT_FIELDS.filter(({ field }) => field.description.startsWith('Surveillance:'));
    expect(described.map(({ name }) => name)).toEqual(expect.arrayContaining(['alerts', 'orderBookAt', 'cases']));
    for (const { root, name } of described)
      expect([name, ACCESS[root][name]]).toEqual([name, ['SUPERVISION', 'SURVEILLANCE']]);
  });

  test('leaves to supervision alone what the schema describes as its business', () => {
    const described = ROOT_FIELDS.filter(({ field }) => field.description.startsWith('Supervision:'));
    expect(described.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['advanceClock', 'admitMember', 'createUser', 'rotateToken', 'setSettlementPrice']),
    );
    for (const { root, name } of described) expect([name, ACCESS[root][name]]).toEqual([name, ['SUPERVISION']]);
  });

  test("§ 12(2) lets none of a member's users but traders and algorithms enter orders", () => {
    expect(MEMBER_ROLES.filter((role) => mutationsOf(role).includes('placeOrder'))).toEqual(['TRADER', 'ALGO']);
  });

  test('0028a § 26(2), § 28, § 42(1) leaves interruptions and reference prices to supervision, and held orders to traders', () => {
    const { releaseInterruption, setReferencePrice, releaseOrder, placeOrder } = ACCESS.Mutation;
    expect([releaseInterruption, setReferencePrice, releaseOrder]).toEqual([
      ['SUPERVISION'],
      ['SUPERVISION'],
      placeOrder,
    ]);
  });

  test('keeps the journal from members', () => {
    expect(MEMBER_ROLES.filter((role) => ACCESS.Query.journal.includes(role))).toEqual([]);
  });

  test('holds under an alias and in a fragment', async () => {
    const source = '{ me: journal { __typename } ...F } fragment F on Query { clock: journal { __typename } }';
    const reply = await venue.as('alpha').send(source);
    expect([reply.data, codesOf(reply)[0]]).toEqual([null, 'FORBIDDEN']);
  });
});

describe('a token', () => {
  test('is stored as its hash, and the hash lets nobody in', async () => {
    const tokenHash = hashToken(venue.tokens.get('alpha'));
    const stored = await venue.sql(`SELECT "tokenHash" FROM credentials WHERE "userId" = 'alpha'`);
    expect(stored).toEqual([{ tokenHash }]);
    expect(codesOf(await new Client(venue, tokenHash).send('{ me { id } }'))).toEqual(['UNAUTHENTICATED']);
  });

  test('is in no table, and its hash in none but the credentials', async () => {
    const input = { requestId: 'kept', id: 'kept', role: 'SURVEILLANCE' };
    venue.tokens.set('kept', (await venue.operator.must('createUser', input, 'token')).token);
    const tables = await venue.sql(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);
    expect(tables).toContainEqual({ tablename: 'journal' });
    for (const { tablename } of tables) {
      const text = JSON.stringify(await venue.sql(`SELECT * FROM "${tablename}"`));
      const tokens = [...venue.tokens.values()];
      const secrets = tablename === 'credentials' ? tokens : [...tokens, ...tokens.map(hashToken)];
      expect([tablename, secrets.filter((secret) => text.includes(secret))]).toEqual([tablename, []]);
    }
  });

  test.each(['disableUser', 'rotateToken'])("stops working at %s, on that user's open sockets too", async (name) => {
    const user = await venue.addUser(name, 'TRADER', 'ALPHA');
    const [socket, colleague] = await Promise.all([user.connect(), venue.as('alpha').connect()]);
    await venue.operator.must(name, { user: name });

    expect((await socket.closed()).code).toBe(FORBIDDEN_SOCKET);
    expect((await user.connect()).closure.code).toBe(FORBIDDEN_SOCKET);
    expect(codesOf(await user.send('{ me { id } }'))).toEqual(['UNAUTHENTICATED']);
    expect(await colleague.get('me { id }')).toEqual({ id: 'alpha' });
  });

  test('works again once its user is enabled', async () => {
    const user = await venue.addUser('returning', 'VIEWER', 'ALPHA');
    for (const name of ['disableUser', 'enableUser']) await venue.operator.must(name, { user: 'returning' });
    expect(await user.get('me { id disabled }')).toEqual({ id: 'returning', disabled: false });
  });

  test('enters no order from behind the command that disables its user', async () => {
    const user = await venue.addUser('late', 'TRADER', 'ALPHA');
    const [, { rejection }] = await venue.inOneTurn([
      () => venue.operator.must('disableUser', { user: 'late' }),
      () => user.mutate('placeOrder', order('BUY', 1, '80')),
    ]);
    expect(rejection.code).toBe('NOT_PERMITTED');
  });
});
