import {
  getNamedType,
  isInputObjectType,
  isObjectType,
  type GraphQLInputObjectType,
  type GraphQLObjectType,
} from 'graphql';
import { z } from 'zod';
import type { Instant } from '../../exchange/values/time.ts';
import { literal } from '../api-values.ts';
import type { Client } from '../client.ts';
import { batchesOf } from '../lists.ts';
import { entryTypeOf, keyOf, outputOf, SECTIONS, type Entry, type Section } from './sections.ts';
import { canonicalTerms, type Terms } from './terms.ts';

/** What a venue has of the things that a file can declare, as far as the token sees. */
export interface Survey {
  readonly now: Instant;
  /** The member whose risk manager has the token. Null: supervision has it. */
  readonly actingFor: string | null;
  readonly entries: readonly Entry[];
  /** Contracts that the venue lists by itself. */
  readonly scheduledIds: ReadonlySet<string>;
}

const TERMS = z.record(z.string(), z.json());
const OUTSET = z.object({
  clock: z.object({ now: z.string() }),
  me: z.object({ role: z.string(), member: z.object({ id: z.string() }).nullable() }),
  generalOrderLimits: z.array(TERMS),
  phases: z.object({ enumValues: z.array(z.object({ name: z.string() })) }),
});
const LIMITS = z.object({ orderLimits: z.array(TERMS), positionLimits: z.array(TERMS), cashLimits: z.array(TERMS) });

const { members, users, products, instruments, identifiers, orderLimits, positionLimits, cashLimits } = SECTIONS;
const LIMIT_SECTIONS = [orderLimits, positionLimits, cashLimits];
/** Under the API's bound on the fields of a document. */
const IDS_PER_REQUEST = 20;
const DELISTING = 'delisting { reason }';

export async function survey(client: Client, declared: readonly Entry[]): Promise<Survey> {
  const outset = `{
    clock { now } me { role member { id } } generalOrderLimits { ${selectionOf(orderLimits)} }
    phases: __type(name: "Phase") { enumValues { name } }
  }`;
  const { clock, me, generalOrderLimits, phases } = await client.insist(OUTSET, outset, {});
  if (me.role !== 'SUPERVISION' && me.role !== 'RISK_MANAGER')
    throw new Error(`A venue file is applied by supervision or a risk manager; the token's role is ${me.role}.`);
  const actingFor = me.member?.id ?? null;

  const entries = generalOrderLimits.map((terms) => entryOf(orderLimits, terms));
  for (const section of [members, users, products, identifiers])
    for (const terms of await readPages(client, section)) entries.push(entryOf(section, terms));

  // Expired contracts grow without end, so only those of the file are asked for.
  const live = phases.enumValues.map(({ name }) => name).filter((name) => name !== 'EXPIRED');
  const listed = await readPages(
    client,
    instruments,
    `phase: [${live.join(', ')}]`,
    `tenor legs { ratio } ${DELISTING}`,
  );
  const contracts = listed.filter(({ legs }) => legs === null);
  const liveIds = new Set(idsOf(listed));
  const otherIds = idsOf(termsIn(instruments, declared)).filter((id) => !liveIds.has(id));
  const expired = await readEach(
    client,
    TERMS,
    otherIds,
    (id) => `instrument(id: ${id}) { ${selectionOf(instruments)} ${DELISTING} }`,
  );
  for (const terms of [...contracts.filter(({ tenor }) => tenor === null), ...expired.values()])
    entries.push(asListed(terms, declared));

  const isSeen = ({ id, clearingMember, clearingHouse }: Terms) =>
    actingFor === null || [id, clearingMember, clearingHouse].includes(actingFor);
  const limits = await readLimits(client, idsOf(termsIn(members, entries).filter(isSeen)));
  return {
    now: Date.parse(clock.now),
    actingFor,
    entries: [...new Map([...entries, ...limits].map((entry) => [keyOf(entry), entry])).values()],
    scheduledIds: new Set(idsOf(contracts.filter(({ tenor }) => tenor !== null))),
  };
}

/** A file that still has the expiry from before a delisting is no less right. */
function asListed(terms: Terms, declared: readonly Entry[]): Entry {
  const entry = entryOf(instruments, terms);
  if (terms.delisting == null) return entry;
  const expiresAt = termsIn(instruments, declared).find(({ id }) => id === terms.id)?.expiresAt;
  return expiresAt === undefined ? entry : { ...entry, terms: { ...entry.terms, expiresAt } };
}

async function readLimits(client: Client, memberIds: readonly string[]): Promise<Entry[]> {
  const selection = LIMIT_SECTIONS.map((section) => `${section.name} { ${selectionOf(section)} }`).join(' ');
  const limits = await readEach(client, LIMITS, memberIds, (id) => `limits(member: ${id}) { ${selection} }`);
  return [...limits].flatMap(([member, lists]) =>
    LIMIT_SECTIONS.flatMap((section) => lists[section.name].map((terms) => entryOf(section, { member, ...terms }))),
  );
}

function readPages(client: Client, section: Section, filter = '', more = ''): Promise<Terms[]> {
  return client.all(TERMS, section.name, filter, `${selectionOf(section)} ${more}`);
}

/** One root field for each id, several to a request. Those that are null are left out. */
async function readEach<T>(
  client: Client,
  shape: z.ZodType<T>,
  ids: readonly string[],
  fieldFor: (idLiteral: string) => string,
): Promise<Map<string, T>> {
  const found = new Map<string, T>();
  for (const some of batchesOf(ids, IDS_PER_REQUEST)) {
    const fields = some.map((id, index) => `_${index}: ${fieldFor(literal(id))}`);
    const reply = await client.insist(z.record(z.string(), shape.nullable()), `{ ${fields.join(' ')} }`, {});
    for (const [index, id] of some.entries()) {
      const value = reply[`_${index}`];
      if (value != null) found.set(id, value);
    }
  }
  return found;
}

/** The fields of `output` that show the terms of `input`. */
function fieldsShowing(input: GraphQLInputObjectType, output: GraphQLObjectType): string {
  const fields = Object.values(input.getFields()).flatMap(({ name, type }) => {
    const [given, shown] = [getNamedType(type), getNamedType(output.getFields()[name]?.type)];
    if (!isObjectType(shown)) return shown ? name : [];
    return `${name} { ${isInputObjectType(given) ? fieldsShowing(given, shown) : 'id'} }`;
  });
  return fields.join(' ');
}

function selectionOf(section: Section): string {
  return fieldsShowing(entryTypeOf(section), outputOf(section));
}

function entryOf(section: Section, terms: Terms): Entry {
  return { section, terms: canonicalTerms(terms, entryTypeOf(section).getFields()) };
}

export function termsIn(section: Section, entries: readonly Entry[]): Terms[] {
  return entries.filter((entry) => entry.section === section).map(({ terms }) => terms);
}

function idsOf(list: readonly Terms[]): string[] {
  return list.flatMap(({ id }) => (typeof id === 'string' ? id : []));
}
