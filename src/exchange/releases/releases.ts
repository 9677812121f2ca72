import type { AuctionProcedure } from '../records/auction.ts';
import type { Commodity, MarketModel, Product, ProductKind, Release } from '../records/product.ts';
import { toPrice, type Price } from '../values/price.ts';
import * as models from './market-models.ts';
import type { ModelRules } from './market-models.ts';

/** A market that a release provides for. What it does not name is open. */
interface Provision {
  readonly model: MarketModel;
  readonly kinds?: readonly ProductKind[];
  readonly commodities?: readonly Commodity[];
  readonly rules: ModelRules;
  /** How its contracts are auctioned, if they are. */
  readonly auction?: AuctionProcedure;
}

/** How spot purchases are limited between two settlement days. */
export interface TradeLimitRules {
  readonly rule: string;
  readonly commodities: readonly Commodity[];
  /** Whether a sale that costs money, as one at a negative price does, is limited too. */
  readonly limitsSales: boolean;
  /** Whether sales beyond the purchases make room above the limit. */
  readonly salesRaiseLimit: boolean;
}

/** All that depends on the release. Nothing else in the exchange asks which one a product has. */
export interface ReleaseRules {
  readonly provisions: readonly Provision[];
  readonly tradeLimit: TradeLimitRules;
  /** § 31(3): what a transport fee is rounded up to. Null: there is no implicit allocation. */
  readonly transportFeeStep: Price | null;
  /** 0067a § 28h. */
  readonly hasVolumeAuctions: boolean;
  /** 2013 § 8(4). */
  readonly crossesMatchRequestSize: boolean;
  /** 0067a § 28e(3). */
  readonly barsTradingBrokersFromGasDerivatives: boolean;
  /** 0028a § 8. */
  readonly approvesConfirmations: boolean;
  /** 0028a § 5(3)-(4), 2013 § 7(3)-(4). */
  readonly hasSecondClearingHouse: boolean;
  /** 2013 § 20(6), § 33(1). */
  readonly hasPartnerExchanges: boolean;
  /** § 10(1)-(2), or 0028a § 9(1) and 2013 § 10(1). Registrations have the former under every release. */
  readonly objectionGrounds: {
    readonly rule: string;
    readonly mistakeInAuctions: boolean;
    readonly withoutMandate: boolean;
  };
}

const DERIVATIVES: readonly ProductKind[] = ['FUTURE', 'OPTION'];
const GAS_SPOT = { kinds: ['SPOT'], commodities: ['NATURAL_GAS'] } as const;
const ANY_SPOT = { kinds: ['SPOT'], commodities: ['NATURAL_GAS', 'EMISSIONS'] } as const;
const REGISTRATION: Provision = { model: 'REGISTRATION_ONLY', rules: models.REGISTRATION_ONLY };

/** Emissions are auctioned spot and as futures. A future may be traded meanwhile (0028a § 50(1), 2013 § 46(1)). */
function emissionsAuctions(spot: AuctionProcedure, futures: AuctionProcedure, continuous: ModelRules): Provision[] {
  const commodities = ['EMISSIONS'] as const;
  return [
    { model: 'SEALED_AUCTION', kinds: ['SPOT'], commodities, rules: models.SEALED_AUCTION, auction: spot },
    { model: 'SEALED_AUCTION', kinds: ['FUTURE'], commodities, rules: models.FUTURES_AUCTION, auction: futures },
    { model: 'CONTINUOUS', kinds: ['FUTURE'], commodities, rules: continuous, auction: futures },
  ];
}

const R0072A: ReleaseRules = {
  provisions: [
    { model: 'CONTINUOUS', kinds: DERIVATIVES, rules: models.CONTINUOUS },
    // Gas spot has rules of its own: §§ 29-34.
    {
      model: 'CONTINUOUS',
      kinds: ['SPOT'],
      commodities: ['POWER', 'EMISSIONS', 'FREIGHT', 'OTHER'],
      rules: models.CONTINUOUS,
    },
    { model: 'CLICK_TO_TRADE', ...GAS_SPOT, rules: models.CLICK_TO_TRADE },
    { model: 'SEALED_AUCTION', kinds: ['SPOT'], rules: models.SEALED_AUCTION, auction: 'SPOT_0072A' },
    REGISTRATION,
  ],
  tradeLimit: { rule: '§ 32(2)', commodities: GAS_SPOT.commodities, limitsSales: true, salesRaiseLimit: false },
  transportFeeStep: toPrice('0.001'),
  hasVolumeAuctions: false,
  crossesMatchRequestSize: false,
  barsTradingBrokersFromGasDerivatives: false,
  approvesConfirmations: false,
  hasSecondClearingHouse: false,
  hasPartnerExchanges: false,
  objectionGrounds: { rule: '§ 10(1)', mistakeInAuctions: false, withoutMandate: true },
};

