import { availableParallelism, cpus, machine, totalmem, type } from 'node:os';

const whole = (number) => Math.round(number).toLocaleString('en');
const milliseconds = (number) => number.toFixed(number < 10 ? 2 : 0);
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

export function report(database, { flow, seconds, instrumentCount }, rows) {
  const hardware = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${whole(totalmem() / 2 ** 30)} GB`;
  const software = `${type()} ${machine()}, Node ${process.versions.node}, Postgres ${database.version}`;
  return [
    `Hardware: ${hardware}, ${software}.`,
    `A one-row commit takes ${milliseconds(database.commitMilliseconds)} ms.`,
    `Flow: ${flow.title}. Instruments: ${instrumentCount}. Each run: ${seconds} s.`,
    '',
    ...table([Object.keys(COLUMNS), ...rows.map((row) => Object.values(COLUMNS).map((cell) => cell(row)))]),
  ].join('\n');
}

/** Aligned as Prettier would have it: the first column to the left, the figures to the right. */
function table([head, ...body]) {
  const widths = head.map((_, column) => Math.max(...[head, ...body].map((row) => row[column].length)));
  const rule = widths.map((width, column) => (column === 0 ? '-' : ':').padStart(width, '-'));
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]));
  return [head, rule, ...body].map((row) => `| ${row.map(pad).join(' | ')} |`);
}
