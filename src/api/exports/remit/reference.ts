import type { IdentifierScheme, IdentifierScope } from '../../../exchange/records/identifier.ts';
import { present } from '../../../exchange/values/invariant.ts';
import { keyOf } from '../../../exchange/values/keys.ts';
import type { Extract } from '../extract.ts';
import { Incomplete } from '../incomplete.ts';
import type { Elements } from '../xml.ts';
import { readReportables, type Contract, type Reportable } from './contracts.ts';

/** One code that a report needs, in any of these schemes. The first that is recorded is used. */
interface Need {
  readonly scope: IdentifierScope;
  readonly subjectId: string | null;
  readonly schemes: readonly IdentifierScheme[];
}

const REPORTER: Need = { scope: 'VENUE', subjectId: null, schemes: ['ACER', 'LEI'] };
const MARKET_PLACE: Need = { scope: 'VENUE', subjectId: null, schemes: ['MIC'] };
const ofMember = (subjectId: string): Need => ({ scope: 'MEMBER', subjectId, schemes: ['ACER', 'LEI', 'EIC'] });
const ofProduct = (subjectId: string): Need => ({ scope: 'PRODUCT', subjectId, schemes: ['EIC'] });

const ELEMENT_NAMES: Readonly<Record<IdentifierScheme, string>> = { ACER: 'ace', LEI: 'lei', EIC: 'eic', MIC: 'mic' };

/** The contracts and the codes of one report. They are read once, so that nothing goes missing half-way. */
export class Reference {
  private constructor(
    readonly reportables: ReadonlyMap<string, Reportable>,
    private readonly codes: ReadonlyMap<string, string | null>,
  ) {}

  /** Goes through the whole extract to learn what it needs, and throws if any of that is missing. */
  static async read(extract: Extract): Promise<Reference> {
    const members = await membersByInstrument(extract);
    const reportables = await readReportables(extract.db, members.keys());
    const identifiers = await extract.db.identifier.findMany();
    const reference = new Reference(
      reportables,
      new Map(identifiers.map(({ scope, subjectId, scheme, value }) => [keyOf(scope, subjectId ?? '', scheme), value])),
    );

    const contracts = [...reportables.values()].flatMap(({ legs }) => legs);
    const needs = [
      REPORTER,
      MARKET_PLACE,
      ...distinct([...reportables.keys()].flatMap((id) => [...(members.get(id) ?? [])])).map(ofMember),
      ...distinct(contracts.map(({ delivered }) => delivered.id)).map(ofProduct),
    ];
    const undated = distinct(contracts.flatMap(({ instrument, delivery }) => (delivery ? [] : instrument.id)));
    const missing = [
      ...needs.filter((need) => reference.#find(need) === undefined).map(describe),
      ...undated.map((id) => `the delivery period of the instrument ${id}`),
    ];
    if (missing.length > 0) throw new Incomplete(missing);
    return reference;
  }

  get reporter(): Elements {
    return this.#element(REPORTER);
  }

  get mic(): string {
    return this.#get(MARKET_PLACE).value;
  }

  participant(memberId: string): Elements {
    return this.#element(ofMember(memberId));
  }

  zoneOf({ delivered }: Contract): string {
    return this.#get(ofProduct(delivered.id)).value;
  }

  #element(need: Need): Elements {
    const { scheme, value } = this.#get(need);
    return { [ELEMENT_NAMES[scheme]]: value };
  }

  #get(need: Need): { scheme: IdentifierScheme; value: string } {
    return present(this.#find(need), 'a code that was checked for');
  }

  #find({ scope, subjectId, schemes }: Need): { scheme: IdentifierScheme; value: string } | undefined {
    for (const scheme of schemes) {
      const value = this.codes.get(keyOf(scope, subjectId ?? '', scheme));
      if (value != null) return { scheme, value };
    }
    return undefined;
  }
}

async function membersByInstrument(extract: Extract): Promise<Map<string, Set<string>>> {
  const members = new Map<string, Set<string>>();
  const note = ({ instrumentId, memberId }: { instrumentId: string; memberId: string }): void =>
    void members.set(instrumentId, (members.get(instrumentId) ?? new Set<string>()).add(memberId));
  for await (const steps of extract.orders()) for (const { event } of steps) note(event.order);
  for await (const steps of extract.fills()) for (const { event } of steps) note(event.fill);
  return members;
}

function distinct(ids: readonly string[]): string[] {
  return [...new Set(ids)].sort();
}

function describe({ scope, subjectId, schemes }: Need): string {
  return `the ${schemes.join(' or ')} code of the ${scope.toLowerCase()}${subjectId === null ? '' : ` ${subjectId}`}`;
}
