import { Kontor } from '../support/spawned-venue.js';
import { HOURS, instrument, product } from '../support/venue.js';
import { enter, june, schedule, startAuctionVenue } from './support/auctions.js';

test('0028a § 5(4), § 8, §§ 47-50c an open auction of futures, its contracts and its confirmations survive restarts', async () => {
  const venue = await startAuctionVenue();
  const { operator } = venue;
  await operator.must('admitMember', { id: 'HOUSE', name: 'House', roles: ['CLEARING_HOUSE'] });
  await operator.must('amendMember', { member: 'ALPHA', clearingHouse: 'HOUSE' });
  await operator.must('amendMember', { member: 'NORTH', clearingMember: 'BANK' });
  await operator.must('defineProduct', product('CARBON', { release: 'R0028A', commodity: 'EMISSIONS', hours: HOURS }));
  await operator.must('listInstrument', instrument('DEC', { product: 'CARBON', expiresAt: '2027-12-13T17:00:00Z' }));
  const view = (user, id, selection) => venue.as(user).get(`auction(id: "${id}") { ${selection} }`);

  const failed = await schedule(venue, 2, { NORTH: 10 }, { instrument: 'DEC' });
  await operator.must('cancelAuction', { auction: failed, reason: 'A fault.' });
  await venue.restart();
  const terms = { showsIndication: true, priceRange: { lowest: '60', highest: '80' }, orderLimit: 9 };
  const auction = await schedule(venue, 3, { NORTH: 10 }, { instrument: 'DEC', replaces: failed, ...terms });
  const closed = await schedule(venue, 3, { NORTH: 1 }, { instrument: 'DEC' });
  await venue.advanceTo(june(3, '09:00'));
  await venue.as('north').must('setSellLimit', { auction, sellLimit: '70' });
  await enter(venue, auction, 'alpha 6@72, gamma 9@69', { openClose: 'OPEN' });
  await enter(venue, closed, 'gamma 2@70', { openClose: 'OPEN' });
  for (const id of [auction, closed])
    expect(await view('beta', id, 'indication { price }')).toEqual({ indication: null });
  await venue.advanceTo(june(3, '11:00'));
  await operator.must('repeatCall', { auction, closesAt: june(3, '11:30'), reason: 'Too few bids.' });
  await enter(venue, auction, 'beta 7@71', { openClose: 'OPEN' });
  await venue.restart();

  const selection = `showsIndication priceRange { lowest highest } orderLimit sellLimit deliveryDeadline
    indication { price volume surplus } replaces { replaceBy replacedBy { id } }`;
  expect(await view('gamma', auction, selection)).toEqual({
    ...terms,
    sellLimit: null,
    deliveryDeadline: null,
    indication: { price: '71', volume: 10, surplus: '3' },
    replaces: { replaceBy: '2027-06-23', replacedBy: { id: auction } },
  });
  expect(await view('north', auction, 'sellLimit')).toEqual({ sellLimit: '70' });

  await venue.advanceTo(june(3, '11:32'));
  const flags = ['--url', new URL(venue.url).origin];
  const verification = new Kontor(['verify', 'auction', auction, ...flags], {
    KONTOR_TOKEN: venue.tokens.get('operator'),
  });
  expect([await verification.exited, verification.stdout]).toEqual([0, expect.stringContaining('from its 3 bids')]);

  const [fill] = await venue
    .as('alpha')
    .list('fills', 'id confirmation { status } trade { contracts { seller { id } } }');
  expect(fill.confirmation.status).toBe('OPEN');
  expect(fill.trade.contracts.map(({ seller }) => seller?.id)).toEqual(['BANK', 'HOUSE', undefined]);
  await venue.as('alpha').must('objectToConfirmation', { fill: fill.id, reason: 'The wrong account.' });
  await venue.restart();
  await venue.advanceTo(june(4, HOURS.trading));
  const confirmation = async (user, member) =>
    (await venue.as(user).list(`fills(member: "${member}")`, 'confirmation { status reason }'))[0].confirmation;
  expect(await confirmation('alpha', 'ALPHA')).toEqual({ status: 'OBJECTED', reason: 'The wrong account.' });
  expect(await confirmation('bank', 'ALPHA')).toEqual({ status: 'OBJECTED', reason: null });
  expect(await confirmation('beta', 'BETA')).toEqual({ status: 'APPROVED', reason: null });

  await operator.must('annulAuction', { clearedAuction: auction, reason: 'A fault in the system.' });
  await venue.restart();
  expect(await view('beta', auction, 'cancellation result { volume } replaceBy')).toEqual({
    cancellation: 'ANNULLED',
    result: null,
    replaceBy: '2027-06-25',
  });
  expect(await venue.as('alpha').list('fills', 'status clearingHouse { id }')).toEqual([
    { status: 'CANCELLED', clearingHouse: { id: 'HOUSE' } },
  ]);
});

