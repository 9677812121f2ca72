import type { Market } from '../../book/market.ts';
import { volumeOf, type Auction } from '../../records/auction.ts';
import { exchangeDayAfter } from '../../reference/business-days.ts';
import { instrumentOf, productOf } from '../../reference/products.ts';
import { auctionRulesOf } from '../../releases/auction-procedures.ts';
import type { State } from '../../state/state.ts';
import { serialOf, type Optional } from '../../values/input.ts';
import { invalid, notFound, reject, type Rejection } from '../../values/rejection.ts';
import { dayOf, type Day } from '../../values/time.ts';
import { saveAuction } from './auction.ts';
import { checkRecoverable, recoverVolume } from './carry-over.ts';

/** 0028a § 29(4), § 47(4): the last day for the auction that takes the place of a cancelled one. */
export function lastDayForReplacing(state: State, auction: Auction): Day | null {
  const { replacementDays } = auctionRulesOf(auction);
  if (replacementDays === null) return null;
  const cancelledFor = dayOf(Math.max(auction.closesAt, state.now));
  return exchangeDayAfter(state, productOf(state, auction.instrumentId), cancelledFor, replacementDays);
}

/** The cancelled auction that a new one is to replace. The new one may offer more, as when it is a regular date too. */
export function findReplaced(state: State, id: Optional<string>, { instrument }: Market): Auction | null | Rejection {
  if (id == null) return null;
  const old = state.tables.auctions.get(serialOf(id));
  if (old === undefined) return notFound('auction', id);
  const { cite, fallbacks } = auctionRulesOf(old);
  const { form } = cite;
  const { productId, contractVolume } = instrumentOf(state, old);
  if (instrument.productId !== productId || instrument.contractVolume !== contractVolume)
    return invalid(`The auction ${id} was of ${productId}, in contracts of ${String(contractVolume)}.`);
  if (!fallbacks.includes('REPLACEMENT'))
    return reject('NOT_PERMITTED', form, `The auction ${id} is not one that gets a replacement date.`);
  return checkUnreplaced(old) ?? checkRecoverable(state, old) ?? old;
}

export function checkUnreplaced(auction: Auction): Rejection | undefined {
  const { id, status, replacedById } = auction;
  const { form } = auctionRulesOf(auction).cite;
  if (status !== 'CANCELLED') return reject('WRONG_PHASE', form, `The auction ${id} is ${status}.`);
  if (replacedById === null) return undefined;
  return reject('NO_LONGER_OPEN', form, `The auction ${replacedById} replaces the auction ${id} already.`);
}

/** What an auction takes on when it replaces this one, or none. */
export function inPlaceOf(replaced: Auction | null): Pick<Auction, 'replacesId' | 'latestDay' | 'replacedVolume'> {
  return {
    replacesId: replaced?.id ?? null,
    latestDay: replaced?.replaceBy ?? null,
    replacedVolume: replaced ? volumeOf(replaced) : 0,
  };
}

export function markReplaced(state: State, replaced: Auction, replacedById: number): void {
  recoverVolume(state, replaced);
  saveAuction(state, { ...replaced, fallback: 'REPLACEMENT', replacedById });
}

/** A replacement keeps its auctioneer, and never offers less than was cancelled. Such an auction has one offer. */
export function checkOwed(
  offers: Auction['offers'],
  owed: Pick<Auction, 'offers' | 'replacedVolume'>,
): Rejection | undefined {
  const { replacedVolume } = owed;
  const auctioneerId = owed.offers[0]?.auctioneerId;
  const offered = offers.find((offer) => offer.auctioneerId === auctioneerId)?.volume ?? 0;
  if (offered >= replacedVolume) return undefined;
  return invalid(`A replacement must offer at least the ${replacedVolume} of ${String(auctioneerId)}.`);
}
