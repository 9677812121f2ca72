import fc from 'fast-check';
import { addDays, dayOf, instantAt } from '../../../src/exchange/values/time.ts';
import { bank, HOURS, operator } from '../../support/floor.js';
import { otherSide } from '../support/instruments.js';
import { commandOf, deletions, matchWhere, orderWhere, phases } from '../support/landmarks.js';
import { CALL_HOURS, CORRIDORS } from '../support/older-scenes.js';
import { booking, mostly, onRow, reason } from '../support/post-trade.js';
import {
  distances,
  indexes,
  lots,
  members,
  pick,
  priceIn,
  productAt,
  rarely,
  selfMatchPreventions,
  sides,
  traders,
} from '../support/scene.js';

export const kind = 'older';

const IMMEDIATE = ['IMMEDIATE_OR_CANCEL', 'FILL_OR_KILL'];
const RESTRICTED = ['OPENING_AUCTION_ONLY', 'CLOSING_AUCTION_ONLY', 'AUCTION_ONLY', 'ACCEPT_SURPLUS'];

const oneOf = (values) => fc.constantFrom(...values);
const bold = oneOf([0, 0, -1, -1, -2, -3, 1, 2, 3]);
const isSingle = ({ legs }) => legs === null;
const isOptionCombination = ({ legs, productId }) => legs !== null && productId === 'OPTIONS';
const inStage = (stage) => (instrument) => instrument.call?.stage === stage;
const instrumentWhere = (floor, index, isWanted) =>
  pick(
    floor.rows('instruments').filter((each) => each.phase !== 'EXPIRED' && isWanted(each)),
    index,
  );

/** An order in an instrument that `isWanted`. The `terms` that are not about its prices or peak go into it as they are. */
function entering(weight, terms, isWanted = isSingle) {
  const usual = { index: indexes, side: sides, quantity: lots, distance: bold, booking };
  return {
    weight,
    choices: { userId: traders, selfMatchPrevention: selfMatchPreventions(8), ...usual, ...terms },
    command({ userId, index, distance, stopDistance, peaks, booking, ...input }, floor) {
      const instrument = instrumentWhere(floor, index, isWanted)?.id;
      if (instrument === undefined) return undefined;
      const { side, quantity, type = 'LIMIT' } = input;
      if (['LIMIT', 'STOP_LIMIT'].includes(type)) input.price = priceIn(floor, instrument, side, distance);
      if (type.startsWith('STOP')) input.stopPrice = priceIn(floor, instrument, otherSide(side), stopDistance);
      if (peaks) Object.assign(input, { peakQuantity: quantity, quantity: peaks * quantity + 1 });
      return { userId, kind: 'placeOrder', input: { instrument, ...booking, ...input } };
    },
  };
}

const types = oneOf(['LIMIT', 'LIMIT', 'LIMIT', 'MARKET', 'MARKET_TO_LIMIT']);
const isTrading = ({ phase }) => phase === 'TRADING';
const isSpot = ({ id }) => id === 'SPOT';
const isTradingSpot = (instrument) => isSpot(instrument) && isTrading(instrument);

/** A command of supervision about an instrument that `isWanted`, if there is one. */
const supervising = (weight, kind, isWanted, choices, inputOf) => ({
  weight,
  choices: { index: indexes, ...choices },
  command({ index, ...given }, floor) {
    const instrument = instrumentWhere(floor, index, isWanted);
    return instrument && { userId: operator, kind, input: inputOf(instrument, given, floor) };
  },
});

/** The next time in the product's hours. Those in which no order is taken are mostly passed over. */
function nextPeriod({ productId }, { isBrisk }, { store, now }) {
  const times = Object.entries(store.row('products', productId).hours ?? HOURS)
    .filter(([name]) => !isBrisk || !['preOpening', 'freeze', 'postTradingRestricted', 'closed'].includes(name))
    .flatMap(([, time]) => [0, 1].map((days) => instantAt(addDays(dayOf(now), days), time)));
  return { to: Math.min(...times.filter((time) => time > now)) };
}

const callTerms = oneOf([
  { priceCorridors: null },
  { priceCorridors: { ...CORRIDORS, dynamicPercent: '5', widenedPercent: null } },
  { marketOrderInterruptionSeconds: null },
  { marketBalancingSeconds: 60 },
  { minimumPeakQuantity: 2 },
  { minimumQuantity: 2 },
  { hours: CALL_HOURS },
  { hours: HOURS },
  { hours: { ...HOURS, closingCall: '11:00', postTrading: '12:05' } },
]);

