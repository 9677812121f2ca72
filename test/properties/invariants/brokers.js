import { expectEqual } from '../support/expect-equal.js';

export const title = '§ 28e(2) a non-trading broker never holds a position or a fill, and nor does a client';

export const kinds = ['postTrade'];
export const runs = 80;

const BARRED = ['NON_TRADING_BROKER', 'CLIENT'];

export const watch =
  ({ store }) =>
  ({ changes }) => {
    const { fills = [], positions = [], volumeBids = [] } = changes.rows;
    const isBarred = ({ memberId }) => store.row('members', memberId).roles.some((role) => BARRED.includes(role));
    expectEqual([...fills, ...positions, ...volumeBids].filter(isBarred), []);
  };
