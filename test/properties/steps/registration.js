import fc from 'fast-check';
import { HOUR } from '../../../src/exchange/values/time.ts';
import { beta, operator } from '../../support/floor.js';
import { productOf, SIDES } from '../support/instruments.js';
import { commandOf, eventWhere, statuses, tradeWhere } from '../support/landmarks.js';
import { booking, mostly, onRow, parties, prices } from '../support/post-trade.js';
import {
  agent,
  broker,
  client,
  indexes,
  lots,
  members,
  pick,
  productAt,
  rarely,
  record,
  rowAt,
  sides,
  withStatus,
} from '../support/scene.js';

export const kind = 'postTrade';

const terms = {
  instrument: indexes,
  quantity: lots,
  price: prices,
  further: rarely(fc.array(lots, { minLength: 1, maxLength: 2 }), 3),
};

const isTraded = ({ legs, phase }) => legs === null && phase !== 'EXPIRED';

/** Further items are the other contracts of the same kind. */
function termsInput({ instrument, further = [], ...input }, floor) {
  const { id } = rowAt(floor, 'instruments', instrument, isTraded) ?? pick(floor.rows('instruments'), instrument);
  const isAlike = (other) =>
    other.id !== id && productOf(floor.store, other.id).kind === productOf(floor.store, id).kind;
  const others = floor
    .rows('instruments')
    .filter((other) => isTraded(other) && isAlike(other) && ![id, other.id].includes('BLOCK'));
  const combinedWith = others
    .slice(0, further.length)
    .map((other, index) => ({ instrument: other.id, quantity: further[index] }));
  return { ...input, instrument: id, combinedWith, hedge: combinedWith.length > 0 };
}

const party = record({ member: members, booking }).map(({ member, booking }) => ({ member, ...booking }));
const brokerTrade = {
  ...terms,
  buyer: party,
  seller: party,
  brokerReference: rarely(fc.constantFrom('a', 'b', 'c'), 6),
};
const entrants = fc.constantFrom(
  { userId: `${broker}-stp`, route: 'GIVE_UP' },
  { userId: `${broker}-stp`, route: 'GIVE_UP' },
  { userId: `${broker}-stp`, route: 'DIRECT' },
  { userId: `${agent}-stp`, route: 'DIRECT' },
  { userId: `${agent}-stp`, route: 'DIRECT' },
  { userId: `${agent}-stp`, route: 'GIVE_UP' },
  { userId: operator, route: 'DIRECT', onBehalfOf: agent },
  { userId: broker, route: 'GIVE_UP' },
  { userId: agent, route: 'DIRECT' },
);

const awaitedSide = ({ sides }) => SIDES.find((side) => sides[side].commitment === null);
const isAwaited = (registration) =>
  ['PENDING', 'IN_AUCTION'].includes(registration.status) && awaitedSide(registration);
const awaitedOf = (registration) => registration.sides[awaitedSide(registration) ?? 'SELL'];
const onOffer = { table: 'registrations', field: 'registration', isWanted: isAwaited };

const by = (kind, weight, choices) => ({
  weight,
  choices,
  command: ({ userId, ...input }) => ({ userId, kind, input }),
});

function brokered(weight, adjust) {
  return {
    weight,
    choices: { entrant: entrants, ...brokerTrade },
    command: ({ entrant: { userId, ...route }, ...trade }, floor) => ({
      userId,
      kind: 'registerBrokerTrade',
      input: { ...termsInput(trade, floor), ...route, ...adjust(floor) },
    }),
  };
}

