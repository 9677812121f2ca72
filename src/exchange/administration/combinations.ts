import type { Leg } from '../book/market.ts';
import { findMarket } from '../reference/products.ts';
import { combinationRulesOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import { hasRepeats } from '../values/input.ts';
import { gcd, total } from '../values/integers.ts';
import { present } from '../values/invariant.ts';
import { invalid, reject, Rejection } from '../values/rejection.ts';
import { addInstrument, checkNewInstrumentId, NO_TERMS } from './instruments.ts';
import { checkNoImplicitAllocation } from './transport-capacity.ts';

export interface ListCombinationInput {
  readonly id: string;
  readonly legs: readonly { readonly instrument: string; readonly ratio: number }[];
}

const MAX_LEGS = 12;
/** It keeps a leg's price within its column, and its quantity within an Int. */
const MAX_CONTRACTS_PER_UNIT = 80;
/** The search for paths grows with the cube of it. */
const MAX_COMBINATIONS_PER_CONTRACT = 48;

/** § 22(1): the Management Board determines the combined instruments. One ends with its first leg to expire. */
export function listCombination(state: State, input: ListCombinationInput) {
  const legs = checkNewInstrumentId(state, input.id) ?? checkRatios(input) ?? findLegs(state, input);
  if (legs instanceof Rejection) return legs;

  return addInstrument(state, {
    ...NO_TERMS,
    id: input.id,
    productId: present(legs[0], 'a first leg').market.product.id,
    expiresAt: Math.min(...legs.map(({ market }) => market.instrument.expiresAt)),
    legs: legs.map(({ market, ratio }) => ({ instrumentId: market.id, ratio })),
  });
}

function checkRatios({ legs }: ListCombinationInput): Rejection | undefined {
  if (legs.length > MAX_LEGS) return invalid(`There are ${legs.length} legs; the most is ${MAX_LEGS}.`);
  const ratios = legs.map(({ ratio }) => ratio);
  if (legs.length < 2 || ratios.includes(0) || !ratios.some((ratio) => ratio > 0)) return buysAndSells();
  if (hasRepeats(legs, ({ instrument }) => instrument)) {
    return reject('INVALID_INPUT', '§ 22(1)', 'A contract is named twice; use its ratio to hold it several times.');
  }
  if (total(ratios, Math.abs) > MAX_CONTRACTS_PER_UNIT) {
    return invalid(`The ratios ${ratios.join(', ')} make more than ${MAX_CONTRACTS_PER_UNIT} contracts a unit.`);
  }
  return gcd(ratios) === 1 ? undefined : invalid(`The ratios ${ratios.join(', ')} share a factor; divide it out.`);
}

function buysAndSells(): Rejection {
  return reject(
    'INVALID_INPUT',
    '§ 22(1)',
    'A combination buys one contract or more and sells one or more; no ratio is 0.',
  );
}

function findLegs(state: State, input: ListCombinationInput): Leg[] | Rejection {
  const legs: Leg[] = [];
  for (const { instrument, ratio } of input.legs) {
    const market = findMarket(state, instrument);
    if (market instanceof Rejection) return market;
    if (market.isCombination)
      return reject('INVALID_INPUT', '§ 22(1)', `The leg ${market.id} is a combination itself.`);
    if (market.rules.orders.LIMIT === undefined) return invalid(`The leg ${market.id} has no order book.`);
    if (market.referencePrice === null && market.rules.matches)
      return invalid(`The leg ${market.id} needs a settlement price to be priced from.`);
    if (market.combinations.size >= MAX_COMBINATIONS_PER_CONTRACT) {
      return invalid(`${market.id} is a leg of ${MAX_COMBINATIONS_PER_CONTRACT} combinations, which is the most.`);
    }
    legs.push({ market, ratio });
  }
  return checkModel(state, legs) ?? legs;
}

/** § 22(1), § 31(1), 0028a § 42: the legs share their market model, which says how they may be combined. */
function checkModel(state: State, legs: readonly Leg[]): Rejection | undefined {
  const { product, rules: own } = present(legs[0], 'a first leg').market;
  if (legs.some(({ market }) => market.rules !== own))
    return invalid('The legs are traded under different market models.');
  const rules = combinationRulesOf(product);
  if (rules === undefined) return reject('INVALID_INPUT', own.rule, `${product.id} has no combined orders.`);
  if (rules.legs !== 'SPREAD_OR_SUM' && legs.every(({ ratio }) => ratio > 0)) return buysAndSells();
  if (rules.legs === 'ANY') return undefined;
  if ((legs.length > 2 && !rules.takesMoreThanTwoLegs) || legs.some(({ ratio }) => Math.abs(ratio) !== 1)) {
    return reject(
      'INVALID_INPUT',
      rules.paths === 'ANY' ? '§ 31(1)' : rules.rule,
      `A combined order has two legs${rules.takesMoreThanTwoLegs ? ' or more' : ''}, with the ratios 1 and -1.`,
    );
  }
  if (!rules.matches) return legs.map(({ market }) => checkNoImplicitAllocation(state, market)).find(Boolean);
  if (legs.every(({ market }) => market.product.kind === product.kind && market.lotSize === product.lotSize))
    return undefined;
  return reject('INVALID_INPUT', rules.rule, 'The legs are all futures or all options, with the same lot size.');
}
