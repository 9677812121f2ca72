import { volumeToday } from '../accounts/limit-use.ts';
import type {
  CashLimit,
  CashLimitScope,
  LimitHolder,
  OrderLimit,
  OrderLimitException,
  PositionLimit,
  Tally,
  TradingType,
} from '../records/limits.ts';
import { isMemberHalted } from '../reference/halts.ts';
import { auctionExposure } from '../risk/auction-limit.ts';
import { derivativesExposure } from '../risk/cash-limits.ts';
import { heldFor } from '../risk/limit-holders.ts';
import { openContracts, positionUse } from '../risk/position-limits.ts';
import { shownGasExposure } from '../risk/trade-limit.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../values/keys.ts';
import type { DecimalText, Money } from '../values/money.ts';

export interface PositionUse extends Tally {
  readonly bought: number;
  readonly sold: number;
  readonly openBuys: number;
  readonly openSells: number;
  readonly buyUse: number;
  readonly sellUse: number;
}

export interface CashUse {
  readonly scope: CashLimitScope;
  readonly userId: string | null;
  readonly exposure: DecimalText;
}

/** A member's limits, and how much of them it uses. */
export interface LimitsView {
  readonly memberId: string;
  readonly orderLimits: readonly OrderLimit[];
  readonly exceptions: readonly OrderLimitException[];
  readonly maxExceptions: number | null;
  readonly positionLimits: readonly PositionLimit[];
  readonly positionUse: readonly PositionUse[];
  /** Of each position limit that binds one trader. */
  readonly traderUse: readonly PositionUse[];
  readonly cashLimits: readonly CashLimit[];
  readonly cashUse: readonly CashUse[];
  readonly deactivatedProductIds: readonly string[];
  readonly killSwitches: readonly LimitHolder[];
  readonly halted: boolean;
}

const TRADING_TYPES: readonly TradingType[] = ['ORDER_BOOK', 'REGISTRATION'];

export function viewLimits(state: State, memberId: string): LimitsView | undefined {
  const { members, orderLimits, orderLimitExceptions, positionLimits, cashLimits, productAccess, killSwitches } =
    state.tables;
  const member = members.get(memberId);
  if (member === undefined) return undefined;
  const cash = sortedById(heldFor(cashLimits, member));
  const position = sortedById(heldFor(positionLimits, member));
  return {
    memberId,
    orderLimits: sortedById([...orderLimits.group(null).filter(orderLimits.isOpen), ...heldFor(orderLimits, member)]),
    exceptions: sortedById(orderLimitExceptions.group(memberId).filter(orderLimitExceptions.isOpen)),
    maxExceptions: member.maxLimitExceptions,
    positionLimits: position,
    positionUse: viewPositionUse(state, memberId),
    traderUse: position.filter(({ userId }) => userId !== null).map((limit) => useOf(state, limit)),
    cashLimits: cash,
    cashUse: viewCashUse(state, memberId, cash),
    deactivatedProductIds: productAccess
      .group(memberId)
      .filter(productAccess.isOpen)
      .map(({ productId }) => productId)
      .sort(),
    killSwitches: heldFor(killSwitches, member)
      .map(({ holder }) => holder)
      .sort(),
    halted: isMemberHalted(state, memberId),
  };
}

/** The member's use in each scope, then that of each trader who has a limit. */
function viewCashUse(state: State, memberId: string, limits: readonly CashLimit[]): CashUse[] {
  const bids = state.tables.bids.group(memberId);
  const traderIds = limits.flatMap(({ userId }) => userId ?? []);
  const use = (scope: CashLimitScope, exposure: Money, userId: string | null = null): CashUse => ({
    scope,
    userId,
    exposure: exposure.toFixed(),
  });
  return [
    use('DERIVATIVES', derivativesExposure(state, memberId)),
    use('GAS_SPOT', shownGasExposure(state, memberId)),
    use('AUCTIONS', auctionExposure(state, memberId, bids)),
    ...traderIds.map((userId) => use('AUCTIONS', auctionExposure(state, memberId, bids, userId), userId)),
  ];
}

function viewPositionUse(state: State, memberId: string): PositionUse[] {
  const tallies = sortedById(state.tables.products.values()).flatMap(({ id }) =>
    TRADING_TYPES.map((tradingType) => ({ memberId, productId: id, tradingType })),
  );
  const uses = tallies.map((tally) => useOf(state, tally));
  return uses.filter(({ bought, sold, openBuys, openSells }) => bought + sold + openBuys + openSells > 0);
}

function useOf(state: State, tally: Tally): PositionUse {
  const { memberId, userId = null, productId, tradingType } = tally;
  const { bought, sold } = volumeToday(state, tally);
  const [openBuys, openSells] = [openContracts(state, tally, 'BUY'), openContracts(state, tally, 'SELL')];
  const [buyUse, sellUse] = [positionUse(state, tally, 'BUY'), positionUse(state, tally, 'SELL')];
  return { memberId, userId, productId, tradingType, bought, sold, openBuys, openSells, buyUse, sellUse };
}
