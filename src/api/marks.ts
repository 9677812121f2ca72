import type { GraphQLError } from 'graphql';
import type { History } from '../sequencer/history.ts';
import { isOfSameVenue, termAt, type Mark, type Reading } from '../store/journal/history.ts';
import type { Context } from './context.ts';
import { encodeCursor, markOf, streamCursor } from './cursors.ts';
import { apiError, badInput } from './errors.ts';
import type { PageInfo } from './pages.ts';

// Ties cursors to the history that they come from.

/** The cursor of a stream. */
export function cursorAt(context: Context, position: number): string | Promise<string> {
  const { history } = context;
  if (position <= history.tip.position) return streamCursor(position, termAt(history.terms, position));
  return markAt(context, position).then(({ term }) => streamCursor(position, term));
}

/** The cursor of a list. */
export async function cursorAfter(
  context: Context,
  { list, key, origin }: NonNullable<PageInfo['end']>,
): Promise<string> {
  if (origin === 'ANY') return encodeCursor(list, key);
  return encodeCursor(
    list,
    key,
    origin === 'PRESENT' ? (await reach(context, Infinity)).tip : await markAt(context, origin),
  );
}

/** Refuses a cursor from commits that the database has lost, even if this node never saw them. */
export async function checkMark(context: Context, cursor: string): Promise<void> {
  const mark = markOf(cursor);
  if (mark === undefined) return;
  const { tip, terms } = await reach(context, mark.position);
  if (mark.position <= tip.position && termAt(terms, mark.position) === mark.term) return;
  const isForeign = terms.length > 0 && !terms.some(({ id }) => isOfSameVenue(id, mark.term));
  throw isForeign ? badInput('after is from another venue.') : lostCursor();
}

/** A release that kept no terms gave out cursors without a mark, but none beyond where it stopped writing. */
export function checkUnmarked({ terms: [first] }: History, position: number): void {
  if (first !== undefined && first.after > 0 && position > first.after) throw lostCursor();
}

async function markAt(context: Context, position: number): Promise<Mark> {
  return { position, term: termAt((await reach(context, position)).terms, position) };
}

/** The request's history, as far as a position if it goes so far. A query can be ahead of what the node has taken in. */
async function reach({ history, sequencer }: Context, position: number): Promise<Pick<Reading, 'tip' | 'terms'>> {
  const known = position <= history.tip.position ? history : await sequencer.readHistory();
  history.assertNotLost();
  return known;
}

function lostCursor(): GraphQLError {
  const advice = 'Drop it, read the state anew, and reconcile.';
  return apiError(
    'HISTORY_CHANGED',
    `History has changed: after is from commits that the database has lost. ${advice}`,
  );
}
