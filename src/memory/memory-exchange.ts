import { createHash } from 'node:crypto';
import { COMMAND_ROLES, type Command, type ResultOf, type UserCommand } from '../exchange/commands.ts';
import { newVenue, type Exchange } from '../exchange/exchange.ts';
import type { Event } from '../exchange/records/events.ts';
import { OPERATOR } from '../exchange/records/user.ts';
import { checkRole } from '../exchange/records/roles.ts';
import type { Records } from '../exchange/state/tables.ts';
import { notFound, quoted, Rejection } from '../exchange/values/rejection.ts';
import type { Instant } from '../exchange/values/time.ts';
import { emptyBook, type BookView } from '../exchange/views/book.ts';
import { checkRequestId, Requests } from '../sequencer/loop/requests.ts';
import { INSTANT_FORM, isInstant, readInput } from './inputs.ts';
import { RequestError } from './request-error.ts';
import { copy, MemoryStore } from './store.ts';

export interface MemoryExchangeOptions {
  /** Where the clock starts. */
  readonly start: Instant;
  /** Decides what a venue would draw at random: the tie-breaks of auctions, and the ids of their bids. */
  readonly seed?: string | undefined;
}

/** The name of a mutation. */
export type CommandName = UserCommand;
export type CommandInput<C extends CommandName> = Command<C>['input'];
export type CommandResult<C extends CommandName> = ResultOf<C>;
export type ExchangeEvent = Event & { readonly at: Instant };

/** A result or a rejection, and all that the command brought about, whichever member it concerns. */
export type Reply<C extends CommandName> = { readonly events: readonly ExchangeEvent[] } & (
  | { readonly result: CommandResult<C>; readonly rejection: null }
  | { readonly result: null; readonly rejection: Rejection }
);

/** Only records whose shape is settled, most of them by the journal. The other tables are the exchange's own affair. */
const LISTS = [
  'members',
  'users',
  'products',
  'instruments',
  'orders',
  'trades',
  'fills',
  'positions',
  'registrations',
  'auctions',
  'bids',
] as const;

export type ListName = (typeof LISTS)[number];

/** A venue in memory, on a simulated clock. The same commands always give the same replies. */
export class MemoryExchange {
  readonly #store: MemoryStore;
  readonly #seed: string;
  readonly #requests = new Requests([]);
  #exchange: Exchange;

  constructor({ start, seed = '' }: MemoryExchangeOptions) {
    if (!isInstant(start)) throw new RequestError('BAD_USER_INPUT', `start: ${INSTANT_FORM}`);
    this.#seed = seed;
    this.#store = new MemoryStore(newVenue(start, true));
    this.#exchange = this.#store.loadExchange();
    this.#commit();
  }

  get now(): Instant {
    return this.#store.venue.now;
  }

  /** Gives a command as a user. It throws a RequestError where the API would answer with an error. */
  send<C extends CommandName>(user: string, command: C, input: CommandInput<C>): Reply<C> {
    this.#admit(user, command);
    const checked = { kind: command, input: readInput(command, input), userId: user, secret: this.#secret() };
    try {
      const outcome = copy(this.#decide(checked as Command));
      // As at the end of a venue's turn: the command may have made something due at once.
      this.#exchange.advanceTo(this.#exchange.venue.now);
      const events = this.#commit();
      return 'rejection' in outcome
        ? { result: null, rejection: outcome.rejection as Rejection, events }
        : { result: outcome as CommandResult<C>, rejection: null, events };
    } catch (error) {
      // Half of the command may have been applied.
      this.#exchange = this.#store.loadExchange();
      throw error;
    }
  }

  /** Lets time pass, and returns what fell due on the way: phases, auctions, expiries. */
  advanceTo(instant: Instant): readonly ExchangeEvent[] {
    const { rejection, events } = this.send(OPERATOR.id, 'advanceClock', { to: instant });
    if (rejection) throw new RequestError('BAD_USER_INPUT', rejection.message);
    return events;
  }

  /** Every price level, best first. */
  orderBook(instrument: string): BookView {
    const book = this.#exchange.orderBook(instrument, Infinity);
    if (book) return copy(book);
    if (this.#store.row('instruments', instrument)) return copy(emptyBook(instrument, this.#store.venue.position));
    throw new RequestError('BAD_USER_INPUT', notFound('instrument', instrument).message);
  }

  /** Copies of all records of a kind as they are now, open or closed, the oldest first. */
  list<L extends ListName>(name: L): Records[L][] {
    if (LISTS.includes(name)) return copy(this.#store.rows(name));
    throw new RequestError('BAD_USER_INPUT', `There is no list ${quoted(name)}; there are ${LISTS.join(', ')}.`);
  }

  #admit(userId: string, command: CommandName): void {
    const user = this.#store.row('users', userId);
    if (user === undefined) throw new RequestError('UNAUTHENTICATED', notFound('user', userId).message);
    if (user.disabled) throw new RequestError('UNAUTHENTICATED', `The user ${userId} is disabled.`);
    if (!Object.hasOwn(COMMAND_ROLES, command))
      throw new RequestError('BAD_USER_INPUT', notFound('command', command).message);
    const refusal = checkRole(command, COMMAND_ROLES[command], user.role);
    if (refusal) throw new RequestError('FORBIDDEN', refusal);
  }

  #decide(command: Command): object {
    const known = checkRequestId(command) ?? this.#requests.recall(command);
    if (known instanceof Rejection) return this.#exchange.refuse(command, this.now, known).outcome;
    if (known) return known;
    this.#store.recallFor(this.#exchange, [command]);
    const { position, outcome } = this.#exchange.apply(command, this.now);
    this.#requests.remember(command, position, outcome);
    return outcome;
  }

  /** The caller gets the events, so the journal need not grow here. */
  #commit(): ExchangeEvent[] {
    const { entries, ...changes } = copy(this.#exchange.takeChanges());
    this.#store.commit({ ...changes, entries: [] });
    return entries.flatMap(({ at, events }) => events.map((event) => ({ ...event, at })));
  }

  #secret(): string {
    return createHash('sha256').update(`${this.#store.venue.position} ${this.#seed}`).digest('hex').slice(0, 32);
  }
}
