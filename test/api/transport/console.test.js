import { readdirSync, readFileSync } from 'node:fs';
import { parse, print } from 'graphql';
import { startVenue } from '../../support/local-venue.js';

const EXAMPLES = new URL('../../../src/console/explorer/examples/', import.meta.url);

let venue;
beforeAll(async () => {
  venue = await startVenue();
});

test('the page needs no token, may run only its own scripts, and opens no other file', async () => {
  const response = await fetch(new URL('/', venue.url));
  expect(response.headers.get('content-security-policy')).toMatch(/^default-src 'self';.*frame-ancestors 'none'$/);
  const [, script] = /src="\.(\/assets\/[^"]+\.js)"/.exec(await response.text());
  const paths = [script, '/assets/..%2f..%2fcli%2fmain.js', '/assets'];
  expect(await Promise.all(paths.map(async (path) => (await venue.fetch(path)).status))).toEqual([200, 404, 404]);
});

test('a venue that is not the demo has no guests', async () => {
  expect(await venue.fetch('/guests')).toEqual({ status: 200, text: '[]' });
});

test('each role has an example for GraphiQL, which it can run', async () => {
  const { enumValues } = await venue.operator.get('__type(name: "UserRole") { enumValues { name } }');
  expect(readdirSync(EXAMPLES)).toHaveLength(enumValues.length);
  for (const { name: role } of enumValues) {
    const name = role.toLowerCase().replace('_', '-');
    const user = await venue.addUser(name, role, role.startsWith('SU') ? undefined : 'ALPHA');
    const [query, ...streams] = parse(readFileSync(new URL(`${name}.gql`, EXAMPLES), 'utf8')).definitions.map(print);
    expect(await user.send(query)).toEqual({ status: 200, data: expect.any(Object) });
    for (const stream of streams) expect(venue.node.services.documents.prepare(stream)).not.toHaveProperty('errors');
  }
});
