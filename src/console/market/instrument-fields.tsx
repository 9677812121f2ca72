import { useState } from 'react';
import type { ProductsQuery } from '../generated/operations.ts';
import { Select } from '../ui/fields.tsx';
import { useInstruments, useProducts } from './instruments.ts';

interface ProductProps {
  /** Left out: any product. */
  readonly fits?: (product: ProductsQuery['products']['nodes'][number]) => boolean;
}

export function ProductSelect({
  fits = () => true,
  onChoose,
}: ProductProps & { readonly onChoose?: (id: string) => void }) {
  const options = (useProducts() ?? []).filter(fits).map(({ id, name }) => [id, name] as const);
  return (
    <Select
      label="Product"
      name="product"
      className="wide"
      required
      options={[['', ''], ...options]}
      onChange={({ target }) => onChoose?.(target.value)}
    />
  );
}

/** A product, and then one of its single contracts. */
export function InstrumentFields({ fits }: ProductProps) {
  const [product, setProduct] = useState('');
  const contracts = useInstruments(product).page?.nodes.filter(({ legs }) => !legs) ?? [];
  const options = contracts.map(({ id }) => [id, id] as const);
  return (
    <>
      <ProductSelect fits={fits} onChoose={setProduct} />
      <Select label="Instrument" name="instrument" className="wide" required options={[['', ''], ...options]} />
    </>
  );
}
