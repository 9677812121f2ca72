import fc from 'fast-check';
import { formatPrice } from '../../../src/exchange/values/price.ts';
import { addDays, dayOf, instantAt, MINUTE } from '../../../src/exchange/values/time.ts';
import { operator } from '../../support/floor.js';
import { otherSide, unfilled } from '../support/instruments.js';
import { eventWhere, ledgerKinds, statuses } from '../support/landmarks.js';
import { booking, isLive, onRow, parties, prices } from '../support/post-trade.js';
import {
  agent,
  bookings,
  indexes,
  instrumentAt,
  lots,
  members,
  priceIn,
  quantityIn,
  rarely,
  rowAt,
  withStatus,
} from '../support/scene.js';

export const kind = 'postTrade';

const onFill = (kind, weight, choices, inputOf, isSuitable = () => true) =>
  onRow({
    kind,
    weight,
    table: 'fills',
    field: 'fill',
    isWanted: (fill, floor) => fill.status === 'ACTIVE' && isLive(fill, floor) && isSuitable(fill),
    choices,
    act: (fill, given) => ({ userId: fill.memberId, ...inputOf(given, fill) }),
  });

const onGiveUp = (kind, weight, role) =>
  onRow({
    kind,
    weight,
    table: 'giveUps',
    field: 'giveUp',
    isWanted: withStatus('PENDING'),
    choices: { booking },
    act: (giveUp, { booking }) => ({ userId: giveUp[role], ...(kind === 'acceptGiveUp' && booking) }),
  });

function onPosition(kind, weight, choices, inputOf, isSuitable) {
  return {
    weight,
    choices: { index: indexes, ...choices },
    command({ index, ...given }, floor) {
      const held = rowAt(floor, 'positions', index, (each) => isLive(each, floor) && isSuitable(each));
      if (held === undefined) return undefined;
      const { memberId, instrumentId, account, long, short } = held;
      return {
        userId: memberId,
        kind,
        input: { instrument: instrumentId, account, ...inputOf(given, { long, short }) },
      };
    },
  };
}

const advanceTo = (to) => ({ userId: operator, kind: 'advanceClock', input: { to } });
const tomorrowAt = (now, time) => instantAt(addDays(dayOf(now), 1), time);

export const steps = {
  /** Meets the latest open order, or makes one to meet, so that books trade though few steps are orders. */
  cross: {
    weight: 16,
    choices: { userId: members, index: indexes, lots, distance: fc.constantFrom(0, 1, -1), booking },
    command({ userId, index, lots, distance, booking }, floor) {
      const open = floor.rows('orders').findLast((order) => order.status === 'OPEN' && order.price !== null);
      const id = open?.instrumentId ?? instrumentAt(floor, index).id;
      const side = open ? otherSide(open.side) : 'SELL';
      const price = open ? formatPrice(open.price) : priceIn(floor, id, side, distance);
      const quantity = open && lots > 1 ? unfilled(open) : quantityIn(floor, id, lots);
      return { userId, kind: 'placeOrder', input: { instrument: id, side, quantity, price, ...booking } };
    },
  },
  waitAMinute: { weight: 3, choices: {}, command: (_, { now }) => advanceTo(now + MINUTE) },
  waitADay: {
    weight: 4,
    choices: { time: fc.constantFrom('11:59', '13:00') },
    command: ({ time }, { now }) => advanceTo(tomorrowAt(now, time)),
  },
  giveUp: onFill(
    'giveUpTrade',
    6,
    { to: fc.oneof({ arbitrary: parties, weight: 9 }, fc.constant(agent)), quantity: rarely(fc.constant(1), 2) },
    (input) => input,
  ),
  takeUp: onGiveUp('acceptGiveUp', 8, 'toId'),
  declineGiveUp: onGiveUp('declineGiveUp', 1, 'toId'),
  withdrawGiveUp: onGiveUp('withdrawGiveUp', 1, 'fromId'),
  transferTrade: onFill(
    'transferTrade',
    3,
    { booking, client: rarely(fc.constant('fund'), 3) },
    ({ booking, client }, { openClose }) =>
      client ? { account: 'A1', openClose: openClose ?? 'OPEN', client } : booking,
  ),
  separateTrade: onFill(
    'separateTrade',
    4,
    { booking: rarely(booking, 2) },
    ({ booking }, { quantity }) => ({ parts: [{ quantity: quantity - 1 }, { quantity: 1, ...booking }] }),
    ({ quantity }) => quantity > 1,
  ),
  adjustOpenClose: onFill(
    'adjustOpenClose',
    3,
    {},
    (_, { openClose }) => ({ openClose: openClose === 'OPEN' ? 'CLOSE' : 'OPEN' }),
    ({ openClose }) => openClose !== null,
  ),
  transferPosition: onPosition(
    'transferPosition',
    3,
    { toAccount: bookings.account, most: lots },
    ({ toAccount, most }, { long, short }) => ({ toAccount, long: Math.min(long, most), short: Math.min(short, most) }),
    ({ long, short }) => long + short > 0,
  ),
  closeOut: onPosition(
    'closeOutPosition',
    3,
    { most: lots },
    ({ most }, { long, short }) => ({ quantity: Math.min(long, short, most) }),
    ({ long, short }) => long * short > 0,
  ),
  delist: onRow({
    kind: 'delistInstrument',
    weight: 1,
    table: 'instruments',
    field: 'instrument',
    isWanted: ({ expiresAt }, { now }) => expiresAt > tomorrowAt(now, '12:30'),
    choices: { price: fc.option(prices, { freq: 3 }), moves: fc.boolean() },
    act: ({ id }, { price, moves }, { now }) => ({
      userId: operator,
      at: tomorrowAt(now, '12:30'),
      price,
      into: moves && price !== null ? { APR: ['MAY'], MAY: ['JUN'], BLOCK: ['MAY'] }[id] : null,
      reason: 'The index ends.',
    }),
  }),
  moveSettlementDay: {
    weight: 1,
    choices: { days: fc.constantFrom(1, 2), isBusinessDay: fc.boolean() },
    command: ({ days, isBusinessDay }, { now }) => ({
      userId: operator,
      kind: 'setCalendarDay',
      input: { calendar: 'SETTLEMENT', date: addDays(dayOf(now), days), isBusinessDay },
    }),
  },
  setFinalPrice: onRow({
    kind: 'setFinalPrice',
    weight: 8,
    table: 'instruments',
    field: 'instrument',
    isWanted: ({ phase, legs, cascadedInto, finalPrice }) =>
      phase === 'EXPIRED' && !legs && cascadedInto.length === 0 && finalPrice === null,
    choices: { price: prices },
    act: (_, { price }) => ({ userId: operator, price }),
  }),
};

export const landmarks = {
  ...ledgerKinds('GIVE_UP TAKE_UP TRADE_TRANSFER TRADE_SEPARATION OPEN_CLOSE_ADJUSTMENT POSITION_TRANSFER CLOSING_OUT'),
  ...ledgerKinds('CASCADE FINAL_SETTLEMENT'),
  ...statuses('giveUp', 'ACCEPTED DECLINED CANCELLED'),
  'a second cascade': eventWhere('entry', ({ kind, instrumentId }) => kind === 'CASCADE' && instrumentId === 'APR'),
  'a take-up of a spot trade': eventWhere(
    'fill',
    ({ origin, instrumentId }) => origin === 'TAKE_UP' && instrumentId === 'SPOT',
  ),
  'a take-up on a later day': eventWhere(
    'fill',
    ({ origin, countedOn, executedAt }) => origin === 'TAKE_UP' && countedOn > dayOf(executedAt),
  ),
};
