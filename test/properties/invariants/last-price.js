import { expectEqual } from '../support/expect-equal.js';
import { Tape } from '../support/tape.js';

export const title = "§ 9 a contract's last price is that of the last standing trade from its own book";

export const runs = 80;

export function watch(floor) {
  const tape = new Tape(floor);
  return (reply) => {
    tape.follow(reply);
    const isStale = ({ id, legs, lastPrice }) => legs === null && lastPrice !== (tape.lastPrice(id) ?? null);
    expectEqual(floor.rows('instruments').filter(isStale), []);
  };
}
