import type { NamedFragment, Side } from '../generated/operations.ts';
import { amount, price } from './format.ts';
import { SideMark, Status } from './marks.tsx';
import type { Column } from './table.tsx';

export const INSTRUMENT: Column<{ instrument: { id: string } }> = ['Instrument', ({ instrument }) => instrument.id];
export const SIDE: Column<{ side: Side }> = ['Side', ({ side }) => <SideMark side={side} />];
export const QUANTITY: Column<{ quantity: number }> = ['Quantity', ({ quantity }) => amount(quantity), 'number'];
export const STATUS: Column<{ status: string }> = ['Status', ({ status }) => <Status of={status} />];
export const PRICE: Column<{ price?: string | null; instrument: NamedFragment }> = [
  'Price',
  (row) => price(row.price, row.instrument),
  'number',
];
