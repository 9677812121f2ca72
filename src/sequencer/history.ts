import { EventEmitter } from 'node:events';
import type { Logger } from 'pino';
import {
  BEGINNING,
  readHistory,
  termAt,
  type Mark,
  type Queryable,
  type Reading,
  type Term,
  type Tip,
} from '../store/journal/history.ts';
import { historyChanged } from './errors.ts';

/** One line of commits, as far as this node has taken it in. Whatever the node remembers belongs to one. */
export class History {
  tip: Tip = BEGINNING;
  terms: readonly Term[] = [];
  /** The database has gone on without its last commits. This is final. */
  isLost = false;

  /** Whether a mark lies on this line, or on its continuation under the latest term. */
  agreesWith({ position, term }: Mark): boolean {
    return termAt(this.terms, position) === term;
  }

  assertNotLost(): void {
    if (this.isLost) throw historyChanged();
  }
}

interface HistorianEvents {
  /** Nothing that the node remembers may be used any more. */
  lost: [];
  /** Another history takes the place of the lost one. Its accounts and its position follow in the same tick. */
  renewed: [];
}

/** A reading, and whether the node's history is still the one against which it was made. */
export interface CheckedReading extends Reading {
  isCurrent(): boolean;
}

/** Notices when the database lacks commits that this node has seen: a standby was promoted, or a backup restored. */
export class Historian extends EventEmitter<HistorianEvents> {
  #current = new History();

  constructor(private readonly logger: Logger) {
    super();
  }

  get current(): History {
    return this.#current;
  }

  /** Holds the node's history against the database, and gives it up if it is not there. */
  async check(from: Queryable): Promise<CheckedReading> {
    const history = this.#current;
    const { tip } = history;
    let { isLost } = history;
    const isCurrent = (): boolean => this.#current === history && history.isLost === isLost;
    const reading = await readHistory(from, history);
    if (!reading.isContinuation && !history.isLost) {
      isLost = history.isLost = true;
      this.logger.error(
        { known: tip, found: reading.tip },
        'History has changed: the database lacks commits that this node has seen. Forgetting all, and loading again.',
      );
      this.emit('lost');
    }
    return { ...reading, isCurrent };
  }

  /** For a new connection. A node that knows nothing yet may be about to found the venue. */
  async inspect(client: Queryable): Promise<void> {
    if (this.#current.tip !== BEGINNING) await this.check(client);
  }

  /** The node has taken in the journal up to here. */
  adopt({ tip, terms }: Reading): void {
    const wasLost = this.#current.isLost;
    if (wasLost) this.#current = new History();
    this.#current.tip = tip;
    this.#current.terms = terms;
    if (wasLost) this.emit('renewed');
  }
}
