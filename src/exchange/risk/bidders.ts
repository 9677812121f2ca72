import type { BookingInput } from '../accounts/booking.ts';
import type { Auction } from '../records/auction.ts';
import { mayTrade } from '../records/member.ts';
import type { Trader } from '../reference/traders.ts';
import { auctionRulesOf } from '../releases/auction-procedures.ts';
import type { State } from '../state/state.ts';
import { present } from '../values/invariant.ts';
import { reject, type Rejection } from '../values/rejection.ts';

/** § 42 lifts the Regulation's rules on bidders for secondary auctions. */
function restrictsBidders(auction: Auction): boolean {
  return auction.market === 'PRIMARY' && auctionRulesOf(auction).isRegulated;
}

/** § 38(1), § 41(2). */
export function checkEligible(
  state: State,
  auction: Auction,
  { member }: Pick<Trader, 'member'>,
): Rejection | undefined {
  const { cite } = auctionRulesOf(auction);
  if (!member.roles.includes('AUCTION_BIDDER') && (restrictsBidders(auction) || !mayTrade(member))) {
    return reject('NOT_PERMITTED', cite.bidders, `${member.id} is not admitted to bid in this auction.`);
  }
  if (auction.market === 'PRIMARY' && auction.offers.some(({ auctioneerId }) => auctioneerId === member.id)) {
    return reject(
      'NOT_PERMITTED',
      cite.bidders,
      `${member.id} is an auctioneer in this auction, and cannot bid in it.`,
    );
  }
  const { excludedIds } = present(state.tables.auctionSecrets.get(auction.id), "an auction's secret");
  return excludedIds.includes(member.id)
    ? reject('NOT_PERMITTED', cite.exclusion, `${member.id} has been excluded from this auction.`)
    : undefined;
}

/** § 38(4). */
export function checkClientNamed(auction: Auction, { account, client }: BookingInput): Rejection | undefined {
  if (!restrictsBidders(auction) || account !== 'A1' || client != null) return undefined;
  return reject('INVALID_INPUT', '§ 38(4)', 'A customer bid must name its client.');
}
