import type { Instrument } from '../../../exchange/records/instrument.ts';
import type { Commodity, Product } from '../../../exchange/records/product.ts';
import { deliveryHours, type Delivery, type LoadProfile } from '../../../exchange/values/delivery.ts';
import { present } from '../../../exchange/values/invariant.ts';
import { Money } from '../../../exchange/values/money.ts';
import type { Database } from '../../../store/connections/database.ts';
import { findInChunks } from '../../../store/queries/chunks.ts';
import { records } from '../../../store/tables/mappings.ts';

/** What REMIT covers. */
export const ENERGY_CODES: Readonly<Partial<Record<Commodity, string>>> = { POWER: 'EL', NATURAL_GAS: 'NG' };

/** A single contract in power or gas. */
export interface Contract {
  readonly instrument: Instrument;
  readonly product: Product;
  /** The product that is delivered: of an option, its underlying's. */
  readonly delivered: Product;
  readonly profile: LoadProfile | null;
  readonly delivery: Delivery | undefined;
}

/** An instrument that is reported, with this exchange's legs in power or gas. A single contract is its own only leg. */
export interface Reportable {
  readonly instrument: Instrument;
  readonly product: Product;
  readonly legs: readonly [Leg, ...Leg[]];
}

export type Leg = Contract & { readonly ratio: number };

/** Those of these instruments that have to do with power or gas, and their legs, by id. */
export async function readReportables(db: Database, ids: Iterable<string>): Promise<Map<string, Reportable>> {
  const products = new Map((await records('products', db.product.findMany())).map((each) => [each.id, each]));
  const instruments = new Map<string, Instrument>();
  const load = async (wanted: readonly string[]): Promise<Instrument[]> => {
    const found = await records(
      'instruments',
      findInChunks(wanted, (id) => db.instrument.findMany({ where: { id } })),
    );
    for (const instrument of found) instruments.set(instrument.id, instrument);
    return found;
  };
  const named = await load([...ids]);
  await load(named.flatMap(({ legs }) => legs ?? []).map(({ instrumentId }) => instrumentId));
  const traded = [...instruments.keys()].sort();
  await load([...instruments.values()].flatMap(({ underlyingId }) => underlyingId ?? []));

  const find = (id: string): Pick<Contract, 'instrument' | 'product'> => {
    const instrument = present(instruments.get(id), 'an instrument that was traded');
    return { instrument, product: present(products.get(instrument.productId), "an instrument's product") };
  };
  const contractOf = (id: string): Contract => {
    const own = find(id);
    const { instrument, product } = find(own.instrument.underlyingId ?? id);
    const delivery = deliveryOf(instrument) ?? deliveryOf(own.instrument);
    return { ...own, delivered: product, profile: product.loadProfile, delivery };
  };
  return new Map(
    traded.flatMap((id) => {
      const own = find(id);
      const [first, ...others] = (own.instrument.legs ?? [{ instrumentId: id, ratio: 1 }])
        .map(({ instrumentId, ratio }) => ({ ...contractOf(instrumentId), ratio }))
        .filter(({ product }) => product.commodity in ENERGY_CODES && product.partnerExchange === null);
      return first ? [[id, { ...own, legs: [first, ...others] }] as const] : [];
    }),
  );
}

function deliveryOf({ firstDeliveryDay: firstDay, lastDeliveryDay: lastDay }: Instrument): Delivery | undefined {
  return firstDay === null || lastDay === null ? undefined : { firstDay, lastDay };
}

/** The rate at which so many contracts deliver. One delivers 1 MW, unless it was listed with a volume of its own. */
export function megawatts({ instrument, profile, delivery }: Contract, quantity: number): Money {
  const hours = deliveryHours(profile ?? 'BASE', present(delivery, 'a delivery period'));
  if (instrument.tenor === 'WITHIN_DAY' || hours === 0) return new Money(quantity);
  return new Money(present(instrument.contractVolume, 'the volume of a single contract')).times(quantity).div(hours);
}
