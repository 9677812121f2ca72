import { heldFromAuction, takenValue } from '../accounts/taken-allocations.ts';
import type { Auction } from '../records/auction.ts';
import { liveAmong, tradersOf, type Bid } from '../records/bid.ts';
import { isMemberHalted } from '../reference/halts.ts';
import { auctionRulesOf } from '../releases/auction-procedures.ts';
import type { State } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { Money, valueOf, type DecimalText } from '../values/money.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { checkClientNamed, checkEligible } from './bidders.ts';
import { checkWithinCashLimit } from './cash-limits.ts';
import type { Intent } from './intent.ts';

/** The most that it can cost. A bid below zero may fail, so it makes no room for others. */
function valueOfBid(state: State, { instrumentId, price, quantity }: Bid): Money {
  return valueOf(Math.max(price, 0), quantity, state.market(instrumentId).instrument.contractVolume ?? '0');
}

function raisesValue(state: State, bid: Bid, old?: Bid): boolean {
  return valueOfBid(state, bid).gt(old ? valueOfBid(state, old) : 0);
}

/** § 39(2): the value of the live bids, also of those entered before midnight, and what the day's allocations and take-ups cost. */
export function auctionExposure(state: State, memberId: string, bids: readonly Bid[], userId?: string): Money {
  const counted = (bid: Bid): Money | DecimalText => {
    if (auctionRulesOf(bid).limits !== 'CASH' || (userId !== undefined && !tradersOf(bid).includes(userId))) return '0';
    if (bid.status === 'LIVE') return valueOfBid(state, bid);
    if (bid.date !== state.today || bid.payment === null) return '0';
    return Money.max(bid.payment, 0)
      .times(bid.allocatedQuantity - bid.releasedQuantity)
      .dividedBy(bid.allocatedQuantity);
  };
  const taken = state.tables.takenAllocations
    .group(memberId)
    .filter(({ date, userIds }) => date === state.today && (userId === undefined || userIds.includes(userId)));
  return bids.reduce((sum, bid) => sum.plus(counted(bid)), Money.sum(0, ...taken.map(({ value }) => value)));
}

function orderLimitOf(state: State, auction: Auction, memberId: string): number | null {
  const own = state.tables.auctionSecrets.get(auction.id)?.bidderLimits?.find((each) => each.memberId === memberId);
  return (own ?? auction).orderLimit;
}

/** 0028a § 30(4), § 49(3); 2013 § 45(4). It is a limit for the participant, so its bids count together. */
export function checkAuctionOrderLimit(state: State, { bidding }: Intent): Rejection | undefined {
  if (bidding === undefined) return undefined;
  const { bid, auction } = bidding;
  const orderLimit = orderLimitOf(state, auction, bid.memberId);
  if (orderLimit === null) return undefined;
  const others = liveAmong(state.tables.bids.group(bid.memberId)).filter(
    (other) => other.auctionId === auction.id && other.id !== bid.id,
  );
  const sum = total([...others, bid], ({ quantity }) => quantity);
  if (sum <= orderLimit) return undefined;
  const message = `${bid.memberId} would bid for ${sum} contracts; the order limit is ${orderLimit}.`;
  return reject('ORDER_LIMIT_EXCEEDED', auctionRulesOf(bid).cite.quantity, message);
}

/** § 39(3). A change that adds nothing to an exposure passes a limit that has been lowered since. */
export function checkAuctionCashLimit(state: State, { member, bidding }: Intent): Rejection | undefined {
  if (bidding === undefined || auctionRulesOf(bidding.auction).limits !== 'CASH') return undefined;
  const { bid, old } = bidding;
  const bids = [...state.tables.bids.group(member.id).filter(({ id }) => id !== bid.id), bid];
  const isRaised = raisesValue(state, bid, old);
  const tradersBefore = old ? tradersOf(old) : [];
  const check = (userId?: string): Rejection | undefined =>
    checkWithinCashLimit(state, { member, userId, scope: 'AUCTIONS', rule: '§ 39(3)' }, () =>
      auctionExposure(state, member.id, bids, userId),
    );
  const traders = tradersOf(bid).filter((userId) => isRaised || !tradersBefore.includes(userId));
  return (isRaised ? check() : undefined) ?? traders.map(check).find(Boolean);
}

/** § 14(1). Of all that can bar a member, this alone reaches a bid that has become binding. */
export function checkBidderNotHalted(state: State, { member, bidding }: Intent): Rejection | undefined {
  if (bidding === undefined || !isMemberHalted(state, member.id)) return undefined;
  return reject('NOT_PERMITTED', '§ 14(1)', `Supervision has halted ${member.id}.`);
}

/** § 38(4), 0028a § 30(3): a smaller bid is neither taken nor executed. */
export function checkBidMinimum({ market, quantity, bidding }: Intent): Rejection | undefined {
  const { minimumQuantity } = market.product;
  if (bidding === undefined || quantity >= minimumQuantity) return undefined;
  return reject(
    'INVALID_QUANTITY',
    auctionRulesOf(bidding.auction).cite.minimum,
    `The quantity is ${quantity}; the least is ${minimumQuantity}.`,
  );
}

/** §§ 38(1), (4), 39, 41(2): an allocation goes only to a member that could have bid for it. */
export function checkTakerOfAllocation(state: State, intent: Intent): Rejection | undefined {
  const { member, user, responsibleTraderId, account, quantity, allocation } = intent;
  if (allocation === undefined) return undefined;
  const { auction, trade, client } = allocation;
  const rejection =
    checkEligible(state, auction, intent) ??
    checkClientNamed(auction, { account, client }) ??
    checkHeldWithinOrderLimit(state, auction, member.id, quantity);
  const value = takenValue(state, trade, member.id, quantity);
  if (rejection || auctionRulesOf(auction).limits !== 'CASH' || value.isZero()) return rejection;
  const check = (userId?: string): Rejection | undefined =>
    checkWithinCashLimit(state, { member, userId, scope: 'AUCTIONS', rule: '§ 39(3)' }, () =>
      auctionExposure(state, member.id, state.tables.bids.group(member.id), userId).plus(value),
    );
  return (
    check() ??
    [user?.id, responsibleTraderId]
      .filter((id) => id != null)
      .map(check)
      .find(Boolean)
  );
}

/** 0028a § 30(4): nobody comes to hold more of an auction than it could have bid for. */
function checkHeldWithinOrderLimit(
  state: State,
  auction: Auction,
  memberId: string,
  added: number,
): Rejection | undefined {
  const orderLimit = orderLimitOf(state, auction, memberId);
  if (orderLimit === null) return undefined;
  const held = heldFromAuction(state, auction, memberId) + added;
  if (held <= orderLimit) return undefined;
  const message = `${memberId} would hold ${held} contracts of the auction ${auction.id}; the order limit is ${orderLimit}.`;
  return reject('ORDER_LIMIT_EXCEEDED', auctionRulesOf(auction).cite.quantity, message);
}
