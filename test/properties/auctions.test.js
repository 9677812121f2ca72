import fc from 'fast-check';
import { formatPrice } from '../../src/exchange/values/price.ts';
import { at, START } from '../support/floor.js';
import { rankBids } from './auctions/ranking.js';
import { ownVolume, play, scripts, STEP_NAMES } from './auctions/scripts.js';
import { PostgresFloor } from './support/postgres-floor.js';
import { parameters, shareOf, TIMEOUT_MILLISECONDS } from './support/settings.js';
import { quantityOf, tally, total } from './support/tally.js';

const volumeOf = ({ volume }) => volume;
const allocatedOf = ({ allocatedQuantity }) => allocatedQuantity;
const byAuctioneer = ({ auctioneerId }) => auctioneerId;
const centsOf = (text) => {
  const [euros, cents = ''] = text.split('.');
  return BigInt(euros + cents.padEnd(2, '0'));
};
const sumOfCents = (texts) => texts.reduce((sum, text) => sum + centsOf(text), 0n);

/** The floors at the end of the scripts. Each is played once, and all properties look at it. */
let floors;
beforeAll(() => {
  floors = fc.sample(scripts, parameters(60)).map((script) => play(script));
}, TIMEOUT_MILLISECONDS);

/** The auctions of all floors that ended in this status, each with the bids that were live then. */
function ended(status) {
  return floors.flatMap((floor) => {
    const counted = floor.rows('bids').filter((bid) => bid.status !== 'CANCELLED');
    const auctions = floor.rows('auctions').filter((auction) => auction.status === status);
    return auctions.map((auction) => ({
      ...auction,
      offered: total(auction.offers, volumeOf),
      bids: counted.filter(({ auctionId }) => auctionId === auction.id),
      reservePrice: floor.store.row('auctionSecrets', auction.id).reservePrice,
    }));
  });
}

/** The last lot that is sold gives the price. */
function sellLotByLot(auction) {
  return rankBids(auction)
    .flatMap((bid) => Array(bid.quantity / 500).fill(bid))
    .slice(0, auction.offered / 500);
}

test('§ 40(2) allocations add up to the volume, or in a secondary auction to what was bid if that is less', () => {
  for (const { market, offered, bids, result } of ended('CLEARED')) {
    const volume = market === 'PRIMARY' ? offered : Math.min(offered, total(bids, quantityOf));
    expect([total(bids, allocatedOf), result.volume]).toEqual([volume, volume]);
  }
});

test('§ 40(2) no bid above the price goes short, none below it gets anything, and at most one gets a part', () => {
  for (const { bids, result } of ended('CLEARED')) {
    const price = centsOf(result.clearingPrice);
    const isWrong = (bid) => {
      const cents = centsOf(formatPrice(bid.price));
      return cents !== price && bid.allocatedQuantity !== (cents > price ? bid.quantity : 0);
    };
    expect(bids.filter(isWrong)).toEqual([]);
    expect(bids.filter((bid) => bid.allocatedQuantity % bid.quantity !== 0).length).toBeLessThanOrEqual(1);
  }
});

test('§ 40(2) the price and the allocations are those of selling lot by lot', () => {
  for (const auction of ended('CLEARED')) {
    const lots = sellLotByLot(auction);
    expect(tally(auction.bids, ({ id }) => id, allocatedOf)).toEqual(
      tally(
        lots,
        ({ id }) => id,
        () => 500,
      ),
    );
    expect(auction.result.clearingPrice).toBe(formatPrice(lots.at(-1).price));
  }
});

test('§ 40(5) the revenues of the auctioneers and the payments of the bidders add up to the cent', () => {
  for (const { bids, result } of ended('CLEARED')) {
    const revenues = result.revenueByAuctioneer.map(({ revenue }) => revenue);
    const payments = bids.flatMap(({ payment }) => payment ?? []);
    const expected = centsOf(result.clearingPrice) * BigInt(result.volume);
    expect([[result.revenue], revenues, payments].map(sumOfCents)).toEqual([expected, expected, expected]);
  }
});

test("§ 40(4) each member's trades are its allocations and its sales", () => {
  for (const floor of floors) {
    const traded = (side) => tally(floor.rows('trades'), (trade) => trade[side], quantityOf);
    const sales = floor.rows('auctions').flatMap(({ result }) => result?.revenueByAuctioneer ?? []);
    expect(traded('buyerId')).toEqual(tally(floor.rows('bids'), ({ memberId }) => memberId, allocatedOf));
    expect(traded('sellerId')).toEqual(tally(sales, byAuctioneer, volumeOf));
  }
});

