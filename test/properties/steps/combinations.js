import fc from 'fast-check';
import { operator } from '../../support/floor.js';
import { commandOf, matchWhere, tradeWhere } from '../support/landmarks.js';
import { idOf, indexes, pick } from '../support/scene.js';

export const steps = {
  combine: {
    weight: 1,
    choices: { first: indexes, ratios: fc.constantFrom([-1, 1], [2, -1], [-3, 1], [1, 1, -2]) },
    command({ first, ratios }, floor) {
      const contracts = floor.rows('instruments').filter(({ legs }) => legs === null);
      const legs = ratios.map((ratio, index) => ({ instrument: pick(contracts, first + index).id, ratio }));
      const id = idOf(Object.fromEntries(legs.map(({ instrument, ratio }) => [instrument, ratio])));
      return { userId: operator, kind: 'listCombination', input: { id, legs } };
    },
  },
};

const isCombined = ({ order, fills }) => fills.some(({ instrumentId }) => instrumentId !== order.instrumentId);
const sidesOf = ({ parties }) => new Set(parties.map(({ order }) => order.instrumentId)).size - 1;
const pathWhere = (isWanted) => matchWhere((match) => sidesOf(match) > 0 && isWanted(match));
const pathWith = (id) => pathWhere(({ parties }) => parties.some(({ order }) => order.instrumentId === id));

export const landmarks = {
  'a combination against its own book': matchWhere((match) => sidesOf(match) === 0 && isCombined(match.taker)),
  'an auction in a combination': matchWhere(({ kind, taker }) => kind === 'CALL_AUCTION' && isCombined(taker)),
  'a combination against its legs': pathWhere(({ makers }) => !makers.some(isCombined)),
  'a single contract against a path': pathWhere(({ taker }) => !isCombined(taker)),
  'a path of combinations alone': pathWhere(({ parties }) => parties.every(isCombined)),
  'a path of three book sides': pathWhere((match) => sidesOf(match) === 3),
  'a unit from two orders of one side': pathWhere((match) => match.makers.length > sidesOf(match)),
  'a market order that takes a path': pathWhere(({ taker }) => taker.order.price === null),
  'a market order in a path': pathWhere(({ makers }) => makers.some(({ order }) => order.price === null)),
  'a path with a butterfly': pathWith('1APR-2MAY-1JUN'),
  'a path with a ratio of 2 to 3': pathWith('2APR-3MAY'),
  'a path over different lots': pathWith('1MAY-1TTF'),
  'a path with options': pathWith('1CALL-1PUT'),
  'a path that crosses as trading opens': (reply) =>
    commandOf(reply) === 'advanceClock' && pathWhere(() => true)(reply),
  'a leg between ticks': tradeWhere(({ price }) => price % 50_000 !== 0),
};
