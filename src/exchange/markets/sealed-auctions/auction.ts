import { isRunning, type Auction, type AuctionSecret } from '../../records/auction.ts';
import { auctionRulesOf } from '../../releases/auction-procedures.ts';
import type { State } from '../../state/state.ts';
import { serialOf } from '../../values/input.ts';
import { present } from '../../values/invariant.ts';
import { notFound, reject, type Rejection } from '../../values/rejection.ts';
import { addDays, dayOf, instantAt, type Instant } from '../../values/time.ts';

export function needsDelivery(auction: Pick<Auction, 'procedure' | 'market'>): boolean {
  // § 42: a secondary auction knows no delivery beforehand.
  return auction.market === 'PRIMARY' && auctionRulesOf(auction).delivery !== null;
}

/** § 36(3): 14:00 on the day before. 2013 § 26(4): before the call phase opens. */
export function deliveryDeadline(auction: Pick<Auction, 'procedure' | 'opensAt'>): Instant {
  const { opensAt } = auction;
  return auctionRulesOf(auction).delivery === 'DAY_BEFORE'
    ? instantAt(addDays(dayOf(opensAt), -1), '14:00')
    : opensAt - 1;
}

export function canStillDeliver(state: State, auction: Pick<Auction, 'procedure' | 'opensAt'>): boolean {
  return state.now <= deliveryDeadline(auction);
}

/** Those that have not ended, in the order in which they open. */
export function runningAuctions(state: State): Auction[] {
  return state.tables.auctions
    .values()
    .filter(isRunning)
    .sort((a, b) => a.opensAt - b.opensAt || a.id - b.id);
}

export function findRunningAuction(state: State, id: string): Auction | Rejection {
  const auction = state.tables.auctions.get(serialOf(id));
  if (auction === undefined) return notFound('auction', id);
  return isRunning(auction) ? auction : reject('WRONG_PHASE', '§ 36(4)', `The auction ${id} is ${auction.status}.`);
}

export function saveAuction(state: State, auction: Auction): Auction {
  state.tables.auctions.save(auction);
  state.journal.record({ kind: 'AuctionChanged', auction });
  state.nextDue = undefined;
  return auction;
}

export function secretOf(state: State, { id }: Auction): AuctionSecret {
  return present(state.tables.auctionSecrets.get(id), 'the secret of a running or recalled auction');
}
