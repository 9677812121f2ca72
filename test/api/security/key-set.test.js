import { once } from 'node:events';
import { createServer } from 'node:http';
import { errors, exportJWK, generateKeyPair } from 'jose';
import { pino } from 'pino';
import { isAccessToken, parseAccessTokenMark } from '../../../src/api/security/access-tokens.ts';
import { KeysOutOfReach, RemoteKeySet } from '../../../src/api/security/key-set.ts';
import { defer } from '../../support/cleanup.js';
import { until } from '../../support/until.js';

const MINUTE = 60_000;

describe("a provider's key set", () => {
  let key, provider, keySet, now;
  const setOf = (...kids) => JSON.stringify({ keys: kids.map((kid) => ({ ...key, kid })) });
  const verdictOf = (error) =>
    error instanceof KeysOutOfReach ? 'out of reach' : error instanceof errors.JWKSNoMatchingKey ? 'unknown' : error;
  const find = (kid) => keySet.find({ alg: 'ES256', kid }).then(() => 'found', verdictOf);

  beforeEach(async () => {
    key ??= await exportJWK((await generateKeyPair('ES256')).publicKey);
    provider = { status: 200, body: setOf('old'), fetches: 0 };
    const server = createServer((_, response) => {
      provider.fetches++;
      response.writeHead(provider.status, { connection: 'close' }).end(provider.body);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    defer(() => server.close());
    now = 0;
    keySet = new RemoteKeySet(
      new URL(`http://127.0.0.1:${server.address().port}`),
      pino({ enabled: false }),
      () => now,
    );
  });

  test.each([
    ['an error', { status: 500 }],
    ['a web page', { body: '<html>' }],
    ['other JSON', { body: '{"issuer":"x"}' }],
    ['no key', { body: '{"keys":[]}' }],
    ['a broken key', { body: '{"keys":[{"kty":"EC","crv":"P-256","kid":"old","x":"AA","y":"AA"}]}' }],
  ])('that answers with %s is out of reach, and is left alone for five seconds', async (_, answer) => {
    Object.assign(provider, answer);
    const verdicts = [...(await Promise.all(['old', 'a', 'b'].map(find))), await find('old')];
    expect([new Set(verdicts), provider.fetches]).toEqual([new Set(['out of reach']), 1]);
    Object.assign(provider, { status: 200, body: setOf('old') });
    now += 5000;
    expect(await find('old')).toBe('found');
  });

  test('is fetched for unknown keys once in five seconds', async () => {
    await find('old');
    provider.body = setOf('old', 'new');
    expect([await find('a'), await find('new'), provider.fetches]).toEqual(['unknown', 'unknown', 1]);
    now += 5000;
    expect([await find('b'), await find('new'), await find('c'), provider.fetches]).toEqual([
      'unknown',
      'found',
      'unknown',
      2,
    ]);
  });

  test('loses a withdrawn key after ten minutes', async () => {
    await find('old');
    provider.body = setOf('new');
    now = 10 * MINUTE - 1;
    expect(await find('old')).toBe('found');
    now += 1;
    expect(await find('old')).toBe('unknown');
  });

  test('serves for an hour while it is out of reach, and passes no verdict on other keys', async () => {
    await find('old');
    provider.status = 503;
    now = 30 * MINUTE;
    expect([await find('old'), await find('new'), provider.fetches]).toEqual(['found', 'out of reach', 2]);
    now = 60 * MINUTE - 1;
    expect(await find('old')).toBe('found');
    await until(() => provider.fetches === 3);
    now += 1;
    expect(await find('old')).toBe('out of reach');
  });
});

test.each([
  ['rfc9068', 'at+jwt', {}, true],
  ['rfc9068', 'application/AT+JWT', {}, true],
  ['rfc9068', 'JWT', { typ: 'at+jwt' }, false],
  ['rfc9068', undefined, {}, false],
  ['rfc9068', ['at+jwt'], {}, false],
  ['claim:typ=Bearer', 'JWT', { typ: 'Bearer' }, true],
  ['claim:typ=Bearer', 'JWT', { typ: 'ID' }, false],
  ['claim:scp', 'JWT', { scp: 'trade' }, true],
  ['claim:scp', 'JWT', { nonce: '1' }, false],
  ['claim:constructor', 'JWT', {}, false],
  ['claim:scp=trade', 'JWT', { scp: ['openid', 'trade'] }, true],
  ['claim:scope=trade', 'JWT', { scope: 'openid trade' }, true],
  ['claim:scope=trade', 'JWT', { scope: 'trades' }, false],
])('by the mark %s, a token of the type %j with %j is an access token: %s', (mark, typ, payload, expected) => {
  expect(isAccessToken({ protectedHeader: { typ }, payload }, parseAccessTokenMark(mark))).toBe(expected);
});

test.each(['true', 'scp', 'claim:', 'claim:typ='])('%s is no mark of access tokens', (text) => {
  expect(parseAccessTokenMark(text)).toBeUndefined();
});
