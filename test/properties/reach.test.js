import fc from 'fast-check';
import { setScene } from './support/scene.js';
import { LANDMARKS, play, scripts, STEPS } from './support/scripts.js';
import { SEED } from './support/settings.js';

// A property proves nothing about what its scripts never reach.

const played = [];
beforeAll(() => {
  for (const script of fc.sample(scripts(), { seed: SEED, numRuns: 200 })) {
    play(setScene(script.scene), script, (reply, step) => played.push({ reply, step }));
  }
});

test.each(Object.keys(LANDMARKS))('the scripts reach %s', (name) => {
  expect(played.filter(({ reply }) => LANDMARKS[name](reply)).length).toBeGreaterThanOrEqual(3);
});

test.each(Object.keys(STEPS).filter((name) => !STEPS[name].isInvalid))('the step %s is often accepted', (name) => {
  const tries = played.filter(({ step }) => step === name);
  expect(tries.filter(({ reply }) => !reply.rejection).length).toBeGreaterThan(tries.length / 5);
});
