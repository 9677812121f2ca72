import type { Market } from '../book/market.ts';
import type { TradingType } from '../records/limits.ts';
import type { Member } from '../records/member.ts';
import type { User } from '../records/user.ts';
import type { DecimalText } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import type { Side } from '../values/side.ts';

/** What an order or entry would commit a member to. */
export interface Intent {
  readonly member: Member;
  /** Null where somebody else commits the member, so that no user's group or exception applies. */
  readonly user: User | null;
  readonly tradingType: TradingType;
  readonly market: Market;
  readonly side: Side;
  /** Null if it has no limit. */
  readonly price: Price | null;
  /** Its whole size. */
  readonly quantity: number;
  /** By how much the member's open quantity grows: less than `quantity` if it takes the place of another. */
  readonly added: number;
  /** The part of `quantity` that has traded already. */
  readonly filled?: number;
  /** For a trade that is taken up: the volume that it was made with, which a within-day contract no longer has. */
  readonly contractVolume?: DecimalText;
  /** For one side of a quote: `added` of the other side. */
  readonly addedOpposite?: number;
  /** For an item of a combined registration: what the other items add in the same product. */
  readonly alongside?: number;
}
