// A history is made by Kontor itself, through `submitOrders`, on a simulated clock. A longer one has more days.
import assert from 'node:assert/strict';
import { instructionOf } from '../flows/instructions.js';
import { webSocket } from './clients.js';
import { supervise } from './venue.js';

const FIRST_DAY = Date.parse('2027-01-04T10:00:00Z');
const DAY_MILLISECONDS = 86_400_000;
const BATCH_SIZE = 100;
const IN_FLIGHT = 16;
const BATCH = 'mutation($input: SubmitOrdersInput!) { submitOrders(input: $input) { rejection { message } } }';

export const BOOKS = ['past-0', 'past-1', 'past-2', 'past-3'];
export const OPEN_ORDERS = 1000;
/** One trade comes of this many orders. */
export const ORDERS_PER_TRADE = 10;

/** When the orders of a day are entered. */
export const timeOf = (day) => new Date(FIRST_DAY + day * DAY_MILLISECONDS).toISOString();

/** Of ten orders, one rests, the next takes it, and eight are immediate and find nothing. None stays open. */
export function pastOrder(id) {
  const book = BOOKS[Math.floor(id / ORDERS_PER_TRADE) % BOOKS.length];
  const isImmediate = id % ORDERS_PER_TRADE > 0;
  return instructionOf(book, {
    action: 'place',
    id,
    side: isImmediate ? 'BUY' : 'SELL',
    quantity: 1,
    cents: 8000,
    isImmediate,
  });
}

export function enterOpenOrders(trader) {
  const terms = { action: 'place', side: 'BUY', quantity: 1, cents: 7000 };
  return enter(trader, 0, OPEN_ORDERS, (id) => instructionOf(BOOKS[0], { ...terms, id: `open-${id}` }));
}

export async function tradeDays(operator, trader, [firstDay, endDay], ordersPerDay) {
  for (let day = firstDay; day < endDay; day++) {
    await supervise(operator, 'advanceClock', { to: timeOf(day) });
    await enter(trader, day * ordersPerDay, (day + 1) * ordersPerDay, pastOrder);
  }
}

async function enter(trader, first, end, orderOf) {
  const client = await webSocket.connect(trader);
  let next = first;
  async function work() {
    while (next < end) {
      const instructions = Array.from({ length: Math.min(BATCH_SIZE, end - next) }, () => orderOf(next++));
      const { rejection } = await client.send(BATCH, { input: { instructions } });
      assert.equal(rejection, null, rejection?.message);
    }
  }
  await Promise.all(Array.from({ length: IN_FLIGHT }, work)).finally(client.close);
}
