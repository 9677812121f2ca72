import type { EventKind } from '../../exchange/records/events.ts';
import type { Rows } from '../../exchange/state/tables.ts';
import type { Database } from '../../store/connections/database.ts';
import { hasEventsBetween, readEntries, type StreamEntry } from '../../store/journal/read.ts';
import { loadAccounts } from '../../store/loading/load.ts';
import { RECENT_EVENTS, type Feed } from '../feed.ts';
import type { CheckedReading, Historian } from '../history.ts';

const ACCOUNT_EVENTS: readonly EventKind[] = ['MemberChanged', 'UserChanged', 'TokenIssued'];
const SNAPSHOT = { isolationLevel: 'RepeatableRead', maxWait: 30_000, timeout: 60_000 } as const;

interface News {
  readonly finding: CheckedReading;
  readonly accounts?: Rows;
  readonly entries?: readonly StreamEntry[] | undefined;
}

/**
 * Keeps the feed and the accounts of a node that does not lead in step with the journal. On a leader it only checks
 * that the database still has the history that the leader wrote.
 */
export class Follower {
  hasCaughtUp = false;
  /** Whether the last reading failed, so that nothing says that the node's history still holds. */
  isInDoubt = true;
  #running: Promise<void> = Promise.resolve();
  #next: Promise<void> | undefined;

  constructor(
    private readonly db: Database,
    private readonly feed: Feed,
    private readonly historian: Historian,
    private readonly isStandby: () => boolean,
    private readonly onAccounts: (rows: Rows) => void,
  ) {}

  /** Resolves once this node knows of all that was committed before the call. Calls made meanwhile share one reading. */
  catchUp(): Promise<void> {
    const start = (): Promise<void> => {
      this.#next = undefined;
      return (this.#running = this.#read());
    };
    return (this.#next ??= this.#running.then(start, start));
  }

  async #read(): Promise<void> {
    try {
      while (!(await this.#tryToRead()));
      this.isInDoubt = false;
    } catch (error) {
      this.isInDoubt = true;
      throw error;
    }
  }

  /** False if the node's history or its feed moved in the meantime. */
  async #tryToRead(): Promise<boolean> {
    const { db, feed, historian } = this;
    const checked = await historian.check(db);
    if (!this.#takesNews()) return true;
    const from = feed.head;
    const { finding, accounts, entries } = await this.#fetch(checked, from);
    // This node may have taken the lead in the meantime, and then knows better.
    if (!this.#takesNews()) return true;
    if (!finding.isCurrent() || feed.head !== from) return false;
    if (!historian.current.isLost && finding.tip.position < from) return false;
    historian.adopt(finding);
    if (accounts) this.onAccounts(accounts);
    if (entries) feed.publish(entries);
    else feed.resumeAt(finding.tip.position);
    this.hasCaughtUp = true;
    return true;
  }

  #takesNews(): boolean {
    return this.isStandby() || this.historian.current.isLost;
  }

  async #fetch(checked: CheckedReading, from: number): Promise<News> {
    const { db, historian } = this;
    const isNear = ({ tip }: CheckedReading): boolean =>
      // After a long gap, each stream reads what it has missed for itself.
      this.hasCaughtUp && !historian.current.isLost && tip.position - from <= RECENT_EVENTS;
    const { position } = checked.tip;
    if (isNear(checked) && position <= from) return { finding: checked };
    const news: News =
      isNear(checked) && !(await hasEventsBetween(db, from, position, ACCOUNT_EVENTS))
        ? { finding: checked }
        : // Accounts that were newer than the tip could be lost without the tip showing it.
          await db.$transaction(
            async (snapshot) => ({ finding: await historian.check(snapshot), accounts: await loadAccounts(snapshot) }),
            SNAPSHOT,
          );
    if (!isNear(news.finding) || !this.feed.isFollowed) return news;
    return { ...news, entries: await readEntries(db, from, news.finding.tip) };
  }
}
