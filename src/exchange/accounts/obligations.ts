import type { Obligation } from '../records/obligation.ts';
import type { Fill, Trade } from '../records/trade.ts';
import { businessDayBefore, settlementDayAfter } from '../reference/business-days.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../values/keys.ts';
import { opposite } from '../values/side.ts';
import type { Day } from '../values/time.ts';

type Due = Pick<Obligation, 'settlementDay' | 'isAdjustment'>;

/** What a fill has yet to deliver. Today's obligations can change until the day ends. */
export function openObligationOf(state: State, fillId: number): Obligation | undefined {
  const obligation = state.tables.obligations.get(fillId);
  return obligation && obligation.settlementDay >= state.today ? obligation : undefined;
}

export function isSettled(state: State, { id, settlementDay }: Trade): boolean {
  const isAhead = (each: Obligation): boolean =>
    !each.isVoid && !each.isAdjustment && each.settlementDay >= state.today;
  return settlementDay !== null && !state.tables.obligations.group(id).some(isAhead);
}

/** A spot fill is due when the one before it was. If that day has passed, only a new trade or holder makes anything due. */
export function oblige(state: State, { replacesId }: Trade, fill: Fill, parent: Fill | undefined): void {
  const { settlementDay, tradeId, memberId, instrumentId } = fill;
  if (settlementDay === null) return;
  // The new party to a corrected trade has no parent, and takes the place of one on its side.
  const former = parent ?? (replacesId === null ? undefined : lastOnSide(state, replacesId, fill));
  const due =
    former?.instrumentId === instrumentId ? openObligationOf(state, former.id) : { settlementDay, isAdjustment: false };
  if (due) save(state, fill.id, fill, due);
  else if (tradeId !== former?.tradeId || memberId !== former.memberId) save(state, fill.id, fill, late(state));
}

function lastOnSide(state: State, tradeId: number, { side }: Fill): Fill | undefined {
  return sortedById(state.tables.fills.group(tradeId)).findLast((each) => each.side === side);
}

/** For a fill that has just ended. What it has settled is taken back, unless its member only books it differently. */
export function discharge(state: State, fill: Fill, staysWithMember: boolean): void {
  if (fill.settlementDay === null) return;
  const open = openObligationOf(state, fill.id);
  if (open) state.tables.obligations.save({ ...open, isVoid: true });
  else if (!staysWithMember) save(state, fill.position, { ...fill, side: opposite(fill.side) }, late(state));
}

function late(state: State): Due {
  return { settlementDay: settlementDayAfter(state, state.today, 1), isAdjustment: true };
}

function save(state: State, id: number, fill: Fill, { settlementDay, isAdjustment }: Due): void {
  const { tradeId, instrumentId, memberId, clearingMemberId, side, price, quantity } = fill;
  const terms = { tradeId, instrumentId, memberId, clearingMemberId, side, price, quantity };
  state.tables.obligations.save({ id, fillId: fill.id, ...terms, settlementDay, isAdjustment, isVoid: false });
}

/** § 2(4): `date` has just become a settlement day, or ceased to be one. All that is due beyond it moves by a day. */
export function followCalendar(state: State, date: Day, isSettlementDay: boolean): void {
  const { obligations, giveUps, bids } = state.tables;
  const moves = (day: Day | null): day is Day => day !== null && (isSettlementDay ? day > date : day >= date);
  const moved = (day: Day): Day =>
    isSettlementDay ? businessDayBefore(state, 'SETTLEMENT', day) : settlementDayAfter(state, day, 1);
  for (const each of obligations.values())
    if (moves(each.settlementDay)) obligations.save({ ...each, settlementDay: moved(each.settlementDay) });
  for (const each of giveUps.values())
    if (each.status === 'PENDING' && moves(each.lastDay)) giveUps.save({ ...each, lastDay: moved(each.lastDay) });
  for (const each of bids.values()) if (moves(each.dueOn)) bids.save({ ...each, dueOn: moved(each.dueOn) });
}
