import { reviewPending, revisionOfGrounds } from './administration/review.ts';
import { COMMANDS, type Command, type CommandKind, type OutcomeOf, type ResultOf } from './commands.ts';
import { reviewLimits } from './markets/limit-review.ts';
import { runUntilQuiet } from './matching/until-quiet.ts';
import { OPERATOR } from './records/user.ts';
import { checkEntryNotFrozen } from './reference/freezes.ts';
import { findUser } from './reference/members.ts';
import { instructingUserOf } from './reference/traders.ts';
import { fireTimers, nextDue } from './schedule.ts';
import type { JournalEntry } from './state/journal.ts';
import { Recall, type Lookup } from './state/recall.ts';
import { State, type Venue } from './state/state.ts';
import { loadRows, takeSavedRows, type Rows } from './state/tables.ts';
import { invariant } from './values/invariant.ts';
import { reject, Rejection } from './values/rejection.ts';
import type { Instant } from './values/time.ts';
import { viewBook, type BookView } from './views/book.ts';
import { viewLimits, type LimitsView } from './views/limits.ts';

export interface Applied<K extends CommandKind = CommandKind> {
  /** The position of the command's journal entry. */
  readonly position: number;
  readonly outcome: OutcomeOf<K>;
}

/** What a turn must write, all or nothing. The rows are live records: write them before the next turn. */
export interface Changes {
  readonly venue: Venue;
  readonly entries: readonly JournalEntry[];
  readonly rows: Rows;
}

/** § 10(3): these go to the Management Board, and their deadlines run on while the system takes no entries. */
const OBJECTIONS: readonly CommandKind[] = ['raiseObjection', 'objectToConfirmation'];

export function newVenue(now: Instant, simulated: boolean): Venue {
  return { simulated, now, position: 0, lastOrderId: 0, lastTradeId: 0 };
}

/**
 * The rules, as a deterministic state machine without I/O, clock or randomness. A turn is `missing`,
 * `recall` until nothing is, any number of `apply`, then `takeChanges`. After an exception the object must be thrown away.
 */
export class Exchange {
  readonly #state: State;
  readonly #recall: Recall;
  #reviewedRevision = 0;

  constructor(venue: Venue, openRows: Rows = {}) {
    this.#state = new State(venue, openRows);
    this.#recall = new Recall(this.#state);
    if (!this.#state.tables.users.get(OPERATOR.id)) this.#state.tables.users.save(OPERATOR);
  }

  get venue(): Venue {
    return this.#state.venue;
  }

  /** The next instant at which something may happen by itself. */
  get nextDue(): Instant {
    return nextDue(this.#state);
  }

  /** The closed records that these commands may need. */
  missing(commands: readonly Command[]): Lookup[] {
    return this.#recall.forInputs(commands.map(({ input }) => input));
  }

  /** Holds what a lookup found until the end of the turn, and returns what is missing because of it. */
  recall(lookup: Lookup, rows: Rows): Lookup[] {
    loadRows(this.#state.tables, rows);
    return this.#recall.after(lookup, rows);
  }

  /** Fires all that falls due up to `now`, in time order. The clock never goes back. */
  advanceTo(now: Instant): void {
    const state = this.#state;
    for (let at = nextDue(state); at <= now; at = nextDue(state)) {
      state.moveClock(at);
      state.journal.open({ at, kind: 'schedule', userId: null, onBehalfOfId: null, memberId: null, input: null });
      fireTimers(state);
      this.#finishEntry();
      state.journal.dropIfEmpty();
    }
    if (now > state.now) state.moveClock(now);
  }

  apply<K extends CommandKind>(command: Command<K>, now: Instant): Applied<K> {
    const entry = this.#open(command, now);
    const result = this.#handle(command);
    if (result instanceof Rejection) return this.#reject(entry, result);
    this.#finishEntry();
    if (movesClock(command)) this.advanceTo(command.input.to);
    return { position: entry.position, outcome: result };
  }

  /** Records a command that the sequencer turns down. */
  refuse(command: Command, now: Instant, rejection: Rejection): Applied {
    return this.#reject(this.#open(command, now), rejection);
  }

  takeChanges(): Changes {
    const { venue, journal, tables } = this.#state;
    this.#recall.endTurn();
    this.#state.histories.endTurn(venue.position);
    return { venue, entries: journal.takeEntries(), rows: takeSavedRows(tables) };
  }

  /** Who may use the venue. */
  accounts(): Rows {
    const { members, users, credentials } = this.#state.tables;
    return { members: members.values(), users: users.values(), credentials: credentials.values() };
  }

  orderBook(instrumentId: string, depth: number): BookView | undefined {
    const market = this.#state.markets.get(instrumentId);
    return market && viewBook(this.#state, market, depth);
  }

  limits(memberId: string): LimitsView | undefined {
    return viewLimits(this.#state, memberId);
  }

  /** The connections that open orders are tied to. */
  sessions(): string[] {
    return this.#state.openOrders.sessionIds;
  }

  #open({ kind, input, userId }: Command, now: Instant): JournalEntry {
    this.advanceTo(now);
    const { users } = this.#state.tables;
    const user = users.get(userId);
    const instructing = user?.role === 'SUPERVISION' ? users.get(instructingUserOf(input) ?? '') : undefined;
    const actors = { userId, onBehalfOfId: instructing?.id ?? null, memberId: (instructing ?? user)?.memberId ?? null };
    return this.#state.journal.open({ at: this.#state.now, kind, ...actors, input });
  }

  #handle<K extends CommandKind>({ kind, input, userId, secret, sessionId }: Command<K>): ResultOf<K> | Rejection {
    const user = findUser(this.#state, userId);
    if (user instanceof Rejection) return user;
    // The command may have been queued behind the one that disabled its user.
    if (user.disabled) return reject('NOT_PERMITTED', '§ 11(3)', `The user ${user.id} is disabled.`);
    const frozen = OBJECTIONS.includes(kind) ? undefined : checkEntryNotFrozen(this.#state, input, user);
    return frozen ?? COMMANDS[kind].handle(this.#state, input, { user, secret, sessionId: sessionId ?? null });
  }

  #reject(entry: JournalEntry, rejection: Rejection): { position: number; outcome: { rejection: Rejection } } {
    invariant(entry.events.length === 0, 'a rejected command changes nothing');
    this.#state.journal.record({ kind: 'Rejected', rejection });
    return { position: entry.position, outcome: { rejection } };
  }

  #finishEntry(): void {
    const revision = revisionOfGrounds(this.#state);
    // Whatever moves a deadline, such as a contract's expiry, has cleared `nextDue`.
    if (revision !== this.#reviewedRevision || this.#state.nextDue === undefined) reviewPending(this.#state);
    this.#reviewedRevision = revision;
    runUntilQuiet(this.#state);
    reviewLimits(this.#state);
    const { touched, journal } = this.#state;
    for (const market of touched) {
      const changes = market.takeDepthChanges();
      if (changes.length > 0) journal.record({ kind: 'DepthChanged', instrumentId: market.id, changes });
    }
    touched.clear();
  }
}

function movesClock(command: Command): command is Command<'advanceClock'> {
  return command.kind === 'advanceClock';
}
