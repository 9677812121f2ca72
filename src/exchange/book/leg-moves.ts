import { total } from '../values/integers.ts';
import type { Market } from './market.ts';

/** A way to move leg prices together: by how many millionths one step moves each. */
export type Move = ReadonlyMap<Market, number>;

/** By how much one step moves the combination's price. */
export function effectOn({ legs }: Market, lever: Move): number {
  return total(legs, ({ market, ratio }) => ratio * (lever.get(market) ?? 0));
}

/**
 * Levers for every move that these can make together without changing the combination's price. Euclid's
 * algorithm gathers the whole effect in one lever, which is left out.
 */
export function neutralMoves(combination: Market, levers: readonly Move[]): Move[] {
  const neutral: Move[] = [];
  let gathered: Move | undefined;
  for (let lever of levers.toReversed()) {
    while (gathered && effectOn(combination, lever) !== 0) {
      lever = plus(lever, -Math.trunc(effectOn(combination, lever) / effectOn(combination, gathered)), gathered);
      if (effectOn(combination, lever) !== 0) [lever, gathered] = [gathered, lever];
    }
    if (effectOn(combination, lever) === 0) neutral.unshift(upwards(lever));
    else gathered = lever;
  }
  return neutral;
}

function plus(lever: Move, steps: number, other: Move): Move {
  const sum = new Map(lever);
  for (const [market, weight] of other) sum.set(market, (sum.get(market) ?? 0) + steps * weight);
  return new Map([...sum].filter(([, weight]) => weight !== 0));
}

/** So that a step forward leads away from zero, where some prices end. */
function upwards(lever: Move): Move {
  return total(lever.values(), (weight) => weight) < 0 ? plus(new Map(), -1, lever) : lever;
}
