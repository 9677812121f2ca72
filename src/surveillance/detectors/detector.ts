import type { EventOf } from '../../exchange/records/events.ts';
import type { Order } from '../../exchange/records/order.ts';
import type { AlertKind } from '../../exchange/records/surveillance.ts';
import type { Thresholds } from '../../exchange/records/thresholds.ts';
import type { Trade } from '../../exchange/records/trade.ts';
import type { Price } from '../../exchange/values/price.ts';
import type { Instant } from '../../exchange/values/time.ts';
import type { Book, Placed } from '../market/book.ts';
import type { Evidence, Execution } from '../market/execution.ts';
import type { Relations } from '../market/relations.ts';

/** One instrument, just before the event that a detector is shown. */
export interface Moment {
  readonly now: Instant;
  readonly book: Book;
  readonly thresholds: Thresholds;
  readonly relations: Relations;
  /** Two in three of the latest orders were no larger; at least 1. */
  readonly usualSize: number;
  /** The median spread that the latest orders met; at least a tick. */
  readonly usualSpread: Price;
  readonly lastPrice: Price | null;
  /** The journal position at which continuous trading last stopped. */
  readonly tradingStop: number;
}

export interface Finding extends Evidence {
  readonly memberIds: readonly string[];
  /** One sentence, with its numbers. */
  readonly explanation: string;
}

export interface OrderChange extends Pick<EventOf<'OrderChanged'>, 'change' | 'order'> {
  /** Undefined at its entry. */
  readonly before: Placed | undefined;
}

export interface RegisteredItem {
  readonly trade: Trade;
  /** What the market says that its contract is worth. */
  readonly marketPrice: Price | null;
}

/** What a detector can be shown. */
export interface Observations {
  readonly onOrder: OrderChange;
  readonly onTrade: Execution;
  /** The trades of one registration, shown in the instrument of the first. */
  readonly onRegistration: readonly RegisteredItem[];
  /** Trading ends for the day, or a settlement price is fixed while it goes on. */
  readonly onClose: null;
  /** A sealed auction has cleared. Its trades were shown before. */
  readonly onAuction: { readonly auctionId: number };
}

export type Hooks<Memory> = {
  readonly [S in keyof Observations]?: (
    observed: Observations[S],
    moment: Moment,
    memory: Memory,
  ) => readonly Finding[];
};

/**
 * Looks for one practice. It keeps a memory for each instrument, of JSON values and Maps alone, and nothing else:
 * no clock and no state of its own. So a checkpoint and the journal after it always lead to the same findings.
 * A change to what it remembers needs a new SNAPSHOT_FORMAT.
 */
export interface Detector<Memory> extends Hooks<Memory> {
  readonly kind: AlertKind;
  readonly newMemory: () => Memory;
}

export const NOTHING: readonly Finding[] = [];

/** Whether the member itself took the order out of the book. */
export function isWithdrawn({ cancelReason }: Order): boolean {
  return cancelReason === 'REQUESTED' || cancelReason === 'QUOTE_SUSPENDED' || cancelReason === 'DISCONNECT';
}
