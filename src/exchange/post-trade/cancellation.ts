import { openDeadline } from '../accounts/deadlines.ts';
import { activeFills, bookFill, reverseFill, successorOf } from '../accounts/fills.ts';
import { endGiveUp, keepTakeUps, offerGiveUp } from '../accounts/give-ups.ts';
import { restorePrices } from '../accounts/last-prices.ts';
import { releaseAllocation, releaseCapacity } from '../accounts/limit-use.ts';
import { carryObjections, partiesTo, saveCorrection, saveObjection } from '../accounts/objections.ts';
import { recountTakenAllocations } from '../accounts/taken-allocations.ts';
import { findActiveTrade, forthwithIn, linkedTrades, recordTrade, saveTrade, tradeOf } from '../accounts/trades.ts';
import { pendingAmong } from '../records/objection.ts';
import type { GiveUp, Trade } from '../records/trade.ts';
import { memberOf } from '../reference/members.ts';
import { instrumentOf, productOf } from '../reference/products.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { checkReason } from '../values/input.ts';
import { present } from '../values/invariant.ts';
import { sortedById } from '../values/keys.ts';
import { Rejection } from '../values/rejection.ts';
import type { Instant } from '../values/time.ts';
import { replacementOf, sharesIn, type Replacement } from './replacement.ts';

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
  for (const each of trades.toReversed()) undo(state, each, null);
  releaseCapacity(state, trades);
}

/** Puts new trades in the place of a registered trade and those linked to it, with whoever holds them now. */
export function replaceWhole(state: State, trade: Trade, replacement: Replacement, reason: string): Trade {
  const trades = linkedTrades(state, trade);
  tellParties(state, trades, 'corrected', reason);
  const linkId = trade.linkId === null ? null : state.lastTradeId + 1;
  const replacements = trades.map((each) => replace(state, each, replacementOf(each, trade, replacement), linkId));
  return present(
    replacements.find(({ replacesId }) => replacesId === trade.id),
    'the replacement',
  );
}

function replace(state: State, old: Trade, replacement: Replacement, linkId: number | null): Trade {
  const { price, quantity, instrumentId, newcomer } = replacement;
  const shares = sharesIn(state, old, replacement);
  const offered = new Map<number, GiveUp>(
    pendingAmong(state.tables.giveUps.group(old.id)).map((each) => [each.fillId, each]),
  );
  const accepted = sortedById(state.tables.giveUps.group(old.id).filter(({ status }) => status === 'ACCEPTED'));
  undo(state, old, state.lastTradeId + 1);
  const instrument = instrumentOf(state, { instrumentId: instrumentId ?? old.instrumentId });
  const { kind, contractVolume, registrationId, settlementDay } = old;
  // § 28f(5): the daily check of a trade in another product follows that product's calendar.
  if (instrumentId !== null && state.tables.registrations.get(registrationId ?? 0)?.isStp)
    openDeadline(state, 'DAILY_CHECK', productOf(state, instrumentId));
  const buyerId = newcomer?.side === 'BUY' ? newcomer.memberId : old.buyerId;
  const sellerId = newcomer?.side === 'SELL' ? newcomer.memberId : old.sellerId;
  const terms = {
    instrument,
    kind,
    price,
    quantity,
    registrationId,
    disclosedTo: newcomer ? [buyerId, sellerId].filter((id) => id !== null) : old.disclosedTo,
    objectionDeadline: laterDeadline(state, old),
    ...(instrumentId === null && { contractVolume, settlementDay }),
  };
  const trade = recordTrade(state, { ...terms, linkId, replacesId: old.id }, buyerId, sellerId);
  for (const share of sortedById(shares)) {
    const isNew = share.side === newcomer?.side;
    const fill = bookFill(state, trade, { ...successorOf(share), ...(isNew && { parentId: null }) }, 'TRADE');
    const giveUp = isNew ? undefined : offered.get(share.id);
    if (giveUp) offerGiveUp(state, fill, giveUp.toId, giveUp.registrationId);
  }
  keepTakeUps(state, accepted, trade);
  carryObjections(state, old, trade);
  return trade;
}

/** § 10(3), § 28f(5): new terms can be objected to forthwith, and for as long as the old ones could. */
function laterDeadline(state: State, { instrumentId, objectionDeadline }: Trade): Instant | null {
  const forthwith = forthwithIn(state, productOf(state, instrumentId));
  return forthwith === null ? null : Math.max(forthwith, objectionDeadline ?? forthwith);
}

/** The trade stays on record. Positions, premium, limit use and give-ups are reversed. */
function undo(state: State, trade: Trade, replacedById: number | null): void {
  const { giveUps, objections, corrections } = state.tables;
  saveTrade(state, { ...trade, status: 'CANCELLED', cancelledAt: state.now, replacedById });
  for (const fill of activeFills(state, trade).toReversed()) reverseFill(state, trade, fill, 'CANCELLATION');
  for (const giveUp of sortedById(giveUps.group(trade.id))) {
    if (giveUp.status === 'PENDING' || giveUp.status === 'ACCEPTED') endGiveUp(state, giveUp, 'CANCELLED');
  }
  for (const objection of replacedById === null ? pendingAmong(objections.group(trade.id)) : [])
    saveObjection(state, { ...objection, status: 'MOOT', decidedAt: state.now });
  for (const correction of pendingAmong(corrections.group(trade.id)))
    saveCorrection(state, { ...correction, status: 'MOOT' });
  releaseAllocation(state, trade);
  recountTakenAllocations(state, trade);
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
