import { useLive } from '../client/use-live.ts';
import { InstrumentsDocument, Phase, ProductsDocument, type ListedFragment } from '../generated/operations.ts';

const UNEXPIRED = Object.values(Phase).filter((phase) => phase !== 'EXPIRED');

export function useProducts() {
  return useLive(ProductsDocument, {}, { on: ['phases'] }).data?.products.nodes;
}

/** Those of a product that have not expired: single contracts, the nearest first, and then combinations. */
export function useInstruments(product: string) {
  const { data, error } = useLive(
    InstrumentsDocument,
    { product, phases: UNEXPIRED },
    { on: ['phases', 'trades'], everySeconds: 10 },
  );
  const order = ({ legs, delivery, expiresAt }: ListedFragment): string =>
    `${legs ? 1 : 0} ${delivery?.firstDay ?? ''} ${expiresAt}`;
  const page = data && {
    ...data.instruments,
    nodes: data.instruments.nodes.toSorted((a, b) => order(a).localeCompare(order(b))),
  };
  return { page, error };
}
