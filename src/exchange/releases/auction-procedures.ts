import type { AuctionFallback, AuctionProcedure, TieBreak } from '../records/auction.ts';

/** What only some procedures provide for. */
export type AuctionOption =
  | 'secondary market'
  | 'reserve price'
  | 'display'
  | 'sell limit'
  | 'price range'
  | 'order limit'
  | 'repeated call'
  | 'annulment';

type CitedTopic = 'form' | 'calendar' | 'bidders' | 'call' | 'quantity' | 'minimum' | 'pricing' | 'exclusion';

/** What sets one kind of auction apart from another. Pricing and booking are the same for all. */
export interface AuctionRules {
  readonly cite: Readonly<Record<CitedTopic, string>>;
  readonly options: readonly AuctionOption[];
  /** In these two lists the first is the rule, and the second may be chosen. */
  readonly tieBreaks: readonly [TieBreak, ...TieBreak[]];
  readonly fallbacks: readonly [AuctionFallback, ...AuctionFallback[]];
  /** How a cancelled volume is carried over: in quarters to the instrument, or evenly to any future of the product. */
  readonly carriesOver: 'QUARTERS' | 'EVENLY';
  /** § 10(4) excludes them. 0028a § 9 and 2013 § 10 do not. */
  readonly admitsObjections: boolean;
  /**
   * Whether the EU's Auctioning Regulation governs it: lots of 500 in whole cents, a call of two hours, admitted
   * bidders, named clients, a cut-off for bids on behalf, and the withdrawal of a mistaken bid.
   */
  readonly isRegulated: boolean;
  /** By when the allowances must have arrived. Null: not beforehand. */
  readonly delivery: 'DAY_BEFORE' | 'OPENING' | null;
  readonly maxAuctioneers: number;
  /** What the auctions of different auctioneers must not share. */
  readonly auctioneersApart: 'DATE' | 'TIME' | null;
  readonly takesRepresentatives: boolean;
  /** The cash limit for auctions, or the pre-trade limits of derivatives. */
  readonly limits: 'CASH' | 'PRE_TRADE' | null;
  /** The exchange days within which a replacement is held. Null: at any time. */
  readonly replacementDays: number | null;
  /** The paragraph that allows only the maturity of the current year. */
  readonly maturityRule: string | null;
}

/** §§ 35-42, under 0067a too. */
const SPOT_0072A: AuctionRules = {
  cite: {
    form: '§ 36(2)',
    calendar: '§ 37(2)',
    bidders: '§ 38(1)',
    call: '§ 38(2)',
    quantity: '§ 38(4)',
    minimum: '§ 38(4)',
    pricing: '§ 40(2)',
    exclusion: '§ 41(2)',
  },
  options: ['secondary market', 'reserve price'],
  tieBreaks: ['RANDOM', 'TIME'],
  fallbacks: ['CARRY_OVER'],
  carriesOver: 'QUARTERS',
  admitsObjections: false,
  isRegulated: true,
  delivery: 'DAY_BEFORE',
  maxAuctioneers: 50,
  auctioneersApart: null,
  takesRepresentatives: true,
  limits: 'CASH',
  replacementDays: null,
  maturityRule: null,
};

/** 2013 §§ 24-29. */
const SPOT_2013: AuctionRules = {
  ...SPOT_0072A,
  cite: {
    form: '2013 § 25(1)',
    calendar: '2013 § 26(2)',
    bidders: '2013 § 27(1)',
    call: '2013 § 27(2)',
    quantity: '2013 § 27(4)',
    minimum: '2013 § 27(4)',
    pricing: '2013 § 28(3)',
    exclusion: '2013 § 29(3)',
  },
  options: ['reserve price'],
  tieBreaks: ['RANDOM'],
  admitsObjections: true,
  delivery: 'OPENING',
  limits: null,
};

/** 2013 §§ 42-47. */
const FUTURES_2013: AuctionRules = {
  ...SPOT_0072A,
  cite: {
    form: '2013 § 43(1)',
    calendar: '2013 § 43(3)',
    bidders: '2013 § 45(1)',
    call: '2013 § 43(2)',
    quantity: '2013 § 45(4)',
    minimum: '2013 § 45(2)',
    pricing: '2013 § 46(3)',
    exclusion: '2013 § 47(2)',
  },
  options: ['display', 'sell limit', 'price range', 'order limit', 'annulment'],
  tieBreaks: ['RANDOM'],
  fallbacks: ['CARRY_OVER', 'REPLACEMENT'],
  carriesOver: 'EVENLY',
  admitsObjections: true,
  isRegulated: false,
  delivery: null,
  maxAuctioneers: 1,
  auctioneersApart: 'TIME',
  limits: 'PRE_TRADE',
  maturityRule: '2013 § 44(1)',
};

/** 0028a §§ 29-32c. */
const SPOT_0028A: AuctionRules = {
  cite: {
    form: '0028a § 29(1)',
    calendar: '0028a § 32a(2)',
    bidders: '0028a § 30(1)',
    call: '0028a § 29(2)',
    quantity: '0028a § 30(4)',
    minimum: '0028a § 30(3)',
    pricing: '0028a § 31(3)',
    exclusion: '0028a § 32(2)',
  },
  options: [...FUTURES_2013.options, 'repeated call'],
  tieBreaks: ['TIME', 'RANDOM'],
  fallbacks: ['REPLACEMENT'],
  carriesOver: 'EVENLY',
  admitsObjections: true,
  isRegulated: false,
  delivery: null,
  maxAuctioneers: 1,
  auctioneersApart: 'DATE',
  takesRepresentatives: false,
  limits: null,
  replacementDays: 15,
  maturityRule: null,
};

/** 0028a §§ 46-50c. */
const FUTURES_0028A: AuctionRules = {
  ...SPOT_0028A,
  cite: {
    ...SPOT_0028A.cite,
    form: '0028a § 47(1)',
    calendar: '0028a § 50a(2)',
    bidders: '0028a § 49(1)',
    call: '0028a § 47(2)',
    quantity: '0028a § 49(3)',
    minimum: '0028a § 49(2)',
  },
  limits: 'PRE_TRADE',
  maturityRule: '0028a § 48(1)',
};

const PROCEDURES = { SPOT_0072A, SPOT_2013, FUTURES_2013, SPOT_0028A, FUTURES_0028A };

export function auctionRulesOf({ procedure }: { readonly procedure: AuctionProcedure }): AuctionRules {
  return PROCEDURES[procedure];
}
