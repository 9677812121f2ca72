import fc from 'fast-check';
import { copy } from '../../support/memory-store.js';
import { importFolder } from './modules.js';
import { record } from './scene.js';

const modules = await importFolder('steps');

/**
 * Each file in steps/ exports `steps`, by name. A step has a `weight`, the arbitraries of its `choices`, and
 * `command(choices, floor)`, which turns them into a command that suits the floor as it then stands.
 * One that is meant to be rejected has `isInvalid`.
 */
export const STEPS = Object.assign({}, ...modules.map(({ steps }) => steps));

/** It may also export `landmarks`: by name, tests of a reply for what the scripts must be seen to reach. */
export const LANDMARKS = Object.assign({}, ...modules.map(({ landmarks }) => landmarks));

const MAX_STEPS = 150;

/** Lists of steps, as plain data that shrinks. */
export function scripts(names = Object.keys(STEPS)) {
  const steps = names.map((name) => {
    const { weight, choices } = STEPS[name];
    return { weight, arbitrary: record({ step: fc.constant(name), ...choices }) };
  });
  return fc.array(fc.noBias(fc.oneof(...steps)), { maxLength: MAX_STEPS, size: 'max' });
}

/** Plays each step as a turn of its own. */
export function play(floor, script, afterStep) {
  for (const { step, ...choices } of script) {
    const { userId, kind, input } = STEPS[step].command(choices, floor);
    const reply = floor.send(userId, kind, copy(input));
    afterStep?.(reply, step);
  }
}
