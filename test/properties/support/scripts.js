import fc from 'fast-check';
import { copy } from '../../support/memory-store.js';
import { importFolder } from './modules.js';
import { record, SCENE_NAMES } from './scene.js';

const modules = await importFolder('steps');

/**
 * Each file in steps/ exports `steps`, by name. A step has a `weight`, the arbitraries of its `choices`, and
 * `command(choices, floor)`, which turns them into a command that suits the floor as it then stands.
 * One that is meant to be rejected has `isInvalid`.
 */
export const STEPS = Object.assign({}, ...modules.map(({ steps }) => steps));

/** It may also export `landmarks`: by name, tests of a reply for what the scripts must be seen to reach. */
export const LANDMARKS = Object.assign({}, ...modules.map(({ landmarks }) => landmarks));

/** Scripts of these steps alone build deep books, which closing times, limits and halts would keep thin. */
const BUSY_STEPS = 'place placeGuarded placeMarket placeStop modify cancel quote'.split(' ');

const MAX_STEPS = 150;

function listsOf(names) {
  const steps = names.map((name) => {
    const { weight, choices } = STEPS[name];
    return { weight, arbitrary: record({ step: fc.constant(name), ...choices }) };
  });
  return fc.array(fc.noBias(fc.oneof(...steps)), { maxLength: MAX_STEPS, size: 'max' });
}

/** A scene and a list of steps, as plain data that shrinks. */
export function scripts({ scenes = SCENE_NAMES, steps } = {}) {
  const mixed = fc.oneof({ arbitrary: listsOf(Object.keys(STEPS)), weight: 2 }, listsOf(BUSY_STEPS));
  return record({ scene: fc.noBias(fc.constantFrom(...scenes)), steps: steps ? listsOf(steps) : mixed });
}

/** Plays each step as a turn of its own. */
export function play(floor, { steps }, afterStep) {
  for (const { step, ...choices } of steps) {
    const [reply] = floor.turn([copy(STEPS[step].command(choices, floor))]);
    afterStep?.(reply, step);
  }
}
