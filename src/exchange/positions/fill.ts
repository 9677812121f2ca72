import { opposite, type Side } from '../book/order.ts';
import type { Day, Instant } from '../calendar/time.ts';
import { countGasTrade, hasTradeLimit } from '../gas/financial-limit.ts';
import { countTraded } from '../limits/position-limits.ts';
import { valueOf } from '../numbers/money.ts';
import type { Price } from '../numbers/price.ts';
import { confirmationDeadline } from '../objections/confirmations.ts';
import { productOf } from '../reference/instruments.ts';
import { clearerOf, memberOf, type Member } from '../reference/members.ts';
import type { Product } from '../reference/products.ts';
import { releaseOf } from '../reference/releases.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../state/table.ts';
import { post, type LedgerKind } from './ledger.ts';
import { changeOf, closable, isNetAccount, positionOf, type Booking, type Change } from './position.ts';
import { tradingTypeOf, type Trade } from './trade.ts';

export type FillStatus = 'ACTIVE' | 'MOVED' | 'CANCELLED';

/** Who holds a side of a trade, or a part of it. */
export interface Party extends Booking {
  readonly memberId: string;
  readonly orderId: number | null;
  /** § 10(2): the entry was not the member's own. */
  readonly isEnteredByOther: boolean;
}

/** § 25(6): one member's side of a trade. The active fills of a side add up to the trade. */
export interface Fill extends Party {
  /** The journal position at which it was booked. */
  readonly id: number;
  readonly tradeId: number;
  readonly instrumentId: string;
  readonly clearingMemberId: string;
  /** 0028a § 5(3): the second clearing house, where it takes part in settlement. */
  readonly clearingHouseId: string | null;
  /** 0028a § 8: from when its confirmation counts as approved, unless it was objected to. */
  readonly approvedAt: Instant | null;
  /** The fill that was confirmed: this one, or the one that its member has separated or rebooked. */
  readonly confirmationId: number | null;
  readonly status: FillStatus;
  /** What brought it about, and the fill whose place it took. */
  readonly origin: LedgerKind;
  readonly parentId: number | null;
  readonly side: Side;
  readonly price: Price;
  readonly quantity: number;
  /** The part that reduced the opposite side of the position, and that a reversal gives back to it. */
  readonly closedQuantity: number;
  readonly executedAt: Instant;
  /** The day on whose position limit it counts. */
  readonly countedOn: Day;
  /** Of a spot trade: when delivery and payment are due. */
  readonly settlementDay: Day | null;
  readonly position: number;
}

export type Share = Party & Pick<Fill, 'side' | 'quantity' | 'countedOn' | 'parentId'>;

/** What taking a fill out of its position came to. */
export interface Reversal {
  readonly fill: Fill;
  /** What the fill had opened and was closed since, and so had to open on the other side. */
  readonly reopened: number;
}

/**
 * § 25(7), § 43(1): futures and options make positions, and an option's buyer pays its premium. A share that is
 * booked just as a `former` one was puts the position back as it stood, whatever has been traded in between.
 */
export function bookFill(state: State, trade: Trade, share: Share, origin: LedgerKind, former?: Reversal): Fill {
  const { memberId, account, side, quantity } = share;
  const isSpot = trade.settlementDay !== null;
  const position = positionOf(state, { memberId, instrumentId: trade.instrumentId, account });
  const closing = isSpot ? 0 : closingPart(share, former);
  const closed = closable(position, side, Math.min(quantity, closing + (former?.reopened ?? 0)));
  const booked = { ...share, openClose: isSpot ? null : share.openClose };
  const fill = recordFill(state, trade, booked, origin, Math.min(closed, closing));
  enterInAccounts(state, trade, fill, origin, changeOf(side, quantity, closed), quantity);
  return fill;
}

/** The most of a share that is meant to reduce the opposite side. */
function closingPart({ account, openClose, quantity }: Share, former: Reversal | undefined): number {
  if (openClose === 'OPEN') return 0;
  if (former === undefined || isNetAccount(account)) return quantity;
  return former.fill.closedQuantity + Math.max(quantity - former.fill.quantity, 0);
}

/** Takes a fill out of its position. What it had opened, and has since been closed, opens on the other side. */
export function reverseFill(state: State, trade: Trade, fill: Fill, kind: LedgerKind): Reversal {
  const back = opposite(fill.side);
  const opened = isNetAccount(fill.account) ? fill.quantity : fill.quantity - fill.closedQuantity;
  const closed = closable(positionOf(state, fill), back, opened);
  endFill(state, fill, kind === 'CANCELLATION' ? 'CANCELLED' : 'MOVED');
  enterInAccounts(state, trade, fill, kind, changeOf(back, fill.quantity, closed), -fill.quantity);
  return { fill, reopened: opened - closed };
}

