import { instructionOf } from '../flows/instructions.js';
import { commandOf } from '../support/pure-venue.js';
import { MEMBERS } from './stage.js';

/** For a flow without times of its own. */
const STEPS_PER_SECOND = 25;
const CLIENTS = ['mill', 'mine', 'town'];

/**
 * A flow as commands, each with its `second` from the start and its `userId`. Every order belongs to a member picked
 * at random, and one in four to a client of that member.
 */
export function* spreadOverMembers(steps, instrument, dice) {
  const owners = new Map();
  let [start, second] = [undefined, 0];
  for (const step of steps) {
    second =
      step.second === undefined
        ? second - Math.log(dice.share) / STEPS_PER_SECOND
        : step.second - (start ??= step.second);
    const { kind, input } = commandOf(instructionOf(instrument, step));
    if (step.action === 'place') {
      owners.set(step.id, dice.pick(MEMBERS));
      if (dice.below(4) === 0) Object.assign(input, { account: 'A1', client: dice.pick(CLIENTS) });
    }
    yield { second, userId: owners.get(step.id), kind, input };
    if (step.action === 'cancel' || step.isImmediate) owners.delete(step.id);
  }
}