test('§ 40(3), (6) an auction is cancelled at pricing exactly if too little is bid or the price is under the reserve', () => {
  for (const auction of [...ended('CLEARED'), ...ended('CANCELLED')]) {
    const { bids, market, offered, reservePrice, seed } = auction;
    expect(bids.filter(({ status }) => status === 'LIVE')).toEqual([]);
    if (seed === null) continue;
    const isShort = total(bids, quantityOf) < (market === 'PRIMARY' ? offered : 1);
    const isCheap = !isShort && reservePrice !== null && sellLotByLot(auction).at(-1).price < reservePrice;
    expect(auction.cancellation).toBe(isShort ? 'TOO_FEW_BIDS' : isCheap ? 'BELOW_RESERVE' : null);
  }
});

test("§ 40(6) each auctioneer's cancelled volume is in later auctions, still waits, or was left out undelivered", () => {
  for (const floor of floors) {
    const primary = floor.rows('auctions').filter(({ market }) => market === 'PRIMARY');
    const cancelled = primary.filter(({ status }) => status === 'CANCELLED').flatMap(({ offers }) => offers);
    const waiting = floor.rows('carryOvers').flatMap(({ auctioneerId, parcels }) => ({
      auctioneerId,
      volume: total(parcels, volumeOf),
    }));
    // What an offer has beyond the volume last put into the calendar for it can only have been carried over.
    const received = primary.flatMap(({ id, offers }) =>
      offers.map(({ auctioneerId, volume, leftOut }) => ({
        auctioneerId,
        volume: volume + leftOut - ownVolume(floor, id, auctioneerId),
      })),
    );
    expect(tally([...received, ...waiting], byAuctioneer, volumeOf)).toEqual(tally(cancelled, byAuctioneer, volumeOf));
  }
});

test('§ 24(1) a rejected auction command changes no row', () => {
  const rejected = floors.flatMap(({ replies }) => replies).filter(({ reply }) => reply.rejection);
  expect(rejected.filter(({ reply }) => Object.keys(reply.changes.rows).length > 0)).toEqual([]);
});

test('the scripts reach every command, every ending, ties, lapses and volume left out', () => {
  const accepted = floors.flatMap(({ replies }) => replies).filter(({ reply }) => !reply.rejection);
  const auctions = [...ended('CLEARED'), ...ended('CANCELLED')];
  const marks = ({ market, cancellation, offers, bids, result }) => [
    cancellation ?? market,
    offers.some(({ leftOut }) => leftOut > 0) && 'left out',
    result && offers.some(({ carriedOver }) => carriedOver > 0) && 'carried over and sold',
    bids.some((bid) => !bid.allocatedQuantity && formatPrice(bid.price) === result?.clearingPrice) && 'tie lost',
    bids.some(({ withdrawal }) => withdrawal === 'LAPSED') && 'lapsed',
  ];
  const counts = tally([...accepted.map(({ step }) => step), ...auctions.flatMap(marks)], String, () => 1);
  const endings = ['PRIMARY', 'SECONDARY', 'TOO_FEW_BIDS', 'BELOW_RESERVE', 'NO_VOLUME', 'SUPERVISION'];
  const wanted = [...STEP_NAMES, ...endings, 'left out', 'carried over and sold', 'tie lost', 'lapsed'];
  expect(wanted.filter((name) => (counts[name] ?? 0) < 3)).toEqual([]);
});

test(
  'reloading auctions from Postgres between any turns gives the same future as not reloading',
  async () => {
    const postgres = new PostgresFloor();
    try {
      for (const [index, { history, store }] of floors.slice(0, shareOf(floors.length / 20)).entries()) {
        await postgres.reset(at(START));
        const replies = [];
        const journal = [];
        for (let from = 0, size = 7 + 4 * (index % 3); from < history.length; from += size) {
          const turn = await postgres.turn(history.slice(from, from + size).map(({ command }) => command));
          replies.push(...turn);
          journal.push(...turn[0].changes.entries);
          await postgres.restart();
        }
        expect(replies.map(({ outcome }) => outcome)).toEqual(history.map(({ outcome }) => outcome));
        expect(journal).toEqual(store.journal);
      }
    } finally {
      await postgres.close();
    }
  },
  TIMEOUT_MILLISECONDS,
);
