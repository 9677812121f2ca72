import { Decimal } from 'decimal.js';
import { dayOf } from '../../../src/exchange/values/time.ts';
import { contractsOf, heirsOf, MILLIONTHS, otherSide, productOf, signOf, unfilled } from './instruments.js';
import { quantityOf, total } from './tally.js';

// § 23(4), counted afresh from all active fills and all open orders. `source` is a tape.

const typeOf = (source, { tradeId }) =>
  source.row('trades', tradeId).kind === 'REGISTERED' ? 'REGISTRATION' : 'ORDER_BOOK';

/** A fill counts on the day on which its member came to hold it, however it has been rebooked or corrected since. */
function dayHeld(source, fill) {
  if (fill.origin === 'TAKE_UP') return source.bookingDays.get(fill.id);
  return fill.parentId === null ? dayOf(fill.executedAt) : dayHeld(source, source.row('fills', fill.parentId));
}

/** The fills that count from a day on: those held since, and the opposite of each older one that was given up since. */
export function countedSince(source, fills, day) {
  const opposites = fills.flatMap((fill) => {
    let held = fill;
    while (held && dayHeld(source, held) >= day) held = source.row('fills', held.parentId);
    return held && held !== fill ? { ...fill, memberId: held.memberId, side: otherSide(fill.side) } : [];
  });
  return [...fills.filter((fill) => dayHeld(source, fill) >= day), ...opposites];
}

export function positionUse(
  source,
  { fills, orders, today, userId = null },
  memberId,
  productId,
  tradingType = 'ORDER_BOOK',
) {
  const isOwn = (record) => record.memberId === memberId && [null, record.userId ?? record.traderId].includes(userId);
  const traded = countedSince(source, fills, today)
    .filter((fill) => isOwn(fill) && productOf(source, fill.instrumentId).id === productId)
    .filter((fill) => typeOf(source, fill) === tradingType);
  const open = orders
    .filter(isOwn)
    .flatMap((order) => contractsOf(source, order, unfilled(order)))
    .filter(({ product }) => product.id === productId);
  const sum = (records, side) =>
    total(
      records.filter((record) => record.side === side),
      quantityOf,
    );
  const [bought, sold, openBuys, openSells] = [traded, open].flatMap((all) => [sum(all, 'BUY'), sum(all, 'SELL')]);
  return { bought, sold, openBuys, openSells, buyUse: bought - sold + openBuys, sellUse: sold - bought + openSells };
}

/** A margin for each contract of net position, plus premium paid, in the derivatives that have not expired. */
export function exposure(source, fills, memberId) {
  const own = fills
    .filter((fill) => fill.memberId === memberId)
    .flatMap((fill) => heirsOf(source, fill.instrumentId).map((instrumentId) => ({ ...fill, instrumentId })));
  const exposures = [...new Set(own.map(({ instrumentId }) => instrumentId))].map((id) => {
    const { phase, contractVolume } = source.row('instruments', id);
    const { kind, marginPerContract } = productOf(source, id);
    if (phase === 'EXPIRED' || kind === 'SPOT') return 0;
    const inContract = own.filter(({ instrumentId }) => instrumentId === id);
    const net = total(inContract, ({ side, quantity }) => signOf(side) * quantity);
    const paid = kind === 'OPTION' ? total(inContract, (fill) => signOf(fill.side) * fill.quantity * fill.price) : 0;
    const premium = Decimal.div(Math.max(paid, 0), MILLIONTHS).times(contractVolume);
    return premium.plus(Decimal.mul(marginPerContract ?? 0, Math.abs(net)));
  });
  return Decimal.sum(0, ...exposures);
}
