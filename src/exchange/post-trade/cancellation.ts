import { activeFills, bookFill, reverseFill, successorOf } from '../accounts/fills.ts';
import { endGiveUp, keepTakeUps, offerGiveUp } from '../accounts/give-ups.ts';
import { restorePrices } from '../accounts/last-prices.ts';
import { releaseAllocation, releaseCapacity } from '../accounts/limit-use.ts';
import { partiesTo, saveCorrection, saveObjection } from '../accounts/objections.ts';
import { findActiveTrade, forthwithIn, linkedTrades, recordTrade, saveTrade, tradeOf } from '../accounts/trades.ts';
import { pendingAmong } from '../records/objection.ts';
import type { Fill, GiveUp, Trade } from '../records/trade.ts';
import { memberOf } from '../reference/members.ts';
import { instrumentOf, productOf } from '../reference/products.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { checkReason } from '../values/input.ts';
import { total } from '../values/integers.ts';
import { present } from '../values/invariant.ts';
import { sortedById } from '../values/keys.ts';
import type { Price } from '../values/price.ts';
import { Rejection } from '../values/rejection.ts';
import { SIDES } from '../values/side.ts';
import type { Instant } from '../values/time.ts';

/** § 9: the Management Board cancels a trade of its own accord, however old it is. */
export function cancelTrade(state: State, input: { readonly trade: string; readonly reason: string }) {
  const trade = checkReason(input) ?? findActiveTrade(state, input.trade);
  if (trade instanceof Rejection) return trade;

  cancelWhole(state, trade, input.reason);
  return { trade: tradeOf(state, { tradeId: trade.id }) };
}

/** Cancels a trade with those linked to it. The orders behind them do not come back. */
export function cancelWhole(state: State, trade: Trade, reason: string): void {
  const trades = linkedTrades(state, trade);
  tellParties(state, trades, 'cancelled', reason);
  // The latest first, so that each finds the position that it left.
  for (const each of trades.toReversed()) undo(state, each, null);
  releaseCapacity(state, trades);
}

export interface Replacement {
  /** For all linked trades, which share one price. */
  readonly price: Price;
  /** For this trade alone. */
  readonly quantity: number;
}

/** Puts new trades in the place of a registered trade and those linked to it, with whoever holds them now. */
export function replaceWhole(state: State, trade: Trade, { price, quantity }: Replacement, reason: string): Trade {
  const trades = linkedTrades(state, trade);
  tellParties(state, trades, 'corrected', reason);
  const linkId = trade.linkId === null ? null : state.lastTradeId + 1;
  const replacements = trades.map((each) =>
    replace(state, each, { price, quantity: each.id === trade.id ? quantity : each.quantity }, linkId),
  );
  return present(
    replacements.find(({ replacesId }) => replacesId === trade.id),
    'the replacement',
  );
}

function replace(state: State, old: Trade, { price, quantity }: Replacement, linkId: number | null): Trade {
  const shares = resizedFills(state, old, quantity);
  const offered = new Map<number, GiveUp>(
    pendingAmong(state.tables.giveUps.group(old.id)).map((each) => [each.fillId, each]),
  );
  const accepted = sortedById(state.tables.giveUps.group(old.id).filter(({ status }) => status === 'ACCEPTED'));
  undo(state, old, state.lastTradeId + 1);
  const { kind, contractVolume, registrationId, disclosedTo, settlementDay } = old;
  const terms = {
    instrument: instrumentOf(state, old),
    kind,
    price,
    quantity,
    contractVolume,
    registrationId,
    disclosedTo,
    settlementDay,
    objectionDeadline: laterDeadline(state, old),
  };
  const trade = recordTrade(state, { ...terms, linkId, replacesId: old.id }, old.buyerId, old.sellerId);
  for (const share of sortedById(shares)) {
    const fill = bookFill(state, trade, successorOf(share), 'TRADE');
    const giveUp = offered.get(share.id);
    if (giveUp) offerGiveUp(state, fill, giveUp.toId, giveUp.registrationId);
  }
  keepTakeUps(state, accepted, trade);
  return trade;
}

/** § 10(3), § 28f(5): new terms can be objected to forthwith, and for as long as the old ones could. */
function laterDeadline(state: State, { instrumentId, objectionDeadline }: Trade): Instant | null {
  const forthwith = forthwithIn(state, productOf(state, instrumentId));
  return forthwith === null ? null : Math.max(forthwith, objectionDeadline ?? forthwith);
}

/** The active fills as they would be for a new quantity. On each side the latest grow or shrink first. */
export function resizedFills(state: State, trade: Trade, quantity: number): Fill[] {
  return SIDES.flatMap((side) => {
    const fills = activeFills(state, trade).filter((fill) => fill.side === side);
    const resized = fills.map((fill, index) => {
      const left = quantity - total(fills.slice(0, index), (earlier) => earlier.quantity);
      return { ...fill, quantity: index === fills.length - 1 ? left : Math.min(left, fill.quantity) };
    });
    return resized.filter((fill) => fill.quantity > 0);
  });
}

/** The trade stays on record. Positions, premium, limit use and give-ups are reversed. */
function undo(state: State, trade: Trade, replacedById: number | null): void {
  const { giveUps, objections, corrections } = state.tables;
  saveTrade(state, { ...trade, status: 'CANCELLED', cancelledAt: state.now, replacedById });
  for (const fill of activeFills(state, trade).toReversed()) reverseFill(state, trade, fill, 'CANCELLATION');
  for (const giveUp of sortedById(giveUps.group(trade.id))) {
    if (giveUp.status === 'PENDING' || giveUp.status === 'ACCEPTED') endGiveUp(state, giveUp, 'CANCELLED');
  }
  for (const objection of pendingAmong(objections.group(trade.id)))
    saveObjection(state, { ...objection, status: 'MOOT', decidedAt: state.now });
  for (const correction of pendingAmong(corrections.group(trade.id)))
    saveCorrection(state, { ...correction, status: 'MOOT' });
  releaseAllocation(state, trade);
  restorePrices(state, trade);
}

function tellParties(state: State, trades: readonly Trade[], what: string, reason: string): void {
  const objectors = objectorsAnswered(state, trades, reason);
  for (const memberId of partiesTo(state, trades)) {
    const own = trades.filter((trade) => partiesTo(state, [trade]).includes(memberId)).map(({ id }) => id);
    notify(
      state,
      memberId,
      'CANCELLATION',
      `${own.length > 1 ? `The trades ${own.join(', ')} have` : `The trade ${own.join()} has`} been ${what}.`,
      objectors.length === 0 || objectors.includes(memberId) ? reason : 'An objection has been upheld.',
      isClearedAsThen(state, trades, memberId) ? 'WITHOUT_REASON' : 'NONE',
    );
  }
}

/** Those whose objection has just been upheld for this reason. A decision is for the objector alone. */
function objectorsAnswered(state: State, trades: readonly Trade[], reason: string): string[] {
  return trades
    .flatMap(({ id }) => state.tables.objections.group(id))
    .filter(({ status, decidedAt, decision }) => status === 'UPHELD' && decidedAt === state.now && decision === reason)
    .map(({ memberId }) => memberId);
}

/** Whether the member's present clearing member has cleared a part of these trades for it. */
function isClearedAsThen(state: State, trades: readonly Trade[], memberId: string): boolean {
  const { clearingMemberId } = memberOf(state, memberId);
  return trades
    .flatMap(({ id }) => state.tables.fills.group(id))
    .some((fill) => fill.memberId === memberId && fill.clearingMemberId === clearingMemberId);
}
