import { z } from 'zod';
import { toPrice } from '../exchange/values/price.ts';
import type { Instant } from '../exchange/values/time.ts';

// Values on their way out of the API's replies, and into its queries.

export const INSTANT = z.string().transform((text): Instant => Date.parse(text));
export const SCALED_PRICE = z.string().transform((text) => toPrice(text));
export const ID_OF = z.object({ id: z.string() }).transform(({ id }) => id);

/** JSON's strings are GraphQL's too. */
export function literal(text: string): string {
  return JSON.stringify(text);
}
