import { clearerOf, type Member } from '../records/member.ts';
import { changeOf, closable, isNetAccount, type LedgerKind, type LongShort } from '../records/position.ts';
import type { Product } from '../records/product.ts';
import { tradingTypeOf, type Fill, type FillStatus, type Party, type Trade } from '../records/trade.ts';
import { exchangeDayAfter } from '../reference/business-days.ts';
import { memberOf } from '../reference/members.ts';
import { timetableOn } from '../reference/phases.ts';
import { productOf } from '../reference/products.ts';
import { hasTradeLimit, releaseOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../values/keys.ts';
import { valueOf } from '../values/money.ts';
import { opposite } from '../values/side.ts';
import { endOf, instantAt, type Instant } from '../values/time.ts';
import { positionOf, post } from './ledger.ts';
import { countGasTrade, countTraded } from './limit-use.ts';

export type FillTerms = Party & Pick<Fill, 'side' | 'quantity' | 'countedOn' | 'parentId'>;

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
export function bookFill(state: State, trade: Trade, share: FillTerms, origin: LedgerKind, former?: Reversal): Fill {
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
function closingPart({ account, openClose, quantity }: FillTerms, former: Reversal | undefined): number {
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
  change: LongShort,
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
export function successorOf(fill: Fill): FillTerms {
  return { ...fill, orderId: null, parentId: fill.id };
}

export function activeFills(state: State, trade: Trade): Fill[] {
  return sortedById(state.tables.fills.group(trade.id).filter(({ status }) => status === 'ACTIVE'));
}

function recordFill(state: State, trade: Trade, share: FillTerms, origin: LedgerKind, closedQuantity: number): Fill {
  const member = memberOf(state, share.memberId);
  const parent = origin === 'TRADE' ? undefined : state.tables.fills.get(share.parentId ?? 0);
  // § 7, § 43(4): a member that separates or rebooks its fill makes no new contracts, and gets no new confirmation.
  const terms =
    parent?.memberId === member.id ? parent : clearingOf(state, member, productOf(state, trade.instrumentId));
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
function clearingOf(state: State, member: Member, product: Product) {
  const approvedAt = confirmationDeadline(state, product);
  return {
    clearingMemberId: clearerOf(member),
    clearingHouseId: releaseOf(product).hasSecondClearingHouse ? member.clearingHouseId : null,
    approvedAt,
    confirmationId: approvedAt === null ? null : state.journal.next,
  };
}

function endFill(state: State, fill: Fill, status: FillStatus): void {
  if (status === 'CANCELLED') state.overdrawn.add(fill.memberId);
  saveFill(state, { ...fill, status, position: state.journal.next });
}

function saveFill(state: State, fill: Fill): Fill {
  state.tables.fills.save(fill);
  state.journal.record({ kind: 'FillChanged', fill });
  return fill;
}

/** For a fill booked now: the end of the next exchange day's pre-trading phase, or of that day if it has none. */
function confirmationDeadline(state: State, product: Product): Instant | null {
  if (!releaseOf(product).approvesConfirmations) return null;
  const day = exchangeDayAfter(state, product, state.today, 1);
  const timetable = timetableOn(state, product, day);
  if (timetable) return timetable.preOpening ?? timetable.freeze ?? timetable.trading;
  return product.dailyPreTrading ? instantAt(day, product.dailyPreTrading.until) : endOf(day);
}
