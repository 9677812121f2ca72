import { saveRegistration } from '../../accounts/registrations.ts';
import type { Market } from '../../book/market.ts';
import type { PublicationKind } from '../../records/auction-result.ts';
import type { Authority } from '../../records/mandate.ts';
import {
  authorityOn,
  type Commitment,
  type Registration,
  type VolumeAuction,
  type VolumeBid,
} from '../../records/registration.ts';
import { tradingEndOn } from '../../reference/phases.ts';
import type { Trader } from '../../reference/traders.ts';
import { notify, publish } from '../../state/announcements.ts';
import type { State } from '../../state/state.ts';
import { total } from '../../values/integers.ts';
import { present } from '../../values/invariant.ts';
import { sortedById } from '../../values/keys.ts';
import { reject, type Rejection } from '../../values/rejection.ts';
import type { Side } from '../../values/side.ts';
import { formatInstant, SECOND, type Instant } from '../../values/time.ts';
import { checkStillAble } from './commitments.ts';
import { registerTrade } from './conclusion.ts';
import { isStraightThrough } from './mandates.ts';
import { firstMarket, termsOf } from './terms.ts';

const LAST_SECONDS = 11;

/** 0067a § 28h(2), (3)(e): when the auction for an entry made now would end. Null for a product without one. */
export function readAuctionEnd(state: State, market: Market, trader: Trader): Instant | null | Rejection {
  const seconds = market.product.volumeAuctionSeconds;
  if (seconds === null) return null;
  if (!isStraightThrough(trader)) {
    return reject('NOT_PERMITTED', '0067a § 28h(2)', `${market.id} is registered by STP or by trading on behalf only.`);
  }
  const endsAt = state.now + seconds * SECOND;
  const latest = latestEnd(state, market);
  if (endsAt <= latest) return endsAt;
  return reject(
    'WRONG_PHASE',
    '0067a § 28h(3)',
    `The auction would end at ${formatInstant(endsAt)}; the latest is ${formatInstant(latest)}.`,
  );
}

function latestEnd(state: State, market: Market): Instant {
  const tradingEnd = tradingEndOn(state, market, state.today) ?? state.now;
  return Math.min(tradingEnd, market.instrument.expiresAt) - LAST_SECONDS * SECOND;
}

export function openVolumeAuction(state: State, registration: Registration): void {
  const { id, price, expiresAt } = registration;
  const instrumentId = firstMarket(termsOf(state, registration)).id;
  state.tables.volumeAuctions.save({ id, instrumentId, price, endsAt: expiresAt, tradedVolume: null });
}

export function enterVolumeBid(
  state: State,
  auctionId: number,
  terms: Commitment & Pick<VolumeBid, 'side' | 'quantity' | 'isInitial' | 'brokerId'>,
): VolumeBid {
  const { instrumentId } = auctionOf(state, auctionId);
  const bid = {
    id: state.journal.next,
    auctionId,
    instrumentId,
    status: 'OPEN',
    filledQuantity: 0,
    traderId: null,
    ...terms,
  } as const;
  state.tables.volumeBids.save(bid);
  announce(state, 'VOLUME_BID_ENTERED', auctionId, bid.quantity);
  return bid;
}

/** 0067a § 28h(3)(c): what is left of the bid keeps its place. */
export function reduceVolumeBid(state: State, bid: VolumeBid, quantity: number): VolumeBid {
  const reduced: VolumeBid =
    quantity === bid.quantity ? { ...bid, status: 'CANCELLED' } : { ...bid, quantity: bid.quantity - quantity };
  state.tables.volumeBids.save(reduced);
  announce(state, 'VOLUME_BID_WITHDRAWN', bid.auctionId, quantity);
  return reduced;
}

export function openVolumeBids(state: State, auctionId: number): VolumeBid[] {
  return sortedById(state.tables.volumeBids.group(auctionId).filter(({ status }) => status === 'OPEN'));
}

export function authorityOfBid(registration: Registration, { isInitial, side }: VolumeBid): Authority | undefined {
  return isInitial ? authorityOn(registration, side) : undefined;
}

