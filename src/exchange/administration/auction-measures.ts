import { tradeOf } from '../accounts/trades.ts';
import { findRunningAuction, saveAuction, secretOf } from '../markets/sealed-auctions/auction.ts';
import { bidsIn, saveBid } from '../markets/sealed-auctions/bid.ts';
import { carryOver } from '../markets/sealed-auctions/carry-over.ts';
import { endCancelled } from '../markets/sealed-auctions/phases.ts';
import { checkUnreplaced } from '../markets/sealed-auctions/replacement.ts';
import { checkOption } from '../markets/sealed-auctions/terms.ts';
import { cancelWhole } from '../post-trade/cancellation.ts';
import { lapsed, NO_ALLOCATION } from '../records/bid.ts';
import { findMember } from '../reference/members.ts';
import { auctionRulesOf } from '../releases/auction-procedures.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { checkReason, serialOf, type Optional } from '../values/input.ts';
import { checkQuantity } from '../values/quantity.ts';
import { notFound, reject, Rejection } from '../values/rejection.ts';

/** § 41(1). */
export function cancelAuction(state: State, input: { readonly auction: string; readonly reason: string }) {
  const auction = checkReason(input) ?? findRunningAuction(state, input.auction);
  if (auction instanceof Rejection) return auction;

  notify(
    state,
    null,
    'ANNOUNCEMENT',
    `The auction ${auction.id} of ${auction.instrumentId} is cancelled.`,
    input.reason,
  );
  return { auction: endCancelled(state, auction, 'SUPERVISION') };
}

/** § 41(2): the member's bids are deleted, and it can make no more. Nobody else is told. */
export function excludeBidder(
  state: State,
  input: { readonly auction: string; readonly member: string; readonly reason: string },
) {
  const auction = checkReason(input) ?? findRunningAuction(state, input.auction);
  if (auction instanceof Rejection) return auction;
  const member = findMember(state, input.member);
  if (member instanceof Rejection) return member;

  const secret = secretOf(state, auction);
  state.tables.auctionSecrets.save({ ...secret, excludedIds: [...new Set([...secret.excludedIds, member.id])] });
  for (const bid of bidsIn(state, auction.id, 'LIVE'))
    if (bid.memberId === member.id) saveBid(state, { ...lapsed(bid), status: 'CANCELLED' });
  notify(
    state,
    member.id,
    'RESTRICTION',
    `${member.id} is excluded from the auction ${auction.id}.`,
    input.reason,
    'NONE',
  );
  return { auction };
}

/** 0028a § 29(4), § 47(4); 2013 § 43(4): an auction that has been carried out is cancelled, with all of its trades. */
export function annulAuction(state: State, input: { readonly clearedAuction: string; readonly reason: string }) {
  const { clearedAuction: id, reason } = input;
  const auction = checkReason(input) ?? state.tables.auctions.get(serialOf(id)) ?? notFound('auction', id);
  if (auction instanceof Rejection) return auction;
  const rejection = checkOption(auction, 'annulment');
  if (rejection) return rejection;
  if (auction.status !== 'CLEARED')
    return reject('WRONG_PHASE', auctionRulesOf(auction).cite.form, `The auction ${id} is ${auction.status}.`);

  notify(state, null, 'ANNOUNCEMENT', `The auction ${id} of ${auction.instrumentId} is annulled.`, reason);
  for (const bid of bidsIn(state, auction.id, 'ALLOCATED')) {
    for (const tradeId of bid.tradeIds) {
      const trade = tradeOf(state, { tradeId });
      if (trade.status !== 'CANCELLED') cancelWhole(state, trade, reason);
    }
    saveBid(state, { ...bid, ...NO_ALLOCATION, status: 'UNSUCCESSFUL' });
  }
  return { auction: endCancelled(state, { ...auction, result: null }, 'ANNULLED') };
}

/** 2013 § 46(5): a cancelled auction that was to get a replacement date has its volume carried over instead. */
export function carryOverAuction(state: State, input: { readonly auction: string; readonly reason: string }) {
  const { auction: id, reason } = input;
  const old = checkReason(input) ?? state.tables.auctions.get(serialOf(id)) ?? notFound('auction', id);
  if (old instanceof Rejection) return old;
  const { cite, fallbacks } = auctionRulesOf(old);
  if (old.fallback === 'CARRY_OVER' || !fallbacks.includes('CARRY_OVER'))
    return reject('NOT_PERMITTED', cite.form, `The fallback of the auction ${id} is ${old.fallback}, and stays so.`);
  const rejection = checkUnreplaced(old);
  if (rejection) return rejection;

  notify(state, null, 'ANNOUNCEMENT', `The volume of the auction ${id} goes to the next auctions.`, reason);
  const auction = saveAuction(state, { ...old, fallback: 'CARRY_OVER' });
  carryOver(state, auction);
  return { auction };
}

/** 0028a § 30(4), § 49(3); 2013 § 45(4). Bids beyond the limit cannot be executed, so the latest go until the rest fit. */
export function setBidderLimit(
  state: State,
  input: { readonly auction: string; readonly member: string; readonly orderLimit?: Optional<number> },
) {
  const auction = findRunningAuction(state, input.auction);
  if (auction instanceof Rejection) return auction;
  const member = checkOption(auction, 'order limit') ?? findMember(state, input.member);
  if (member instanceof Rejection) return member;
  const { orderLimit } = input;
  const rejection =
    orderLimit == null ? undefined : checkQuantity(orderLimit, state.market(auction.instrumentId).lotSize);
  if (rejection) return rejection;
  if (auction.status === 'PRICING')
    return reject(
      'WRONG_PHASE',
      auctionRulesOf(auction).cite.call,
      `The call phase of the auction ${auction.id} is over.`,
    );

  const secret = secretOf(state, auction);
  const others = (secret.bidderLimits ?? []).filter(({ memberId }) => memberId !== member.id);
  const bidderLimits = orderLimit == null ? others : [...others, { memberId: member.id, orderLimit }];
  state.tables.auctionSecrets.save({ ...secret, bidderLimits });
  deleteBidsBeyond(state, auction.id, member.id, orderLimit ?? auction.orderLimit ?? Infinity);
  return { auction };
}

function deleteBidsBeyond(state: State, auctionId: number, memberId: string, limit: number): void {
  let sum = 0;
  for (const bid of bidsIn(state, auctionId, 'LIVE').filter((each) => each.memberId === memberId)) {
    if ((sum += bid.quantity) <= limit) continue;
    saveBid(state, { ...bid, status: 'CANCELLED' });
    notify(state, memberId, 'DELETION', `The bid ${bid.id} has been deleted.`, `The order limit is ${limit}.`);
  }
}
