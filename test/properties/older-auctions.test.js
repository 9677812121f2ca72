import fc from 'fast-check';
import { formatPrice, toPrice } from '../../src/exchange/values/price.ts';
import {
  FUTURES_0028A,
  FUTURES_2013,
  openOlderRoom,
  SPOT_0028A,
  SPOT_2013,
  TRADED,
} from '../exchange/support/older-auctions.js';
import { rankBids } from './auctions/ranking.js';
import { play, scripts, unregulatedScripts } from './auctions/scripts.js';
import { parameters, TIMEOUT_MILLISECONDS } from './support/settings.js';
import { quantityOf, tally, total } from './support/tally.js';

const OPTIONAL = [
  'annulAuction',
  'setBidderLimit',
  'setSellLimit',
  'OUTSIDE_PRICE_RANGE',
  'ORDER_LIMIT_EXCEEDED',
  'replacement',
];

describe.each([
  ['0028a § 31', SPOT_0028A, [...OPTIONAL, 'repeatCall']],
  ['0028a § 50', { ...FUTURES_0028A, ...TRADED }, [...OPTIONAL, 'repeatCall']],
  ['2013 § 28', SPOT_2013, []],
  ['2013 § 46', FUTURES_2013, OPTIONAL],
])('%s', (_, product, reached) => {
  let floors;
  beforeAll(() => {
    const sample = fc.sample(product === SPOT_2013 ? scripts : unregulatedScripts, parameters(10));
    floors = sample.map((script) => play(script, openOlderRoom(product)));
  }, TIMEOUT_MILLISECONDS);

  const priced = () =>
    floors.flatMap((floor) =>
      floor
        .rows('auctions')
        .filter(({ seed, cancellation }) => seed !== null && cancellation !== 'ANNULLED')
        .map((auction) => ({
          ...auction,
          ...floor.store.row('auctionSecrets', auction.id),
          bids: floor
            .rows('bids')
            .filter(({ auctionId, status }) => auctionId === auction.id && status !== 'CANCELLED'),
        })),
    );

  test(' the outcome is that of selling contract by contract, within the limits and the range', () => {
    for (const auction of priced()) {
      const { bids, offers, sellLimit, reservePrice, priceRange } = auction;
      const offered = total(offers, ({ volume }) => volume);
      const demand = rankBids(auction).filter(({ price }) => price >= (sellLimit ?? 0));
      const sold = demand.flatMap((bid) => Array(bid.quantity).fill(bid)).slice(0, offered);
      const price = sold.at(-1)?.price;
      const cancellation =
        (sold.length < offered && 'TOO_FEW_BIDS') ||
        (priceRange && (price < priceRange.lowest || price > priceRange.highest) && 'OUTSIDE_PRICE_RANGE') ||
        (price < (reservePrice ?? 0) ? 'BELOW_RESERVE' : null);
      expect(auction.cancellation).toBe(cancellation);
      expect(auction.result?.clearingPrice).toBe(cancellation ? undefined : formatPrice(price));
      expect(bids.map(({ allocatedQuantity }) => allocatedQuantity)).toEqual(
        bids.map((bid) => (cancellation ? 0 : sold.filter((each) => each === bid).length)),
      );
    }
  });

  test(' no member has bid for more than the order limit', () => {
    for (const { bids, orderLimit, bidderLimits } of priced()) {
      const sums = Object.entries(tally(bids, ({ memberId }) => memberId, quantityOf));
      const limitOf = (id) => bidderLimits?.find(({ memberId }) => memberId === id)?.orderLimit ?? orderLimit;
      expect(sums.filter(([id, sum]) => sum > (limitOf(id) ?? Infinity))).toEqual([]);
    }
  });

  test(' what was carried over is in later auctions or waits, and is nowhere once a replacement has it', () => {
    for (const floor of floors) {
      const auctions = floor.rows('auctions');
      const carried = auctions.filter(
        ({ status, market, fallback }) => status === 'CANCELLED' && market === 'PRIMARY' && fallback === 'CARRY_OVER',
      );
      const sum = (list, field) =>
        total(
          list.flatMap(({ offers }) => offers),
          (offer) => offer[field],
        );
      const waiting = total(
        floor.rows('carryOvers').flatMap(({ parcels }) => parcels),
        ({ volume }) => volume,
      );
      const missing = sum(carried, 'volume') - sum(auctions, 'carriedOver') - waiting;
      expect(missing).toBeGreaterThanOrEqual(0);
      expect(missing).toBeLessThanOrEqual(sum(auctions, 'leftOut'));
    }
  });

  test(' each allocation is traded at the auction price, and in a future makes a position', () => {
    for (const floor of floors) {
      const byMember = ({ memberId }) => memberId;
      const trades = floor.rows('trades').filter(({ status }) => status !== 'CANCELLED');
      const allocated = tally(floor.rows('bids'), byMember, ({ allocatedQuantity }) => allocatedQuantity);
      expect(tally(trades, ({ buyerId }) => buyerId, quantityOf)).toEqual(allocated);
      expect(tally(floor.rows('positions'), byMember, ({ long }) => long)).toEqual(product.kind ? allocated : {});
      const results = floor.rows('auctions').flatMap(({ result }) => result ?? []);
      expect(tally(trades, ({ price }) => price, quantityOf)).toEqual(
        tally(
          results,
          ({ clearingPrice }) => toPrice(clearingPrice),
          ({ volume }) => volume,
        ),
      );
    }
  });

  test(' a rejected command changes no row', () => {
    const rejected = floors.flatMap(({ replies }) => replies).filter(({ reply }) => reply.rejection);
    expect(rejected.filter(({ reply }) => Object.keys(reply.changes.rows).length > 0)).toEqual([]);
  });

  test(' the scripts reach what the release provides for', () => {
    const steps = floors.flatMap(({ replies }) => replies).map(({ step, reply }) => reply.rejection?.code ?? step);
    const endings = priced().flatMap(({ cancellation, replacesId }) => [
      cancellation ?? 'CLEARED',
      replacesId && 'replacement',
    ]);
    expect([...new Set([...steps, ...endings])]).toEqual(
      expect.arrayContaining(['CLEARED', 'TOO_FEW_BIDS', ...reached]),
    );
  });
});
