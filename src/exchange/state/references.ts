import { isId, serialOf } from '../input.ts';
import type { Tables } from './tables.ts';

/** Records that commands name and memory does not hold. They may be closed, or not exist at all. */
export interface References {
  readonly instruments: Set<string>;
  readonly orders: Set<number>;
}

/** Inputs name a record by a field called after its kind. `id` is here because a new id must be unused. */
const INSTRUMENT_FIELDS = new Set(['id', 'subject', 'instrument', 'underlying']);

export function missingReferences(tables: Tables, inputs: readonly unknown[]): References {
  const missing: References = { instruments: new Set(), orders: new Set() };

  function note(field: string, text: string): void {
    if (INSTRUMENT_FIELDS.has(field)) {
      if (!tables.instruments.get(text) && isId(text)) missing.instruments.add(text);
    } else if (field === 'order') {
      if (!tables.orders.get(serialOf(text))) missing.orders.add(serialOf(text));
    }
  }

  function visit(field: string, value: unknown): void {
    if (typeof value === 'string') note(field, value);
    else if (Array.isArray(value)) for (const item of value) visit(field, item);
    else if (typeof value === 'object' && value !== null) {
      for (const name in value) visit(name, (value as Record<string, unknown>)[name]);
    }
  }

  visit('', inputs);
  return missing;
}
