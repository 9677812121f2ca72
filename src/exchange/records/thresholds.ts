import { checkBetween, hasRepeats, type Optional } from '../values/input.ts';
import { invalid, type Rejection } from '../values/rejection.ts';

/** schema.graphql says what each means. The end of a name is its unit. */
export const DEFAULT_THRESHOLDS = {
  EPISODE_GAP_SECONDS: 60,
  CROSS_REQUEST_MINIMUM_COUNT: 1,
  PRE_ARRANGED_SECONDS: 5,
  PRE_ARRANGED_SIZE_MULTIPLE: 6,
  PRE_ARRANGED_REPEAT_COUNT: 3,
  PRE_ARRANGED_REPEAT_SECONDS: 600,
  WASH_SECONDS: 300,
  WASH_SIZE_MULTIPLE: 3,
  WASH_BALANCE_PERCENT: 90,
  WASH_SHARE_PERCENT: 20,
  SPOOFING_LIFE_SECONDS: 120,
  SPOOFING_WITHDRAWAL_SECONDS: 15,
  SPOOFING_SPREAD_MULTIPLE: 6,
  SPOOFING_SIZE_MULTIPLE: 7,
  SPOOFING_IMBALANCE_MULTIPLE: 2,
  STUFFING_LIFE_SECONDS: 1,
  STUFFING_COUNT: 40,
  STUFFING_RATE_MULTIPLE: 2,
  IGNITION_PAUSE_SECONDS: 10,
  IGNITION_SIZE_MULTIPLE: 3,
  IGNITION_SHARE_PERCENT: 33,
  IGNITION_SPREAD_MULTIPLE: 2,
  IGNITION_REVERSAL_SECONDS: 90,
  IGNITION_REVERSAL_PERCENT: 50,
  CLOSE_SECONDS: 120,
  CLOSE_SIZE_MULTIPLE: 3,
  CLOSE_SPREAD_MULTIPLE: 1.5,
  CLOSE_SHARE_PERCENT: 12,
  CLOSE_SHARE_MULTIPLE: 2,
  FRONT_RUNNING_SECONDS: 30,
  FRONT_RUNNING_CLIENT_SIZE_MULTIPLE: 6,
  FRONT_RUNNING_OWN_SIZE_MULTIPLE: 1,
  FRONT_RUNNING_SPREAD_MULTIPLE: 0.5,
  OFF_MARKET_SPREAD_MULTIPLE: 5,
  OFF_MARKET_PERCENT: 1,
  AUCTION_SHARE_PERCENT: 50,
  AUCTION_SHARE_MULTIPLE: 1.25,
};

export type ThresholdName = keyof typeof DEFAULT_THRESHOLDS;
export type Thresholds = Readonly<Record<ThresholdName, number>>;

/** Where a product departs from the defaults. */
export interface ProductThresholds {
  readonly productId: string;
  readonly values: Partial<Thresholds>;
}

export interface ThresholdInput {
  readonly name: ThresholdName;
  /** Null: the default. */
  readonly value?: Optional<number>;
}

export function checkThresholds(thresholds: readonly ThresholdInput[]): Rejection | undefined {
  if (hasRepeats(thresholds, ({ name }) => name)) return invalid('A threshold is given twice.');
  return thresholds.map(({ name, value }) => checkBetween(name, value ?? null, 0, mostOf(name))).find(Boolean);
}

function mostOf(name: ThresholdName): number {
  if (name.endsWith('_PERCENT')) return 100;
  return name.endsWith('_SECONDS') ? 3600 : 1_000_000;
}

export function amendThresholds(values: Partial<Thresholds>, changes: readonly ThresholdInput[]): Partial<Thresholds> {
  const amended = { ...values, ...Object.fromEntries(changes.map(({ name, value }) => [name, value])) };
  return Object.fromEntries(Object.entries<Optional<number>>(amended).filter(([, value]) => value != null));
}
