import { activeFills } from '../accounts/fills.ts';
import { linkedTrades } from '../accounts/trades.ts';
import type { Fill, Trade } from '../records/trade.ts';
import { memberOf } from '../reference/members.ts';
import { instrumentOf } from '../reference/products.ts';
import { checkGate } from '../risk/gate.ts';
import { withoutFigures } from '../risk/limit-holders.ts';
import { checkPriceRange } from '../risk/registration-price.ts';
import type { State } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { opposite } from '../values/side.ts';
import { resizedFills, type Replacement } from './cancellation.ts';

/** § 28a(2): the corrected trade must be one that could have been registered now. */
export function checkCorrection(state: State, trade: Trade, replacement: Replacement): Rejection | undefined {
  const { price, quantity } = replacement;
  const trades = linkedTrades(state, trade);
  const halted = trades.find(({ instrumentId }) => state.market(instrumentId).phase === 'HALTED');
  if (halted)
    return reject('WRONG_PHASE', '§ 14(1)', `No trade in ${halted.instrumentId} is corrected while it is halted.`);
  const items = trades.map((each) => ({
    instrument: instrumentOf(state, each),
    quantity: each.id === trade.id ? quantity : each.quantity,
  }));
  // The settlement price may have moved since, which must not stand in the way of a new quantity.
  const outOfRange = price !== trade.price || items.length > 1 ? checkPriceRange(state, items, price) : undefined;
  if (outOfRange) return outOfRange;

  const fills = trades.flatMap((each) => activeFills(state, each));
  const rejection =
    fills.map((fill) => checkHolder(state, fill, price)).find(Boolean) ?? checkResizing(state, trade, replacement);
  // Who has taken up the other side is not for the one who asks to know.
  return rejection && withoutFigures(rejection, 'a holder');
}

function checkHolder(state: State, fill: Fill, price: number): Rejection | undefined {
  const [member, market] = [memberOf(state, fill.memberId), state.market(fill.instrumentId)];
  const { side, account, quantity } = fill;
  const terms = { side, account, price, formerPrice: fill.price, quantity, added: 0 };
  return checkGate(state, 'REPRICING', [{ member, user: null, tradingType: 'REGISTRATION', market, ...terms }]);
}

function checkResizing(state: State, trade: Trade, { price, quantity }: Replacement): Rejection | undefined {
  const before = activeFills(state, trade);
  const after = resizedFills(state, trade, quantity);
  const check = ({ id, memberId, side, account, quantity: size }: Fill): Rejection | undefined => {
    if (after.find((fill) => fill.id === id)?.quantity === size) return undefined;
    const heldIn = (fills: readonly Fill[]): number =>
      total(fills, (fill) => (fill.memberId === memberId && fill.side === side ? fill.quantity : 0));
    const growth = heldIn(after) - heldIn(before);
    const intent = {
      member: memberOf(state, memberId),
      user: null,
      tradingType: 'REGISTRATION',
      market: state.market(trade.instrumentId),
      side,
      account,
      price,
      quantity: heldIn(after),
      added: Math.abs(growth),
    } as const;
    return growth > 0
      ? checkGate(state, 'CORRECTION', [intent])
      : checkGate(state, 'REMOVAL', [{ ...intent, side: opposite(side) }]);
  };
  return before.map(check).find(Boolean);
}
