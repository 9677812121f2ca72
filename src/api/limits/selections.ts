import { Kind, type FieldNode, type FragmentDefinitionNode, type SelectionSetNode } from 'graphql';

export type Fragments = Readonly<Record<string, FragmentDefinitionNode | undefined>>;

const FIELDS = new WeakMap<SelectionSetNode, readonly FieldNode[]>();

/** The fields of one level, with fragments written out. The document must be valid and within the limits. */
export function fieldsOf(selectionSet: SelectionSetNode | undefined, fragments: Fragments): readonly FieldNode[] {
  if (selectionSet === undefined) return [];
  let fields = FIELDS.get(selectionSet);
  if (fields) return fields;
  fields = selectionSet.selections.flatMap((selection) => {
    if (selection.kind === Kind.FIELD) return selection;
    const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments[selection.name.value];
    return fieldsOf(fragment?.selectionSet, fragments);
  });
  FIELDS.set(selectionSet, fields);
  return fields;
}
