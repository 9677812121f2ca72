import type { GraphQLError } from 'graphql';
import { apiError } from '../errors.ts';
import type { ApiLimits } from './limits.ts';

/** Even the smallest query takes a connection, or memory while it waits. */
const LEAST_COST = 500;

interface Lane {
  running: number;
  /** The cost of those running and those waiting. */
  inHand: number;
  readonly waiting: { readonly cost: number; readonly start: () => void }[];
}

/**
 * A rate counts requests and not their size. So each user's queries also take turns, with no more running at once
 * than one reply may hold, which leaves memory and connections for everyone else.
 */
export class QueryLanes {
  readonly #lanes = new Map<string, Lane>();

  constructor(private readonly limits: ApiLimits) {}

  /** The refusal of a query that may not even wait. */
  check(userId: string, cost: number): GraphQLError | undefined {
    const { costInHand } = this.limits;
    if ((this.#lanes.get(userId)?.inHand ?? 0) + Math.max(cost, LEAST_COST) <= costInHand) return undefined;
    return apiError('RATE_LIMITED', `A user's unanswered queries may ask for ${costInHand} values; wait for replies.`);
  }

  async run<T>(userId: string, estimate: number, execute: () => T | PromiseLike<T>): Promise<T> {
    const cost = Math.max(estimate, LEAST_COST);
    const lane = this.#lanes.get(userId) ?? { running: 0, inHand: 0, waiting: [] };
    this.#lanes.set(userId, lane);
    lane.inHand += cost;
    await new Promise<void>((start) => {
      lane.waiting.push({ cost, start });
      this.#advance(lane);
    });
    try {
      return await execute();
    } finally {
      lane.running -= cost;
      lane.inHand -= cost;
      this.#advance(lane);
    }
  }

  #advance(lane: Lane): void {
    for (let next = lane.waiting[0]; next; next = lane.waiting[0]) {
      if (lane.running > 0 && lane.running + next.cost > this.limits.cost) return;
      lane.waiting.shift();
      lane.running += next.cost;
      next.start();
    }
  }
}
