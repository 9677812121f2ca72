import { volumeToday } from '../accounts/limit-use.ts';
import type { Market } from '../book/market.ts';
import { HOLDER_NAMES, type PositionLimit, type Tally } from '../records/limits.ts';
import { openQuantity } from '../records/order.ts';
import type { Commitment, Registration } from '../records/registration.ts';
import { tradingDayOf } from '../reference/phases.ts';
import type { State } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { sideIn, type Side } from '../values/side.ts';
import type { Intent } from './intent.ts';
import { heldFor, lowestExceeded } from './limit-holders.ts';

export function openContracts(state: State, { memberId, userId, productId, tradingType }: Tally, side: Side): number {
  if (tradingType === 'REGISTRATION')
    return committedContracts(state, memberId, side, ({ product }) => product.id === productId, userId);
  if (userId == null) return state.openOrders.contracts(memberId, productId, side);
  const orders = state.openOrders.ofMember(memberId).filter((order) => order.userId === userId);
  return total(
    orders,
    (order) => openQuantity(order) * perUnit(state.market(order.instrumentId), order.side, productId, side),
  );
}

/** The contracts of a product that one unit of an order buys or sells, over all its legs. */
function perUnit({ legs }: Market, orderSide: Side, productId: string, side: Side): number {
  return total(legs, ({ market, ratio }) =>
    market.product.id === productId && sideIn(ratio, orderSide) === side ? Math.abs(ratio) : 0,
  );
}

/** The net position that the day would end with if all open orders on one side traded. */
export function positionUse(state: State, tally: Tally, side: Side): number {
  const { bought, sold } = volumeToday(state, tally);
  return (side === 'BUY' ? bought - sold : sold - bought) + openContracts(state, tally, side);
}

/** After the day's trading, orders are for the next day, and what is taken up is for this one. */
function useOnItsDay(state: State, { market, order }: Intent, tally: Tally, side: Side): number {
  const isOver =
    tally.tradingType === 'ORDER_BOOK' &&
    market.instrument.call?.kind !== 'CLOSING' &&
    tradingDayOf(state, market) > state.today;
  if (!isOver) return positionUse(state, tally, side);
  const open = openContracts(state, tally, side);
  return order ? open : positionUse(state, tally, side) - open;
}

/** What an intent adds for the member, or for one trader. A colleague's order that a trader changes must fit as its own. */
function addedFor({ member, user, order, traderId, added }: Intent, { memberId, userId }: Tally): number {
  if (member.id !== memberId) return 0;
  if (userId == null || userId === (traderId ?? order?.userId ?? user?.id)) return added;
  return userId === user?.id && order ? order.quantity - (order.filledQuantity ?? 0) : 0;
}

/** What it adds would count for the colleague, so a trader could do that again and again. */
function raisesOrderOfColleague({ user, order, added }: Intent, { userId }: Tally): boolean {
  return added > 0 && order !== undefined && userId === user?.id && order.userId !== userId;
}

/** § 23(3), (5): the member's limits, and those of the traders concerned. */
export function checkPositionLimits(state: State, intent: Intent, together: readonly Intent[]): Rejection | undefined {
  const limits = heldFor(state.tables.positionLimits, intent.member);
  if (limits.length === 0) return undefined;
  for (const userId of new Set([null, intent.traderId ?? intent.order?.userId ?? null, intent.user?.id ?? null])) {
    const binding = limits.filter((limit) => limit.userId === userId && limit.tradingType === intent.tradingType);
    const rejection = checkWithin(state, intent, together, binding);
    if (rejection) return rejection;
  }
  return undefined;
}

/** The limits are all the member's, or all one trader's. */
function checkWithin(
  state: State,
  intent: Intent,
  together: readonly Intent[],
  limits: readonly PositionLimit[],
): Rejection | undefined {
  for (const leg of intent.market.legs) {
    const productId = leg.market.product.id;
    const inProduct = limits.filter((each) => each.productId === productId);
    const [tally] = inProduct;
    if (tally === undefined) continue;
    if (raisesOrderOfColleague(intent, tally)) {
      const message = `${String(tally.userId)} has a limit in ${productId}, so it cannot raise a colleague's order; enter a new one.`;
      return reject('POSITION_LIMIT_EXCEEDED', '§ 23(3)', message);
    }
    const side = sideIn(leg.ratio, intent.side);
    // The bid and the ask of a quote in a time spread both buy the product, each in another leg.
    const added = total(together, (each) => addedFor(each, tally) * perUnit(each.market, each.side, productId, side));
    const use = useOnItsDay(state, intent, tally, side) + added;
    const limit = lowestExceeded(inProduct, use);
    if (limit === undefined) continue;
    const by = limit.userId === null ? '' : ` by ${limit.userId}`;
    const net = `Today's net ${side === 'BUY' ? 'purchases' : 'sales'} of ${productId}${by} could reach ${use}`;
    const rule = limit.userId === null ? '§ 23(5)' : '§ 23(3)';
    return reject(
      'POSITION_LIMIT_EXCEEDED',
      rule,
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
  userId?: string | null,
): number {
  const isOwn = (commitment: Commitment | null): boolean =>
    commitment?.memberId === memberId && (userId == null || commitment.traderId === userId);
  const isBound = ({ status, sides }: Registration): boolean => status === 'PENDING' && isOwn(sides[side].commitment);
  const offers = state.tables.registrations.values().filter(isBound);
  const bids = state.tables.volumeBids
    .values()
    .filter((bid) => bid.status === 'OPEN' && isOwn(bid) && bid.side === side);
  return total([...offers.flatMap(({ items }) => items), ...bids], ({ instrumentId, quantity }) => {
    const market = state.markets.get(instrumentId);
    return market && counts(market) ? quantity : 0;
  });
}
