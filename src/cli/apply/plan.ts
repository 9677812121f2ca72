import type { CommandKind } from '../../exchange/commands.ts';
import { VenueFileError, type Fault } from './faults.ts';
import { inputOf, keyOf, nameOf, SECTIONS, type DeclaredEntry, type Entry } from './sections.ts';
import { isList, show, type Terms, type Value } from './terms.ts';

export interface Difference {
  readonly term: string;
  readonly from: Value;
  readonly to: Value;
}

/** One mutation that brings the venue nearer to an entry. */
export interface Step<E extends Entry = Entry> {
  readonly entry: E;
  readonly action: 'create' | 'amend' | 'remove';
  readonly differences: readonly Difference[];
  readonly mutation: CommandKind;
  readonly input: Terms;
}

/** The steps from what a venue has to what a file declares. It throws if a term that can never change differs. */
export function plan(declared: readonly DeclaredEntry[], existing: readonly Entry[]): Step<DeclaredEntry>[] {
  const byKey = new Map(existing.map((entry) => [keyOf(entry), entry.terms]));
  const missing = declared.filter((entry) => !byKey.has(keyOf(entry)));
  const amendments = declared.flatMap((entry) => {
    const current = byKey.get(keyOf(entry));
    return current ? amend(entry, current) : [];
  });
  const faults = amendments.flatMap(findFixedTerms);
  if (faults.length > 0) throw new VenueFileError(faults);
  // Only an amendment can be refused for what is open in the market, and the earlier that happens the less is half done.
  return [...amendments, ...create(missing)];
}

/** The removal of what is gone already is only rehearsed, so that a wrong name in it is found. */
export function changesVenue({ action, differences }: Step): boolean {
  return action !== 'remove' || differences.length > 0;
}

export function create<E extends Entry>(entries: readonly E[]): Step<E>[] {
  const products = entries.filter(({ section }) => section === SECTIONS.products);
  const cascades = new Map(products.map(({ terms }) => [terms.id, terms.cascadesInto]));
  return entries.flatMap((entry) => {
    const { section, terms } = entry;
    if (section.setting !== undefined) return amend(entry, { ...terms, [section.setting]: null });
    const step = { entry, action: 'create', differences: [], mutation: section.mutation, input: terms } as const;
    if (section !== SECTIONS.products || !cascadesInCircle(terms.id, cascades)) return [step];
    const bare = { ...terms, cascadesInto: [] };
    return [{ ...step, input: bare }, ...amend(entry, bare)];
  });
}

/** Of products that name each other, none can be defined first with all its terms. */
function cascadesInCircle(id: Value | undefined, cascades: ReadonlyMap<unknown, Value | undefined>): boolean {
  const targetsOf = (product: Value | undefined): Value[] => {
    const targets = cascades.get(product);
    return isList(targets) ? targets.filter((target) => target !== product) : [];
  };
  const reached = new Set<unknown>(targetsOf(id));
  for (const product of reached) for (const target of targetsOf(product as Value)) reached.add(target);
  return reached.has(id);
}

function amend<E extends Entry>(entry: E, current: Terms): Step<E>[] {
  const { section, terms } = entry;
  const differences = Object.keys(terms)
    .filter((term) => !section.initial?.includes(term) && !(terms[term] === null && section.derived?.includes(term)))
    .map((term) => ({ term, from: current[term] ?? null, to: terms[term] ?? null }))
    .filter(({ from, to }) => JSON.stringify(from) !== JSON.stringify(to));
  const isRemoval = section.setting !== undefined && terms[section.setting] === null;
  if (differences.length === 0 && !isRemoval) return [];
  if (section.setting !== undefined) {
    const { holder, ...input } = terms;
    const action = isRemoval ? 'remove' : current[section.setting] === null ? 'create' : 'amend';
    return [{ entry, action, differences, mutation: section.mutation, input }];
  }
  const input = { [section.noun]: terms.id, ...Object.fromEntries(differences.map(({ term, to }) => [term, to])) };
  return [{ entry, action: 'amend', differences, mutation: section.amendment ?? section.mutation, input }];
}

function findFixedTerms({ entry, differences }: Step<DeclaredEntry>): Fault[] {
  const { amendment, setting } = entry.section;
  const changeable = amendment ? Object.keys(inputOf(amendment).getFields()) : [setting];
  return differences
    .filter(({ term }) => !changeable.includes(term))
    .map(({ term, from, to }) => ({
      line: entry.lines.get(term) ?? entry.line,
      message: `${nameOf(entry)}: ${term} can never change. The venue has ${show(from)}, and the file ${show(to)}.`,
    }));
}
