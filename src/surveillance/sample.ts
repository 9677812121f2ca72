/** The latest values of some measure. Their median is what is usual, and one abuser can hardly move it. */
export interface Sample {
  readonly values: number[];
  count: number;
  /** Zero while there is no value. */
  median: number;
}

const SIZE = 200;
/** Sorting is the cost, so beyond its first values a sample is sorted only at every so many. */
const SORT_EVERY = 25;

export function newSample(): Sample {
  return { values: [], count: 0, median: 0 };
}

export function addToSample(sample: Sample, value: number): void {
  sample.values[sample.count++ % SIZE] = value;
  if (sample.count > SORT_EVERY && sample.count % SORT_EVERY !== 0) return;
  sample.median = Float64Array.from(sample.values).sort()[(sample.values.length - 1) >> 1] ?? 0;
}
