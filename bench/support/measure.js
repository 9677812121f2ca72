import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Of all threads of this process, the garbage collector's included. */
export function cpuMicroseconds() {
  const { user, system } = process.cpuUsage();
  return user + system;
}

export function cpuMicrosecondsOf(work) {
  const before = cpuMicroseconds();
  work();
  return cpuMicroseconds() - before;
}

/** The heap and what it holds outside, after a full collection. */
export function liveBytes() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

export function percentiles(values) {
  const sorted = Float64Array.from(values).sort();
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1];
  return { p50: at(0.5), p99: at(0.99) };
}

export const median = (values) => percentiles(values).p50;
