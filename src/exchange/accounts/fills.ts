import { clearerOf, type Member } from '../records/member.ts';
import { changeOf, closable, type LedgerKind } from '../records/position.ts';
import type { Product } from '../records/product.ts';
import type { Fill, Party, Trade } from '../records/trade.ts';
import { memberOf } from '../reference/members.ts';
import { productOf } from '../reference/products.ts';
import { releaseOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../values/keys.ts';
import { valueOf, type DecimalText } from '../values/money.ts';
import { openDeadline } from './deadlines.ts';
import { positionOf, post } from './ledger.ts';
import { countFill } from './limit-use.ts';
import { discharge, oblige } from './obligations.ts';
import { countOf, postRecount } from './positions.ts';

export type FillTerms = Party & Pick<Fill, 'side' | 'quantity' | 'countedOn' | 'parentId'>;

/** § 25(7), § 43(1): futures and options make positions, and spot trades obligations. */
export function bookFill(state: State, trade: Trade, share: FillTerms, origin: LedgerKind): Fill {
  const { memberId, account, side, quantity } = share;
  const { instrumentId } = trade;
  if (trade.settlementDay !== null) return counted(state, trade, { ...share, openClose: null }, origin, 0);

  const position = positionOf(state, { memberId, instrumentId, account });
  const closed = share.openClose === 'OPEN' ? 0 : closable(position, side, quantity);
  // A new fill is the last step of the recount, so it needs none of the others.
  const isNew = share.parentId === null && trade.replacesId === null;
  const before = isNew ? undefined : countOf(state, memberId, instrumentId);
  const fill = counted(state, trade, share, origin, closed);
  const premium = premiumOf(state, trade, fill, quantity);
  if (before) postRecount(state, before, fill, origin, premium);
  else post(state, origin, fill, changeOf(side, quantity, closed), { premium, fillId: fill.id, price: fill.price });
  return fill;
}

function counted(state: State, trade: Trade, share: FillTerms, origin: LedgerKind, closed: number): Fill {
  const fill = recordFill(state, trade, share, origin, closed);
  countFill(state, trade, fill, fill.quantity);
  return fill;
}

/** Leaves positions, limits and what is still to be delivered as they would be without the fill. */
export function reverseFill(state: State, trade: Trade, fill: Fill, kind: LedgerKind): void {
  const before = trade.settlementDay === null ? countOf(state, fill.memberId, fill.instrumentId) : undefined;
  endFill(state, fill, kind);
  countFill(state, trade, fill, -fill.quantity);
  if (before) postRecount(state, before, fill, kind, premiumOf(state, trade, fill, -fill.quantity));
}

/** An option's buyer pays it. `quantity` is negative for a reversal. */
function premiumOf(state: State, trade: Trade, { side, price }: Fill, quantity: number): DecimalText {
  if (productOf(state, trade.instrumentId).kind !== 'OPTION') return '0';
  return valueOf(price, side === 'SELL' ? quantity : -quantity, trade.contractVolume).toFixed();
}

/** § 43(4): puts parts in the place of a fill, and leaves the position as it is. */
export function splitFill(state: State, trade: Trade, fill: Fill, quantities: readonly number[]): Fill[] {
  endFill(state, fill, 'TRADE_SEPARATION');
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
  const parent = share.parentId === null ? undefined : state.tables.fills.get(share.parentId);
  // § 7, § 43(4): a member that separates or rebooks its fill makes no new contracts, and gets no new confirmation.
  const terms =
    origin !== 'TRADE' && parent?.memberId === member.id
      ? parent
      : clearingOf(state, member, productOf(state, trade.instrumentId));
  const { rootId, bookedId, handovers } = descentOf(state, trade, share, origin, parent);
  const fill = saveFill(state, {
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
    traderId: share.traderId ?? null,
    status: 'ACTIVE',
    origin,
    parentId: share.parentId,
    rootId,
    bookedId,
    handovers,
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
  oblige(state, trade, fill, parent);
  return fill;
}

type Descent = Pick<Fill, 'rootId' | 'bookedId' | 'handovers'>;

const NO_DESCENT: Descent = { rootId: null, bookedId: null, handovers: null };

/** What a fill keeps of the one whose place it takes. In another contract, it has no earlier place. */
function descentOf(state: State, trade: Trade, share: FillTerms, origin: LedgerKind, parent?: Fill): Descent {
  if (parent === undefined) return NO_DESCENT;
  const { id: fillId, memberId, countedOn, account, openClose, handovers } = parent;
  const rootId = parent.rootId ?? fillId;
  if (origin === 'TAKE_UP') {
    const handover = { fillId, memberId, traderId: parent.traderId, countedOn, givenOn: state.today };
    return { rootId, bookedId: null, handovers: [...(handovers ?? []), handover] };
  }
  if (share.memberId !== memberId) return NO_DESCENT;
  if (parent.instrumentId !== trade.instrumentId) return { ...NO_DESCENT, handovers };
  const isBookedAlike = share.account === account && share.openClose === openClose;
  return { rootId, bookedId: isBookedAlike ? (parent.bookedId ?? fillId) : null, handovers };
}

/** Who clears the next fill of a member, and how it is confirmed. */
function clearingOf(state: State, member: Member, product: Product) {
  const approvedAt = releaseOf(product).approvesConfirmations ? openDeadline(state, 'CONFIRMATION', product) : null;
  return {
    clearingMemberId: clearerOf(member),
    clearingHouseId: releaseOf(product).hasSecondClearingHouse ? member.clearingHouseId : null,
    approvedAt,
    confirmationId: approvedAt === null ? null : state.journal.next,
  };
}

function endFill(state: State, fill: Fill, kind: LedgerKind): void {
  const status = kind === 'CANCELLATION' ? 'CANCELLED' : 'MOVED';
  if (status === 'CANCELLED') state.overdrawn.add(fill.memberId);
  const ended = saveFill(state, { ...fill, status, position: state.journal.next });
  discharge(state, ended, kind !== 'CANCELLATION' && kind !== 'GIVE_UP');
}

function saveFill(state: State, fill: Fill): Fill {
  state.tables.fills.save(fill);
  state.journal.record({ kind: 'FillChanged', fill });
  return fill;
}
