import { volumeOf, type Auction } from '../../exchange/records/auction.ts';
import { dayOf, formatInstant } from '../../exchange/values/time.ts';
import type { Prisma } from '../../store/generated/client.ts';
import { records } from '../../store/tables/mappings.ts';
import { EVERYONE } from '../security/access.ts';
import { csv, CSV, pagesOf, type Columns, type Export } from './export.ts';
import { checkFilter, daysOf } from './filter.ts';

const COLUMNS: Columns<Auction> = {
  auction: ({ id }) => id,
  date: ({ opensAt }) => dayOf(opensAt),
  closesAt: ({ closesAt }) => formatInstant(closesAt),
  instrument: ({ instrumentId }) => instrumentId,
  status: ({ status }) => status,
  cancellation: ({ cancellation }) => cancellation,
  clearingPrice: ({ result }) => result?.clearingPrice,
  lowestBid: ({ result }) => result?.lowestBid,
  highestBid: ({ result }) => result?.highestBid,
  meanBid: ({ result }) => result?.meanBid,
  medianBid: ({ result }) => result?.medianBid,
  volume: volumeOf,
  totalBidVolume: ({ result }) => result?.totalBidVolume,
  bids: ({ result }) => result?.bids,
  successfulBids: ({ result }) => result?.successfulBids,
  bidsPerBidder: ({ result }) => result?.bidsPerBidder,
  averageBidSize: ({ result }) => result?.averageBidSize,
  meanVolumeBid: ({ result }) => result?.volumeBidPerBidder.mean,
  deviationOfVolumeBid: ({ result }) => result?.volumeBidPerBidder.standardDeviation,
  meanVolumeWon: ({ result }) => result?.volumeWonPerBidder.mean,
  deviationOfVolumeWon: ({ result }) => result?.volumeWonPerBidder.standardDeviation,
  coverRatio: ({ result }) => result?.coverRatio,
  bidders: ({ result }) => result?.bidders,
  successfulBidders: ({ result }) => result?.successfulBidders,
  revenue: ({ result }) => result?.revenue,
};

/** § 40(5): a row for each primary auction that has ended, and a column for each auctioneer's revenue. */
export const auctionResults: Export = {
  roles: EVERYONE,
  contentType: CSV,
  async *write(filter, { db }) {
    await checkFilter(db, filter);
    const where = {
      market: 'PRIMARY',
      endedAt: { not: null },
      instrumentId: filter.instrument,
      opensAt: daysOf(filter),
      offers: filter.member === undefined ? undefined : { array_contains: [{ auctioneerId: filter.member }] },
    } satisfies Prisma.AuctionWhereInput;
    const auctioneers = await db.$queryRaw<{ id: string }[]>`
      SELECT DISTINCT offer ->> 'auctioneerId' AS id FROM auctions, jsonb_array_elements(offers) AS offer
      WHERE market = 'PRIMARY' ORDER BY id`;
    const revenues = auctioneers.map(({ id }) => {
      const revenueOf = ({ result }: Auction) =>
        result?.revenueByAuctioneer.find(({ auctioneerId }) => auctioneerId === id)?.revenue;
      return [`revenue ${id}`, revenueOf] as const;
    });
    const pages = pagesOf(({ after, take }) =>
      records(
        'auctions',
        db.auction.findMany({ where: { ...where, id: { gt: after } }, orderBy: { id: 'asc' }, take }),
      ),
    );
    yield* csv({ ...COLUMNS, ...Object.fromEntries(revenues) }, pages);
  },
};
