/** The latest values of some measure. A quantile of them is what is usual, so one abuser can hardly move that. */
export interface Sample {
  readonly size: number;
  readonly quantile: number;
  readonly values: number[];
  count: number;
  /** Zero while there is no value. */
  usual: number;
}

/** Sorting is the cost, so beyond its first values a sample is sorted only at every so many. */
const SORT_EVERY = 50;

export function newSample(size = 200, quantile = 1 / 2): Sample {
  return { size, quantile, values: [], count: 0, usual: 0 };
}

export function addToSample(sample: Sample, value: number): void {
  const { values, size, quantile } = sample;
  values[sample.count++ % size] = value;
  if (sample.count > SORT_EVERY && sample.count % SORT_EVERY !== 0) return;
  sample.usual = Float64Array.from(values).sort()[Math.floor(quantile * (values.length - 1))] ?? 0;
}
