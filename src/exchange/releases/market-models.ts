import type { CallKind } from '../records/call.ts';
import type { Phase } from '../records/instrument.ts';
import type { ExecutionCondition, OrderType, Validity } from '../records/order.ts';
import type { ProductKind } from '../records/product.ts';

/** What sets one way of trading apart from another. The book, the auction and the booking are the same for all. */
export interface ModelRules {
  /** The paragraph that lists its order types, or says that it has none. */
  readonly rule: string;
  /** The order types that it takes, each with its execution conditions. Null stands for none. */
  readonly orders: Readonly<Partial<Record<OrderType, readonly (ExecutionCondition | null)[]>>>;
  readonly validities: readonly Validity[];
  /** When orders are entered and changed, and the paragraph that says so. */
  readonly entry: { readonly phases: readonly Phase[]; readonly rule: string };
  readonly takesQuotes: boolean;
  /** Whether they are deleted only when post-trading ends. */
  readonly quotesOutlastTrading: boolean;
  readonly takesBaskets: boolean;
  /** Whether there are any, and whether their later peaks may have another price. */
  readonly icebergs: 'NONE' | 'ONE_PRICE' | 'TWO_PRICES';
  /** Whether orders that cross trade by themselves, in auctions and continuously. */
  readonly matches: boolean;
  /** Outside options. */
  readonly marketOrders: 'NEAR_BEST_LIMIT' | 'NEAR_LAST_PRICE' | 'AT_REFERENCE_PRICE';
  /** The auctions that orders can be restricted to, or that can run over their time. */
  readonly calls: readonly CallKind[];
  readonly everyAmendmentLosesPriority: boolean;
  readonly longerValidityLosesPriority: boolean;
  /** Whether a new minimum size deletes the open orders. */
  readonly newMinimumClearsBook: boolean;
  /** What order and cash limits do: refuse orders, also delete them once the cash limit is reached, or nothing. */
  readonly preTradeLimits: 'REFUSE' | 'REFUSE_AND_DELETE' | 'NONE';
  /** How combinations differ from their legs, by the kind of product. A kind that is left out has none. */
  readonly combinations: Readonly<Partial<Record<ProductKind, Partial<ModelRules>>>>;
  /** The legs that a combination may have: any, equal ones that are bought and sold, or also all bought. */
  readonly legs: 'ANY' | 'SPREAD' | 'SPREAD_OR_SUM';
  readonly takesMoreThanTwoLegs: boolean;
  /** Whether an order in a single contract can trade with what combined orders imply there, or only sees it. */
  readonly executesImplied: boolean;
  /** What a combination trades with besides its own book: any path, or the books of its legs in the cases named. */
  readonly paths: 'ANY' | 'LEGS' | 'LEGS_OF_TIME_SPREADS' | 'LEGS_ON_REQUEST';
  /** What becomes of an order that is valid beyond the day. */
  readonly overnight: 'STAYS' | 'EXPIRES' | 'IS_HELD';
}

const LASTING: readonly Validity[] = ['GOOD_FOR_DAY', 'GOOD_TILL_CANCELLED', 'GOOD_TILL_DATE'];
const OPEN: readonly Phase[] = ['PRE_TRADING', 'PRE_OPENING', 'TRADING', 'AUCTION_CALL', 'POST_TRADING'];
const IMMEDIATE = ['IMMEDIATE_OR_CANCEL', 'FILL_OR_KILL'] as const;
const whileTrading = (rule: string): ModelRules['entry'] => ({ phases: ['TRADING'], rule });

const PLAIN: Omit<ModelRules, 'rule'> = {
  orders: {},
  validities: LASTING,
  entry: { phases: OPEN, rule: '§ 27(1)' },
  takesQuotes: false,
  quotesOutlastTrading: false,
  takesBaskets: false,
  icebergs: 'NONE',
  matches: false,
  marketOrders: 'NEAR_BEST_LIMIT',
  calls: [],
  everyAmendmentLosesPriority: false,
  longerValidityLosesPriority: true,
  newMinimumClearsBook: false,
  preTradeLimits: 'REFUSE',
  combinations: {},
  legs: 'SPREAD',
  takesMoreThanTwoLegs: false,
  executesImplied: true,
  paths: 'ANY',
  overnight: 'STAYS',
};

export const SEALED_AUCTION: ModelRules = { ...PLAIN, rule: '§ 36(2)' };
/** 0028a § 49(5), 2013 § 45(5). */
export const FUTURES_AUCTION: ModelRules = { ...SEALED_AUCTION, preTradeLimits: 'REFUSE_AND_DELETE' };
export const REGISTRATION_ONLY: ModelRules = { ...PLAIN, rule: '§ 3(3)' };

/** §§ 19-28. */
export const CONTINUOUS: ModelRules = {
  ...PLAIN,
  rule: '§ 20(5)',
  orders: {
    LIMIT: [null, 'IMMEDIATE_OR_CANCEL'],
    MARKET: [null, 'IMMEDIATE_OR_CANCEL'],
    STOP: [null],
    ONE_CANCELS_OTHER: [null],
  },
  takesQuotes: true,
  matches: true,
  combinations: { SPOT: {}, FUTURE: {}, OPTION: {} },
  legs: 'ANY',
  takesMoreThanTwoLegs: true,
};

