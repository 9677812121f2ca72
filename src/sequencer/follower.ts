import type { EventKind } from '../exchange/events.ts';
import type { Rows } from '../exchange/state/tables.ts';
import type { Database } from '../store/database.ts';
import { hasEventsBetween, readEntries } from '../store/journal.ts';
import { loadAccounts } from '../store/load.ts';
import { readVenue } from '../store/venue.ts';
import { RECENT_EVENTS, type Feed } from './feed.ts';

const ACCOUNT_EVENTS: readonly EventKind[] = ['MemberChanged', 'UserChanged', 'TokenIssued'];

/** Keeps the feed and the accounts of a node that does not lead in step with the journal. */
export class Follower {
  hasCaughtUp = false;
  #running: Promise<void> = Promise.resolve();
  #next: Promise<void> | undefined;

  constructor(
    private readonly db: Database,
    private readonly feed: Feed,
    private readonly isFollowing: () => boolean,
    private readonly onAccounts: (rows: Rows) => void,
  ) {}

  /** Settles once this node knows of all that was committed before the call. Calls made meanwhile share one reading. */
  catchUp(): Promise<void> {
    const start = (): Promise<void> => {
      this.#next = undefined;
      return (this.#running = this.#read());
    };
    return (this.#next ??= this.#running.then(start, start));
  }

  async #read(): Promise<void> {
    const { db, feed } = this;
    const { position } = await readVenue(db);
    const from = feed.head;
    if (this.hasCaughtUp && position <= from) return;
    // After a long gap, each stream reads what it has missed for itself.
    const isNear = this.hasCaughtUp && position - from <= RECENT_EVENTS;
    const accounts =
      !isNear || (await hasEventsBetween(db, from, position, ACCOUNT_EVENTS)) ? await loadAccounts(db) : undefined;
    const entries = isNear && feed.isFollowed ? await readEntries(db, from, position) : undefined;
    // This node may have taken the lead in the meantime, and then knows better.
    if (!this.isFollowing() || feed.head !== from) return;
    if (accounts) this.onAccounts(accounts);
    if (entries) feed.publish(entries);
    else feed.resumeAt(position);
    this.hasCaughtUp = true;
  }
}
