import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { applyVenueFile } from '../../../src/cli/apply/apply.ts';
import { defer } from '../../support/cleanup.js';
import { Client, codesOf } from '../../support/clients.js';
import { LocalVenue, startVenue } from '../../support/local-venue.js';
import { SpawnedVenue, temporaryFolder } from '../../support/spawned-venue.js';

const PROVIDER = { issuer: 'https://login.example', audience: 'kontor', userClaim: 'sub' };
const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;
const isoIn = (seconds) => new Date(inSeconds(seconds) * 1000).toISOString();

let venue, keys, keySet, keyFile;

beforeAll(async () => {
  keys = await generateKeyPair('ES256');
  keySet = JSON.stringify({ keys: [await exportJWK(keys.publicKey)] });
  keyFile = join(await temporaryFolder(), 'keys.json');
  await writeFile(keyFile, keySet);
  venue = await startVenue({ oidc: { ...PROVIDER, keys: keyFile } });
});

/** The user that the token stands for, or the HTTP status of its refusal. */
async function whoIs(token, node = venue) {
  const { data, status } = await new Client(node, token).send('{ me { id } }');
  return data?.me.id ?? status;
}

async function expectToLastUntilExpiry(token, user) {
  const socket = await new Client(venue, token).connect();
  expect(await socket.get('me { id }')).toEqual({ id: user });
  expect((await socket.closed()).code).toBe(4403);
  expect(await whoIs(token)).toBe(401);
}

describe("Kontor's own tokens", () => {
  const issue = async (name, input) => (await venue.operator.must(name, input, 'token')).token;
  const create = (id, tokenExpiresAt) => issue('createUser', { id, role: 'VIEWER', member: 'ALPHA', tokenExpiresAt });

  test('expire by the real clock, and their sockets with them', async () => {
    await expectToLastUntilExpiry(await create('brief', isoIn(3)), 'brief');
  });

  test('keep their expiry over a restart, until a rotation gives a new one', async () => {
    const [expired, lasting] = [await create('past', isoIn(-1)), await create('future', isoIn(1e8))];
    await venue.restart();
    expect([await whoIs(expired), await whoIs(lasting)]).toEqual([401, 'future']);
    expect(await whoIs(await issue('rotateToken', { user: 'past' }))).toBe('past');
  });

  test('end at a rotation, and their sockets with them', async () => {
    const old = await create('rotated');
    const socket = await new Client(venue, old).connect();
    const fresh = await issue('rotateToken', { user: 'rotated', tokenExpiresAt: isoIn(60) });
    expect([await whoIs(old), await whoIs(fresh), (await socket.closed()).code]).toEqual([401, 'rotated', 4403]);
  });

  test("do not expire if they are the operator's", async () => {
    const { rejection } = await venue.operator.mutate('rotateToken', { user: 'operator', tokenExpiresAt: isoIn(60) });
    expect(rejection.code).toBe('INVALID_INPUT');
  });
});

