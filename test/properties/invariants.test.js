import fc from 'fast-check';
import { importFolder } from './support/modules.js';
import { setScene } from './support/scene.js';
import { kindsFor, LANDMARKS, play, SCRIPTS, STEPS } from './support/scripts.js';
import { IS_LONG, parameters, SEED, shareOf, TIMEOUT_MILLISECONDS } from './support/settings.js';

// Each file in invariants/ exports a `title`, and `watch(floor)`, which returns the check of each step's reply.
// All watch the same run of each script. One that holds for some kinds of script names them in `kinds`, one that
// needs more than 40 of a kind says so in `runs`, and one that exports `scripts` gets a run of those to itself.
// A rejected command changes nothing, so in the shared run its reply goes only to those with `seesRejections`.
const INVARIANTS = await importFolder('invariants');

const RUNS = {
  books: 200,
  postTrade: 80,
  gas: 40,
  calls: 100,
  olderBooks: 30,
  optionCombinations: 12,
  olderAggressing: 8,
};
const OFTEN_ENOUGH = 3;
/** While a landmark is missing, further rounds are drawn, each of this many scripts of every kind that fits it. */
const ROUND = 20;
const MOST_ROUNDS = 50;

const runsOf = ({ runs = 40 }) => parameters(runs).numRuns;
const kindsOf = ({ scripts, kinds = Object.keys(SCRIPTS) }) => (scripts ? [] : kinds);

/** By invariant: the sample of scripts that broke it, and how. */
const breaches = new Map();
let crash;
const reached = Object.fromEntries(Object.keys(LANDMARKS).map((name) => [name, 0]));
const outcomes = Object.fromEntries(Object.keys(STEPS).map((name) => [name, { accepted: 0, tried: 0 }]));

function noteReach(reply, step) {
  outcomes[step].tried++;
  if (!reply.rejection) outcomes[step].accepted++;
  for (const name in reached) if (reached[name] < OFTEN_ENOUGH && LANDMARKS[name](reply)) reached[name]++;
}

function playWatched(sample, script, invariants) {
  const floor = setScene(script.scene);
  const checks = invariants.map((invariant) => [invariant, invariant.watch(floor)]);
  play(floor, script, (reply, step) => {
    noteReach(reply, step);
    for (const [invariant, check] of checks) {
      if (breaches.has(invariant) || (reply.rejection && !invariant.seesRejections)) continue;
      try {
        check(reply);
      } catch (error) {
        breaches.set(invariant, { ...sample, error });
      }
    }
  });
}

/** Runs the scripts for one check alone, so that a counterexample shrinks. */
function search(scripts, drawing, watch) {
  const holds = (script) => {
    const floor = setScene(script.scene);
    play(floor, script, watch?.(floor));
  };
  fc.assert(fc.property(scripts, holds), drawing);
}

function playSample(kind, drawing, isWatching) {
  const sample = { kind, drawing };
  fc.sample(SCRIPTS[kind], drawing).forEach((script, index) => {
    const watching = INVARIANTS.filter((each) => kindsOf(each).includes(kind) && isWatching(each, index));
    try {
      playWatched(sample, script, watching);
    } catch (error) {
      crash ??= { ...sample, error };
    }
  });
}

/** Any new step shifts all samples, so no fixed number of scripts can be relied on to reach what is rare. */
function playUntilAllIsReached() {
  for (let round = 1; round <= MOST_ROUNDS; round++) {
    const missing = Object.keys(LANDMARKS).filter((name) => reached[name] < OFTEN_ENOUGH);
    const drawing = { ...parameters(ROUND), seed: SEED + round, numRuns: ROUND };
    for (const kind of new Set(missing.flatMap(kindsFor))) playSample(kind, drawing, () => true);
  }
}

beforeAll(() => {
  for (const kind in SCRIPTS) playSample(kind, parameters(shareOf(RUNS[kind])), (each, index) => index < runsOf(each));
  if (IS_LONG) playUntilAllIsReached();
}, TIMEOUT_MILLISECONDS);

function report(breach, watch) {
  if (breach) search(SCRIPTS[breach.kind], breach.drawing, watch);
  expect(breach).toBeUndefined();
}

test('no command ever throws', () => report(crash), TIMEOUT_MILLISECONDS);

for (const invariant of INVARIANTS) {
  const { title, scripts, runs, watch } = invariant;
  test(
    title,
    () => (scripts ? search(scripts, parameters(shareOf(runs)), watch) : report(breaches.get(invariant), watch)),
    TIMEOUT_MILLISECONDS,
  );
}

// A property proves nothing about what its scripts never reach. The short run is too short to reach it all.
if (IS_LONG) {
  test.each(Object.keys(LANDMARKS))('the scripts reach %s', (name) => {
    expect(reached[name]).toBe(OFTEN_ENOUGH);
  });

  test.each(Object.keys(STEPS).filter((name) => !STEPS[name].isInvalid))('the step %s is often accepted', (name) => {
    expect(outcomes[name].accepted).toBeGreaterThan(outcomes[name].tried / 5);
  });
}
