import { z } from 'zod';
import { formatPrice, parsePrice } from '../../../exchange/values/price.ts';
import { ID_OF, INSTANT } from '../../api-values.ts';
import type { Venue } from '../venue.ts';
import type { AuctionTerms } from './auction-rows.ts';

// An auction has no reference, and supervision can move it. So the calendar alone cannot tell whether a row has
// been imported; the journal, which holds each auction as it was first asked for, can.

const RESERVE = z
  .string()
  .nullish()
  .transform((text) => {
    const price = parsePrice(text ?? '');
    return price === undefined ? undefined : formatPrice(price);
  });

const OFFER = z
  .object({ auctioneer: ID_OF, volume: z.number(), carriedOver: z.number(), leftOut: z.number() })
  .transform(({ auctioneer, volume, carriedOver, leftOut }) => ({
    auctioneer,
    volume: volume - carriedOver + leftOut,
  }));

const STANDING = z.object({
  id: z.string(),
  status: z.string(),
  instrument: ID_OF,
  market: z.string(),
  opensAt: INSTANT,
  closesAt: INSTANT,
  reservePrice: RESERVE,
  offers: z.array(OFFER).transform((offers) => offers.filter(({ volume }) => volume > 0)),
});
const STANDING_FIELDS = `id status instrument { id } market opensAt closesAt reservePrice
  offers { auctioneer { id } volume carriedOver leftOut }`;

const INPUT = z.object({
  instrument: z.string(),
  market: z
    .string()
    .nullish()
    .transform((market) => market ?? 'PRIMARY'),
  opensAt: z.number(),
  closesAt: z.number(),
  reservePrice: RESERVE,
  offers: z.array(z.object({ auctioneer: z.string(), volume: z.number() })),
});
const ENTRY = z.object({ input: z.string(), rejection: z.object({}).nullable() });

export type StandingAuction = z.infer<typeof STANDING>;

export interface Attempt extends AuctionTerms {
  readonly wasAccepted: boolean;
}

/** The auctions as they stand, each with its auctioneers' own volumes. */
export function standingAuctions(venue: Venue): Promise<StandingAuction[]> {
  return venue.all(STANDING, 'auctions', '', STANDING_FIELDS);
}

/** Every `scheduleAuction` so far, by whichever user. */
export async function attemptsToSchedule(venue: Venue): Promise<Attempt[]> {
  const entries = await venue.all(ENTRY, 'journal', 'kind: "scheduleAuction"', 'input rejection { code }');
  return entries.map(({ input, rejection }) => ({ ...INPUT.parse(JSON.parse(input)), wasAccepted: !rejection }));
}
