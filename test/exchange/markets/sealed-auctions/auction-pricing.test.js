import { createHash } from 'node:crypto';
import { alpha, beta, gamma, operator, TRADERS } from '../../../support/floor.js';
import { march, north, openAuction } from '../../support/auction-room.js';

const sha256 = (text) => createHash('sha256').update(text).digest('hex');
const publicationsOf = (reply) => reply.eventsOf('AuctionPublished').map(({ publication }) => publication);

describe('§ 40', () => {
  test('(1) a bid changes nothing but itself: no book, no price and nothing of the auction', () => {
    const auction = openAuction();
    const [{ changes, events }] = auction.enter('alpha 3000@70');
    expect([Object.keys(changes.rows), events.map(({ kind }) => kind)]).toEqual([['bids'], ['BidChanged']]);
    expect(auction.floor.market('EUA').indicative).toBeNull();
  });

  test('(2), (3) all pay the price of the last successful bid, which gets the rest, and the others end', () => {
    const auction = openAuction();
    auction.enter('gamma 2000@70, beta 2000@70.25, alpha 2000@71.5');
    auction.floor.restart();
    expect(auction.price().trades).toEqual(['alpha buys 2000 @ 70.25 from north', 'beta buys 1000 @ 70.25 from north']);
    expect(auction.bids).toEqual([
      'gamma 2000@70 UNSUCCESSFUL',
      'beta 2000@70.25 ALLOCATED 1000',
      'alpha 2000@71.5 ALLOCATED 2000',
    ]);
  });

  test.each([
    ['reach the volume exactly', 'alpha 2000@72, beta 1000@71, gamma 500@70', '71'],
    ['are all needed', 'alpha 2500@72, beta 500@0', '0'],
    ['are one that exceeds it', 'alpha 9000@72, beta 500@71', '72'],
  ])('(2) the price where the bids %s', (_, bids, clearingPrice) => {
    const auction = openAuction();
    auction.enter(bids);
    auction.price();
    expect(auction.row.result).toMatchObject({ clearingPrice, volume: 3000 });
  });

  test.each(['a', 'b', 'c'])('(2) tied bids rank by the SHA-256 of seed:id, not by time or share: ids %s', (prefix) => {
    const auction = openAuction({ north: 2500 });
    for (const user of TRADERS) auction.bid(user, 1000, '70', { id: prefix + user }).accepted();
    const lotOf = (user) => sha256(`seed-3:${prefix}${user}`);
    const drawn = TRADERS.toSorted((a, b) => (lotOf(a) < lotOf(b) ? -1 : 1));
    expect(auction.price().trades).toEqual(
      [1000, 1000, 500].map((won, n) => `${drawn[n]} buys ${won} @ 70 from north`),
    );
  });

  test('(2) the seed is committed to at scheduling, and is in no event or reply until pricing', () => {
    const auction = openAuction();
    auction.enter('alpha 3000@70');
    auction.close();
    const { store, history } = auction.floor;
    expect(auction.row.seedCommitment).toBe(sha256('seed-3'));
    expect(JSON.stringify([store.journal, history.map(({ outcome }) => outcome)])).not.toContain('seed-3');
    auction.price();
    expect(auction.row.seed).toBe('seed-3');
  });

  test.each([
    ['a smaller quantity keeps its place', [{ quantity: 500 }], alpha],
    ['a larger quantity loses it', [{ quantity: 1500 }], beta],
    ['a new price loses it', [{ price: '71' }, { price: '70' }], beta],
  ])('(2) where time breaks ties, %s', (_, changes, winner) => {
    const auction = openAuction({ north: 500 }, { tieBreak: 'TIME' });
    const [first] = auction.enter('alpha 1000@70, beta 1000@70');
    for (const change of changes) auction.send('modifyBid', first, change).accepted();
    auction.floor.restart();
    expect(auction.price().trades).toEqual([`${winner} buys 500 @ 70 from north`]);
  });

  test('(4) a bidder learns its allocation, its payment and the day, and gets a fill for each auctioneer', () => {
    const auction = openAuction({ north: 1000, south: 2000 }, {}, { settlementDays: 1 });
    const [placed] = auction.enter('alpha 3500@70.01');
    const fills = auction.price().fills.map((fill) => `${fill.memberId} ${fill.quantity} ${fill.settlementDay}`);
    expect(fills).toEqual(['alpha 1000', 'north 1000', 'alpha 2000', 'south 2000'].map((fill) => `${fill} 2026-03-04`));
    expect(auction.find(placed)).toMatchObject({ allocatedQuantity: 3000, payment: '210030', dueOn: '2026-03-04' });
  });

  test('(5) the result is published two minutes after the call phase, without deleted bids', () => {
    const auction = openAuction({ north: 1000, south: 2000 });
    const [deleted] = auction.enter('delta 500@99, alpha 1500@72, alpha 500@71, beta 2000@70.25, gamma 1000@60.1');
    auction.send('cancelBid', deleted);
    const reply = auction.floor.moveTo('11:15');
    expect(reply.changes.entries.at(-1).at).toBe(march(3, '11:02'));
    expect(publicationsOf(reply)).toMatchObject([{ kind: 'AUCTION_CLEARED', volume: 3000 }]);
    expect(publicationsOf(reply)[0].result).toEqual({
      volume: 3000,
      clearingPrice: '70.25',
      totalBidVolume: '5000',
      bidders: 3,
      successfulBidders: 2,
      revenue: '210750',
      revenueByAuctioneer: [
        { auctioneerId: 'north', volume: 1000, revenue: '70250' },
        { auctioneerId: 'south', volume: 2000, revenue: '140500' },
      ],
      lowestBid: '60.1',
      highestBid: '72',
      meanBid: '68.34',
      medianBid: '70.63',
      bids: 4,
      successfulBids: 3,
      coverRatio: '1.67',
      bidsPerBidder: '1.33',
      averageBidSize: '1250',
      volumeBidPerBidder: { mean: '1667', standardDeviation: '577' },
      volumeWonPerBidder: { mean: '1500', standardDeviation: '707' },
    });
  });

  test.each([
    ['one lot too few is bid for', 'alpha 2500@80', 'TOO_FEW_BIDS'],
    ['the price would be a cent under the reserve', 'alpha 2500@80, beta 500@69.99', 'BELOW_RESERVE'],
  ])('(6) the auction is cancelled, and names no price, if %s', (_, bids, cancellation) => {
    const auction = openAuction(undefined, { reservePrice: '70' });
    auction.enter(bids);
    auction.floor.restart();
    const reply = auction.price();
    expect(publicationsOf(reply)).toMatchObject([
      { kind: 'AUCTION_CANCELLED', cancellation, price: null, result: null },
    ]);
    expect([reply.trades, auction.bids[0]]).toEqual([[], 'alpha 2500@80 UNSUCCESSFUL']);
  });

  test.each([
    ['70', 'CLEARED'],
    [null, 'CLEARED'],
    ['70.01', 'CANCELLED'],
  ])('(6) the reserve can change until pricing, unannounced: with %s a price of 70 is %s', (reservePrice, status) => {
    const auction = openAuction(undefined, { reservePrice: '75' });
    auction.enter('alpha 3000@70');
    auction.close();
    expect(auction.supervise('setReservePrice', { reservePrice }).accepted().events).toEqual([]);
    auction.price();
    expect(auction.row.status).toBe(status);
  });
});

