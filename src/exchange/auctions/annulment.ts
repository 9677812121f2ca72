import { checkReason, serialOf } from '../input.ts';
import { cancelWhole } from '../objections/cancellation.ts';
import { tradeOf } from '../positions/trade.ts';
import { auctionRulesOf } from '../reference/auction-procedures.ts';
import { notFound, reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { sortedByRank } from '../state/table.ts';
import { notify } from '../supervision/notices.ts';
import { NO_ALLOCATION, saveBid } from './bid.ts';
import { endCancelled } from './clearing.ts';
import { checkOption } from './terms.ts';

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
  const winners = state.tables.bids
    .values()
    .filter((bid) => bid.auctionId === auction.id && bid.status === 'ALLOCATED');
  for (const bid of sortedByRank(winners)) {
    for (const tradeId of bid.tradeIds) {
      const trade = tradeOf(state, { tradeId });
      if (trade.status !== 'CANCELLED') cancelWhole(state, trade, reason);
    }
    saveBid(state, { ...bid, ...NO_ALLOCATION, status: 'UNSUCCESSFUL' });
  }
  return { auction: endCancelled(state, { ...auction, result: null }, 'ANNULLED') };
}
