import { activeFills } from '../accounts/fills.ts';
import type { Correction } from '../records/objection.ts';
import type { Fill, Trade } from '../records/trade.ts';
import type { State } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { SIDES } from '../values/side.ts';

/** The price and a new counterparty are for all linked trades, the quantity and a new contract for one alone. */
export type Replacement = Pick<Correction, 'price' | 'quantity' | 'instrumentId' | 'newcomer'>;

/** What the replacement of `changed` means for one of the trades that are linked with it. */
export function replacementOf(trade: Trade, changed: Trade, replacement: Replacement): Replacement {
  return trade.id === changed.id ? replacement : { ...replacement, quantity: trade.quantity, instrumentId: null };
}

/**
 * The active fills as they would be, each with the id of the one that it comes from. On each side the latest grow or
 * shrink first. A new counterparty gets all of its side, once it has agreed.
 */
export function sharesIn(state: State, trade: Trade, { quantity, instrumentId, newcomer }: Replacement): Fill[] {
  return SIDES.flatMap((side) => {
    const fills = activeFills(state, trade)
      .filter((fill) => fill.side === side)
      .map((fill) => ({ ...fill, instrumentId: instrumentId ?? fill.instrumentId }));
    if (newcomer?.side === side) {
      const { memberId, booking, traderId = null } = newcomer;
      const whole = { ...booking, memberId, quantity, isEnteredByOther: false, traderId };
      return booking === null ? [] : fills.slice(0, 1).map((fill) => ({ ...fill, ...whole }));
    }
    const resized = fills.map((fill, index) => {
      const left = quantity - total(fills.slice(0, index), (earlier) => earlier.quantity);
      return { ...fill, quantity: index === fills.length - 1 ? left : Math.min(left, fill.quantity) };
    });
    return resized.filter((fill) => fill.quantity > 0);
  });
}
