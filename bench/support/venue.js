// The reference data of every section: one product that always trades, and one member with one trader.
import assert from 'node:assert/strict';
import { http } from './clients.js';

const NATURE = { group: 'POWER', commodity: 'POWER', kind: 'FUTURE', marketModel: 'CONTINUOUS' };

export const PRODUCT = { id: 'POWER', name: 'Power future', ...NATURE, tickSize: '0.01' };
export const MEMBER = { id: 'MEMBER', name: 'Member', roles: ['PARTICIPANT', 'CLEARING_MEMBER'] };
export const TRADER = { id: 'trader', role: 'TRADER', member: MEMBER.id };
export const INSTRUMENT = { product: PRODUCT.id, expiresAt: '2999-01-01T00:00:00Z', contractVolume: '1' };

/** Returns the server as its trader reaches it. */
export async function foundVenue(operator) {
  await supervise(operator, 'defineProduct', PRODUCT);
  await supervise(operator, 'admitMember', MEMBER);
  return addTrader(operator, TRADER.id);
}

export async function addTrader(operator, id) {
  const { token } = await supervise(operator, 'createUser', { ...TRADER, id }, 'token');
  return { ...operator, token };
}

export async function listInstruments(operator, ids) {
  for (const id of ids) await supervise(operator, 'listInstrument', { id, ...INSTRUMENT });
}

export async function supervise(operator, name, input, fields = '') {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
  const query = `mutation($input: ${type}!) { ${name}(input: $input) { ${fields} rejection { message } } }`;
  const client = http.connect(operator);
  const payload = await client.send(query, { input }).finally(client.close);
  assert.equal(payload.rejection, null, payload.rejection?.message);
  return payload;
}
