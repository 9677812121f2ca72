import { TRADERS } from '../../support/floor.js';
import { expectEqual } from '../support/expect-equal.js';
import { commandOf } from '../support/landmarks.js';
import { grossOf } from '../support/holdings.js';
import { reason } from '../support/post-trade.js';
import { broker } from '../support/scene.js';
import { SCRIPTS } from '../support/scripts.js';

export const title =
  '§ 9 a trade followed by its cancellation leaves positions, premium, limit use and last prices as they were';

/** It sends commands of its own. */
export const scripts = SCRIPTS.postTrade;
export const runs = 25;

/** The orders and offers behind a trade do not come back, so only what was traded is compared. */
function standingOf(floor) {
  const uses = [...TRADERS, broker].map((member) => {
    const { positionUse, cashUse } = floor.exchange.limits(member);
    const traded = positionUse.filter(({ bought, sold }) => bought + sold > 0);
    return [cashUse, traded.map(({ productId, tradingType, bought, sold }) => [productId, tradingType, bought, sold])];
  });
  const lastPrices = floor
    .rows('instruments')
    .flatMap(({ id, legs, lastPrice }) => (legs || lastPrice === null ? [] : [id, lastPrice]));
  return { ...grossOf(floor.rows('positions')), uses, lastPrices };
}

export function watch(floor) {
  let before = standingOf(floor);
  return (reply) => {
    if (reply.rejection) return;
    const made = reply.changes.rows.trades ?? [];
    const isFresh = ({ status, replacesId }) => status === 'ACTIVE' && replacesId === null;
    // Every other trade stands, so that later ones find positions to close.
    if (made.length > 0 && made.every(isFresh) && commandOf(reply) !== 'advanceClock' && made[0].position % 2 === 0) {
      for (const { id } of made.toReversed()) {
        if (floor.store.row('trades', id).status === 'ACTIVE')
          floor.supervise('cancelTrade', { trade: String(id), reason }).accepted();
      }
      expectEqual(standingOf(floor), before);
    }
    before = standingOf(floor);
  };
}
