import { z } from 'zod';
import type { Product } from '../../exchange/records/product.ts';
import { quoted } from '../../exchange/values/rejection.ts';
import { ID_OF, INSTANT, SCALED_PRICE } from '../api-values.ts';
import { groupBy } from '../lists.ts';
import { Unreadable } from './faults.ts';
import type { Yardstick } from './values/yardstick.ts';
import type { Venue } from './venue.ts';

const PRODUCT = z.object({
  id: z.string(),
  kind: z.custom<Product['kind']>(),
  commodity: z.custom<Product['commodity']>(),
  marketModel: z.custom<Product['marketModel']>(),
  release: z.custom<Product['release']>(),
  calendar: z.string(),
  tickSize: SCALED_PRICE,
  lotSize: z.number(),
  negativePrices: z.boolean(),
  registrationPriceRange: SCALED_PRICE.nullable(),
  priceRangeWaivedUntil: INSTANT.nullable(),
});

const INSTRUMENT = z.object({
  id: z.string(),
  phase: z.string(),
  expiresAt: INSTANT,
  settlementPrice: SCALED_PRICE.nullable(),
  referencePrice: SCALED_PRICE.nullable(),
  legs: z.array(z.object({ instrument: ID_OF })).nullable(),
  product: PRODUCT,
});
const INSTRUMENT_FIELDS = `id phase expiresAt settlementPrice referencePrice legs { instrument { id } }
  product { ${Object.keys(PRODUCT.shape).join(' ')} }`;

const MEMBER = z.object({ id: z.string(), roles: z.array(z.string()) });

export type ListedInstrument = z.infer<typeof INSTRUMENT>;
export type ListedMember = z.infer<typeof MEMBER>;

/** Finds what the venue lists by its id, in any letter case as long as that leaves one. */
export class Catalogue<T extends { readonly id: string }> {
  readonly #byFoldedId: Map<string, T[]>;

  constructor(
    private readonly noun: string,
    items: readonly T[],
  ) {
    this.#byFoldedId = groupBy(items, ({ id }) => id.toLowerCase());
  }

  find(id: string): T | Unreadable {
    const alike = this.#byFoldedId.get(id.toLowerCase()) ?? [];
    const found = alike.length === 1 ? alike[0] : alike.find((item) => item.id === id);
    if (found) return found;
    if (alike.length === 0) return new Unreadable(`The venue has no ${this.noun} ${quoted(id)}.`);
    return new Unreadable(`${quoted(id)} may be ${alike.map((item) => item.id).join(' or ')}.`);
  }
}

/** The venue's instruments, which are fetched once, when they are first needed. */
export class Instruments {
  #catalogue: Catalogue<ListedInstrument> | undefined;

  constructor(private readonly venue: Venue) {}

  async catalogue(): Promise<Catalogue<ListedInstrument>> {
    this.#catalogue ??= new Catalogue(
      'instrument',
      await this.venue.all(INSTRUMENT, 'instruments', '', INSTRUMENT_FIELDS),
    );
    return this.#catalogue;
  }

  async yardstickOf(id: string): Promise<Yardstick | undefined> {
    const found = (await this.catalogue()).find(id);
    if (found instanceof Unreadable) return undefined;
    return { id: found.id, tickSize: found.product.tickSize, reference: found.referencePrice };
  }
}

export async function membersOf(venue: Venue): Promise<Catalogue<ListedMember>> {
  return new Catalogue('member', await venue.all(MEMBER, 'members', '', 'id roles'));
}
