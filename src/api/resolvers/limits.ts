import type { CashLimitScope } from '../../exchange/records/limits.ts';
import type { LimitsView } from '../../exchange/views/limits.ts';
import { records } from '../../store/tables/mappings.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import type { Confidence } from '../security/viewer.ts';
import { command, memberOf, optionalMemberOf, productOf } from './common.ts';

/** What a use tells of: positions, open orders, or sealed bids, in which a clearing member may be a rival (§ 40(1)). */
const CONFIDENCE_OF_USE: Readonly<Record<CashLimitScope, Confidence>> = {
  DERIVATIVES: 'clearing',
  GAS_SPOT: 'risk',
  AUCTIONS: 'internal',
};

/** § 32(1): its own limit, and the use of that. */
function forClearingHouse({ memberId, cashLimits, cashUse }: LimitsView): LimitsView {
  return {
    memberId,
    orderLimits: [],
    exceptions: [],
    maxExceptions: null,
    positionLimits: [],
    positionUse: [],
    traderUse: [],
    cashLimits: cashLimits.filter(({ holder }) => holder === 'CLEARING_HOUSE'),
    cashUse: cashUse.filter(({ scope }) => scope === 'GAS_SPOT'),
    deactivatedProductIds: [],
    killSwitches: [],
    halted: false,
  };
}

export const limits: Resolvers = {
  Query: {
    limits: async (_, { member }, { viewer, sequencer }) => {
      const isHouse = member != null && viewer.isClearingHouseOf(member);
      const memberId = isHouse ? member : viewer.scope('clearing', member);
      const found = memberId === undefined ? undefined : await sequencer.view('limits', memberId);
      if (found === undefined) return null;
      if (isHouse) return forClearingHouse(found);
      const seesUsers = viewer.sees('internal', found.memberId);
      return {
        ...found,
        positionLimits: found.positionLimits.filter(({ userId }) => seesUsers || userId === null),
        traderUse: seesUsers ? found.traderUse : [],
        positionUse: viewer.sees('risk', found.memberId) ? found.positionUse : [],
        cashUse: found.cashUse.filter(({ scope }) => viewer.sees(CONFIDENCE_OF_USE[scope], found.memberId)),
      };
    },
    generalOrderLimits: (_, __, { db }) => {
      const where = { memberId: null, maxQuantity: { not: null } };
      return records('orderLimits', db.orderLimit.findMany({ where, orderBy: { id: 'asc' } }));
    },
  },
  Mutation: {
    setOrderLimit: command('setOrderLimit'),
    setOrderLimitException: command('setOrderLimitException'),
    setMaxLimitExceptions: command('setMaxLimitExceptions'),
    setUserGroup: command('setUserGroup'),
    setPositionLimit: command('setPositionLimit'),
    setCashLimit: command('setCashLimit'),
    setProductAccess: command('setProductAccess'),
    setKillSwitch: command('setKillSwitch'),
  },
  Limits: {
    member: memberOf,
    deactivatedProducts: ({ deactivatedProductIds }, _, { loaders }) =>
      deactivatedProductIds.map((id) => loaders.products.get(id)),
  },
  OrderLimit: {
    member: optionalMemberOf,
    product: ({ productId }, _, { loaders }) => (productId === null ? null : loaders.products.get(productId)),
  },
  OrderLimitException: { user: ({ userId }) => userId, product: productOf },
  CashLimit: { user: ({ userId }) => userId },
  CashUse: { user: ({ userId }) => userId },
  PositionLimit: { user: ({ userId }) => userId, product: productOf },
  PositionUse: {
    user: ({ userId }) => userId ?? null,
    product: productOf,
    bought: ({ bought }) => String(bought),
    sold: ({ sold }) => String(sold),
    openBuys: ({ openBuys }) => String(openBuys),
    openSells: ({ openSells }) => String(openSells),
    buyUse: ({ buyUse }) => String(buyUse),
    sellUse: ({ sellUse }) => String(sellUse),
  },
};
