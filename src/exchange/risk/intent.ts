import type { LegPrices } from '../book/leg-prices.ts';
import type { Market } from '../book/market.ts';
import type { Auction } from '../records/auction.ts';
import type { Bid } from '../records/bid.ts';
import type { TradingType } from '../records/limits.ts';
import type { Authority } from '../records/mandate.ts';
import type { Member } from '../records/member.ts';
import type { Order } from '../records/order.ts';
import type { PositionAccount } from '../records/position.ts';
import type { Trade } from '../records/trade.ts';
import type { User } from '../records/user.ts';
import type { Trader } from '../reference/traders.ts';
import type { DecimalText } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import type { Side } from '../values/side.ts';

/** The ways in which a member can come to hold or owe more. */
export type Occasion =
  /** A new order, quote or aggression, and every change that counts as one. */
  | 'ORDER'
  /** A stop order is about to enter the book, or a market-to-limit order has got its limit. */
  | 'TRIGGERED_STOP'
  /** An order is about to trade at prices that were not known when it was entered. */
  | 'EXECUTION'
  /** An order stays for another day, or after a trade that had made room for it is cancelled. */
  | 'NEW_DAY'
  /** The legs of an open combined order have other prices or volumes. */
  | 'REVALUATION'
  /** A member enters or confirms its side of a registration, or joins a volume auction. */
  | 'REGISTRATION'
  /** The side that committed itself earlier, at the moment when the trade comes about. */
  | 'CONFIRMATION'
  /** A member makes an entry for others. */
  | 'AGENCY'
  /** A correction adds contracts. */
  | 'CORRECTION'
  /** A correction leaves a holder's contracts as they are. */
  | 'REPRICING'
  | 'TAKE_UP'
  /** A member is rid of a fill. To be rid of a sale is as good as a purchase, so the intent has the other side. */
  | 'REMOVAL'
  /** Contracts move between a member's accounts. */
  | 'TRANSFER'
  | 'BID'
  | 'ALLOCATION';

export type OrderTerms = Pick<
  Order,
  | 'userId'
  | 'side'
  | 'price'
  | 'stopPrice'
  | 'hiddenPrice'
  | 'quantity'
  | 'peakQuantity'
  | 'account'
  | 'validity'
  | 'validUntil'
  | 'responsibleTraderId'
> &
  Partial<Pick<Order, 'id' | 'filledQuantity' | 'peakLeft'>>;

export interface Execution {
  readonly legPrices: LegPrices;
  readonly quantity: number;
}

export interface MarketItem {
  readonly market: Market;
  readonly quantity: number;
}

/** What an order or entry would commit a member to. */
export interface Intent {
  readonly member: Member;
  /** Null where somebody else commits the member, so that no user's group or exception applies. */
  readonly user: User | null;
  readonly tradingType: TradingType;
  readonly market: Market;
  readonly side: Side;
  readonly account: PositionAccount;
  /** Null if it has no limit. */
  readonly price: Price | null;
  /** Its whole size. */
  readonly quantity: number;
  /** By how much the member's open quantity grows: less than `quantity` if it takes the place of another. */
  readonly added: number;
  /** For an order. It has an id if it is open already. */
  readonly order?: OrderTerms;
  /** § 23(3): the trader on whose limits it counts, where that is neither `user` nor the order's. */
  readonly traderId?: string | null;
  /** The order is open, and unchanged. It must fit although it adds nothing. */
  readonly isStanding?: boolean;
  /** For an order that is about to trade at known prices. */
  readonly executions?: readonly Execution[];
  /** For a trade that is taken up: the volume that it was made with, which a within-day contract no longer has. */
  readonly contractVolume?: DecimalText;
  /** For an entry that is no order: the trader behind an algo account. */
  readonly responsibleTraderId?: string | null;
  /** Where one member acts for another. */
  readonly authority?: Authority | undefined;
  /** All that is to be registered at this price. */
  readonly registered?: readonly MarketItem[] | undefined;
  /** For a purchase in a sealed auction that is taken up. */
  readonly allocation?:
    { readonly auction: Auction; readonly trade: Trade; readonly client: string | null } | undefined;
  /** For a correction: the price that the member has so far. */
  readonly formerPrice?: Price;
  /** For a bid in a sealed auction. `old` is the one that it replaces. */
  readonly bidding?: { readonly auction: Auction; readonly bid: Bid; readonly old: Bid | undefined };
}

/** § 18(7): a smaller bid at the same price is no new one, so a halt does not bar it. */
export function isReduction({ bid, old }: { readonly bid: Bid; readonly old: Bid | undefined }): boolean {
  return bid.price === old?.price && bid.quantity < old.quantity;
}

export function orderIntent(
  { member, user }: Pick<Trader, 'member' | 'user'>,
  market: Market,
  order: OrderTerms,
  added = order.quantity,
): Intent {
  const { side, account, price, quantity } = order;
  return { member, user, tradingType: 'ORDER_BOOK', market, side, account, price, quantity, added, order };
}
