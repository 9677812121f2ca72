import { startVenue } from '../support/local-venue.js';
import { instrument, product } from '../support/venue.js';
import { download } from './support/auctions.js';
import { IDENTIFIERS } from './support/busy-venue.js';

test("2013 § 33(1) a member of both exchanges trades across them after a restart, and only this one's leg is reported", async () => {
  const venue = await startVenue();
  const { operator } = venue;
  const july = { delivery: { firstDay: '2027-07-01', lastDay: '2027-07-31' }, settlementPrice: '80' };
  for (const [id, partnerExchange] of Object.entries({ BASE: null, ABROAD: 'XPAR' })) {
    await operator.must('defineProduct', product(id, { release: 'R2013', loadProfile: 'BASE', partnerExchange }));
    await operator.must('listInstrument', instrument(`${id}-JUL`, { product: id, ...july }));
  }
  const legs = [
    { instrument: 'ABROAD-JUL', ratio: 1 },
    { instrument: 'BASE-JUL', ratio: -1 },
  ];
  await operator.must('listCombination', { id: 'ACROSS', legs });
  await operator.must('amendMember', { member: 'ALPHA', partnerExchanges: ['XPAR'] });
  await operator.must('amendMember', { member: 'GAMMA', partnerExchanges: ['XPAR'], partnerOnly: true });
  // Neither the partner's product nor its member needs a code here.
  for (const identifier of IDENTIFIERS.filter(({ subject }) => [undefined, 'ALPHA', 'BETA', 'BASE'].includes(subject)))
    await operator.must('setIdentifier', identifier);
  const limit = { productGroup: 'POWER', product: 'BASE', tradingType: 'ORDER_BOOK', maxQuantity: 5 };
  await operator.must('setOrderLimit', limit);
  await venue.restart();

  await expect(
    operator.must('defineProduct', product('OWN', { release: 'R2013', partnerExchange: 'XKON' })),
  ).rejects.toThrow('MIC of this exchange');
  expect(await operator.get('generalOrderLimits { product { id } }')).toEqual([{ product: { id: 'BASE' } }]);
  await expect(venue.place('beta', 'BUY', 6, '78', { instrument: 'BASE-JUL' })).rejects.toThrow('allows 5');
  await venue.place('beta', 'BUY', 1, '78', { instrument: 'BASE-JUL' });
  await venue.place('gamma', 'SELL', 6, '80', { instrument: 'ABROAD-JUL' });
  for (const user of ['beta', 'gamma'])
    await expect(venue.place(user, 'BUY', 1, '2', { instrument: 'ACROSS' })).rejects.toThrow('is not admitted');
  await venue.place('alpha', 'BUY', 1, '2', { instrument: 'ACROSS' });
  const traded = await operator.list('trades', 'instrument { product { partnerExchange } }');
  expect(traded.map((trade) => trade.instrument.product.partnerExchange).sort()).toEqual(['XPAR', null]);

  for (const name of ['remit.xml', 'trades.csv', 'orders.csv']) {
    const { status, text } = await download(operator, name);
    const mentioned = ['BASE-JUL', 'ABROAD-JUL', 'ACROSS'].map((id) => text.includes(id));
    expect([name, status, mentioned]).toEqual([name, 200, [true, false, name !== 'trades.csv']]);
  }
  expect((await download(operator, 'trades.csv?instrument=ABROAD-JUL')).status).toBe(400);
});
