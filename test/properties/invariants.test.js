import fc from 'fast-check';
import { importFolder } from './support/modules.js';
import { setScene } from './support/scene.js';
import { LANDMARKS, play, SCRIPTS, STEPS } from './support/scripts.js';
import { parameters, TIMEOUT_MILLISECONDS } from './support/settings.js';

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

const runsOf = ({ runs = 40 }) => parameters(runs).numRuns;
const kindsOf = ({ scripts, kinds = Object.keys(SCRIPTS) }) => (scripts ? [] : kinds);

/** By invariant: the kind of script that broke it, and how. */
const breaches = new Map();
let crash;
const reached = Object.fromEntries(Object.keys(LANDMARKS).map((name) => [name, 0]));
const outcomes = Object.fromEntries(Object.keys(STEPS).map((name) => [name, { accepted: 0, tried: 0 }]));

function noteReach(reply, step) {
  outcomes[step].tried++;
  if (!reply.rejection) outcomes[step].accepted++;
  for (const name in reached) if (reached[name] < OFTEN_ENOUGH && LANDMARKS[name](reply)) reached[name]++;
}

function playWatched(kind, script, invariants) {
  const floor = setScene(script.scene);
  const checks = invariants.map((invariant) => [invariant, invariant.watch(floor)]);
  play(floor, script, (reply, step) => {
    noteReach(reply, step);
    for (const [invariant, check] of checks) {
      if (breaches.has(invariant) || (reply.rejection && !invariant.seesRejections)) continue;
      try {
        check(reply);
      } catch (error) {
        breaches.set(invariant, { kind, error });
      }
    }
  });
}

/** Runs the scripts for one check alone, so that a counterexample shrinks. */
function search(scripts, runs, watch) {
  const holds = (script) => {
    const floor = setScene(script.scene);
    play(floor, script, watch?.(floor));
  };
  fc.assert(fc.property(scripts, holds), parameters(runs));
}

beforeAll(() => {
  for (const [kind, scripts] of Object.entries(SCRIPTS)) {
    fc.sample(scripts, parameters(RUNS[kind])).forEach((script, index) => {
      const watching = INVARIANTS.filter((each) => kindsOf(each).includes(kind) && index < runsOf(each));
      try {
        playWatched(kind, script, watching);
      } catch (error) {
        crash ??= { kind, error };
      }
    });
  }
}, TIMEOUT_MILLISECONDS);

function report(breach, watch) {
  if (breach) search(SCRIPTS[breach.kind], RUNS[breach.kind], watch);
  expect(breach).toBeUndefined();
}

test('no command ever throws', () => report(crash), TIMEOUT_MILLISECONDS);

for (const invariant of INVARIANTS) {
  const { title, scripts, runs, watch } = invariant;
  test(
    title,
    () => (scripts ? search(scripts, runs, watch) : report(breaches.get(invariant), watch)),
    TIMEOUT_MILLISECONDS,
  );
}

// A property proves nothing about what its scripts never reach.

test.each(Object.keys(LANDMARKS))('the scripts reach %s', (name) => {
  expect(reached[name]).toBe(OFTEN_ENOUGH);
});

test.each(Object.keys(STEPS).filter((name) => !STEPS[name].isInvalid))('the step %s is often accepted', (name) => {
  expect(outcomes[name].accepted).toBeGreaterThan(outcomes[name].tried / 5);
});
