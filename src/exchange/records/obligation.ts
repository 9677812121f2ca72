import type { Day } from '../values/time.ts';
import type { Fill } from './trade.ts';

type Terms = 'tradeId' | 'instrumentId' | 'memberId' | 'clearingMemberId' | 'side' | 'price' | 'quantity';

/** § 6(1): a delivery against payment, from a spot fill. Once its day has passed, it never changes. */
export interface Obligation extends Pick<Fill, Terms> {
  /** The id of its fill. If it takes back what was settled: the journal position at which the fill ended. */
  readonly id: number;
  readonly fillId: number;
  readonly settlementDay: Day;
  /** It follows from a change to a trade that had been settled. */
  readonly isAdjustment: boolean;
  /** Its fill ended before it was settled. */
  readonly isVoid: boolean;
}
