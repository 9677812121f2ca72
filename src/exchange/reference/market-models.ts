import type { ExecutionCondition, OrderType } from '../book/order.ts';

export type MarketModel = 'CONTINUOUS' | 'CLICK_TO_TRADE' | 'SEALED_AUCTION' | 'REGISTRATION_ONLY';

/** What sets one market model apart from another. The book, the auction and the booking are the same for all. */
export interface ModelRules {
  /** The paragraph that lists its order types, or says that it has none. */
  readonly rule: string;
  /** The order types that it takes, each with its execution conditions. Null stands for none. */
  readonly orders: Readonly<Partial<Record<OrderType, readonly (ExecutionCondition | null)[]>>>;
  readonly takesQuotes: boolean;
  readonly takesIcebergs: boolean;
  /** Whether orders that cross trade by themselves, in auctions and continuously. */
  readonly matches: boolean;
  readonly everyAmendmentLosesPriority: boolean;
}

const NO_BOOK = {
  orders: {},
  takesQuotes: false,
  takesIcebergs: false,
  matches: false,
  everyAmendmentLosesPriority: false,
};

export const MODEL_RULES: Readonly<Record<MarketModel, ModelRules>> = {
  CONTINUOUS: {
    rule: '§ 20(5)',
    orders: {
      LIMIT: [null, 'IMMEDIATE_OR_CANCEL'],
      MARKET: [null, 'IMMEDIATE_OR_CANCEL'],
      STOP: [null],
      ONE_CANCELS_OTHER: [null],
    },
    takesQuotes: true,
    takesIcebergs: false,
    matches: true,
    everyAmendmentLosesPriority: false,
  },
  CLICK_TO_TRADE: {
    rule: '§ 30(4)',
    orders: { LIMIT: [null, 'FILL_OR_KILL', 'ALL_OR_NONE'], MARKET: ['FILL_OR_KILL'] },
    takesQuotes: false,
    takesIcebergs: true,
    matches: false,
    everyAmendmentLosesPriority: true,
  },
  SEALED_AUCTION: { rule: '§ 36(2)', ...NO_BOOK },
  REGISTRATION_ONLY: { rule: '§ 3(3)', ...NO_BOOK },
};
