import type { CashLimitScope } from '../../exchange/records/limits.ts';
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

export const limits: Resolvers = {
  Query: {
    limits: async (_, { member }, { viewer, sequencer }) => {
      const memberId = viewer.scope('clearing', member);
      const found = memberId === undefined ? undefined : await sequencer.view('limits', memberId);
      if (found === undefined) return null;
      return {
        ...found,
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
  PositionLimit: { product: productOf },
  PositionUse: {
    product: productOf,
    bought: ({ bought }) => String(bought),
    sold: ({ sold }) => String(sold),
    openBuys: ({ openBuys }) => String(openBuys),
    openSells: ({ openSells }) => String(openSells),
    buyUse: ({ buyUse }) => String(buyUse),
    sellUse: ({ sellUse }) => String(sellUse),
  },
};
