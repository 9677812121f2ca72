import { SECOND, type Instant } from '../../exchange/values/time.ts';

interface Timed {
  readonly at: Instant;
}

/** What happened lately, by member or by some other key, the oldest first. */
export type Windows<Item extends Timed> = Map<string, Item[]>;

/** The key of a window that is no one member's. */
export const ALL_MEMBERS = '';

/** A window holds no more than this however fast a member trades, which bounds memory and the cost of an event. */
const MOST_ITEMS = 100;

/** The items of the last so many seconds. Older ones are forgotten. */
export function recent<Item extends Timed>(
  windows: Windows<Item>,
  key: string,
  now: Instant,
  seconds: number,
): readonly Item[] {
  const items = windows.get(key) ?? [];
  while (items[0] && !isWithin(seconds, items[0].at, now)) items.shift();
  if (items.length === 0) windows.delete(key);
  return items;
}

/** Adds an item that happens now, and returns the window that ends with it. */
export function note<Item extends Timed>(
  windows: Windows<Item>,
  key: string,
  item: Item,
  seconds: number,
): readonly Item[] {
  const items = windows.get(key) ?? [];
  windows.set(key, items);
  if (items.push(item) > MOST_ITEMS) items.shift();
  return recent(windows, key, item.at, seconds);
}

/** Takes back the latest item that fits, if there is one. */
export function retract<Item extends Timed>(windows: Windows<Item>, key: string, fits: (item: Item) => boolean): void {
  const items = windows.get(key) ?? [];
  const index = items.findLastIndex(fits);
  if (index >= 0) items.splice(index, 1);
}

export function isWithin(seconds: number, earlier: Instant, later: Instant): boolean {
  return later - earlier <= seconds * SECOND;
}