/** `quantity` is negative for a reversal. */
function enterInAccounts(
  state: State,
  trade: Trade,
  fill: Fill,
  kind: LedgerKind,
  change: Change,
  quantity: number,
): void {
  const product = productOf(state, trade.instrumentId);
  const tally = { memberId: fill.memberId, productId: product.id, tradingType: tradingTypeOf(trade) };
  // A fill of any age enters the taker's limits today, so it leaves the giver's. Otherwise a round trip would make room.
  const isGivenUp = kind === 'GIVE_UP';
  if (fill.countedOn === state.today) countTraded(state, tally, fill.side, quantity);
  else if (isGivenUp) countTraded(state, tally, opposite(fill.side), -quantity);
  if (hasTradeLimit(product) && trade.kind !== 'REGISTERED') {
    const cost = valueOf(fill.price, fill.side === 'BUY' ? quantity : -quantity, trade.contractVolume);
    countGasTrade(state, isGivenUp ? { ...fill, countedOn: state.today } : fill, cost);
  }
  if (product.kind === 'SPOT') return;
  const received = fill.side === 'SELL' ? quantity : -quantity;
  const premium = product.kind === 'OPTION' ? valueOf(fill.price, received, trade.contractVolume).toFixed() : '0';
  post(state, kind, fill, change, { premium, fillId: fill.id, price: fill.price });
}

/** § 43(4): puts parts in the place of a fill, and leaves the position as it is. */
export function splitFill(state: State, trade: Trade, fill: Fill, quantities: readonly number[]): Fill[] {
  endFill(state, fill, 'MOVED');
  let closed = fill.closedQuantity;
  return quantities.map((quantity) => {
    const closedQuantity = Math.min(closed, quantity);
    closed -= closedQuantity;
    const part = recordFill(state, trade, { ...successorOf(fill), quantity }, 'TRADE_SEPARATION', closedQuantity);
    if (trade.settlementDay === null)
      post(state, 'TRADE_SEPARATION', part, { long: 0, short: 0 }, { fillId: part.id, price: part.price });
    return part;
  });
}

/** The share that takes a fill's place. An order keeps only the fills that it made itself. */
export function successorOf(fill: Fill): Share {
  return { ...fill, orderId: null, parentId: fill.id };
}

export function activeFills(state: State, trade: Trade): Fill[] {
  return sortedById(state.tables.fills.group(trade.id).filter(({ status }) => status === 'ACTIVE'));
}

function recordFill(state: State, trade: Trade, share: Share, origin: LedgerKind, closedQuantity: number): Fill {
  const member = memberOf(state, share.memberId);
  const parent = origin === 'TRADE' ? undefined : state.tables.fills.get(share.parentId ?? 0);
  // § 7, § 43(4): a member that separates or rebooks its fill makes no new contracts, and gets no new confirmation.
  const terms = parent?.memberId === member.id ? parent : newTerms(state, member, productOf(state, trade.instrumentId));
  return saveFill(state, {
    id: state.journal.next,
    tradeId: trade.id,
    instrumentId: trade.instrumentId,
    memberId: member.id,
    clearingMemberId: terms.clearingMemberId,
    clearingHouseId: terms.clearingHouseId,
    approvedAt: terms.approvedAt,
    confirmationId: terms.confirmationId,
    orderId: share.orderId,
    isEnteredByOther: share.isEnteredByOther,
    status: 'ACTIVE',
    origin,
    parentId: share.parentId,
    side: share.side,
    price: trade.price,
    quantity: share.quantity,
    closedQuantity,
    account: share.account,
    openClose: share.openClose,
    client: share.client,
    executedAt: trade.executedAt,
    countedOn: share.countedOn,
    settlementDay: trade.settlementDay,
    position: state.journal.next,
  });
}

/** Who clears the next fill of a member, and how it is confirmed. */
function newTerms(state: State, member: Member, product: Product) {
  const approvedAt = confirmationDeadline(state, product);
  return {
    clearingMemberId: clearerOf(member),
    clearingHouseId: releaseOf(product).hasSecondClearingHouse ? member.clearingHouseId : null,
    approvedAt,
    confirmationId: approvedAt === null ? null : state.journal.next,
  };
}

function endFill(state: State, fill: Fill, status: FillStatus): void {
  saveFill(state, { ...fill, status, position: state.journal.next });
}

function saveFill(state: State, fill: Fill): Fill {
  state.tables.fills.save(fill);
  state.journal.record({ kind: 'FillChanged', fill });
  return fill;
}