test('§ 18(7) in a halt a bid can be reduced, but not raised or repriced', () => {
  const auction = openAuction();
  const [placed] = auction.enter('alpha 2000@70');
  auction.supervise('halt', { scope: 'INSTRUMENT', subject: 'EUA' }).accepted();
  for (const change of [{ quantity: 2500 }, { price: '69' }, { quantity: 1000, price: '71' }])
    expect(auction.send('modifyBid', placed, change).refusal).toBe('WRONG_PHASE § 14(1)');
  const { bid } = auction.send('modifyBid', placed, { quantity: 1000 }).accepted();
  expect([bid.quantity, bid.rank]).toEqual([1000, placed.bid.rank]);
});

test('§ 14(1) in a halt no bid is entered, and an auction still halted at pricing is cancelled', () => {
  const [halted, resumed] = [openAuction(), openAuction()];
  const subject = { scope: 'INSTRUMENT', subject: 'EUA' };
  for (const auction of [halted, resumed]) {
    const [placed] = auction.enter('beta 500@80, alpha 3000@70');
    auction.supervise('halt', subject).accepted();
    expect(auction.bid(gamma, 500, '70').refusal).toBe('WRONG_PHASE § 14(1)');
    expect(auction.send('cancelBid', placed).refusal).toBeNull();
  }
  resumed.supervise('resume', subject).accepted();
  expect(resumed.price().trades).toEqual(['alpha buys 3000 @ 70 from north']);
  expect([halted.price().trades, halted.row.cancellation]).toEqual([[], 'SUPERVISION']);
});

test.each(['SYSTEM_ERROR', 'ENTRY_MISTAKE', 'WITHOUT_MANDATE'])(
  '§ 10(4) neither bidder nor auctioneer can object to an auction trade for %s',
  (ground) => {
    const auction = openAuction();
    auction.bid(operator, 3000, '70', { onBehalfOf: alpha }).accepted();
    const input = { trade: String(auction.price().firstTrade.id), ground, reason: 'A reason.' };
    const codes = [alpha, north].map((user) => auction.floor.send(user, 'raiseObjection', input).rejection?.code);
    expect(codes).toEqual(['NOT_PERMITTED', 'NOT_PERMITTED']);
  },
);
