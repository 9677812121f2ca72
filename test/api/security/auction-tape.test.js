import { enter, june, schedule, startAuctionVenue } from '../support/auctions.js';

test("§ 40(4)-(5) no query, stream or statistic tells a stranger a winning bid's size", async () => {
  const venue = await startAuctionVenue();
  const auction = await schedule(venue, 3, { NORTH: 1500 });
  await venue.advanceTo(june(3, '09:00'));
  await venue.trade('alpha', 'beta', 1, '80');
  const [{ cursor }] = await venue.operator.list('trades', 'cursor');
  await enter(venue, auction, 'alpha 1000@72, beta 500@71');
  await venue.advanceTo(june(3, '11:02'));
  const [{ id }] = await venue.operator.list('trades(instrument: "EUA")');
  await venue.operator.must('cancelTrade', { trade: id, reason: 'A fault.' });
  await venue.trade('alpha', 'beta', 7, '80');
  await venue.restart();

  async function seenBy(user) {
    const client = venue.as(user);
    const tape = await client.list('trades(instrument: "EUA")', 'quantity');
    const { trading } = await client.get('dailyStatistics(instrument: "EUA") { trading { volume } }');
    const found = await client.get(`trade(id: "${id}") { quantity }`);
    return [tape.map(({ quantity }) => quantity), found?.quantity, trading.volume];
  }
  expect(await seenBy('operator')).toEqual([[1000, 500], 1000, '500']);
  expect(await seenBy('alpha')).toEqual([[1000], 1000, '1500']);
  expect(await seenBy('beta')).toEqual([[500], undefined, '1500']);
  expect(await seenBy('bank')).toEqual([[], 1000, '1500']);
  expect(await seenBy('south')).toEqual([[], undefined, '1500']);

  const stream = await (await venue.as('beta').connect()).subscribe(`trades(after: "${cursor}") { quantity }`);
  expect(await stream.take(2)).toEqual([{ quantity: 500 }, { quantity: 7 }]);
});
