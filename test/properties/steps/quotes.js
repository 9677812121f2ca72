import fc from 'fast-check';
import { commandOf, deletions, matchWhere, orderWhere } from '../support/landmarks.js';
import {
  bookings,
  distances,
  indexes,
  instrumentAt,
  lots,
  named,
  pick,
  priceIn,
  quantityIn,
  rarely,
  record,
  selfMatchPreventions,
  sessions,
  traders,
} from '../support/scene.js';

const quote = {
  instrument: indexes,
  bid: record({ lots, distance: distances }),
  ask: record({ lots, distance: distances }),
  ...bookings,
  selfMatchPrevention: selfMatchPreventions(6),
};

function quoteInput({ instrument, bid, ask, ...input }, floor) {
  const { id } = instrumentAt(floor, instrument);
  const terms = (side, { lots, distance }) => ({
    price: priceIn(floor, id, side, distance),
    quantity: quantityIn(floor, id, lots),
  });
  return { ...input, instrument: id, bid: terms('BUY', bid), ask: terms('SELL', ask) };
}

/** A command of a user who has a quote of that status, if there is one, on some or all of its member's quotes. */
function managing(kind, status, weight, choices) {
  return {
    weight,
    choices: {
      index: indexes,
      instrument: rarely(indexes, 8),
      product: rarely(indexes),
      user: rarely(traders, 8),
      ...choices,
    },
    command({ index, ...input }, floor) {
      const quotes = floor.rows('quotes').filter((each) => each.status === status);
      return { userId: pick(quotes, index)?.userId ?? 'alpha', kind, input: named(input, floor) };
    },
  };
}

const shifts = rarely(fc.constantFrom('-1', '-0.5', '0.5', '1'), 2);

export const steps = {
  quote: {
    weight: 12,
    choices: { userId: traders, sessionId: rarely(sessions), ...quote },
    command: ({ userId, sessionId, ...terms }, floor) => ({
      userId,
      sessionId,
      kind: 'enterQuote',
      input: quoteInput(terms, floor),
    }),
  },
  massQuote: {
    weight: 4,
    choices: { userId: traders, quotes: fc.array(record(quote), { maxLength: 5 }) },
    command: ({ userId, quotes }, floor) => ({
      userId,
      kind: 'enterQuotes',
      input: { quotes: quotes.map((terms) => quoteInput(terms, floor)) },
    }),
  },
  modifyQuotes: managing('modifyQuotes', 'ACTIVE', 4, {
    bidShift: shifts,
    askShift: shifts,
    quantity: rarely(lots, 2),
  }),
  cancelQuotes: managing('cancelQuotes', 'ACTIVE', 1),
  suspendQuotes: managing('suspendQuotes', 'ACTIVE', 3),
  reactivateQuotes: managing('reactivateQuotes', 'SUSPENDED', 5),
};

const changes = (command, kind) => (reply) =>
  commandOf(reply) === command && reply.events.some(({ change, order }) => change === kind && order.isQuote);

export const landmarks = {
  'a quote that takes': matchWhere(({ taker }) => taker.order.isQuote),
  'a quote in a path': matchWhere(({ makers }) => makers.length > 1 && makers.some(({ order }) => order.isQuote)),
  'a quote that shrinks in its place': changes('modifyQuotes', 'MODIFIED'),
  'a change to one side of a quote': changes('modifyOrder', 'MODIFIED'),
  'a reactivated quote': changes('reactivateQuotes', 'ENTERED'),
  'the end of a quote': orderWhere(({ isQuote, status }) => isQuote && status === 'EXPIRED'),
  ...deletions('QUOTE_REPLACED QUOTE_SUSPENDED'),
};
