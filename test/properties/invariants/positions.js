import { Decimal } from 'decimal.js';
import { expectEqual } from '../support/expect-equal.js';

export const title = '§ 43 positions and premiums equal a recount of the fills';

/** Where nothing but trades and their cancellation moves a position. */
export const kinds = ['books', 'olderBooks', 'optionCombinations'];

const keyOf = ({ memberId, instrumentId, account }) => `${memberId} ${instrumentId} ${account}`;
const describe = ({ long, short, premium }) => `${long} long, ${short} short, premium ${new Decimal(premium)}`;

/** One contract at a time. */
function book(position, { side, quantity, account, openClose }) {
  const [own, opposite] = side === 'BUY' ? ['long', 'short'] : ['short', 'long'];
  const closes = account.startsWith('M') || openClose === 'CLOSE';
  for (let count = 0; count < quantity; count++) {
    if (closes && position[opposite] > 0) position[opposite]--;
    else position[own]++;
  }
}

export function watch({ store }) {
  return ({ changes }) => {
    if (!('fills' in changes.rows || 'positions' in changes.rows)) return;
    const recount = {};
    for (const fill of store.rows('fills').sort((a, b) => a.id - b.id)) {
      const { productId, contractVolume } = store.row('instruments', fill.instrumentId);
      const { kind } = store.row('products', productId);
      if (kind === 'SPOT') continue;
      const position = (recount[keyOf(fill)] ??= { long: 0, short: 0, premium: 0 });
      if (store.row('trades', fill.tradeId).status === 'CANCELLED') continue;
      book(position, fill);
      const value = Decimal.div(fill.price, 1_000_000).times(fill.quantity).times(contractVolume);
      if (kind === 'OPTION') position.premium = value.times(fill.side === 'SELL' ? 1 : -1).plus(position.premium);
    }
    const actual = store.rows('positions').map((position) => `${keyOf(position)}: ${describe(position)}`);
    const expected = Object.entries(recount).map(([key, position]) => `${key}: ${describe(position)}`);
    expectEqual(actual.sort(), expected.sort());
  };
}
