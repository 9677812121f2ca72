import { total } from '../values/integers.ts';
import type { Market } from './market.ts';

/** A change of leg prices together: by how many millionths one step shifts each. */
export type Move = ReadonlyMap<Market, number>;

/** By how much one step moves the combination's price. */
export function effectOn({ legs }: Market, move: Move): number {
  return total(legs, ({ market, ratio }) => ratio * (move.get(market) ?? 0));
}

/**
 * The moves that these can make together without changing the combination's price. Euclid's
 * algorithm gathers the whole effect in one move, which is left out.
 */
export function neutralMoves(combination: Market, moves: readonly Move[]): Move[] {
  const neutral: Move[] = [];
  let gathered: Move | undefined;
  for (let move of moves.toReversed()) {
    while (gathered && effectOn(combination, move) !== 0) {
      move = plus(move, -Math.trunc(effectOn(combination, move) / effectOn(combination, gathered)), gathered);
      if (effectOn(combination, move) !== 0) [move, gathered] = [gathered, move];
    }
    if (effectOn(combination, move) === 0) neutral.unshift(upwards(move));
    else gathered = move;
  }
  return neutral;
}

function plus(move: Move, steps: number, other: Move): Move {
  const sum = new Map(move);
  for (const [market, weight] of other) sum.set(market, (sum.get(market) ?? 0) + steps * weight);
  return new Map([...sum].filter(([, weight]) => weight !== 0));
}

/** So that a step forward leads away from zero, where some prices end. */
function upwards(move: Move): Move {
  return total(move.values(), (weight) => weight) < 0 ? plus(new Map(), -1, move) : move;
}
