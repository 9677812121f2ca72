import { runUntilQuiet } from '../matching/until-quiet.ts';
import type { State } from '../state/state.ts';
import { checkCount, type Optional } from '../values/input.ts';
import { invalid, Rejection } from '../values/rejection.ts';

const MAX_BATCH_ITEMS = 1000;

/** A result or a rejection, in the shape of a reply. */
export type Outcome<Result> = Result | { readonly rejection: Rejection };

/** Carries out the items in order, each accepted or rejected on its own. */
export function runBatch<Item, Result extends object>(
  state: State,
  field: string,
  items: readonly Item[],
  run: (item: Item) => Result | Rejection,
): { results: Outcome<Result>[] } | Rejection {
  const runItem = (item: Item, index: number): Outcome<Result> => {
    const result = run(item);
    runUntilQuiet(state);
    if (!(result instanceof Rejection)) return result;
    state.journal.record({ kind: 'Rejected', rejection: result, item: index });
    return { rejection: result };
  };
  return checkCount(field, items, MAX_BATCH_ITEMS) ?? { results: items.map(runItem) };
}

export interface Retriable {
  readonly requestId?: Optional<string>;
}

/** Ignoring the id would let a client believe that the item is safe to send again. */
export function checkNoRequestId({ requestId }: Retriable): Rejection | undefined {
  return requestId == null ? undefined : invalid('A batch is retried as a whole; put requestId on it, not on an item.');
}