export const steps = {
  placeBoldly: entering(36, {}),
  placeUnlimited: entering(10, { type: oneOf(['MARKET', 'MARKET', 'MARKET_TO_LIMIT']) }),
  placeImmediate: entering(14, { type: types, condition: oneOf([...IMMEDIATE, 'FILL_OR_KILL']) }, isTradingSpot),
  placePassive: entering(5, { condition: fc.constant('BOOK_OR_CANCEL'), distance: distances }, isTradingSpot),
  placeStopLimit: entering(10, { type: oneOf(['STOP', 'STOP_LIMIT', 'STOP_LIMIT']), stopDistance: distances }),
  placeIceberg: entering(10, { peaks: oneOf([1, 2, 3]) }, isSpot),
  placeRestricted: entering(14, { type: types, validity: oneOf(RESTRICTED) }),
  acceptSurplus: entering(16, { type: types, validity: fc.constant('ACCEPT_SURPLUS') }, inStage('MARKET_BALANCING')),
  placeForClosing: entering(
    8,
    { type: oneOf(['LIMIT', 'LIMIT', 'MARKET']), validity: fc.constant('CLOSING_AUCTION_ONLY') },
    (instrument) => isSingle(instrument) && !isSpot(instrument),
  ),
  placeLasting: entering(
    8,
    { validity: fc.constant('GOOD_TILL_CANCELLED'), distance: distances },
    (instrument) => !isSingle(instrument) && !isOptionCombination(instrument) && isTrading(instrument),
  ),
  placeOptionCombination: entering(24, { condition: oneOf(IMMEDIATE), againstLegs: mostly }, isOptionCombination),
  restrict: onRow({
    kind: 'modifyOrder',
    weight: 4,
    table: 'orders',
    field: 'order',
    isWanted: ({ status }) => status === 'OPEN',
    choices: { validity: oneOf([...RESTRICTED, 'GOOD_FOR_DAY', 'GOOD_FOR_DAY']) },
    act: ({ userId }, { validity }) => ({ userId, validity }),
  }),
  releaseOrder: onRow({
    kind: 'releaseOrder',
    weight: 10,
    table: 'orders',
    field: 'order',
    isWanted: ({ status, isSetAside, instrumentId }, floor) =>
      status === 'OPEN' && isSetAside && instrumentId.includes('-') && isTrading(floor.market(instrumentId)),
    act: ({ userId }) => ({ userId }),
  }),
  waitForPeriod: supervising(16, 'advanceClock', isSingle, { isBrisk: mostly }, nextPeriod),
  waitForStage: supervising(
    30,
    'advanceClock',
    ({ call }) => call?.endsAt,
    {},
    ({ call }) => ({ to: call.endsAt }),
  ),
  waitForMorning: supervising(
    24,
    'advanceClock',
    ({ phase }) => ['POST_TRADING', 'CLOSED'].includes(phase),
    { time: oneOf(['07:30', '08:00']) },
    (_, { time }, { now }) => ({ to: instantAt(addDays(dayOf(now), 1), time) }),
  ),
  releaseInterruption: supervising(
    20,
    'releaseInterruption',
    inStage('AWAITING_RELEASE'),
    { inLineWithMarket: fc.boolean() },
    ({ id }, given) => ({ instrument: id, reason, ...given }),
  ),
  setReferencePrice: supervising(
    2,
    'setReferencePrice',
    isSpot,
    { price: oneOf(['0.8', '1', '1.3']) },
    ({ id }, given) => ({ instrument: id, reason, ...given }),
  ),
  amendCalls: supervising(2, 'amendProduct', isSpot, { terms: callTerms }, (_, { terms }, floor) => ({
    product: productAt(floor, 0).id,
    ...terms,
  })),
  limitMargin: {
    weight: 3,
    choices: { member: members, amount: rarely(oneOf(['15', '30', '60']), 2) },
    command: (input, floor) => ({
      userId: floor.riskOf(bank),
      kind: 'setCashLimit',
      input: { ...input, scope: 'DERIVATIVES' },
    }),
  },
};

const stageOf = (kind, stage) => [
  `the stage ${stage} of the ${kind} auction`,
  (reply) => reply.eventsOf('PhaseChanged').some(({ call }) => call?.kind === kind && call.stage === stage),
];
const EXTENSIONS = ['VOLATILITY_INTERRUPTION', 'AWAITING_RELEASE', 'MARKET_BALANCING'];
const stages = [
  ...['OPENING', 'INTRADAY', 'CLOSING'].flatMap((kind) =>
    ['CALL', 'MARKET_ORDER_INTERRUPTION', ...EXTENSIONS].map((stage) => stageOf(kind, stage)),
  ),
  ...EXTENSIONS.map((stage) => stageOf('VOLATILITY', stage)),
  stageOf('REOPENING', 'CALL'),
];

const tradingWhere = (isWanted) => orderWhere((order) => order.filledQuantity > 0 && isWanted(order));
const changing = (wanted) => (reply) => reply.events.some(({ change }) => change === wanted);
const isKillable = ({ condition }) => condition === 'FILL_OR_KILL';

export const landmarks = {
  ...Object.fromEntries(stages),
  ...Object.fromEntries(
    RESTRICTED.map((wanted) => [`a trade of an ${wanted} order`, tradingWhere(({ validity }) => validity === wanted)]),
  ),
  ...phases('PRE_OPENING FREEZE POST_TRADING_RESTRICTED'),
  ...deletions('CASH_LIMIT NEW_MINIMUM'),
  'a released interruption that trades': (reply) =>
    commandOf(reply) === 'releaseInterruption' && reply.fills.length > 0,
  'a market-to-limit order that gets its limit': changing('LIMITED'),
  'a stop limit order that trades': tradingWhere(({ triggeredAt, type }) => triggeredAt !== null && type === 'LIMIT'),
  'a book-or-cancel order that is met': tradingWhere(({ condition }) => condition === 'BOOK_OR_CANCEL'),
  'an iceberg in an auction': matchWhere(
    ({ kind, parties }) => kind === 'CALL_AUCTION' && parties.some(({ order }) => order.peakQuantity),
  ),
  'two market orders at the reference price': matchWhere(
    ({ trades, parties }) => trades[0].instrumentId === 'SPOT' && parties.every(({ order }) => order.price === null),
  ),
  'fill-or-kill, refused at the corridor': ({ rejection }) => rejection?.rule === '0028a § 27(3)',
  'fill-or-kill against the legs': matchWhere(
    ({ taker, makers }) =>
      isKillable(taker.order) && makers.some(({ order }) => order.instrumentId !== taker.order.instrumentId),
  ),
  'a released combined order': (reply) => commandOf(reply) === 'releaseOrder' && !reply.rejection,
};
