import type { FieldNode } from 'graphql';

/** What a reply holds. */
export interface Weight {
  readonly values: number;
  readonly bytes: number;
}

/** Room for a number or an instant. A text is counted again once its length is known. */
const VALUE_BYTES = 26;
const PUNCTUATION_BYTES = '"":,'.length;

const NEEDS_NO_ESCAPE = /^[ !#-[\]-~]*$/;

/** Of a field's name and a usual value, in JSON. */
export function fieldBytes({ alias, name }: FieldNode): number {
  return (alias ?? name).value.length + PUNCTUATION_BYTES + VALUE_BYTES;
}

/** What a text takes in JSON beyond a usual value. */
export function extraBytes(text: string): number {
  const bytes = NEEDS_NO_ESCAPE.test(text) ? text.length + 2 : Buffer.byteLength(JSON.stringify(text));
  return Math.max(bytes - VALUE_BYTES, 0);
}
