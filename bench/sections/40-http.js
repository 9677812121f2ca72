import assert from 'node:assert/strict';
import { inProject } from '../../scripts/support/project.js';
import { http } from '../support/clients.js';
import { orderEntry } from '../support/order-entry.js';
import { comparison, perSecond } from '../support/report.js';
import { foundVenue } from '../support/venue.js';

async function verifyIdle({ sql }, _, requests) {
  const { rowCount } = await sql.query('SELECT 1 FROM journal WHERE "requestId" IS NOT NULL LIMIT 1');
  assert.equal(rowCount, 0, 'A request got past the empty resolvers.');
  assert(
    requests.every(({ results: [{ order }] }) => order?.status === 'OPEN'),
    'An empty resolver gave no order.',
  );
}

async function besideEmptyResolvers({ title, kontor }, { lab, run }) {
  const empty = await foundVenue(await lab.startAnew('empty', [inProject('bench/baseline/empty-server.js')]));
  const { figures } = await run(empty, verifyIdle);
  await empty.stop();
  const rates = [kontor.perSecond, figures.perSecond];
  return comparison(`${title}, beside empty resolvers`, rates, perSecond, { atLeast: 0.6 });
}

export default orderEntry({
  title: 'Single mutations, HTTP, 64 in flight',
  transport: http,
  inFlight: 64,
  judge: besideEmptyResolvers,
});
