import { expectEqual } from '../support/expect-equal.js';
import { whenChanged } from '../support/holdings.js';

export const title = '§ 22(1), § 28g linked trades stand or fall together, and a combined registration at one price';

export const kinds = ['postTrade', 'gas', 'olderBooks', 'olderAggressing'];
export const runs = 80;

export const watch = (floor) =>
  whenChanged(['trades', 'registrations'], () => {
    const trades = floor.rows('trades');
    const isApart = ({ linkId, status }) => linkId !== null && floor.store.row('trades', linkId).status !== status;

    /** The contract that it was registered in, unless an agreed correction has named another. */
    function asRegistered(trade) {
      if (trade.replacesId === null) return trade;
      const old = floor.store.row('trades', trade.replacesId);
      const isAgreed = ({ status, tradeId, instrumentId }) =>
        status === 'APPLIED' && tradeId === old.id && instrumentId === trade.instrumentId;
      return old.instrumentId === trade.instrumentId || floor.rows('corrections').some(isAgreed)
        ? asRegistered(old)
        : trade;
    }

    /** A volume auction makes any number of trades. */
    function isBroken({ id, status, items, volumeAuctionId }) {
      const made = trades.filter(({ registrationId }) => registrationId === id);
      if ((status === 'CONCLUDED') !== made.length > 0) return true;
      const standing = made.filter((trade) => trade.status === 'ACTIVE');
      if (volumeAuctionId !== null || standing.length === 0) return false;
      const contractsOf = (rows) => String(rows.map(({ instrumentId }) => instrumentId));
      return (
        contractsOf(standing.map(asRegistered)) !== contractsOf(items) ||
        standing.some(({ price }) => price !== standing[0].price)
      );
    }
    expectEqual([...trades.filter(isApart), ...floor.rows('registrations').filter(isBroken)], []);
  });
