import fc from 'fast-check';
import { dayOf } from '../../../src/exchange/values/time.ts';
import { operator, TRADERS } from '../../support/floor.js';
import { eventWhere, statuses, tradeWhere } from '../support/landmarks.js';
import { isLive, mostly, onRow, prices, reason } from '../support/post-trade.js';
import { indexes, lots, pick, record, withStatus } from '../support/scene.js';

export const kind = 'postTrade';

const isActive = withStatus('ACTIVE');
const isRegistered = (trade) => isActive(trade) && trade.kind === 'REGISTERED';
const onTrade = { table: 'trades', field: 'trade' };
const change = fc.oneof(
  record({ price: prices }),
  record({ quantity: lots }),
  record({ price: prices, quantity: lots }),
);

function holdersOf(floor, tradeId) {
  const { linkId } = floor.store.row('trades', tradeId);
  const isMeant = (id) => id === tradeId || (linkId !== null && floor.store.row('trades', id).linkId === linkId);
  return floor.rows('fills').flatMap((fill) => (isActive(fill) && isMeant(fill.tradeId) ? fill.memberId : []));
}

const holderAt = (floor, trade, index) => pick(holdersOf(floor, trade.id), index) ?? trade.buyerId ?? trade.sellerId;
const cancelling = { ...onTrade, kind: 'cancelTrade', act: () => ({ userId: operator, reason }) };

const strangersTo = ({ buyerId, sellerId }) => TRADERS.filter((id) => id !== buyerId && id !== sellerId);

/** What else a trade may have been meant to be. */
const PARTICULARS = {
  instrument: ({ instrumentId }, floor) =>
    floor
      .rows('instruments')
      .filter(({ id, legs }) => id !== instrumentId && legs === null)
      .map(({ id }) => id),
  counterparty: strangersTo,
  duplicateOf: (trade, floor) =>
    floor
      .rows('trades')
      .filter((each) => each.id !== trade.id && isRegistered(each) && each.instrumentId === trade.instrumentId)
      .map(({ id }) => String(id)),
};

export const steps = {
  object: onRow({
    ...onTrade,
    kind: 'raiseObjection',
    weight: 6,
    isWanted: (trade, { now }) => isActive(trade) && trade.objectionDeadline >= now,
    choices: {
      holder: indexes,
      ground: fc.constantFrom('SYSTEM_ERROR', 'ENTRY_MISTAKE', 'WITHOUT_MANDATE', 'BROKER_ERROR'),
    },
    act(trade, { holder, ground }, floor) {
      const entrant = ground === 'BROKER_ERROR' && floor.store.row('registrations', trade.registrationId);
      return { userId: entrant ? entrant.initiatorId : holderAt(floor, trade, holder), ground, reason };
    },
  }),
  decide: onRow({
    kind: 'decideObjection',
    weight: 5,
    table: 'objections',
    field: 'objection',
    isWanted: withStatus('PENDING'),
    choices: { uphold: mostly },
    act: (_, { uphold }) => ({ userId: operator, uphold, reason }),
  }),
  cancelTrade: onRow({ ...cancelling, weight: 4, isWanted: isActive }),
  cancelLastPrice: onRow({
    ...cancelling,
    weight: 3,
    isWanted: ({ id, instrumentId }, { store }) => store.row('instruments', instrumentId).lastTradeId === id,
  }),
  cancelExpired: onRow({
    ...cancelling,
    weight: 3,
    isWanted: (trade, floor) => isActive(trade) && !isLive(trade, floor),
  }),
  cancelLinked: onRow({ ...cancelling, weight: 2, isWanted: (trade) => isActive(trade) && trade.linkId !== null }),
  adjustTrade: onRow({
    ...onTrade,
    kind: 'adjustTrade',
    weight: 5,
    isWanted: isRegistered,
    choices: { change },
    act(trade, { change }, floor) {
      const objection = floor
        .rows('objections')
        .find(({ tradeId, status }) => tradeId === trade.id && status === 'PENDING');
      return { userId: operator, ...change, objection: objection && String(objection.id), reason };
    },
  }),
  requestCorrection: onRow({
    ...onTrade,
    kind: 'requestCorrection',
    weight: 4,
    isWanted: (trade, { now }) => isRegistered(trade) && dayOf(trade.executedAt) === dayOf(now),
    choices: { holder: indexes, change },
    act: (trade, { holder, change }, floor) => ({ userId: holderAt(floor, trade, holder), ...change, reason }),
  }),
  correctParticulars: onRow({
    ...onTrade,
    kind: 'requestCorrection',
    weight: 3,
    isWanted: (trade, { now }) => isRegistered(trade) && dayOf(trade.executedAt) === dayOf(now),
    choices: { holder: indexes, other: indexes, what: fc.constantFrom('instrument', 'counterparty', 'duplicateOf') },
    act(trade, { holder, other, what }, floor) {
      const userId = holderAt(floor, trade, holder);
      const meant = pick(PARTICULARS[what](trade, floor), other);
      return { userId, ...(meant ? { [what]: meant } : { counterparty: pick(strangersTo(trade), other) }), reason };
    },
  }),
  answerCorrection: onRow({
    kind: 'answerCorrection',
    weight: 8,
    table: 'corrections',
    field: 'correction',
    isWanted: withStatus('PENDING'),
    choices: { agree: fc.constantFrom(true, true, false) },
    act({ tradeId, memberId, agreedByIds, newcomer }, { agree }, floor) {
      if (newcomer?.booking === null) return { userId: newcomer.memberId, agree, account: 'P1', openClose: 'OPEN' };
      return { userId: holdersOf(floor, tradeId).find((holder) => !agreedByIds.includes(holder)) ?? memberId, agree };
    },
  }),
};

const cancelled = (isWanted) => tradeWhere((trade) => trade.status === 'CANCELLED' && isWanted(trade));
const posts = (wanted) => eventWhere('entry', ({ kind }) => kind === wanted);
const cancelledAnd = (isReached) => (reply) => posts('CANCELLATION')(reply) && isReached(reply);
const undone = (origin) => eventWhere('fill', (fill) => fill.status === 'CANCELLED' && fill.origin === origin);

export const landmarks = {
  ...statuses('objection', 'UPHELD DISMISSED MOOT'),
  ...statuses('correction', 'APPLIED DECLINED EXPIRED MOOT'),
  "a broker's declaration of an error": eventWhere('objection', ({ ground }) => ground === 'BROKER_ERROR'),
  'a cancelled combined registration': cancelled(({ kind, linkId }) => kind === 'REGISTERED' && linkId !== null),
  'cancelled legs': cancelled(({ kind, linkId }) => kind !== 'REGISTERED' && linkId !== null),
  'a cancelled option': cancelled(({ instrumentId }) => instrumentId === 'CALL'),
  'a cancelled spot trade': cancelled(({ instrumentId }) => instrumentId === 'SPOT'),
  'a cancelled price that had followed another': cancelled(({ previousLastTradeId }) => previousLastTradeId !== null),
  'a corrected combined registration': tradeWhere(({ replacesId, linkId }) => replacesId !== null && linkId !== null),
  'a cancellation after a take-up': undone('TAKE_UP'),
  'a cancellation after a separation': undone('TRADE_SEPARATION'),
  'a cancellation after a cascade': cancelledAnd(posts('CASCADE')),
  'a cancellation after final settlement': cancelledAnd(posts('FINAL_SETTLEMENT')),
};