/** Those who act for each other are told alike, so the notice names no cause. */
export function deleteVolumeBid(state: State, registration: Registration, bid: VolumeBid): void {
  reduceVolumeBid(state, bid, bid.quantity);
  const authority = authorityOfBid(registration, bid);
  const text = `The bid ${bid.id} in the volume auction ${bid.auctionId} is deleted: it can no longer be registered.`;
  for (const memberId of authority ? [authority.memberId, authority.agentId] : [bid.memberId])
    notify(state, memberId, 'DELETION', text);
}

/** Ends it now, without a trade. */
export function abortVolumeAuction(state: State, registration: Registration): void {
  for (const bid of openVolumeBids(state, registration.id)) deleteVolumeBid(state, registration, bid);
  close(state, registration, 0);
}

/**
 * 0067a § 28h(3)(e): the smaller side trades in full, the larger by time priority. Nothing trades in a halt, or if
 * the hours have changed so that it ends too late.
 */
export function endVolumeAuction(state: State, registration: Registration): void {
  const { id, price } = registration;
  const market = firstMarket(termsOf(state, registration));
  const mayTrade = market.phase !== 'HALTED' && state.now <= latestEnd(state, market);
  // The newest first, since each that goes makes room under its member's limits.
  for (const bid of mayTrade ? openVolumeBids(state, id).toReversed() : []) {
    const terms = { price, items: [{ market, quantity: bid.quantity }] };
    if (checkStillAble(state, bid, authorityOfBid(registration, bid), terms)) deleteVolumeBid(state, registration, bid);
  }
  const bids = openVolumeBids(state, id).map((bid) => ({ bid, left: bid.quantity }));
  const nextOn = (side: Side) => bids.find(({ bid, left }) => bid.side === side && left > 0);
  const pairs: { buy: VolumeBid; sell: VolumeBid; quantity: number }[] = [];

  for (
    let buy = nextOn('BUY'), sell = nextOn('SELL');
    buy && sell && mayTrade;
    buy = nextOn('BUY'), sell = nextOn('SELL')
  ) {
    const quantity = Math.min(buy.left, sell.left);
    pairs.push({ buy: buy.bid, sell: sell.bid, quantity });
    buy.left -= quantity;
    sell.left -= quantity;
  }
  // § 28f(5): a further bid that trades is an entry too.
  const isStp = registration.isStp || pairs.some(({ buy, sell }) => isByStp(state, buy) || isByStp(state, sell));
  const ending = { ...registration, isStp };
  for (const { buy, sell, quantity } of pairs) {
    const disclosedTo = buy.isInitial && sell.isInitial ? registration.partyIds : [];
    registerTrade(state, ending, { market, quantity }, { BUY: buy, SELL: sell }, { linkId: null, disclosedTo });
  }
  for (const { bid, left } of bids) {
    state.tables.volumeBids.save({
      ...bid,
      filledQuantity: bid.quantity - left,
      status: left === 0 ? 'FILLED' : 'EXPIRED',
    });
  }
  const tradedVolume = total(bids, ({ bid, left }) => (bid.side === 'BUY' ? bid.quantity - left : 0));
  close(state, ending, tradedVolume);
}

function isByStp(state: State, { traderId }: VolumeBid): boolean {
  return traderId !== null && state.tables.users.get(traderId)?.role === 'STP';
}

function close(state: State, registration: Registration, tradedVolume: number): void {
  const { id } = registration;
  state.tables.volumeAuctions.save({ ...auctionOf(state, id), endsAt: state.now, tradedVolume });
  saveRegistration(state, {
    ...registration,
    status: tradedVolume > 0 ? 'CONCLUDED' : 'EXPIRED',
    expiresAt: state.now,
  });
  announce(state, 'VOLUME_AUCTION_ENDED', id, tradedVolume);
}

function auctionOf(state: State, id: number): VolumeAuction {
  return present(state.tables.volumeAuctions.get(id), 'a volume auction that is running');
}

/** 0067a § 28h(3)(b), (d). */
function announce(state: State, kind: PublicationKind, auctionId: number, volume: number): void {
  const { instrumentId, price } = auctionOf(state, auctionId);
  publish(state, { kind, auctionId, instrumentId, price, volume });
}
