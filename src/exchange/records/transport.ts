import type { Price } from '../values/price.ts';
import type { Instant } from '../values/time.ts';
import type { DailyWindow } from '../values/windows.ts';

/** § 31(3): gas may flow from the market area of one contract to that of another. */
export interface TransportCapacity {
  readonly id: string;
  readonly fromId: string;
  readonly toId: string;
  /** What is still available. */
  readonly capacity: number;
  /** The last trade before it was set. What those up to it had used does not come back. */
  readonly setAfterTradeId: number;
  /** As it goes into prices: rounded up. */
  readonly fee: Price;
  /** Null: whenever both contracts trade. */
  readonly hours: DailyWindow | null;
  /** With the first of the two contracts. */
  readonly expiresAt: Instant;
}

/** The capacity that one cross-border execution used, with the sale in one area and the purchase in the other. */
export interface TransportAllocation {
  /** The id of the sale. */
  readonly id: number;
  readonly purchaseId: number;
  readonly fromId: string;
  readonly toId: string;
  readonly quantity: number;
  readonly fee: Price;
  readonly at: Instant;
}
