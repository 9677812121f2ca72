import { positionOf } from '../accounts/ledger.ts';
import type { Market } from '../book/market.ts';
import type { Member } from '../records/member.ts';
import type { Order } from '../records/order.ts';
import type { VolumeBid } from '../records/registration.ts';
import type { State } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { MAX_TOTAL_QUANTITY } from '../values/quantity.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { sideIn } from '../values/side.ts';

// Capacity is each member's own. A bound that all shared would let one shut the others out, and tell of what it hides.

/** No position may outgrow the number that reports it. This also bounds what a member has in a book. */
export function checkPositionCapacity(
  state: State,
  { id }: Member,
  { legs }: Market,
  { side, account }: Pick<Order, 'side' | 'account'>,
  added: number,
): Rejection | undefined {
  const isTooLarge = legs.some(({ market, ratio }) => {
    const legSide = sideIn(ratio, side);
    const held = positionOf(state, { memberId: id, instrumentId: market.id, account })[
      legSide === 'BUY' ? 'long' : 'short'
    ];
    return held + state.openOrders.contracts(id, market, legSide) + added * Math.abs(ratio) > MAX_TOTAL_QUANTITY;
  });
  if (!isTooLarge) return undefined;
  return reject(
    'INVALID_QUANTITY',
    null,
    `With its open orders, the position on ${account} could exceed ${MAX_TOTAL_QUANTITY} contracts.`,
  );
}

const MAX_VOLUME_BIDS = 1000;

/**
 * A volume auction has a size, and its bids are published. A member takes no more of the room than it leaves free.
 * `bids` are those that are open.
 */
export function checkVolumeAuctionCapacity(
  bids: readonly VolumeBid[],
  { id }: Member,
  quantity: number,
): Rejection | undefined {
  const fits = (room: number, sizeOf: (quantity: number) => number): boolean => {
    const taken = (some: readonly VolumeBid[]) => total(some, (bid) => sizeOf(bid.quantity)) + sizeOf(quantity);
    return taken(bids.filter(({ memberId }) => memberId === id)) <= room - taken(bids);
  };
  if (fits(MAX_VOLUME_BIDS, () => 1) && fits(MAX_TOTAL_QUANTITY, Number)) return undefined;
  const size = `A volume auction holds ${MAX_VOLUME_BIDS} bids and ${MAX_TOTAL_QUANTITY} contracts`;
  return reject('INVALID_QUANTITY', null, `${size}, and ${id} would have more of them than it leaves free.`);
}
