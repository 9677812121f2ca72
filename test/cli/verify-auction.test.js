import { download, enter, june, schedule, startAuctionVenue } from '../api/support/auctions.js';
import { Kontor } from '../support/spawned-venue.js';

let venue;
let auctions;

async function kontor(user, ...args) {
  const run = new Kontor([...args, '--url', new URL(venue.url).origin], { KONTOR_TOKEN: venue.tokens.get(user) });
  return { code: await run.exited, stdout: run.stdout, stderr: run.stderr };
}

const verify = (name, user = 'operator') => kontor(user, 'verify', 'auction', auctions[name] ?? name);

beforeAll(async () => {
  venue = await startAuctionVenue();
  const volumes = { NORTH: 1000, SOUTH: 2000 };
  auctions = {
    honest: await schedule(venue, 2, volumes),
    tampered: await schedule(venue, 2, volumes),
    reserved: await schedule(venue, 2, volumes, { reservePrice: '75' }),
  };
  await venue.advanceTo(june(2, '09:00'));
  for (const auction of Object.values(auctions))
    await enter(venue, auction, 'alpha 1500@72, alpha 1000@70.1, beta 1000@70.1, gamma 1000@70.1, gamma 500@60');
  auctions.scheduled = await schedule(venue, 3, volumes);
  await venue.advanceTo(june(2, '11:02'));
});

test.each(['honest', 'reserved'])(
  '§ 40(2), (6) verify confirms the %s auction from its bids and seed',
  async (name) => {
    expect(await verify(name)).toEqual({
      code: 0,
      stdout: expect.stringContaining('follows from its 5 bids'),
      stderr: '',
    });
  },
);

test('§ 40(2) verify fails on a tampered database, and names each difference', async () => {
  const tamper = async (table, change, condition) => {
    const key = table === 'bids' ? '"auctionId"' : 'id';
    const sql = `UPDATE ${table} SET ${change} WHERE ${key} = $1 AND ${condition} RETURNING id`;
    return (await venue.sql(sql, [auctions.tampered]))[0].id;
  };
  const loser = await tamper('bids', `status = 'ALLOCATED', "allocatedQuantity" = 500`, 'price = 60');
  const winner = await tamper('bids', 'payment = payment - 0.01, price = 73', 'price = 72');
  await tamper('auctions', `seed = 'another', result = jsonb_set(result, '{clearingPrice}', '"70"')`, 'true');

  const { code, stdout, stderr } = await verify('tampered');
  expect([code, stderr]).toEqual([1, expect.stringContaining('does not follow from its bids and seed')]);
  expect(stdout.split('\n')).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^The commitment to the seed is /),
      `The result's clearingPrice is "70", but works out as "70.1".`,
      `The result's highestBid is "72", but works out as "73".`,
      `The status of ${loser} is "ALLOCATED", but works out as "UNSUCCESSFUL".`,
      `The allocation of ${loser} is 500, but works out as 0.`,
      `The payment for ${winner} is "105149.99", but works out as "105150".`,
    ]),
  );
});

test.each([
  ['honest', 'alpha', 'Only a SUPERVISION or SURVEILLANCE token'],
  ['scheduled', 'operator', 'has not been priced'],
  ['unknown', 'operator', 'There is no auction'],
])('verify refuses the %s auction to %s', async (name, user, message) => {
  expect(await verify(name, user)).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
});

test('§ 40(5) export writes the file that the venue serves, and fails with its refusal', async () => {
  const { text } = await download(venue.as('beta'), 'auctions.csv');
  expect(text).toContain('BELOW_RESERVE');
  expect(await kontor('beta', 'export', 'auctions.csv', '--to', '2027-06-02')).toEqual({
    code: 0,
    stdout: text,
    stderr: '',
  });
  const refusal = { code: 1, stdout: '', stderr: expect.stringContaining('from must be a day') };
  expect(await kontor('beta', 'export', 'auctions.csv', '--from', 'Monday')).toEqual(refusal);
});