test('0028a § 32a(2), § 32c(1) after a restart, a repeated call keeps its sell limit and an annulled auction its date', async () => {
  const venue = await startAuctionVenue();
  const { operator } = venue;
  const terms = { release: 'R0028A', commodity: 'EMISSIONS', kind: 'SPOT', marketModel: 'SEALED_AUCTION', hours: null };
  await operator.must('defineProduct', product('CARBON', terms));
  await operator.must('listInstrument', instrument('OLD', { product: 'CARBON' }));
  const failed = await schedule(venue, 2, { NORTH: 10 }, { instrument: 'OLD' });
  await venue.advanceTo(june(2, '09:00'));
  await venue.as('north').must('setSellLimit', { auction: failed, sellLimit: '70' });
  await venue.advanceTo(june(2, '11:02'));
  await venue.restart();
  const repeat = { auction: failed, closesAt: june(2, '12:00'), reason: 'Too few bids.' };
  const { auction } = await operator.must('repeatCall', repeat, 'auction { id sellLimit }');
  expect(auction.sellLimit).toBe('70');

  await enter(venue, auction.id, 'alpha 10@70');
  await venue.advanceTo(june(2, '12:02'));
  await operator.must('annulAuction', { clearedAuction: auction.id, reason: 'A fault.' });
  await venue.restart();
  const afternoon = { instrument: 'OLD', opensAt: june(2, '14:00'), closesAt: june(2, '15:00') };
  await expect(schedule(venue, 2, { SOUTH: 10 }, afternoon)).rejects.toThrow('of another auctioneer');
});

test("2013 § 45(4), § 46(5) the choice of a replacement and a bidder's limit survive restarts", async () => {
  const venue = await startAuctionVenue();
  const { operator } = venue;
  await operator.must('amendMember', { member: 'NORTH', clearingMember: 'BANK' });
  await operator.must('defineProduct', product('CARBON', { release: 'R2013', commodity: 'EMISSIONS' }));
  for (const id of ['NOV', 'DEC'])
    await operator.must('listInstrument', instrument(id, { product: 'CARBON', expiresAt: '2027-12-13T17:00:00Z' }));
  const reason = 'A fault.';
  const failed = await schedule(venue, 2, { NORTH: 3 }, { instrument: 'NOV', fallback: 'REPLACEMENT' });
  await operator.must('cancelAuction', { auction: failed, reason });
  await venue.restart();
  await operator.must('carryOverAuction', { auction: failed, reason });
  await venue.restart();
  const next = [];
  for (const day of [3, 4, 7]) next.push(await schedule(venue, day, { NORTH: 10 }, { instrument: 'DEC' }));
  const volumes = async () =>
    (await operator.list('auctions(instrument: "DEC")', 'volume')).map(({ volume }) => volume);
  expect(await volumes()).toEqual([11, 11, 11]);
  await operator.must('setBidderLimit', { auction: next[0], member: 'ALPHA', orderLimit: 2 });
  await venue.restart();

  await operator.must('chooseReplacement', { auction: next[1], replaces: failed, reason });
  expect(await volumes()).toEqual([10, 13, 10]);
  await venue.advanceTo(june(3, '09:00'));
  await expect(enter(venue, next[0], 'alpha 3@70', { openClose: 'OPEN' })).rejects.toThrow('the order limit is 2');
  const limits = (user) =>
    venue.as(user).get(`auction(id: "${next[0]}") { bidderLimits { member { id } orderLimit } }`);
  expect(await limits('alpha')).toEqual({ bidderLimits: [{ member: { id: 'ALPHA' }, orderLimit: 2 }] });
  expect(await limits('beta')).toEqual({ bidderLimits: [] });
});
