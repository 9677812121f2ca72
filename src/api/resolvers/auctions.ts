import { deliveryDeadline, needsDelivery } from '../../exchange/markets/sealed-auctions/auction.ts';
import { indicate } from '../../exchange/markets/sealed-auctions/pricing.ts';
import { pricesAt, volumeOf } from '../../exchange/records/auction.ts';
import { liveAmong } from '../../exchange/records/bid.ts';
import { serialOf } from '../../exchange/values/input.ts';
import { total } from '../../exchange/values/integers.ts';
import { formatOptionalPrice, formatPrice } from '../../exchange/values/price.ts';
import { records } from '../../store/tables/mappings.ts';
import type { Context } from '../context.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import type { Auction } from '../models.ts';
import { BY_NAME, BY_NUMBER, byId, oneOf, page, within } from '../pages.ts';
import { newSecret } from '../security/tokens.ts';
import { command, instrumentOf, memberOf, priceOf, responsibleTraderOf, userOf } from './common.ts';

export const auctions: Resolvers = {
  Query: {
    auction: async (_, { id }, { loaders }) => (await loaders.auctions.find(serialOf(id))) ?? null,
    auctions: (_, args, { db }) => {
      const where = {
        instrumentId: args.instrument ?? undefined,
        market: args.market ?? undefined,
        status: oneOf(args.status),
        opensAt: within(args.opens),
      };
      return page('auctions', BY_NUMBER, args, (slice) => db.auction.findMany(byId(slice, where)));
    },
    bids: (_, args, { db, viewer }) => {
      const where = {
        memberId: viewer.scope('internal', args.member),
        auctionId: args.auction == null ? undefined : serialOf(args.auction),
        status: oneOf(args.status),
        withdrawal: args.withdrawal ?? undefined,
      };
      return page('bids', BY_NAME, args, (slice) => db.bid.findMany(byId(slice, where)));
    },
    waitingVolumes: async (_, { instrument }, { db, budget }, info) => {
      const where = { instrumentId: instrument, isWaiting: true };
      return budget.spend(await records('carryOvers', db.carryOver.findMany({ where, orderBy: { id: 'asc' } })), info);
    },
  },
  Mutation: {
    scheduleAuction: command('scheduleAuction', newSecret),
    adjustAuction: command('adjustAuction'),
    setReservePrice: command('setReservePrice'),
    confirmDelivery: command('confirmDelivery'),
    cancelAuction: command('cancelAuction'),
    excludeBidder: command('excludeBidder'),
    setBidderLimit: command('setBidderLimit'),
    chooseReplacement: command('chooseReplacement'),
    carryOverAuction: command('carryOverAuction'),
    repeatCall: command('repeatCall', newSecret),
    annulAuction: command('annulAuction'),
    setSellLimit: command('setSellLimit'),
    setRepresentative: command('setRepresentative'),
    placeBid: command('placeBid', newSecret),
    modifyBid: command('modifyBid'),
    cancelBid: command('cancelBid'),
    requestBidWithdrawal: command('requestBidWithdrawal'),
    decideBidWithdrawal: command('decideBidWithdrawal'),
  },
  Auction: {
    instrument: instrumentOf,
    volume: volumeOf,
    pricesAt,
    deliveryDeadline: (auction) => (needsDelivery(auction) ? deliveryDeadline(auction) : null),
    offers: (auction, _, context, info) => context.budget.spend(visibleSellers(auction, auction.offers, context), info),
    reservePrice: async ({ id }, _, { loaders, viewer }) =>
      viewer.isExchange ? formatOptionalPrice((await loaders.auctionSecrets.get(id)).reservePrice) : null,
    sellLimit: async ({ id, offers }, _, { loaders, viewer }) =>
      offers.some(({ auctioneerId }) => viewer.sees('internal', auctioneerId))
        ? formatOptionalPrice((await loaders.auctionSecrets.get(id)).sellLimit)
        : null,
    bidderLimits: async ({ id }, _, { loaders, viewer, directory, budget }, info) => {
      const limits = (await loaders.auctionSecrets.get(id)).bidderLimits ?? [];
      const visible = limits.filter(({ memberId }) => viewer.sees('internal', memberId));
      return budget
        .spend(visible, info)
        .map(({ memberId, orderLimit }) => ({ member: directory.member(memberId), orderLimit }));
    },
    priceRange: ({ priceRange }) =>
      priceRange && { lowest: formatPrice(priceRange.lowest), highest: formatPrice(priceRange.highest) },
    indication: async (auction, _, { loaders }) => {
      if (!auction.showsIndication || auction.status !== 'CALL') return null;
      const bids = liveAmong(await loaders.bidsInAuction.all(auction.id));
      const secret = await loaders.auctionSecrets.get(auction.id);
      const shown = indicate(bids, { ...auction, volume: volumeOf(auction) }, secret);
      return shown && { price: formatPrice(shown.price), volume: shown.volume, surplus: String(shown.surplus) };
    },
    replaces: ({ replacesId }, _, { loaders }) => (replacesId === null ? null : loaders.auctions.get(replacesId)),
    replacedBy: ({ replacedById }, _, { loaders }) =>
      replacedById === null ? null : loaders.auctions.get(replacedById),
    result: async (auction, _, context) => {
      const { result } = auction;
      if (result === null || !(await seesResult(auction, context))) return null;
      return { ...result, revenueByAuctioneer: visibleSellers(auction, result.revenueByAuctioneer, context) };
    },
    bids: async (auction, _, context, info) => context.budget.spend(await visibleBids(auction, context), info),
  },
  AuctionOffer: { auctioneer: auctioneerOf },
  AuctioneerRevenue: { auctioneer: auctioneerOf },
  WaitingVolume: {
    auctioneer: auctioneerOf,
    from: ({ auctionId }) => auctionId,
    volume: ({ parcels }) => total(parcels, ({ volume }) => volume),
  },
  Bid: {
    auction: ({ auctionId }, _, { loaders }) => loaders.auctions.get(auctionId),
    member: memberOf,
    user: userOf,
    responsibleTrader: responsibleTraderOf,
    enteredBy: ({ enteredById }) => enteredById,
    price: priceOf,
    rank: ({ rank }, _, { viewer }) => (viewer.isExchange ? rank : null),
  },
};

function auctioneerOf({ auctioneerId }: { readonly auctioneerId: string }, _: unknown, { directory }: Context) {
  return directory.member(auctioneerId);
}

/** § 37(5) and § 40(5) name the auctioneers of a primary auction. § 42 leaves the sellers in a secondary one unnamed. */
function visibleSellers<T extends { readonly auctioneerId: string }>(
  { market }: Auction,
  all: readonly T[],
  { viewer }: Context,
) {
  return all.filter(({ auctioneerId }) => market === 'PRIMARY' || viewer.sees('internal', auctioneerId));
}

/** § 40(4), § 42: the result of a secondary auction is for those who took part. */
async function seesResult(auction: Auction, context: Context): Promise<boolean> {
  if (visibleSellers(auction, auction.offers, context).length > 0) return true;
  return (await visibleBids(auction, context)).length > 0;
}

/** A member's query never reads a rival's bids, so that not even its duration can tell of them. */
function visibleBids({ id }: Auction, { loaders, viewer }: Context) {
  const memberId = viewer.scope('internal', null);
  return memberId === undefined ? loaders.bidsInAuction.all(id) : loaders.bidsOfMember.all(`${id} ${memberId}`);
}
