import { exchangeDayAfter } from '../calendar/business-days.ts';
import { dayOf, type Day } from '../calendar/time.ts';
import { serialOf, type Optional } from '../input.ts';
import { auctionRulesOf } from '../reference/auction-procedures.ts';
import { invalid, notFound, reject, type Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import type { Auction } from './auction.ts';

/** 0028a § 29(4), § 47(4): the last day for the auction that takes the place of a cancelled one. */
export function lastDayForReplacing(state: State, auction: Auction): Day | null {
  const { replacementDays } = auctionRulesOf(auction);
  if (replacementDays === null) return null;
  return exchangeDayAfter(state, state.market(auction.instrumentId).product, dayOf(auction.closesAt), replacementDays);
}

/** The cancelled auction that a new one is to replace. The new one may offer more, as when it is a regular date too. */
export function findReplaced(
  state: State,
  id: Optional<string>,
  { procedure, offers }: Pick<Auction, 'procedure' | 'offers'>,
): Auction | null | Rejection {
  if (id == null) return null;
  const old = state.tables.auctions.get(serialOf(id));
  if (old === undefined) return notFound('auction', id);
  const { form } = auctionRulesOf(old).cite;
  if (old.procedure !== procedure) return invalid(`The auction ${id} was of another kind of product or release.`);
  if (old.fallback !== 'REPLACEMENT')
    return reject('NOT_PERMITTED', form, `The auction ${id} is not one that gets a replacement date.`);
  if (old.status !== 'CANCELLED') return reject('WRONG_PHASE', form, `The auction ${id} is ${old.status}.`);
  if (old.replacedById !== null)
    return reject('NO_LONGER_OPEN', form, `The auction ${old.replacedById} replaces the auction ${id} already.`);
  const short = old.offers.find(
    ({ auctioneerId, volume }) =>
      !offers.some((offer) => offer.auctioneerId === auctioneerId && offer.volume >= volume),
  );
  return short ? invalid(`A replacement must offer at least the ${short.volume} of ${short.auctioneerId}.`) : old;
}
