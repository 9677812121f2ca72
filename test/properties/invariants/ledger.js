import { expectEqual } from '../support/expect-equal.js';
import { grossOf, whenChanged } from '../support/holdings.js';

export const title = '§ 43 positions equal a recount of the ledger, none is negative, and a net account has one side';

const isUnsound = ({ account, long, short }) => long < 0 || short < 0 || (account.startsWith('M') && long * short > 0);

export const watch = (floor) =>
  whenChanged(['positions', 'ledger'], () => {
    expectEqual(grossOf(floor.rows('positions')), grossOf(floor.rows('ledger')));
    expectEqual(floor.rows('positions').filter(isUnsound), []);
  });
