import fc from 'fast-check';
import { addDays, dayOf, instantAt, MINUTE } from '../../../src/exchange/values/time.ts';
import { operator } from '../../support/floor.js';
import { phases } from '../support/landmarks.js';
import { rarely } from '../support/scene.js';

const advanceTo = (to) => ({ userId: operator, kind: 'advanceClock', input: { to } });

function next(time, { now }, skippedDays = 0) {
  const today = dayOf(now);
  return instantAt(addDays(today, skippedDays + (instantAt(today, time) > now ? 0 : 1)), time);
}

export const steps = {
  wait: {
    weight: 2,
    choices: { minutes: fc.constantFrom(0, 1, 15, 240, -1) },
    command: ({ minutes }, floor) => advanceTo(floor.now + minutes * MINUTE),
  },
  waitUntil: {
    weight: 6,
    choices: {
      time: fc.constantFrom('08:00', '08:00', '08:00', '07:30', '07:30', '12:00', '18:00', '18:00', '18:30', '00:00'),
      skippedDays: rarely(fc.integer({ min: 1, max: 4 }), 10),
    },
    command: ({ time, skippedDays }, floor) => advanceTo(next(time, floor, skippedDays)),
  },
};

export const landmarks = phases('PRE_TRADING TRADING POST_TRADING CLOSED EXPIRED');
