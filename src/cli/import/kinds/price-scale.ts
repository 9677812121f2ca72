import { toPrice, type Price } from '../../../exchange/values/price.ts';
import type { Columns } from '../values/columns.ts';
import { describeGap, FAR_OFF, timesApart } from '../values/yardstick.ts';
import type { Context } from './kind.ts';

/** What a price is held against, and how a message names that. */
export interface Benchmark {
  readonly price: Price | null;
  readonly name: string;
}

const WORTH_A_NOTE = 10;

export function referenceOf({ id, referencePrice }: { id: string; referencePrice: Price | null }): Benchmark {
  return { price: referencePrice, name: `the reference price of ${id}` };
}

/** A spreadsheet in the wrong locale turns 32.875 into 32875, and leaves no trace of it but the size. */
export function checkScale<C extends Columns>(
  row: { readonly row: number },
  key: keyof C,
  price: string,
  benchmark: Benchmark,
  { flags, findings }: Pick<Context<C>, 'flags' | 'findings'>,
): void {
  if (benchmark.price === null) return;
  const times = timesApart(toPrice(price), benchmark.price);
  if (times < WORTH_A_NOTE) return;
  const text = `${describeGap(price, benchmark.price)}, ${benchmark.name}.`;
  if (times < FAR_OFF || flags.force) findings.note(row, text);
  else findings.fault(row, key, `${text} If the price is right, give --force.`);
}
