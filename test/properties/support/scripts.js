import fc from 'fast-check';
import { copy } from '../../../src/memory/store.ts';
import { importFolder } from './modules.js';
import { AGGRESSED, MATCHED, WITH_CALLS } from './older-scenes.js';
import { BOOK_SCENES, GAS_SCENES, POST_TRADE_SCENES, record } from './scene.js';

const modules = await importFolder('steps');

/**
 * Each file in steps/ exports `steps`, by name. A step has a `weight`, the arbitraries of its `choices`, and
 * `command(choices, floor)`, which turns them into a command that suits the floor as it then stands, or into
 * nothing if the floor has nothing to act on. One that is meant to be rejected has `isInvalid`.
 */
export const STEPS = Object.assign({}, ...modules.map(({ steps }) => steps));

/** It may also export `landmarks`: by name, tests of a reply for what the scripts must be seen to reach. */
export const LANDMARKS = Object.assign({}, ...modules.map(({ landmarks }) => landmarks));

/** Scripts of these steps alone build deep books, which closing times, limits and halts would keep thin. */
const BUSY_STEPS = 'place placeGuarded placeMarket placeStop modify cancel quote'.split(' ');

/** A file may export the `kind` of script that its steps are meant for. */
const namesFor = (wanted) =>
  modules.filter(({ kind = 'books' }) => kind === wanted).flatMap(({ steps }) => Object.keys(steps));
const POST_TRADE_STEPS = namesFor('postTrade');
const BOOK_STEPS = namesFor('books');

const words = (...lines) => lines.flatMap((line) => line.split(' '));

/** What applies to gas spot as to any market. */
const STEPS_BESIDE_GAS = words(
  'modify changeValidity cancel cancelMany wait waitUntil settle amendProduct halt resume',
  'limitOrders limitPosition switchProduct giveUp takeUp transferTrade object decide cancelTrade cancelLinked',
);

const CALL_STEPS = words(
  'placeBoldly placeUnlimited placeImmediate placePassive placeStopLimit placeIceberg placeRestricted acceptSurplus',
  'restrict modify moveStop cancel cancelMany halt halt resume resume resume settle cancelTrade setTradingDay',
  'wait waitForPeriod waitForStage waitForMorning releaseInterruption setReferencePrice amendCalls',
);
const OLDER_BOOK_STEPS = words(
  'placeImmediate placeIceberg placeForClosing placeLasting placeOptionCombination releaseOrder limitMargin',
  'placeBoldly placeUnlimited cancelTrade waitForPeriod waitForMorning',
);
/** Combined orders that last, and the mornings on which they are held. */
const OVERNIGHT_STEPS = words(
  'placeLasting placeLasting placeLasting releaseOrder releaseOrder modify placeBoldly waitForPeriod waitForMorning',
);
const OLDER_AGGRESSING_STEPS = words(
  'post postAllOrNone postIceberg repriceHidden aggress aggressImplied aggressAgain priceVolume dealVolume',
  'limitGas limitMargin releaseOrder',
);

const MAX_STEPS = 150;

function oneOf(names) {
  const steps = names.map((name) => {
    const { weight, choices } = STEPS[name];
    return { weight, arbitrary: record({ step: fc.constant(name), ...choices }) };
  });
  return fc.oneof(...steps);
}

const listsOf = (step) => fc.array(fc.noBias(step), { maxLength: MAX_STEPS, size: 'max' });

/** A scene and a list of steps, as plain data that shrinks. */
const scriptsFrom = (scenes, steps) => record({ scene: fc.noBias(fc.constantFrom(...scenes)), steps });

export const scriptsOf = ({ scenes, steps }) => scriptsFrom(scenes, listsOf(oneOf(steps)));

/** Some `steps` three times in four, and else some `others`. */
const mixOf = (steps, others) => listsOf(fc.oneof({ arbitrary: oneOf(steps), weight: 3 }, oneOf(others)));

/** Each kind of script, by name. */
export const SCRIPTS = {
  books: scriptsFrom(
    BOOK_SCENES,
    fc.oneof({ arbitrary: listsOf(oneOf(BOOK_STEPS)), weight: 2 }, listsOf(oneOf(BUSY_STEPS))),
  ),
  postTrade: scriptsFrom(
    POST_TRADE_SCENES,
    listsOf(fc.oneof({ arbitrary: oneOf(POST_TRADE_STEPS), weight: 5 }, oneOf(BOOK_STEPS))),
  ),
  gas: scriptsFrom(GAS_SCENES, mixOf(namesFor('gas'), STEPS_BESIDE_GAS)),
  calls: scriptsOf({ scenes: Object.keys(WITH_CALLS), steps: CALL_STEPS }),
  olderBooks: fc.oneof(
    { arbitrary: scriptsOf({ scenes: Object.keys(MATCHED), steps: [...OLDER_BOOK_STEPS, ...BOOK_STEPS] }), weight: 4 },
    { arbitrary: scriptsOf({ scenes: Object.keys(MATCHED), steps: OLDER_BOOK_STEPS }), weight: 2 },
    scriptsOf({ scenes: ['futures0028a', 'futures2013'], steps: OVERNIGHT_STEPS }),
  ),
  optionCombinations: scriptsOf({
    scenes: ['options0028a', 'options2013'],
    steps: words('placeBoldly placeUnlimited placeOptionCombination quote'),
  }),
  olderAggressing: scriptsFrom(Object.keys(AGGRESSED), mixOf(OLDER_AGGRESSING_STEPS, STEPS_BESIDE_GAS)),
};

const OLDER_KINDS = ['calls', 'olderBooks', 'optionCombinations', 'olderAggressing'];

/** The kinds of script that are meant to reach a landmark: those for which its file has steps. */
export function kindsFor(landmark) {
  const { kind = 'books' } = modules.find(({ landmarks = {} }) => landmark in landmarks);
  return kind === 'older' ? OLDER_KINDS : [kind];
}

/** Plays each step as a turn of its own. */
export function play(floor, { steps }, afterStep) {
  for (const { step, ...choices } of steps) {
    const command = STEPS[step].command(choices, floor);
    if (command === undefined) continue;
    const [reply] = floor.turn([copy(command)]);
    afterStep?.(reply, step);
  }
}
