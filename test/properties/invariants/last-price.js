import { expectEqual } from '../support/expect-equal.js';
import { Tape } from '../support/tape.js';

export const title = '§ 9 last prices, contract prices and whether there is one are what the standing trades give';

export const runs = 80;

export function watch(floor) {
  const tape = new Tape(floor);
  return (reply) => {
    tape.follow(reply);
    const isStale = ({ id, legs, lastPrice, isPriceDetermined, lastContractPrice }) =>
      lastPrice !== (tape.lastPrice(id) ?? null) ||
      (legs === null && isPriceDetermined !== tape.isDetermined(id)) ||
      (lastContractPrice !== null && lastContractPrice !== tape.contractPrice(id));
    expectEqual(floor.rows('instruments').filter(isStale), []);
  };
}
