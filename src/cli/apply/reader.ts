import {
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isRequiredInputField,
  type GraphQLInputObjectType,
  type GraphQLInputType,
  type GraphQLLeafType,
} from 'graphql';
import { isScalar, isSeq } from 'yaml';
import { quoted } from '../../exchange/values/rejection.ts';
import { entryTypeOf, keyOf, nameOf, SECTIONS, type DeclaredEntry, type Section } from './sections.ts';
import { Source, type Field } from './source.ts';
import { canonicalTerms, type Terms, type Value } from './terms.ts';
import { checkThousands, type WrittenEntry } from './thousands.ts';

/** A place for anchors. It declares nothing. */
const TEMPLATES = 'templates';
const NULL = /^(null|Null|NULL|~)$/;
const TRUTHS = new Map(Object.entries({ true: true, yes: true, false: false, no: false }));

/** The entries of a venue file. It throws all faults of form at once. */
export function readVenueFile(text: string): DeclaredEntry[] {
  const source = new Source(text);
  const names = Object.keys(SECTIONS);
  const fields = source.fieldsOf(source.root) ?? new Map<string, Field>();
  if (fields.size === 0) source.fault(source.lineOf(source.root), `A venue file has some of ${names.join(', ')}.`);
  checkKeys(source, fields, [...names, TEMPLATES]);
  const entries = Object.values(SECTIONS).flatMap((section) => readSection(source, section, fields.get(section.name)));

  const firstLines = new Map<string, number>();
  for (const entry of entries) {
    const first = firstLines.get(keyOf(entry));
    if (first === undefined) firstLines.set(keyOf(entry), entry.line);
    else source.fault(entry.line, `The ${nameOf(entry)} is declared on line ${first} already.`);
  }
  for (const { line, message } of checkThousands(entries)) source.fault(line, message);
  source.throwFaults();
  return entries;
}

function readSection(source: Source, section: Section, field: Field | undefined): WrittenEntry[] {
  if (field === undefined) return [];
  const list = source.resolve(field.node);
  if (isSeq(list)) return list.items.flatMap((node) => readEntry(source, section, node));
  if (!isEmpty(list) && !isNull(list))
    source.fault(field.line, `${section.name} is a list: begin each entry with "- ".`);
  return [];
}

function readEntry(source: Source, section: Section, node: unknown): WrittenEntry[] {
  const { noun, setting } = section;
  const [line, type, faultsBefore] = [source.lineOf(node), entryTypeOf(section), source.faults.length];
  const fields = source.fieldsOf(node);
  const terms = readTerms(source, `The ${noun}`, line, fields, type);
  // In the API, to leave it out is to remove it. A file must say so.
  if (setting !== undefined && fields?.has(setting) === false)
    source.fault(line, `The ${noun} needs ${setting}; null removes it.`);
  if (fields === undefined || source.faults.length > faultsBefore) return [];
  const lines = new Map([...fields].map(([name, field]) => [name, field.line]));
  return [{ section, terms: canonicalTerms(terms, type.getFields()), written: terms, line, lines }];
}

function readTerms(
  source: Source,
  subject: string,
  line: number,
  fields: ReadonlyMap<string, Field> | undefined,
  type: GraphQLInputObjectType,
): Terms {
  const known = Object.values(type.getFields());
  const missing = known.filter((term) => isRequiredInputField(term) && !fields?.has(term.name)).map(({ name }) => name);
  if (missing.length > 0) source.fault(line, `${subject} needs ${missing.join(', ')}.`);
  if (fields === undefined) return {};
  checkKeys(source, fields, Object.keys(type.getFields()));
  return Object.fromEntries(
    known.map((term) => {
      const field = fields.get(term.name);
      return [term.name, field && readValue(source, term.name, field, term.type)];
    }),
  );
}

function checkKeys(source: Source, fields: ReadonlyMap<string, Field>, known: readonly string[]): void {
  const letters = (name: string): string => name.toLowerCase().replace(/[\s_-]|s$/g, '');
  for (const [name, { line }] of fields) {
    if (known.includes(name)) continue;
    const meant = known.find((each) => letters(each) === letters(name));
    const advice = meant ? `Write ${meant}.` : `The keys here are ${known.join(', ')}.`;
    source.fault(line, `${quoted(name)} is an unknown key. ${advice}`);
  }
}

/** The schema's type decides what a piece of text is; YAML's guess plays no part. */
function readValue(source: Source, name: string, field: Field, declared: GraphQLInputType): Value {
  const [type, node] = [getNullableType(declared), source.resolve(field.node)];
  const refuse = (message: string): null => {
    source.fault(field.line, `${name} ${message}`);
    return null;
  };
  if (isEmpty(node) || isNull(node)) {
    if (isNonNullType(declared)) return refuse('needs a value.');
    return isNull(node) ? null : refuse('has no value. Give one, or write null.');
  }
  if (isListType(type)) {
    if (!isSeq(node)) return refuse('is a list: put it in [brackets].');
    return node.items.map((item) => readValue(source, name, { line: source.lineOf(item), node: item }, type.ofType));
  }
  if (isInputObjectType(type)) return readTerms(source, name, field.line, source.fieldsOf(node), type);
  if (!isScalar<string>(node)) return refuse('is a single value, not a list or a mapping.');
  try {
    return readLeaf(node.value.trim(), type);
  } catch (error) {
    return refuse(`is ${quoted(node.value)}. ${error instanceof Error ? error.message : String(error)}`);
  }
}

function readLeaf(text: string, type: GraphQLLeafType): Value {
  if (isEnumType(type)) {
    const names = type.getValues().map(({ name }) => name);
    return names.find((name) => name === text.toUpperCase()) ?? expected(`one of ${names.join(', ')}`);
  }
  switch (type.name) {
    case 'Boolean':
      return TRUTHS.get(text.toLowerCase()) ?? expected('true or false');
    case 'Int':
      return /^-?\d{1,9}$/.test(text) ? Number(text) : expected('a whole number of up to nine digits, not grouped');
    case 'Decimal':
      if (!/^-?\d+(\.\d+)?$/.test(text)) expected('a number such as 1250.05, with a point and not grouped');
  }
  // YAML's timestamps may have a space before the time, and ISO 8601 an offset without a colon.
  const value = type.name === 'DateTime' ? text.replace(' ', 'T').replace(/([+-]\d\d)(\d\d)$/, '$1:$2') : text;
  type.parseValue(value);
  return value;
}

function expected(form: string): never {
  throw new Error(`It must be ${form}.`);
}

function isEmpty(node: unknown): boolean {
  return node === null || (isScalar(node) && node.type === 'PLAIN' && node.source === '');
}

function isNull(node: unknown): boolean {
  return isScalar(node) && node.type === 'PLAIN' && NULL.test(node.source ?? '');
}
