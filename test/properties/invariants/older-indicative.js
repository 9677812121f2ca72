import { expectEqual } from '../support/expect-equal.js';
import { commandOf } from '../support/landmarks.js';
import { booksOf, quantityOf, total } from '../support/tally.js';

export const title = '0028a § 26(1), (3) an auction executes the price and the volume that it indicated';

export const kinds = ['calls', 'olderBooks'];
export const runs = 150;

/** The trades of the contract's first auction, unless its book changed before that. */
function firstAuction(events, id) {
  const trades = [];
  for (const { trade, order, change, kind, instrumentId } of events) {
    if ((trade?.instrumentId ?? order?.instrumentId ?? instrumentId) !== id) continue;
    const isChange = order !== undefined && !['EXECUTED', 'NEW_PEAK'].includes(change);
    if (trade?.kind === 'CALL_AUCTION') trades.push(trade);
    else if (trade || isChange || (kind === 'PhaseChanged' && trades.length > 0)) break;
  }
  return trades;
}

export function watch(floor) {
  const isPriced = ({ legs, call }) => legs !== null || call?.stage === 'MARKET_BALANCING';
  const awaiting = () =>
    booksOf(floor).filter(({ instrumentId }) => !isPriced(floor.store.row('instruments', instrumentId)));
  let before = awaiting();
  return (reply) => {
    const keepsPrices = ['advanceClock', 'releaseInterruption', 'resume'].includes(commandOf(reply));
    for (const { instrumentId, indicative } of keepsPrices ? before : []) {
      const trades = firstAuction(reply.events, instrumentId);
      if (trades.length === 0 || indicative === null) continue;
      const prices = [...new Set(trades.map(({ price }) => price))];
      expectEqual([prices, total(trades, quantityOf)], [[indicative.price], indicative.quantity]);
    }
    before = awaiting();
  };
}
