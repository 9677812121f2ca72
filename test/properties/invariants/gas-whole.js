import { expectEqual } from '../support/expect-equal.js';
import { commandOf } from '../support/landmarks.js';
import { Tape } from '../support/tape.js';

export const title =
  '§ 30(4), § 31(2) an implied execution is whole or absent, as is a basket, an aggression and an all-or-none order';

export const kinds = ['gas', 'olderAggressing'];

const ascending = (a, b) => a - b;

export function watch(floor) {
  const tape = new Tape(floor);
  return (reply) => {
    const { input } = floor.history.at(-1).command;
    const executions = [];
    tape.follow(reply, { beforeMatch: (match) => executions.push(match) });

    if (commandOf(reply) === 'aggressOrder') {
      // An entry's id lists the ranks of the orders behind it.
      const behind = input.entry.split('@')[0].split('+').map(Number);
      expectEqual(
        executions.map(({ parties }) => parties.map(({ quantity }) => quantity)),
        [Array(behind.length + 1).fill(input.quantity)],
      );
      expectEqual(executions[0].makers.map(({ order }) => order.rank).sort(ascending), behind.sort(ascending));
    }
    if (commandOf(reply) === 'placeBasket' && input.allOrNone) expectEqual(executions.length, input.orders.length);
    const isSplit = ({ condition, status, filledQuantity }) =>
      status !== 'FILLED' && (condition === 'FILL_OR_KILL' || (condition === 'ALL_OR_NONE' && filledQuantity > 0));
    expectEqual((reply.changes.rows.orders ?? []).filter(isSplit), []);
  };
}
