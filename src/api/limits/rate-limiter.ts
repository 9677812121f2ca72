import type { GraphQLError } from 'graphql';
import { apiError } from '../errors.ts';

interface Bucket {
  tokens: number;
  filledAt: number;
}

/** A token bucket for each user that holds one second's worth of requests. */
export class RateLimiter {
  readonly #buckets = new Map<string, Bucket>();

  constructor(private readonly perSecond: number) {}

  /** Counts a request, or returns its refusal. */
  admit(userId: string): GraphQLError | undefined {
    if (this.perSecond === 0) return undefined;
    const now = performance.now();
    let bucket = this.#buckets.get(userId);
    if (bucket === undefined) this.#buckets.set(userId, (bucket = { tokens: this.perSecond, filledAt: now }));
    bucket.tokens = Math.min(this.perSecond, bucket.tokens + ((now - bucket.filledAt) * this.perSecond) / 1000);
    bucket.filledAt = now;
    if (bucket.tokens < 1) return apiError('RATE_LIMITED', `A user may send ${this.perSecond} requests a second.`);
    bucket.tokens--;
    return undefined;
  }
}
