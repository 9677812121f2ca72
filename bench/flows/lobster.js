import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { gunzipSync } from 'node:zlib';

const [ENTRY, PARTIAL_CANCEL, CANCEL, EXECUTION] = [1, 2, 3, 4];

/** A LOBSTER message file, plain or gzipped. Every instrument replays all of it. */
export function lobsterFlow(path) {
  const bytes = readFileSync(path);
  const lines = (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString().trim().split('\n');
  const steps = [...stepsOf(lines.map(parseMessage))];
  return { title: `LOBSTER file ${basename(path)}`, steps: () => steps.values() };
}

function parseMessage(line, index) {
  const columns = line
    .split(',')
    .slice(0, 6)
    .map((cell) => (cell.trim() === '' ? NaN : Number(cell)));
  if (columns.length < 6 || !columns.every(Number.isFinite)) {
    throw new Error(`Line ${index + 1} is no LOBSTER message, which has six numbers with commas between them.`);
  }
  const [second, type, id, size, price, direction] = columns;
  return { second, type, id, size, cents: price / 100, isBuy: direction === 1 };
}

/** Hidden executions, halts and messages about orders older than the file are left out. */
function* stepsOf(messages) {
  const totals = new Map();
  for (const [line, { second, type, id, size, cents, isBuy }] of messages.entries()) {
    if (type !== ENTRY && !totals.has(id)) continue;
    if (type === ENTRY) {
      totals.set(id, size);
      yield { second, action: 'place', id, side: isBuy ? 'BUY' : 'SELL', quantity: size, cents };
    } else if (type === PARTIAL_CANCEL) {
      totals.set(id, totals.get(id) - size);
      yield { second, action: 'modify', id, quantity: totals.get(id) };
    } else if (type === CANCEL) {
      yield { second, action: 'cancel', id };
    } else if (type === EXECUTION) {
      // The file shows only the resting order, so the one that met it is made up.
      yield {
        second,
        action: 'place',
        id: `x${line}`,
        side: isBuy ? 'SELL' : 'BUY',
        quantity: size,
        cents,
        isImmediate: true,
      };
    }
  }
}
