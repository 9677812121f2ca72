import { pendingAmong } from '../records/objection.ts';
import type { Booking } from '../records/position.ts';
import type { Fill, GiveUp, GiveUpStatus, Trade } from '../records/trade.ts';
import type { State, Timer } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { present } from '../values/invariant.ts';
import { sortedById } from '../values/keys.ts';
import { activeFills, bookFill, reverseFill, successorOf } from './fills.ts';
import { includeParty } from './objections.ts';
import { openObligationOf } from './obligations.ts';
import { linkedTrades, tradeOf } from './trades.ts';

export function offerGiveUp(state: State, fill: Fill, toId: string, registrationId: number | null): GiveUp {
  const { id: fillId, memberId: fromId, tradeId, instrumentId, side, price, quantity } = fill;
  const terms = { tradeId, fillId, registrationId, fromId, toId, instrumentId, side, price, quantity };
  return saveGiveUp(state, {
    id: state.journal.next,
    status: 'PENDING',
    ...terms,
    offeredAt: state.now,
    lastDay: openObligationOf(state, fillId)?.settlementDay ?? null,
    decidedAt: null,
  });
}

export function takeUp(state: State, giveUp: GiveUp, booking: Booking, traderId: string | null = null): GiveUp {
  const trade = tradeOf(state, giveUp);
  const fill = present(state.tables.fills.get(giveUp.fillId), 'the fill of a give-up');
  reverseFill(state, trade, fill, 'GIVE_UP');
  const taken = {
    ...successorOf(fill),
    ...booking,
    memberId: giveUp.toId,
    isEnteredByOther: true,
    traderId,
    countedOn: state.today,
  };
  bookFill(state, trade, taken, 'TAKE_UP');
  includeParty(state, linkedTrades(state, trade), giveUp.toId);
  return endGiveUp(state, giveUp, 'ACCEPTED');
}

/** The give-ups that were accepted in a trade stand in its replacement, for as much as is left of each. */
export function keepTakeUps(state: State, accepted: readonly GiveUp[], replacement: Trade): void {
  const fills = activeFills(state, replacement);
  const { id: tradeId, instrumentId, price } = replacement;
  for (const giveUp of accepted) {
    const quantity = total(fills, (fill) => (stemsFrom(state, fill, giveUp.fillId) ? fill.quantity : 0));
    if (quantity > 0) saveGiveUp(state, { ...giveUp, id: state.journal.next, tradeId, instrumentId, price, quantity });
  }
}

function stemsFrom(state: State, { parentId, handovers }: Fill, givenId: number): boolean {
  if (parentId === givenId || handovers?.some(({ fillId }) => fillId === givenId)) return true;
  // A stored fill may lack its handovers.
  const parent = state.tables.fills.get(parentId ?? 0);
  return parent !== undefined && stemsFrom(state, parent, givenId);
}

/** § 6: what has been settled cannot be handed on, so an offer ends with its settlement day. */
export const giveUpDeadlines: Timer = {
  deadlines: () => [],

  fire(state: State): void {
    const lapsed = state.tables.giveUps.values().filter(({ lastDay }) => lastDay !== null && lastDay < state.today);
    for (const giveUp of sortedById(pendingAmong(lapsed))) endGiveUp(state, giveUp, 'CANCELLED');
  },
};

export function endGiveUp(state: State, giveUp: GiveUp, status: GiveUpStatus): GiveUp {
  return saveGiveUp(state, { ...giveUp, status, decidedAt: state.now });
}

function saveGiveUp(state: State, giveUp: GiveUp): GiveUp {
  state.tables.giveUps.save(giveUp);
  state.journal.record({ kind: 'GiveUpChanged', giveUp });
  return giveUp;
}
