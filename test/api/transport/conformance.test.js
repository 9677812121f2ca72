import { auditServer } from 'graphql-http';
import { startVenue } from '../../support/local-venue.js';

test("graphql-http's server audit finds no MUST that fails", async () => {
  const { url, operator } = await startVenue();
  const fetchFn = (address, options) =>
    fetch(address, { ...options, headers: { ...options?.headers, authorization: operator.authorization } });
  const results = await auditServer({ url, fetchFn });
  const musts = results.filter(({ name }) => name.startsWith('MUST'));
  expect(musts.length).toBeGreaterThan(10);
  expect(musts.filter(({ status }) => status !== 'ok').map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
});

test('GET carries a query, and never a mutation', async () => {
  const { url, operator } = await startVenue();
  const headers = { authorization: operator.authorization };
  const get = (query) => fetch(`${url}?${new URLSearchParams({ query })}`, { headers });
  expect(await (await get('{ me { id } }')).json()).toEqual({ data: { me: { id: 'operator' } } });
  expect((await get('mutation { disableUser(input: { user: "alpha" }) { __typename } }')).status).toBe(405);
});