/** §§ 29-34. */
export const CLICK_TO_TRADE: ModelRules = {
  ...PLAIN,
  rule: '§ 30(4)',
  orders: { LIMIT: [null, 'FILL_OR_KILL', 'ALL_OR_NONE'], MARKET: ['FILL_OR_KILL'] },
  takesBaskets: true,
  icebergs: 'TWO_PRICES',
  everyAmendmentLosesPriority: true,
  // § 30(3).
  combinations: { SPOT: { overnight: 'EXPIRES' } },
};

/** 0028a §§ 34-44, and with other numbers 2013 §§ 31-40. */
function derivatives(
  cite: Record<'orders' | 'entry' | 'combined', string>,
  futures: Pick<ModelRules, 'paths' | 'takesMoreThanTwoLegs'>,
): ModelRules {
  const combined = { rule: cite.combined, entry: whileTrading(cite.combined), validities: LASTING, calls: [] };
  return {
    ...CONTINUOUS,
    rule: cite.orders,
    validities: [...LASTING, 'CLOSING_AUCTION_ONLY'],
    entry: { phases: OPEN, rule: cite.entry },
    marketOrders: 'NEAR_LAST_PRICE',
    calls: ['CLOSING'],
    // 0028a § 35(3), 2013 § 32(3).
    longerValidityLosesPriority: false,
    preTradeLimits: 'REFUSE_AND_DELETE',
    combinations: {
      FUTURE: { ...combined, legs: 'SPREAD', ...futures, overnight: 'IS_HELD' },
      OPTION: {
        ...combined,
        legs: 'SPREAD_OR_SUM',
        paths: 'LEGS_ON_REQUEST',
        orders: { LIMIT: IMMEDIATE },
        quotesOutlastTrading: true,
      },
    },
  };
}

export const DERIVATIVES_0028A = derivatives(
  { orders: '0028a § 36', entry: '0028a § 34', combined: '0028a § 42' },
  // 0028a § 42(2) narrows the "two or more" of § 36(1) for futures.
  { paths: 'LEGS_OF_TIME_SPREADS', takesMoreThanTwoLegs: false },
);
export const DERIVATIVES_2013: ModelRules = {
  ...derivatives(
    { orders: '2013 § 33', entry: '2013 § 31', combined: '2013 § 38' },
    { paths: 'LEGS', takesMoreThanTwoLegs: true },
  ),
  // 2013 § 33(1).
  executesImplied: false,
};

/** 2013 §§ 19-23, in the system that matches. */
export const LIMIT_ONLY_2013: ModelRules = {
  ...PLAIN,
  rule: '2013 § 20(3)',
  orders: { LIMIT: [null, ...IMMEDIATE] },
  entry: whileTrading('2013 § 19(1)'),
  icebergs: 'ONE_PRICE',
  matches: true,
};

/** 0028a §§ 19-23. */
export const LIMIT_ONLY_0028A: ModelRules = {
  ...LIMIT_ONLY_2013,
  rule: '0028a § 20',
  validities: ['GOOD_FOR_DAY'],
  entry: whileTrading('0028a § 19'),
  newMinimumClearsBook: true,
};

/** 0028a §§ 24-28. */
export const WITH_AUCTIONS_0028A: ModelRules = {
  ...PLAIN,
  rule: '0028a § 25',
  orders: {
    LIMIT: [null, ...IMMEDIATE, 'BOOK_OR_CANCEL'],
    MARKET: [null, ...IMMEDIATE],
    MARKET_TO_LIMIT: [null, ...IMMEDIATE],
    STOP: [null],
    STOP_LIMIT: [null],
  },
  validities: ['GOOD_FOR_DAY', 'OPENING_AUCTION_ONLY', 'CLOSING_AUCTION_ONLY', 'AUCTION_ONLY', 'ACCEPT_SURPLUS'],
  entry: { phases: ['PRE_TRADING', 'TRADING', 'AUCTION_CALL', 'MARKET_BALANCING'], rule: '0028a § 25(4)' },
  icebergs: 'ONE_PRICE',
  matches: true,
  marketOrders: 'AT_REFERENCE_PRICE',
  calls: ['OPENING', 'INTRADAY', 'CLOSING', 'VOLATILITY', 'REOPENING'],
  newMinimumClearsBook: true,
};

/** 2013 §§ 19-23, in the system where orders are aggressed. */
export const CLICK_SPOT_2013: ModelRules = {
  ...PLAIN,
  rule: '2013 § 20(4)',
  orders: CLICK_TO_TRADE.orders,
  entry: whileTrading('2013 § 19(1)'),
  icebergs: 'ONE_PRICE',
  // 2013 § 20(6).
  executesImplied: false,
  combinations: { SPOT: { paths: 'LEGS' } },
};

/** 2013 §§ 31(1), 33, 34, 35(1), 38, 40(3). */
export const CLICK_FUTURES_2013: ModelRules = {
  ...PLAIN,
  rule: '2013 § 33',
  orders: CLICK_TO_TRADE.orders,
  entry: { phases: [...OPEN, 'CLOSED'], rule: '2013 § 31(1)' },
  icebergs: 'TWO_PRICES',
  longerValidityLosesPriority: false,
  takesQuotes: true,
  preTradeLimits: 'NONE',
  executesImplied: false,
  combinations: {
    FUTURE: { entry: whileTrading('2013 § 38(1)'), paths: 'LEGS', takesMoreThanTwoLegs: true, overnight: 'IS_HELD' },
  },
};
