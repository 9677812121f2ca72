import { expectEqual } from '../support/expect-equal.js';
import { grossOf, whenChanged } from '../support/holdings.js';

export const title = '§ 28d(4), § 28e(6) a new price alone leaves every long and short as it was';

export const kinds = ['postTrade'];
export const runs = 80;

export const watch = ({ store }) =>
  whenChanged(['trades'], ({ changes: { rows } }) => {
    const corrected = rows.trades.filter(({ replacesId, status }) => replacesId !== null && status === 'ACTIVE');
    const isResized = ({ replacesId, quantity }) => store.row('trades', replacesId).quantity !== quantity;
    const isMoved = ({ status, instrumentId, newcomer }) => status === 'APPLIED' && (instrumentId ?? newcomer) !== null;
    if (corrected.length === 0 || corrected.some(isResized) || rows.corrections?.some(isMoved)) return;
    const { long, short } = grossOf(rows.ledger ?? []);
    expectEqual({ long, short }, { long: {}, short: {} });
  });
