import { tradedToday } from '../accounts/limit-use.ts';
import type { Market } from '../book/market.ts';
import { HOLDER_NAMES, type VolumeKey } from '../records/limits.ts';
import type { Registration } from '../records/registration.ts';
import { tradingDayOf } from '../reference/phases.ts';
import type { State } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { sideIn, type Side } from '../values/side.ts';
import type { Intent } from './intent.ts';
import { heldFor, lowestExceeded } from './limit-holders.ts';

export function openContracts(state: State, tally: VolumeKey, side: Side): number {
  if (tally.tradingType === 'REGISTRATION')
    return committedContracts(state, tally.memberId, side, ({ product }) => product.id === tally.productId);
  return state.openOrders.contracts(tally.memberId, tally.productId, side);
}

/** The net position that the day would end with if all open orders on one side traded. */
export function positionUse(state: State, tally: VolumeKey, side: Side): number {
  const { bought, sold } = tradedToday(state, tally);
  return (side === 'BUY' ? bought - sold : sold - bought) + openContracts(state, tally, side);
}

/** After the day's trading, orders are for the next day, and what is taken up is for this one. */
function useOnItsDay(state: State, { market, order }: Intent, tally: VolumeKey, side: Side): number {
  const isOver =
    tally.tradingType === 'ORDER_BOOK' &&
    market.instrument.call?.kind !== 'CLOSING' &&
    tradingDayOf(state, market) > state.today;
  if (!isOver) return positionUse(state, tally, side);
  const open = openContracts(state, tally, side);
  return order ? open : positionUse(state, tally, side) - open;
}

function addedIn(intent: Intent, productId: string, side: Side): number {
  return total(intent.market.legs, ({ market, ratio }) =>
    market.product.id === productId && sideIn(ratio, intent.side) === side ? Math.abs(ratio) * intent.added : 0,
  );
}

/** § 23(5). */
export function checkPositionLimits(state: State, intent: Intent, together: readonly Intent[]): Rejection | undefined {
  const { member, tradingType, market } = intent;
  const limits = heldFor(state.tables.positionLimits, member);
  if (limits.length === 0) return undefined;
  for (const leg of market.legs) {
    const productId = leg.market.product.id;
    const side = sideIn(leg.ratio, intent.side);
    // The bid and the ask of a quote in a time spread both buy the product, each in another leg.
    const added = total(together, (each) => (each.member.id === member.id ? addedIn(each, productId, side) : 0));
    const use = useOnItsDay(state, intent, { memberId: member.id, productId, tradingType }, side) + added;
    const limit = lowestExceeded(
      limits.filter((each) => each.productId === productId && each.tradingType === tradingType),
      use,
    );
    if (limit === undefined) continue;
    const net = `Today's net ${side === 'BUY' ? 'purchases' : 'sales'} of ${productId} could reach ${use}`;
    return reject(
      'POSITION_LIMIT_EXCEEDED',
      '§ 23(5)',
      `${net}; ${HOLDER_NAMES[limit.holder]} allows ${String(limit.maxQuantity)}.`,
    );
  }
  return undefined;
}

/** § 23(4): what a member has committed itself to in offers and volume auctions that are still open. */
export function committedContracts(
  state: State,
  memberId: string,
  side: Side,
  counts: (market: Market) => boolean,
): number {
  const isBound = ({ status, sides }: Registration): boolean =>
    status === 'PENDING' && sides[side].commitment?.memberId === memberId;
  const offers = state.tables.registrations.values().filter(isBound);
  const bids = state.tables.volumeBids
    .values()
    .filter((bid) => bid.status === 'OPEN' && bid.memberId === memberId && bid.side === side);
  return total([...offers.flatMap(({ items }) => items), ...bids], ({ instrumentId, quantity }) => {
    const market = state.markets.get(instrumentId);
    return market && counts(market) ? quantity : 0;
  });
}
