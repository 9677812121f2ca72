import { Decimal } from 'decimal.js';
import { addDays } from '../../../src/exchange/values/time.ts';
import { expectEqual } from '../support/expect-equal.js';
import { activeFills, holderOf, moneyTally, netOf, signedQuantity, whenChanged } from '../support/holdings.js';
import { heirsOf, MILLIONTHS, productOf } from '../support/instruments.js';
import { tally } from '../support/tally.js';

export const title =
  '§ 6(1), § 43 net positions and premium equal the active fills, through cascades and final settlement';

export const runs = 80;

/** A position transfer moves contracts between a member's accounts without a fill. */
const memberOf = ({ memberId, instrumentId }) => `${memberId} ${instrumentId}`;

function checkCover(store, { firstDeliveryDay, lastDeliveryDay, cascadedInto, delisting }) {
  if (delisting?.price != null) return expectEqual(cascadedInto, delisting.intoIds);
  const heirs = cascadedInto.map((id) => store.row('instruments', id));
  expectEqual(
    [...heirs.map((heir) => heir.firstDeliveryDay), addDays(lastDeliveryDay, 1)],
    [firstDeliveryDay, ...heirs.map((heir) => addDays(heir.lastDeliveryDay, 1))],
  );
}

export function watch(floor) {
  const { store } = floor;
  const kindOf = ({ instrumentId }) => productOf(store, instrumentId).kind;
  const isSettled = (id) => store.row('instruments', id).finalPrice !== null;
  const carried = (row) =>
    heirsOf(store, row.instrumentId).flatMap((id) => (isSettled(id) ? [] : { ...row, instrumentId: id }));
  const received = (fill) =>
    Decimal.div(-signedQuantity(fill) * fill.price, MILLIONTHS).times(
      store.row('instruments', fill.instrumentId).contractVolume,
    );

  return whenChanged(['fills', 'positions', 'instruments'], ({ changes }) => {
    const positions = floor.rows('positions');
    const fills = activeFills(floor).filter((fill) => kindOf(fill) !== 'SPOT');
    const held = fills.flatMap(carried).map((fill) => ({ ...fill, long: signedQuantity(fill), short: 0 }));
    // What a position transfer has moved is counted in recount.js.
    const movers = floor.rows('ledger').flatMap(({ kind, memberId }) => (kind === 'POSITION_TRANSFER' ? memberId : []));
    const unmoved = (rows) => rows.filter(({ memberId }) => !movers.includes(memberId));
    expectEqual(
      {
        members: tally(positions, memberOf, netOf),
        accounts: tally(unmoved(positions), holderOf, netOf),
        premium: moneyTally(positions, holderOf, ({ premium }) => premium),
        leftOver: positions.filter(
          (row) => row.long + row.short > 0 && carried(row)[0]?.instrumentId !== row.instrumentId,
        ),
      },
      {
        members: tally(held, memberOf, netOf),
        accounts: tally(unmoved(held), holderOf, netOf),
        premium: moneyTally(
          fills.filter((fill) => kindOf(fill) === 'OPTION'),
          holderOf,
          received,
        ),
        leftOver: [],
      },
    );
    for (const instrument of changes.rows.instruments ?? [])
      if (instrument.cascadedInto.length > 0) checkCover(store, instrument);
  });
}
