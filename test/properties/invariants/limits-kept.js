import { Decimal } from 'decimal.js';
import { addDays } from '../../../src/exchange/values/time.ts';
import { expectEqual } from '../support/expect-equal.js';
import { contractsOf, isAggressed, legsOf, MILLIONTHS, productOf, unfilled } from '../support/instruments.js';
import { exposure, positionUse } from '../support/limit-use.js';
import { total } from '../support/tally.js';
import { Tape } from '../support/tape.js';

export const title = '§ 23, § 24(1) no order that is accepted breaches a limit, and a barred member has none open';

export const runs = 120;

/** A clearing member's limits end when the member clears for itself. */
const held = (store, table) =>
  store
    .rows(table)
    .filter(({ holder, memberId }) => holder !== 'CLEARING_MEMBER' || store.row('members', memberId).clearingMemberId);

const binding = (store, table) =>
  held(store, table).filter((limit) => limit.maxQuantity !== null && limit.tradingType === 'ORDER_BOOK');

function isTimeSpread(tape, { instrumentId }) {
  const { id, kind } = productOf(tape, instrumentId);
  const legs = legsOf(tape, instrumentId);
  return (
    kind === 'FUTURE' &&
    legs.length === 2 &&
    legs.every((leg) => Math.abs(leg.ratio) === 1 && productOf(tape, leg.instrumentId).id === id)
  );
}

/** § 23(2), for the user who made the entry. */
function orderLimits(store, tape, order) {
  const user = store.row('users', tape.entry.onBehalfOfId ?? tape.entry.userId);
  return contractsOf(tape, order, order.quantity).flatMap(({ product, quantity }) => {
    const of = (holder) =>
      binding(store, 'orderLimits').filter(
        (limit) =>
          limit.holder === holder &&
          limit.productGroup === product.group &&
          [null, order.memberId].includes(limit.memberId) &&
          [null, user.userGroup].includes(limit.userGroup),
      );
    const forSpreads = of('EXCHANGE').filter(({ timeSpreads }) => timeSpreads && isTimeSpread(tape, order));
    const exceptions = binding(store, 'orderLimitExceptions').filter(
      ({ userId, productId }) => userId === user.id && productId === product.id,
    );
    return [
      ...(forSpreads.length > 0 ? forSpreads : of('EXCHANGE').filter(({ timeSpreads }) => !timeSpreads)),
      ...of('CLEARING_MEMBER'),
      ...(exceptions.length > 0 ? exceptions : of('MEMBER')),
    ].filter(({ maxQuantity }) => quantity > maxQuantity);
  });
}

/** § 23(5). */
function positionLimits(store, tape, order) {
  // After the day's trading, an order is for the next day.
  const isOver = ['POST_TRADING', 'CLOSED'].includes(store.row('instruments', order.instrumentId).phase);
  const records = {
    fills: tape.fills,
    orders: [...tape.orders.values()],
    today: isOver ? addDays(tape.today, 1) : tape.today,
  };
  return contractsOf(tape, order, 1).flatMap(({ product, side }) =>
    binding(store, 'positionLimits')
      .filter(({ memberId, productId }) => memberId === order.memberId && productId === product.id)
      .filter(({ userId }) => [null, order.userId].includes(userId))
      .filter(
        ({ maxQuantity, userId }) =>
          positionUse(tape, { ...records, userId }, order.memberId, product.id)[side === 'BUY' ? 'buyUse' : 'sellUse'] >
          maxQuantity,
      ),
  );
}

/** § 23(6): a limit that is exceeded, where the order would add to the exposure if it traded in full. */
function cashLimits(store, tape, order) {
  const { memberId } = order;
  const limits = held(store, 'cashLimits').filter(
    (limit) => limit.memberId === memberId && limit.scope === 'DERIVATIVES' && limit.amount !== null,
  );
  if (limits.length === 0) return [];
  const now = exposure(tape, tape.fills, memberId);
  const legs = contractsOf(tape, order, unfilled(order));
  const fills = legs.map((leg) => ({ ...leg, memberId, price: legs.length > 1 ? 0 : (order.price ?? 0) }));
  const rises = exposure(tape, [...tape.fills, ...fills], memberId).gt(now);
  return limits.filter(({ amount }) => rises && (now.gt(amount) || amount === '0'));
}

/** § 24(1): the price band, and the value of an order that has a price of its own. */
function preTradeControls(store, tape, { instrumentId, price, quantity }) {
  if (price === null) return [];
  const legs = legsOf(tape, instrumentId);
  const referenceOf = (id) => tape.lastPrice(id) ?? store.row('instruments', id).settlementPrice ?? NaN;
  const reference = total(legs, (leg) => leg.ratio * referenceOf(leg.instrumentId));
  const band = total(legs, (leg) => Math.abs(leg.ratio) * (productOf(tape, leg.instrumentId).priceBand ?? Infinity));
  const value = Decimal.div(Math.abs(price) * quantity, MILLIONTHS).times(
    store.row('instruments', instrumentId).contractVolume ?? 0,
  );
  return [
    ...(Math.abs(price - reference) > band ? ['priceBand'] : []),
    ...(value.gt(productOf(tape, instrumentId).maxOrderValue ?? Infinity) ? ['maxOrderValue'] : []),
  ];
}

/** § 14(1), § 23(3). */
function bars(store, tape, order) {
  const productIds = contractsOf(tape, order, 1).map(({ product }) => product.id);
  return [
    ...held(store, 'killSwitches').filter(({ engaged }) => engaged),
    ...store.rows('productAccess').filter(({ active, productId }) => !active && productIds.includes(productId)),
    ...store.rows('halts').filter(({ scope, endsAt }) => scope === 'MEMBER' && endsAt === null),
  ].filter(({ memberId, subjectId }) => (memberId ?? subjectId) === order.memberId);
}

/** § 33(2): in gas spot even a reduction takes a new rank, but is not checked for that. */
function countsAsNew(tape, order, before) {
  if (!isAggressed(tape, order.instrumentId)) return order.rank !== before.rank;
  return order.quantity > before.quantity || order.price !== before.price || order.hiddenPrice !== before.hiddenPrice;
}

export function watch(floor) {
  const { store } = floor;
  const tape = new Tape(floor);

  function afterChange({ change, order }, before) {
    if (change !== 'ENTERED' && !(change === 'MODIFIED' && countsAsNew(tape, order, before))) return;
    // 2013 § 35(1): futures that are aggressed have no pre-trade limits.
    const isExempt = isAggressed(tape, order.instrumentId) && productOf(tape, order.instrumentId).kind === 'FUTURE';
    const checks = [positionLimits, preTradeControls, bars, ...(isExempt ? [] : [orderLimits, cashLimits])];
    expectEqual({ order, breached: checks.flatMap((check) => check(store, tape, order)) }, { order, breached: [] });
  }

  return (reply) => {
    tape.follow(reply, { afterChange });
    expectEqual(
      [...tape.orders.values()].flatMap((order) => bars(store, tape, order)),
      [],
    );
  };
}