describe("an identity provider's tokens", () => {
  const claimsOf = (claims) => ({ iss: PROVIDER.issuer, aud: 'kontor', sub: 'alpha', exp: inSeconds(60), ...claims });
  const sign = (claims, key = keys.privateKey, alg = 'ES256') =>
    new SignJWT(claimsOf(claims)).setProtectedHeader({ alg }).sign(key);
  const nodeWith = (address) => new LocalVenue(venue.databaseUrl, { oidc: { ...PROVIDER, keys: address } }).start();

  async function serveKeys(status) {
    const server = createServer((_, response) => response.writeHead(status, { connection: 'close' }).end(keySet));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    defer(() => server.close());
    return `http://127.0.0.1:${server.address().port}/keys`;
  }

  test('stand for a user until they expire', async () => {
    await expectToLastUntilExpiry(await sign({ exp: inSeconds(3) }), 'alpha');
  });

  test.each([
    ['another issuer', () => sign({ iss: 'https://other.example' })],
    ['another audience', () => sign({ aud: 'other' })],
    ['an expiry that has passed', () => sign({ exp: inSeconds(-1) })],
    ['no expiry', () => sign({ exp: undefined })],
    ['a start that is still to come', () => sign({ nbf: inSeconds(30) })],
    ['an unknown user', () => sign({ sub: 'nobody' })],
    ['no user', () => sign({ sub: undefined })],
    ['the operator as the user', () => sign({ sub: 'operator' })],
    ['another key', async () => sign({}, (await generateKeyPair('ES256')).privateKey)],
    ['a shared secret', () => sign({}, new TextEncoder().encode(keySet), 'HS256')],
    ['no signature', () => new UnsecuredJWT(claimsOf()).encode()],
  ])('are refused with %s', async (_, make) => {
    const token = await make();
    const socket = await new Client(venue, token).connect();
    expect([await whoIs(token), socket.closure?.code]).toEqual([401, 4403]);
  });

  test('end when their user is disabled', async () => {
    const token = await sign({ sub: 'beta' });
    const socket = await new Client(venue, token).connect();
    expect(await whoIs(token)).toBe('beta');
    await venue.operator.must('disableUser', { user: 'beta' });
    expect([await whoIs(token), (await socket.closed()).code]).toEqual([401, 4403]);
  });

  test('are checked as the settings say, against keys from an address', async () => {
    const settings = {
      KONTOR_OIDC_ISSUER: PROVIDER.issuer,
      KONTOR_OIDC_AUDIENCE: PROVIDER.audience,
      KONTOR_OIDC_KEYS: await serveKeys(200),
      KONTOR_OIDC_USER_CLAIM: 'kontor_user',
      KONTOR_OIDC_ACCESS_TOKENS: 'claim:typ=Bearer',
    };
    const node = await new SpawnedVenue({ databaseUrl: venue.databaseUrl, settings }).start();
    expect(await whoIs(await sign({ kontor_user: 'gamma', typ: 'Bearer' }), node)).toBe('gamma');
    expect(await whoIs(await sign({ kontor_user: 'gamma', typ: 'ID' }), node)).toBe(401);
    expect(await whoIs(await sign({ typ: 'Bearer' }), node)).toBe(401);
  });

  test("are put off while the provider is down, which the log says, and Kontor's own still work", async () => {
    const node = await nodeWith(await serveKeys(503));
    expect([await whoIs(await sign(), node), await whoIs(venue.tokens.get('alpha'), node)]).toEqual([503, 'alpha']);
    const client = new Client(node, await sign());
    const exported = await fetch(new URL('/exports/trades.csv', node.url), {
      headers: { authorization: client.authorization },
    });
    expect([exported.status, exported.headers.get('retry-after'), codesOf(await exported.json())]).toEqual([
      503,
      '5',
      ['UNAVAILABLE'],
    ]);
    expect([(await client.connect()).closure.code, await whoIs('no-jwt', node)]).toEqual([1013, 401]);
    expect(node.logs.map(({ msg }) => msg)).toContain("The identity provider's keys are out of reach.");
  });

  describe('with a subject that is mapped to a user', () => {
    const identity = (subject, issuer = PROVIDER.issuer) => ({ issuer, subject });
    const viewer = (id, oidcIdentity) => ({ id, role: 'VIEWER', member: 'ALPHA', oidcIdentity });
    const create = (id, oidcIdentity) => venue.operator.must('createUser', viewer(id, oidcIdentity), 'token');
    const amend = (user, oidcIdentity) => venue.operator.must('amendUser', { user, oidcIdentity });
    const whoIsSubject = async (sub, node) => whoIs(await sign({ sub }), node);

    test('stand for that user, after a restart and on another node', async () => {
      const subjects = {
        auth0: 'auth0|5c9f0a1b2c3d4e5f60718293',
        entra: '-AAAAAAAAAAAAAAAAAAAIkzqFVrSaSaFHy782bbta_',
        google: '110169484474386276334',
        keycloak: `f:6f1c2a9e-3b7d-4c55-9a10-2d8e7b6c5a41:${'long'.repeat(50)}`,
        okta: "o'brien@example.com",
      };
      for (const [id, subject] of Object.entries(subjects)) await create(id, identity(subject));
      await venue.restart();
      const other = await nodeWith(keyFile);
      const usersOn = (node) => Promise.all(Object.values(subjects).map((subject) => whoIsSubject(subject, node)));
      for (const node of [venue, other]) expect(await usersOn(node)).toEqual(Object.keys(subjects));
      await amend('okta', null);
      await amend('auth0', identity(subjects.okta));
      expect(await usersOn(other)).toEqual([401, 'entra', 'google', 'keycloak', 'auth0']);
    });

    test('are the only ones to do so, and sockets end with the mapping that they rest on', async () => {
      await create('mapped');
      const byId = await new Client(venue, await sign({ sub: 'mapped' })).connect();
      await amend('mapped', identity('a|1'));
      const bySubject = await new Client(venue, await sign({ sub: 'a|1' })).connect();
      await amend('mapped', undefined);
      expect(await bySubject.get('me { id }')).toEqual({ id: 'mapped' });
      expect([await whoIsSubject('mapped'), await whoIsSubject('A|1'), (await byId.closed()).code]).toEqual([
        401, 401, 4403,
      ]);

      await amend('mapped', identity('a|1', 'https://former.example'));
      expect([await whoIsSubject('a|1'), (await bySubject.closed()).code]).toEqual([401, 4403]);
      await amend('mapped', null);
      expect(await whoIsSubject('mapped')).toBe('mapped');
    });

    test('can never stand for two users, or for the operator', async () => {
      await create('first', identity('taken'));
      const attempts = [
        ['createUser', viewer('second', identity('taken')), 'the user first has already'],
        ['createUser', viewer('taken'), 'the subject of the user first'],
        ['amendUser', { user: 'gamma', oidcIdentity: identity('taken') }, 'the user first has already'],
        ['amendUser', { user: 'first', oidcIdentity: identity('gamma') }, "another user's id"],
        ['amendUser', { user: 'first', oidcIdentity: identity(' ') }, 'subject is blank'],
        ['amendUser', { user: 'first', oidcIdentity: identity('x'.repeat(256)) }, 'the most is 255'],
        ['amendUser', { user: 'operator', oidcIdentity: identity('free') }, 'operator cannot be disabled'],
      ];
      for (const [name, input, reason] of attempts) {
        expect((await venue.operator.mutate(name, input)).rejection.message).toContain(reason);
      }
      expect([await whoIsSubject('taken'), await whoIsSubject('gamma')]).toEqual(['first', 'gamma']);
    });

    test('show it to the user and the exchange, and not to a colleague', async () => {
      const { token } = await create('shy', identity('a|2'));
      const readers = [new Client(venue, token), venue.operator, venue.as('alpha')];
      const seen = await Promise.all(
        readers.map((reader) => reader.get('user(id: "shy") { oidcIdentity { subject } }')),
      );
      expect(seen.map(({ oidcIdentity }) => oidcIdentity?.subject)).toEqual(['a|2', 'a|2', undefined]);
    });

    test('follow a venue file', async () => {
      const apply = async (...users) => {
        const target = { url: venue.url, token: venue.tokens.get('operator') };
        return (await applyVenueFile(JSON.stringify({ users }), target)).changes.length;
      };
      const both = [viewer('heir'), viewer('filed', identity('a|3'))];
      expect([await apply(...both), await apply(...both), await whoIsSubject('a|3')]).toEqual([2, 0, 'filed']);
      expect([await apply(viewer('heir', identity('a|3')), viewer('filed')), await whoIsSubject('a|3')]).toEqual([
        2,
        'heir',
      ]);
    });
  });

  test('cannot be set up with keys that would cross a network in the clear', async () => {
    await expect(nodeWith('http://login.example/keys')).rejects.toThrow('must begin with https://');
  });
});
