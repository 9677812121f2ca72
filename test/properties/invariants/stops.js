import { expectEqual } from '../support/expect-equal.js';
import { isWithin } from '../support/instruments.js';
import { Tape } from '../support/tape.js';

export const title =
  '§ 28(1) a stop is converted if and only if a later trade in its own book reaches it, in order of entry';

const isWaiting = ({ stopPrice, triggeredAt }) => stopPrice !== null && triggeredAt === null;

export const runs = 150;

export function watch(floor) {
  const tape = new Tape(floor);
  const reached = new Set();
  const stillReached = () => [...tape.orders.values()].filter((order) => reached.has(order.id) && isWaiting(order));

  function beforeMatch({ parties }) {
    for (const { order: traded, price } of parties) {
      for (const order of tape.orders.values()) {
        const isReached = order.instrumentId === traded.instrumentId && isWithin(order.side, order.stopPrice, price);
        if (isWaiting(order) && isReached) reached.add(order.id);
      }
    }
  }

  function afterChange({ change, order }, before) {
    if (change !== 'TRIGGERED') return;
    const passedOver = stillReached().filter(({ rank }) => rank < before.rank);
    const converted = before.type === 'STOP_LIMIT' ? ['LIMIT', before.price] : ['MARKET', null];
    expectEqual([reached.has(order.id), order.type, order.price, passedOver], [true, ...converted, []]);
  }

  return (reply) => {
    tape.follow(reply, { beforeMatch, afterChange });
    expectEqual(stillReached(), []);
  };
}
