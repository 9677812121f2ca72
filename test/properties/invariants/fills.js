import { expectEqual } from '../support/expect-equal.js';
import { activeFills, whenChanged } from '../support/holdings.js';
import { SIDES } from '../support/instruments.js';
import { quantityOf, tally } from '../support/tally.js';

export const title =
  '§ 25(6), § 43(4) the active fills of each side add up to each active trade, and a cancelled one has none';

export const runs = 80;

const sideOf = ({ tradeId, instrumentId, side, price }) => `${tradeId} ${side} ${instrumentId} @ ${price}`;

export const watch = (floor) =>
  whenChanged(['trades', 'fills', 'giveUps'], () => {
    const standing = floor.rows('trades').filter(({ status }) => status === 'ACTIVE');
    // The central counterparty, which is a party to a cross-border trade, has no fill.
    const sidesOf = (trade) => SIDES.filter((side) => trade[side === 'BUY' ? 'buyerId' : 'sellerId'] !== null);
    const sides = standing.flatMap((trade) => sidesOf(trade).map((side) => ({ ...trade, tradeId: trade.id, side })));
    expectEqual(tally(activeFills(floor), sideOf, quantityOf), tally(sides, sideOf, quantityOf));

    const offered = floor.rows('giveUps').filter(({ status }) => status === 'PENDING');
    const isHeld = ({ fillId, fromId, quantity }) => {
      const fill = floor.store.row('fills', fillId);
      return fill.status === 'ACTIVE' && fill.memberId === fromId && fill.quantity === quantity;
    };
    expectEqual(
      offered.filter((giveUp) => !isHeld(giveUp)),
      [],
    );
  });
