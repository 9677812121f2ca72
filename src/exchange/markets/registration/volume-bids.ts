import { readBooking, type BookingInput } from '../../accounts/booking.ts';
import type { Caller } from '../../records/user.ts';
import { findTrader, REGISTRATION_ROLES, type OnBehalf } from '../../reference/traders.ts';
import { checkVolumeAuctionCapacity } from '../../risk/capacity.ts';
import { actorOf, type AlgoInput } from '../../risk/responsibility.ts';
import type { State } from '../../state/state.ts';
import { serialOf, type Optional } from '../../values/input.ts';
import { checkQuantity } from '../../values/quantity.ts';
import { notFound, reject, Rejection } from '../../values/rejection.ts';
import type { Side } from '../../values/side.ts';
import { checkWithinLimits } from './commitments.ts';
import { enterVolumeBid, openVolumeBids, reduceVolumeBid } from './volume-auction.ts';

export interface BidInVolumeAuctionInput extends BookingInput, OnBehalf, AlgoInput {
  readonly auction: string;
  readonly side: Side;
  readonly quantity: number;
}

/** 0067a § 28h(3)(c): whoever may register trades may bid, at the auction's price. */
export function bidInVolumeAuction(state: State, input: BidInVolumeAuctionInput, caller: Caller) {
  const trader = findTrader(state, input, caller, REGISTRATION_ROLES);
  if (trader instanceof Rejection) return trader;
  const auction = state.tables.volumeAuctions.get(serialOf(input.auction));
  if (auction === undefined) return notFound('volume auction', input.auction);
  if (auction.tradedVolume !== null)
    return reject('WRONG_PHASE', '0067a § 28h(3)', `The volume auction ${auction.id} has ended.`);
  const market = state.market(auction.instrumentId);
  if (market.phase === 'HALTED')
    return reject('WRONG_PHASE', '§ 14(1)', `${market.id} is halted; bids can only be withdrawn.`);
  const booking = readBooking(input, market);
  if (booking instanceof Rejection) return booking;
  const { side, quantity } = input;
  const { member, enteredBy } = trader;
  const rejection =
    checkQuantity(quantity, market.lotSize) ??
    checkVolumeAuctionCapacity(openVolumeBids(state, auction.id), member, quantity) ??
    checkWithinLimits(
      state,
      { ...actorOf(trader, input), side, account: booking.account },
      { price: auction.price, items: [{ market, quantity }] },
    );
  if (rejection) return rejection;

  const commitment = {
    memberId: member.id,
    booking,
    isEnteredByOther: enteredBy !== null,
    traderId: trader.user.id,
    giveUp: null,
  };
  return {
    bid: enterVolumeBid(state, auction.id, { ...commitment, side, quantity, isInitial: false, brokerId: null }),
  };
}

/** 0067a § 28h(3)(c): in whole or in part, by its member or by the broker that entered it. */
export function withdrawVolumeBid(
  state: State,
  input: OnBehalf & { readonly bid: string; readonly quantity?: Optional<number> },
  caller: Caller,
) {
  const trader = findTrader(state, input, caller, REGISTRATION_ROLES);
  if (trader instanceof Rejection) return trader;
  const bid = state.tables.volumeBids.get(serialOf(input.bid));
  if (bid === undefined || ![bid.memberId, bid.brokerId].includes(trader.member.id)) return notFound('bid', input.bid);
  if (bid.status !== 'OPEN') return reject('NO_LONGER_OPEN', '0067a § 28h(3)', `The bid ${bid.id} is ${bid.status}.`);
  const quantity = input.quantity ?? bid.quantity;
  if (quantity > bid.quantity)
    return reject(
      'INVALID_QUANTITY',
      '0067a § 28h(3)',
      `${quantity} are to be withdrawn from a bid of ${bid.quantity}.`,
    );
  return (
    checkQuantity(quantity, state.market(bid.instrumentId).lotSize) ?? { bid: reduceVolumeBid(state, bid, quantity) }
  );
}