export const steps = {
  offer: {
    weight: 14,
    choices: {
      userId: fc.oneof(members, members, fc.constantFrom(broker, agent)),
      counterparty: fc.oneof(parties, fc.constantFrom(broker, beta)),
      side: fc.constantFrom('BUY', 'BUY', 'BUY', 'SELL'),
      booking,
      giveUpTo: members,
      ...terms,
    },
    command({ userId, booking, giveUpTo, ...offer }, floor) {
      const extras = {
        giveUpTo: userId === broker ? giveUpTo : null,
        counterpartyClient: offer.counterparty === beta ? client : null,
      };
      return { userId, kind: 'offerRegistration', input: { ...termsInput(offer, floor), ...booking, ...extras } };
    },
  },
  confirm: onRow({
    ...onOffer,
    kind: 'confirmRegistration',
    weight: 12,
    choices: { booking, giveUpTo: members },
    act(registration, { booking, giveUpTo }) {
      const { memberId, confirmerId } = awaitedOf(registration);
      if (confirmerId) return { userId: confirmerId, ...booking, account: 'A1' };
      return { userId: memberId, ...booking, giveUpTo: memberId === broker ? giveUpTo : null };
    },
  }),
  decline: onRow({
    ...onOffer,
    kind: 'declineRegistration',
    weight: 1,
    act: (offer) => ({ userId: awaitedOf(offer).memberId }),
  }),
  withdraw: onRow({
    ...onOffer,
    kind: 'withdrawRegistration',
    weight: 2,
    act: ({ initiatorId }) => ({ userId: initiatorId }),
  }),
  register: brokered(16, () => ({})),
  registerByAuction: brokered(
    4,
    ({ store }) => store.row('instruments', 'BLOCK') && { instrument: 'BLOCK', combinedWith: [] },
  ),
  registerMany: {
    weight: 3,
    choices: {
      route: fc.constantFrom('GIVE_UP', 'DIRECT'),
      trades: fc.array(record(brokerTrade), { minLength: 1, maxLength: 3 }),
    },
    command: ({ route, trades }, floor) => ({
      userId: `${broker}-stp`,
      kind: 'registerBrokerTrades',
      input: { trades: trades.map((trade) => ({ ...termsInput(trade, floor), route })) },
    }),
  },
  resend: {
    weight: 2,
    choices: { index: indexes },
    command({ index }, { history }) {
      const sent = history.filter(({ command, outcome }) => command.input.brokerReference && outcome.registration);
      return pick(sent, index)?.command;
    },
  },
  authorizeBroker: by('authorizeBroker', 2, {
    userId: members,
    broker: fc.constantFrom(broker, agent),
    authorized: mostly,
    autoConfirm: mostly,
  }),
  authorizeClient: by('authorizeClient', 1, {
    userId: fc.constant(beta),
    client: fc.constant(client),
    authorized: mostly,
  }),
  setAutoConfirmPolicy: by('setAutoConfirmPolicy', 1, { userId: fc.constant(operator), mandatory: fc.boolean() }),
  waive: {
    weight: 1,
    choices: { product: indexes, hours: rarely(fc.constantFrom(1, 30), 2) },
    command: ({ product, hours }, floor) => ({
      userId: operator,
      kind: 'waivePriceRange',
      input: { product: productAt(floor, product).id, until: hours && floor.now + hours * HOUR },
    }),
  },
  bid: onRow({
    kind: 'bidInVolumeAuction',
    weight: 12,
    table: 'volumeAuctions',
    field: 'auction',
    isWanted: ({ tradedVolume }) => tradedVolume === null,
    choices: {
      userId: fc.oneof({ arbitrary: parties, weight: 9 }, fc.constant(agent)),
      side: sides,
      quantity: lots,
      booking,
    },
    act: (_, { booking, ...bid }) => ({ ...bid, ...booking }),
  }),
  withdrawBid: onRow({
    kind: 'withdrawVolumeBid',
    weight: 4,
    table: 'volumeBids',
    field: 'bid',
    isWanted: withStatus('OPEN'),
    choices: { quantity: rarely(fc.constant(1), 2) },
    act: ({ memberId, brokerId }, { quantity }) => ({ userId: brokerId ?? memberId, quantity }),
  }),
};

const concluded = (isWanted) => eventWhere('registration', (each) => each.status === 'CONCLUDED' && isWanted(each));
const registered = (isWanted) => tradeWhere((trade) => trade.kind === 'REGISTERED' && isWanted(trade));
const ROUTES = ['BILATERAL', 'GIVE_UP', 'BUYER_ONLY', 'SELLER_ONLY', 'DIRECT'];

export const landmarks = {
  ...Object.fromEntries(ROUTES.map((name) => [`a ${name} trade`, concluded(({ route }) => route === name)])),
  ...statuses('registration', 'WITHDRAWN DECLINED EXPIRED'),
  'a combined registration': concluded(({ items }) => items.length > 1),
  'a confirmation by a client': concluded(({ sides }) => sides.SELL.commitment?.booking.client === client),
  'a registered option': registered(({ instrumentId }) => instrumentId === 'PUT'),
  'a registered spot trade': registered(({ instrumentId }) => instrumentId === 'SPOT'),
  'a trade that is sent again': (reply) => reply.registration !== undefined && reply.events.length === 0,
  'an automatic take-up': (reply) =>
    commandOf(reply) === 'registerBrokerTrade' && reply.fills.some(({ origin }) => origin === 'TAKE_UP'),
  'a volume auction that others join': registered(({ disclosedTo }) => disclosedTo.length === 0),
  'a volume bid that is filled in part': ({ changes }) =>
    changes.rows.volumeBids?.some(({ status, filledQuantity }) => status === 'EXPIRED' && filledQuantity > 0),
};
