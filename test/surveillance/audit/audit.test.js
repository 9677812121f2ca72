import { auditRowOf } from '../../../src/surveillance/audit/rows.ts';
import { alpha, openMarket } from '../../support/floor.js';

function firstRowOf({ changes }) {
  const entry = changes.entries.at(-1);
  return auditRowOf(entry.events[0], entry.position + 1, entry, new Map());
}

test.each([
  ['B 5@80', {}, undefined],
  ['B 5', { type: 'STOP', stopPrice: '81', validity: 'GOOD_TILL_CANCELLED' }, 'STOP, stop 81, GOOD_TILL_CANCELLED'],
])('the audit record of %s with %j has the detail %s', (order, terms, detail) => {
  expect(firstRowOf(openMarket().enter(alpha, order, terms))).toMatchObject({ kind: 'ENTERED', detail });
});

test("a rejected aggression is filed under its entry's instrument", () => {
  const input = { entry: '7@APR', price: '80', quantity: 1, account: 'M1' };
  const reply = openMarket().floor.send(alpha, 'aggressOrder', input);
  expect(firstRowOf(reply)).toMatchObject({ kind: 'REJECTED', instrumentId: 'APR' });
});
