import assert from 'node:assert/strict';
import { instructionOf } from '../flows/instructions.js';
import { randomBelow, seededFlow } from '../flows/seeded.js';
import { cpuMicrosecondsOf, liveBytes } from '../support/measure.js';
import { commandOf, PureVenue } from '../support/pure-venue.js';
import { comparison, whole } from '../support/report.js';

const BOOK = 'resting';
const FEW = 1000;
const PRICES_PER_SIDE = 1000;
const MOST_BYTES = 1000;

const command = (step) => commandOf(instructionOf(BOOK, step));

/** One of the orders that fill the book, at a price that the seeded flow does not reach. */
function deepOrder(number, below) {
  const side = number % 2 === 0 ? 'BUY' : 'SELL';
  const cents = side === 'BUY' ? 7000 - below(PRICES_PER_SIDE) : 9000 + below(PRICES_PER_SIDE);
  return command({ action: 'place', id: `deep-${number}`, side, quantity: 1, cents });
}

function fill(venue, size, below) {
  for (let done = 0; done < size; done += FEW) {
    venue.run(Array.from({ length: Math.min(FEW, size - done) }, (_, index) => deepOrder(done + index, below)));
  }
}

/** Half are the seeded flow at the top of the book. The others cancel and replace orders from anywhere in it. */
function commandsFor(size, count, steps, below) {
  return Array.from({ length: Math.ceil(count / 4) }, () => {
    const number = below(size);
    const top = [steps.next().value, steps.next().value].map(command);
    return [...top, command({ action: 'cancel', id: `deep-${number}` }), deepOrder(number, below)];
  }).flat();
}

function measure(size, { seed, sizes }) {
  const venue = new PureVenue(BOOK);
  const below = randomBelow(seed);
  const bytesBefore = liveBytes();
  fill(venue, size, below);
  const bytesPerOrder = (liveBytes() - bytesBefore) / size;

  const steps = seededFlow(seed).steps(0);
  venue.run(commandsFor(size, sizes.steps / 2, steps, below));
  const commands = commandsFor(size, sizes.steps, steps, below);
  const microseconds = cpuMicrosecondsOf(() => venue.run(commands)) / commands.length;

  const { bids, asks } = venue.exchange.orderBook(BOOK, Infinity);
  const shown = [...bids.levels, ...asks.levels].reduce((total, { quantity }) => total + quantity, 0);
  assert(shown >= size, `The book shows ${shown} contracts, where ${size} orders should rest.`);
  return { bytesPerOrder, microseconds, traded: venue.tradedQuantity };
}

export default function resting(_, settings) {
  const size = settings.sizes.resting;
  const [few, many] = [FEW, size].map((count) => measure(count, settings));
  assert(few.traded > 0 && few.traded === many.traded, 'The flow traded differently in the two books.');
  const title = `A command among ${whole(size)} resting orders, beside ${whole(FEW)}`;
  return [
    comparison(title, [many.microseconds, few.microseconds], (time) => `${time.toFixed(1)} µs`, { atMost: 2 }),
    {
      title: `Memory for each of ${whole(size)} resting orders`,
      measured: `${whole(many.bytesPerOrder)} bytes`,
      target: `under ${whole(MOST_BYTES)}`,
      isMet: many.bytesPerOrder < MOST_BYTES,
    },
  ];
}