const R0067A: ReleaseRules = {
  ...R0072A,
  // As it stood until 13 May 2025.
  tradeLimit: { ...R0072A.tradeLimit, rule: '0067a § 32(2)', limitsSales: false },
  transportFeeStep: toPrice('0.025'),
  hasVolumeAuctions: true,
  barsTradingBrokersFromGasDerivatives: true,
};

const R2013: ReleaseRules = {
  ...R0072A,
  provisions: [
    ...emissionsAuctions('SPOT_2013', 'FUTURES_2013', models.DERIVATIVES_2013),
    { model: 'CONTINUOUS', kinds: DERIVATIVES, rules: models.DERIVATIVES_2013 },
    { model: 'CONTINUOUS_LIMIT_ONLY', ...ANY_SPOT, rules: models.LIMIT_ONLY_2013 },
    { model: 'CLICK_TO_TRADE', ...ANY_SPOT, rules: models.CLICK_SPOT_2013 },
    { model: 'CLICK_TO_TRADE', kinds: ['FUTURE'], rules: models.CLICK_FUTURES_2013 },
    REGISTRATION,
  ],
  tradeLimit: { rule: '2013 § 23(2)', commodities: ANY_SPOT.commodities, limitsSales: false, salesRaiseLimit: true },
  transportFeeStep: null,
  hasSecondClearingHouse: true,
  hasPartnerExchanges: true,
  crossesMatchRequestSize: true,
  objectionGrounds: { rule: '2013 § 10(1)', mistakeInAuctions: true, withoutMandate: false },
};

const R0028A: ReleaseRules = {
  ...R2013,
  provisions: [
    ...emissionsAuctions('SPOT_0028A', 'FUTURES_0028A', models.DERIVATIVES_0028A),
    { model: 'CONTINUOUS', kinds: DERIVATIVES, rules: models.DERIVATIVES_0028A },
    { model: 'CONTINUOUS_LIMIT_ONLY', ...GAS_SPOT, rules: models.LIMIT_ONLY_0028A },
    // 0028a § 18(2).
    { model: 'CONTINUOUS_WITH_AUCTIONS', ...ANY_SPOT, rules: models.WITH_AUCTIONS_0028A },
    REGISTRATION,
  ],
  tradeLimit: { ...R2013.tradeLimit, rule: '0028a § 23(2)', commodities: GAS_SPOT.commodities },
  objectionGrounds: { ...R2013.objectionGrounds, rule: '0028a § 9(1)' },
  approvesConfirmations: true,
  hasPartnerExchanges: false,
  crossesMatchRequestSize: false,
};

const RELEASES: Readonly<Record<Release, ReleaseRules>> = { R0072A, R0067A, R2013, R0028A };

export function releaseOf({ release }: Pick<Product, 'release'>): ReleaseRules {
  return RELEASES[release];
}

type Nature = Pick<Product, 'release' | 'marketModel' | 'kind' | 'commodity'>;

/** The first that fits. */
function provisionFor(product: Nature): Provision | undefined {
  return releaseOf(product).provisions.find(
    ({ model, kinds, commodities }) =>
      model === product.marketModel &&
      (kinds?.includes(product.kind) ?? true) &&
      (commodities?.includes(product.commodity) ?? true),
  );
}

/** None if its release has no such market. */
export function modelRulesOf(product: Product): ModelRules | undefined {
  return provisionFor(product)?.rules;
}

/** None if its contracts are not auctioned. */
export function auctionProcedureOf(product: Nature): AuctionProcedure | undefined {
  return provisionFor(product)?.auction;
}

/** None if such a product has no combinations. */
export function combinationRulesOf(product: Product): ModelRules | undefined {
  const rules = modelRulesOf(product);
  const differences = rules?.combinations[product.kind];
  return differences && { ...rules, ...differences };
}

/** The markets of a release, in words. */
export function describeProvisions({ provisions }: ReleaseRules): string {
  const describe = ({ model, kinds, commodities }: Provision): string =>
    [model, kinds && 'for', commodities?.join(' or '), kinds?.join(' or ')].filter(Boolean).join(' ');
  return provisions.map(describe).join('; ');
}

/** § 32(1), 2013 § 23(1): spot gas, and there emission allowances in continuous trading too. */
export function hasTradeLimit(product: Product): boolean {
  const isSpotBook = product.kind === 'SPOT' && product.marketModel !== 'SEALED_AUCTION';
  return isSpotBook && releaseOf(product).tradeLimit.commodities.includes(product.commodity);
}
