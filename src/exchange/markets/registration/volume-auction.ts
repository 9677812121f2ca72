import { saveRegistration } from '../../accounts/registrations.ts';
import type { Market } from '../../book/market.ts';
import type { PublicationKind } from '../../records/auction-result.ts';
import type { Commitment, Registration, VolumeAuction, VolumeBid } from '../../records/registration.ts';
import { tradingEndOn } from '../../reference/phases.ts';
import type { Trader } from '../../reference/traders.ts';
import { publish } from '../../state/announcements.ts';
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
  const latest =
    Math.min(tradingEndOn(state, market, state.today) ?? state.now, market.instrument.expiresAt) -
    LAST_SECONDS * SECOND;
  if (endsAt <= latest) return endsAt;
  return reject(
    'WRONG_PHASE',
    '0067a § 28h(3)',
    `The auction would end at ${formatInstant(endsAt)}; the latest is ${formatInstant(latest)}.`,
  );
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
  const bid = { id: state.journal.next, auctionId, instrumentId, status: 'OPEN', filledQuantity: 0, ...terms } as const;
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

/** 0067a § 28h(3)(e): the smaller side trades in full, the larger by time priority. In a halt nothing trades. */
export function endVolumeAuction(state: State, registration: Registration): void {
  const { id } = registration;
  const terms = termsOf(state, registration);
  const market = firstMarket(terms);
  for (const bid of openVolumeBids(state, id))
    if (checkStillAble(state, bid.memberId, terms)) reduceVolumeBid(state, bid, bid.quantity);
  const bids = openVolumeBids(state, id).map((bid) => ({ bid, left: bid.quantity }));
  const nextOn = (side: Side) => bids.find(({ bid, left }) => bid.side === side && left > 0);

  for (
    let buy = nextOn('BUY'), sell = nextOn('SELL');
    buy && sell && market.phase !== 'HALTED';
    buy = nextOn('BUY'), sell = nextOn('SELL')
  ) {
    const quantity = Math.min(buy.left, sell.left);
    const disclosedTo = buy.bid.isInitial && sell.bid.isInitial ? registration.partyIds : [];
    registerTrade(
      state,
      registration,
      { market, quantity },
      { BUY: buy.bid, SELL: sell.bid },
      { linkId: null, disclosedTo },
    );
    buy.left -= quantity;
    sell.left -= quantity;
  }
  for (const { bid, left } of bids) {
    state.tables.volumeBids.save({
      ...bid,
      filledQuantity: bid.quantity - left,
      status: left === 0 ? 'FILLED' : 'EXPIRED',
    });
  }
  const tradedVolume = total(bids, ({ bid, left }) => (bid.side === 'BUY' ? bid.quantity - left : 0));
  state.tables.volumeAuctions.save({ ...auctionOf(state, id), tradedVolume });
  saveRegistration(state, { ...registration, status: tradedVolume > 0 ? 'CONCLUDED' : 'EXPIRED' });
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
