import fc from 'fast-check';
import { alpha, bank, operator } from '../../support/floor.js';
import { deletions, rejections } from '../support/landmarks.js';
import { indexes, members, named, productAt, rarely } from '../support/scene.js';

const holders = fc.constantFrom('EXCHANGE', 'CLEARING_MEMBER', 'MEMBER');
const tradingType = fc.constantFrom('ORDER_BOOK', 'ORDER_BOOK', 'ORDER_BOOK', 'REGISTRATION');
const maxQuantity = fc.constantFrom(2, 3, 6, 10, 0, null);
/** Alpha has two traders, so its groups and exceptions make a difference. */
const usersOfAlpha = fc.constantFrom(alpha, 'colleague');
const userGroups = rarely(fc.constant('desk'), 2);

/** A command that one of the three holders gives for a member. */
function setting(kind, weight, choices, inputOf = named) {
  return {
    weight,
    choices: { holder: holders, member: members, ...choices },
    command({ holder, ...input }, floor) {
      const userId = {
        EXCHANGE: operator,
        CLEARING_MEMBER: floor.riskOf(bank),
        MEMBER: floor.riskOf(input.member ?? bank),
      }[holder];
      return { userId, kind, input: inputOf(input, floor) };
    },
  };
}

const byExchange = { holder: fc.constant('EXCHANGE') };
const byAlpha = { holder: fc.constant('MEMBER'), member: fc.constant(alpha) };
const limit = { product: indexes, tradingType, maxQuantity };
const inGroup = ({ product, ...input }, floor) => ({ ...input, productGroup: productAt(floor, product).group });

export const steps = {
  limitOrders: setting('setOrderLimit', 1, limit, inGroup),
  limitAllOrders: setting(
    'setOrderLimit',
    1,
    { ...limit, ...byExchange, member: fc.constant(null), timeSpreads: fc.boolean() },
    inGroup,
  ),
  limitGroup: setting('setOrderLimit', 1, { ...limit, ...byAlpha, userGroup: userGroups }, inGroup),
  joinGroup: setting('setUserGroup', 1, { ...byAlpha, user: usersOfAlpha, userGroup: userGroups }),
  makeException: setting('setOrderLimitException', 1, { ...limit, ...byAlpha, user: usersOfAlpha }),
  limitExceptions: setting('setMaxLimitExceptions', 1, { ...byExchange, count: fc.constantFrom(0, 1, null) }),
  limitPosition: setting('setPositionLimit', 3, limit),
  limitTrader: setting('setPositionLimit', 2, { ...limit, ...byAlpha, user: usersOfAlpha }),
  limitCash: setting('setCashLimit', 3, {
    scope: fc.constant('DERIVATIVES'),
    amount: fc.constantFrom('0', '15', null),
  }),
  switchProduct: setting('setProductAccess', 1, {
    holder: fc.constant('CLEARING_MEMBER'),
    product: indexes,
    active: fc.boolean(),
  }),
  switchMember: setting('setKillSwitch', 1, { engaged: fc.boolean() }),
};

export const landmarks = {
  ...rejections('ORDER_LIMIT_EXCEEDED POSITION_LIMIT_EXCEEDED CASH_LIMIT_EXCEEDED PRODUCT_DEACTIVATED'),
  ...deletions('KILL_SWITCH'),
  'orders that go with their product': deletions('PRODUCT_DEACTIVATED').PRODUCT_DEACTIVATED,
};
