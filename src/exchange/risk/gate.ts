import type { State } from '../state/state.ts';
import { checkQuantity } from '../values/quantity.ts';
import type { Rejection } from '../values/rejection.ts';
import {
  checkAuctionCashLimit,
  checkAuctionOrderLimit,
  checkBidderNotHalted,
  checkBidMinimum,
  checkTakerOfAllocation,
} from './auction-limit.ts';
import { checkAuthority } from './authority.ts';
import { checkPositionCapacity } from './capacity.ts';
import { checkCashLimits, checkPremium } from './cash-limits.ts';
import { isReduction, type Intent, type Occasion } from './intent.ts';
import { checkOrderLimits } from './order-limits.ts';
import { checkPositionLimits } from './position-limits.ts';
import { checkOrderValue, checkPriceBand } from './pre-trade-controls.ts';
import { checkRegistrationTerms } from './registration-price.ts';
import { checkResponsible } from './responsibility.ts';
import { checkAdmission, checkExchanges, checkNotHalted, checkRestrictions } from './restrictions.ts';
import { checkTradeLimit } from './trade-limit.ts';

interface Guard {
  /** `together` are all the intents that stand or fall with this one, itself among them. */
  readonly check: (state: State, intent: Intent, together: readonly Intent[]) => Rejection | undefined;
  /** A guard applies on every occasion but these, each listed under the reason why not. */
  readonly exempt: Readonly<Record<string, readonly Occasion[]>>;
}

const ADDS_NOTHING = { '§ 43: the member comes to hold no more': ['AGENCY', 'REPRICING', 'TRANSFER'] } as const;
const RESTS = ['EXECUTION', 'NEW_DAY', 'REVALUATION'] as const;
const STAYS = ['TRIGGERED_STOP', ...RESTS] as const;
const COUNTED = { '§ 23(4): it has counted since it was entered': ['CONFIRMATION', 'ALLOCATION'] } as const;
const OFF_BOOK = ['REGISTRATION', 'CONFIRMATION', 'CORRECTION', 'TAKE_UP', 'REMOVAL', 'BID', 'ALLOCATION'] as const;

/** In the order in which they are asked. A limit that nobody has set does not bind. */
const GUARDS: readonly Guard[] = [
  { check: (state, { authority }) => checkAuthority(state, authority), exempt: {} },
  {
    check: (_, { member }) => checkAdmission(member),
    exempt: {
      '§ 38(1): an auction admits its own bidders': ['BID', 'ALLOCATION'],
      '§ 43: what a member holds is still administered': ['REMOVAL', 'TRANSFER', 'REPRICING'],
      '§ 28c: a broker need not be admitted to trading': ['AGENCY'],
    },
  },
  {
    check: (_, { member, market }) => checkExchanges(member, market),
    exempt: { '§ 43: what a member holds is still administered': ['REMOVAL', 'TRANSFER', 'REPRICING'] },
  },
  {
    check: (_, { market, bidding }) => (bidding && isReduction(bidding) ? undefined : checkNotHalted(market)),
    exempt: {
      '§ 14(1): a halt stops trading, not clearing': ['TAKE_UP', 'REMOVAL', 'TRANSFER'],
      '§ 14(1): orders outlast a halt': STAYS,
    },
  },
  { check: checkRegistrationTerms, exempt: {} },
  {
    check: (_, { market, quantity }) => checkQuantity(quantity, market.lotSize),
    exempt: {
      ...ADDS_NOTHING,
      '§ 3: the terms at its entry hold': [...STAYS, 'CONFIRMATION', 'ALLOCATION'],
      '§ 28a(1): a registration has sizes of its own': ['REGISTRATION', 'CORRECTION'],
      '§ 43(4): any part of a fill can be given up': ['TAKE_UP', 'REMOVAL'],
    },
  },
  {
    check: (state, { member, market }) => checkRestrictions(state, member, market),
    exempt: {
      '§ 43: what a member holds is still administered': ['REMOVAL', 'TRANSFER'],
      '§ 38(5): only supervision can undo a binding bid': ['ALLOCATION'],
    },
  },
  { check: checkBidderNotHalted, exempt: {} },
  { check: (_, intent) => checkBidMinimum(intent), exempt: {} },
  {
    check: checkResponsible,
    exempt: { '§ 11(4) is about entries': [...STAYS, 'CONFIRMATION', 'REMOVAL', 'TRANSFER', 'BID', 'ALLOCATION'] },
  },
  { check: checkTakerOfAllocation, exempt: {} },
  { check: checkAuctionOrderLimit, exempt: COUNTED },
  { check: checkAuctionCashLimit, exempt: COUNTED },
  {
    check: checkOrderLimits,
    exempt: { ...ADDS_NOTHING, ...COUNTED, '§ 23(2) limits the size of an entry': [...STAYS, 'REMOVAL'] },
  },
  {
    check: checkPositionLimits,
    exempt: {
      ...ADDS_NOTHING,
      '§ 23(4)(a) counts contracts, whatever their price': ['EXECUTION', 'REVALUATION'],
      '§ 39: auctions have a limit of their own': ['BID', 'ALLOCATION'],
    },
  },
  {
    check: checkCashLimits,
    exempt: { ...ADDS_NOTHING, '§ 23(6) refuses new entries': [...RESTS, 'REMOVAL', 'ALLOCATION'] },
  },
  { check: checkPremium, exempt: {} },
  {
    check: (_, intent) => checkPriceBand(intent),
    exempt: { ...ADDS_NOTHING, '§ 24(1) controls the entry of orders': [...RESTS, ...OFF_BOOK] },
  },
  {
    check: (_, intent) => checkOrderValue(intent),
    exempt: { ...ADDS_NOTHING, '§ 24(1) controls the entry of orders': ['NEW_DAY', 'REVALUATION', ...OFF_BOOK] },
  },
  {
    check: checkTradeLimit,
    exempt: { ...ADDS_NOTHING, ...COUNTED, '§ 39: auctions have a limit of their own': ['BID'] },
  },
  {
    check: (state, intent) => checkPositionCapacity(state, intent.member, intent.market, intent, intent.added),
    exempt: { ...COUNTED, 'No account grows by more than was counted': [...STAYS, 'AGENCY', 'REPRICING', 'REMOVAL'] },
  },
];

const guardsByOccasion = new Map<Occasion, readonly Guard[]>();

function guardsOn(occasion: Occasion): readonly Guard[] {
  const known = guardsByOccasion.get(occasion);
  if (known) return known;
  const guards = GUARDS.filter(({ exempt }) => !Object.values(exempt).flat().includes(occasion));
  guardsByOccasion.set(occasion, guards);
  return guards;
}

/** Whatever can raise what a member holds or owes passes here. Several intents stand or fall together. */
export function checkGate(state: State, occasion: Occasion, intents: readonly Intent[]): Rejection | undefined {
  const guards = guardsOn(occasion);
  for (const intent of intents) {
    for (const { check } of guards) {
      const rejection = check(state, intent, intents);
      if (rejection) return rejection;
    }
  }
  return undefined;
}
