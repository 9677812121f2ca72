import {
  getNamedType,
  getNullableType,
  isCompositeType,
  isListType,
  isObjectType,
  Kind,
  type FieldNode,
  type GraphQLField,
  type GraphQLNamedType,
  type SelectionNode,
} from 'graphql';
import { fieldBytes } from './bytes.ts';
import type { Fragments } from './selections.ts';

export interface Size {
  /** The fields selected at this level. */
  readonly width: number;
  /** The fields at all levels. */
  readonly fields: number;
  readonly depth: number;
  /** About the number of values in the reply. */
  readonly cost: number;
  /** About the length of the reply, if its texts are short. */
  readonly bytes: number;
}

type Type = GraphQLNamedType | undefined;
type Field = GraphQLField<unknown, unknown>;

const NOTHING: Size = { width: 0, fields: 0, depth: 0, cost: 0, bytes: 0 };

/** Lists whose length is set by an argument of the field above them. */
const SIZED_LISTS = new Set(['nodes', 'levels']);
const SIZE_ARGUMENTS = new Set(['first', 'depth']);
/** Lists that may be as long as a page. */
const LONG_LISTS = new Set(['results', 'entries', 'positions', 'calendarDays']);
const USUAL_LIST_LENGTH = 5;

/** Sizes up a selection without running it. The document need not be valid; it takes time in proportion to its text. */
export class Measure {
  readonly #fragmentSizes = new Map<string, Size>();

  constructor(
    private readonly fragments: Fragments,
    private readonly pageSize: number,
  ) {}

  /** `length` is what the enclosing field's arguments allow a sized list. */
  selections(selections: readonly SelectionNode[], type: Type, length = this.pageSize): Size {
    return selections.reduce((total, selection) => {
      const size = this.#selection(selection, type, length);
      return {
        width: total.width + size.width,
        fields: total.fields + size.fields,
        depth: Math.max(total.depth, size.depth),
        cost: total.cost + size.cost,
        bytes: total.bytes + size.bytes,
      };
    }, NOTHING);
  }

  #selection(selection: SelectionNode, type: Type, length: number): Size {
    switch (selection.kind) {
      case Kind.FIELD:
        return this.#field(selection, type, length);
      case Kind.INLINE_FRAGMENT:
        return this.selections(selection.selectionSet.selections, type, length);
      case Kind.FRAGMENT_SPREAD:
        return this.#fragment(selection.name.value, type, length);
    }
  }

  #fragment(name: string, type: Type, length: number): Size {
    const key = `${name} ${type?.name ?? ''} ${length}`;
    const known = this.#fragmentSizes.get(key);
    if (known) return known;
    // A cycle counts as nothing here, and validation refuses it.
    this.#fragmentSizes.set(key, NOTHING);
    const size = this.selections(this.fragments[name]?.selectionSet.selections ?? [], type, length);
    this.#fragmentSizes.set(key, size);
    return size;
  }

  #field(node: FieldNode, parent: Type, length: number): Size {
    const field: Field | undefined = isObjectType(parent) ? parent.getFields()[node.name.value] : undefined;
    const type = field && getNamedType(field.type);
    const inner = this.selections(node.selectionSet?.selections ?? [], type, this.#lengthAsked(node, field) ?? length);
    return {
      width: 1,
      fields: 1 + inner.fields,
      // Introspection is deep by nature, and is weighed on its own.
      depth: field ? 1 + inner.depth : 1,
      cost: 1 + this.#rows(field, length) * inner.cost,
      bytes: fieldBytes(node) + this.#rows(field, length) * inner.bytes,
    };
  }

  #rows(field: Field | undefined, length: number): number {
    if (!field || !isListType(getNullableType(field.type)) || !isCompositeType(getNamedType(field.type))) return 1;
    if (SIZED_LISTS.has(field.name)) return length;
    return LONG_LISTS.has(field.name) ? this.pageSize : USUAL_LIST_LENGTH;
  }

  /** A variable counts as the most it may be, so that one measure holds for every use of the document. */
  #lengthAsked(node: FieldNode, field: Field | undefined): number | undefined {
    const argument = field?.args.find(({ name }) => SIZE_ARGUMENTS.has(name));
    if (argument === undefined) return undefined;
    const value = node.arguments?.find(({ name }) => name.value === argument.name)?.value;
    if (value === undefined) return Number(argument.defaultValue);
    return value.kind === Kind.INT ? Math.min(Math.max(Number(value.value), 1), this.pageSize) : this.pageSize;
  }
}
