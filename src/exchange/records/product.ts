import type { LoadProfile } from '../values/delivery.ts';
import type { TradingHours } from '../values/hours.ts';
import type { DecimalText } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import type { Day, Instant } from '../values/time.ts';
import type { DailyWindow } from '../values/windows.ts';

export type Commodity = 'POWER' | 'NATURAL_GAS' | 'EMISSIONS' | 'FREIGHT' | 'OTHER';
export type ProductKind = 'SPOT' | 'FUTURE' | 'OPTION';

export type MarketModel =
  | 'CONTINUOUS'
  | 'CLICK_TO_TRADE'
  | 'SEALED_AUCTION'
  | 'REGISTRATION_ONLY'
  | 'CONTINUOUS_LIMIT_ONLY'
  | 'CONTINUOUS_WITH_AUCTIONS';

export type Release = 'R0072A' | 'R0067A' | 'R2013' | 'R0028A';

/** What makes a product the one it is. It never changes. */
export interface ProductNature {
  readonly id: string;
  readonly group: string;
  readonly commodity: Commodity;
  readonly kind: ProductKind;
  readonly marketModel: MarketModel;
  readonly release: Release;
  readonly loadProfile: LoadProfile | null;
  readonly marketArea: string | null;
  /** 2013 § 20(6), § 33(1): the MIC of the exchange that lists it. Null: this one. */
  readonly partnerExchange: string | null;
}

export interface Product extends ProductNature, ProductTerms {
  /** § 28g(3). */
  readonly priceRangeWaivedUntil: Instant | null;
  /** § 31(3): whether any of its contracts has had a transport capacity. */
  readonly hasImplicitAllocation: boolean;
  readonly announcedChange: AnnouncedChange | null;
}

/** § 3(4): the terms that make up the contract specification. */
export const SPECIFICATION = [
  'tickSize',
  'lotSize',
  'negativePrices',
  'minimumQuantity',
  'cascadesInto',
  'listings',
] as const;

/** § 3(4): a change of the specification on notice. */
export interface AnnouncedChange {
  readonly announcedAt: Instant;
  /** It takes effect as this day begins. */
  readonly effectiveOn: Day;
  /** How the concerns of those who hold positions have been taken into account. */
  readonly considerations: string;
  /** Only those that change. */
  readonly terms: Partial<Pick<ProductTerms, (typeof SPECIFICATION)[number]>>;
}

/** § 30(4): the execution conditions that can be barred for a product. */
export type GasCondition = 'PRICE_VOLUME' | 'DEAL_VOLUME' | 'BASKET' | 'ALL_OR_NONE' | 'ICEBERG';

export type Tenor = 'WITHIN_DAY' | 'DAY' | 'WEEKEND' | 'MONTH' | 'QUARTER' | 'YEAR';

/** How many contracts of one tenor a product keeps listed. */
export interface Listing {
  readonly tenor: Tenor;
  readonly count: number;
  /** For months and longer: trading ends so many trading days before delivery. */
  readonly expiryDays: number;
  /** Null: the hours of delivery. */
  readonly contractVolume: DecimalText | null;
}

/** Distances between prices. Null: no bound. */
export interface Distances {
  /** § 26(1). */
  marketOrderRange: Price | null;
  /** § 24(1): how far a limit may lie from the reference price. */
  priceBand: Price | null;
  /** § 28g(1). Null: the product cannot be registered. */
  registrationPriceRange: Price | null;
}

export interface Amounts {
  /** § 24(1). Null: no bound. */
  maxOrderValue: DecimalText | null;
  /** § 23(4)(b): what one contract of net position counts towards the cash limit. */
  marginPerContract: DecimalText | null;
}

/** What supervision can amend. */
export interface ProductTerms extends Readonly<Distances>, Readonly<Amounts> {
  readonly name: string;
  readonly tickSize: Price;
  readonly lotSize: number;
  readonly negativePrices: boolean;
  /** Null: around the clock, every day. */
  readonly hours: TradingHours | null;
  /** 0067a § 28h(4). Null: registrations go through no auction. */
  readonly volumeAuctionSeconds: number | null;
  /** § 10(3): what "forthwith" means. */
  readonly objectionMinutes: number;
  /** § 10(1). */
  readonly objectionsExcluded: boolean;
  /** The settlement days from a spot trade to its delivery and payment. */
  readonly settlementDays: number;
  /** The products whose contracts take over the positions of one that expires. */
  readonly cascadesInto: readonly string[];
  readonly listings: readonly Listing[];
  /** § 29(2): for a product that otherwise trades around the clock. */
  readonly dailyPreTrading: DailyWindow | null;
  /** § 30(2). */
  readonly minimumQuantity: number;
  /** § 30(1). */
  readonly crossingAllowed: boolean;
  /** § 30(5). */
  readonly onlySystemOperatorsAggress: boolean;
  readonly barredConditions: readonly GasCondition[];
  /** 0028a § 20(4), § 25(5). */
  readonly minimumIcebergQuantity: number | null;
  readonly minimumPeakQuantity: number | null;
  readonly priceCorridors: PriceCorridors | null;
  /** 0028a § 26(1), (4). Null: suspended. */
  readonly marketOrderInterruptionSeconds: number | null;
  readonly marketBalancingSeconds: number | null;
}

/** 0028a § 26(2): how far a price may lie from the reference prices. */
export interface PriceCorridors {
  readonly dynamicPercent: DecimalText;
  readonly staticPercent: DecimalText;
  readonly widenedPercent: DecimalText | null;
  readonly interruptionSeconds: number;
}

/** How far a product's schedule has got, so that no period is listed twice, whatever changes later. */
export interface ListingMark {
  readonly productId: string;
  readonly tenor: Tenor;
  readonly lastDay: Day;
}

export function isGasSpot({ commodity, kind }: Product): boolean {
  return commodity === 'NATURAL_GAS' && kind === 'SPOT';
}
