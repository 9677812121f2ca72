import { availableParallelism, cpus, machine, totalmem, type } from 'node:os';

export const whole = (number) => Math.round(number).toLocaleString('en');
export const milliseconds = (number) => number.toFixed(number < 10 ? 2 : 0);
const latency = ({ p50, p99 }) => `${milliseconds(p50)} / ${milliseconds(p99)}`;

const COLUMNS = {
  Load: ({ title }) => title,
  'Kontor, orders/s': ({ kontor }) => whole(kontor.perSecond),
  'Baseline, orders/s': ({ baseline }) => whole(baseline.perSecond),
  Ratio: ({ kontor, baseline }) => (kontor.perSecond / baseline.perSecond).toFixed(1),
  'Kontor, p50 / p99 ms': ({ kontor }) => latency(kontor),
  'Baseline, p50 / p99 ms': ({ baseline }) => latency(baseline),
  'Same trades': ({ sameTrades }) => (sameTrades === undefined ? 'not compared' : whole(sameTrades)),
};

const TARGET_COLUMNS = {
  What: ({ title }) => title,
  Kontor: ({ measured }) => measured,
  Beside: ({ beside }) => beside ?? '',
  Ratio: ({ ratio }) => ratio?.toFixed(2) ?? '',
  Target: ({ target }) => target,
  Met: ({ isMet }) => (isMet ? 'yes' : 'NO'),
};

/** A row that holds one figure against another. `bound` is `{ atLeast }` or `{ atMost }`, for their ratio. */
export function comparison(title, [measured, beside], format, { atLeast, atMost }) {
  const ratio = measured / beside;
  const verdict =
    atLeast === undefined
      ? { target: `at most ${atMost}`, isMet: ratio <= atMost }
      : { target: `at least ${atLeast}`, isMet: ratio >= atLeast };
  return { title, measured: format(measured), beside: format(beside), ratio, ...verdict };
}

export const inMilliseconds = (number) => `${milliseconds(number)} ms`;
export const perSecond = (number) => `${whole(number)}/s`;

/** Rows with a `target` make the second table, and the others the first. */
export function report(database, { flow, seconds, instrumentCount }, rows) {
  const hardware = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${whole(totalmem() / 2 ** 30)} GB`;
  const software = `${type()} ${machine()}, Node ${process.versions.node}, Postgres ${database.version}`;
  return [
    `Hardware: ${hardware}, ${software}.`,
    `A one-row commit takes ${milliseconds(database.commitMilliseconds)} ms.`,
    `Flow: ${flow.title}. Instruments: ${instrumentCount}. Each run: ${seconds} s.`,
    ...paragraph(
      COLUMNS,
      rows.filter(({ target }) => !target),
    ),
    ...paragraph(
      TARGET_COLUMNS,
      rows.filter(({ target }) => target),
    ),
  ].join('\n');
}

function paragraph(columns, rows) {
  if (rows.length === 0) return [];
  return ['', ...table([Object.keys(columns), ...rows.map((row) => Object.values(columns).map((cell) => cell(row)))])];
}

/** Aligned as Prettier would have it: the first column to the left, the figures to the right. */
function table([head, ...body]) {
  const widths = head.map((_, column) => Math.max(...[head, ...body].map((row) => row[column].length)));
  const rule = widths.map((width, column) => (column === 0 ? '-' : ':').padStart(width, '-'));
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]));
  return [head, rule, ...body].map((row) => `| ${row.map(pad).join(' | ')} |`);
}
