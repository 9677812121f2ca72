import { codesOf } from '../support/clients.js';
import { startVenue } from '../support/local-venue.js';
import { instrument } from '../support/venue.js';

const PRODUCT = 'product(id: "POWER") { tickSize announcedChange { effectiveOn considerations tickSize lotSize } }';

test('§ 3(4) supervision alone announces a change, which is public, outlasts a restart and comes into force', async () => {
  const venue = await startVenue();
  const { operator } = venue;
  await operator.must('listInstrument', instrument('CAL-32', { expiresAt: '2031-12-22T17:00:00Z' }));
  await venue.trade('alpha', 'beta', 1, '80', { instrument: 'CAL-32' });
  const change = { effectiveOn: '2027-12-02', considerations: 'The holders were heard.', tickSize: '0.05' };
  const input = { product: 'POWER', ...change };
  const withdrawal = { product: 'POWER', reason: 'It was announced too early.' };
  const attempts = [
    await venue.as('alpha').attempt('announceProductChange', input),
    await venue.as('alpha').attempt('withdrawProductChange', withdrawal),
  ];
  expect(attempts.flatMap(codesOf)).toEqual(['FORBIDDEN', 'FORBIDDEN']);
  await operator.must('announceProductChange', input);
  await operator.must('withdrawProductChange', withdrawal);
  await operator.must('announceProductChange', input);

  await venue.restart();
  expect(await venue.as('beta').get(PRODUCT)).toEqual({
    tickSize: '0.01',
    announcedChange: { ...change, lotSize: null },
  });
  await venue.advanceTo('2027-12-01T23:00:00Z');
  expect(await venue.as('beta').get(PRODUCT)).toEqual({ tickSize: '0.05', announcedChange: null });
});
