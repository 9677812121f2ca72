import { isLimit, SECTIONS, type Entry } from './sections.ts';
import { termsIn } from './survey.ts';
import type { Terms } from './terms.ts';

/** Says whose token it takes to set an entry (§ 23(2)-(3)). */
export class Holders {
  readonly #members: ReadonlyMap<unknown, Terms>;

  /** Of two entries for one member, the later counts. */
  constructor(entries: readonly Entry[]) {
    this.#members = new Map(termsIn(SECTIONS.members, entries).map((terms) => [terms.id, terms]));
  }

  /** A member's id, or null for the exchange. Undefined if there is no such holder, or none that the token sees. */
  of({ section, terms: { holder, member } }: Entry): string | null | undefined {
    if (!isLimit(section) || holder === 'EXCHANGE') return null;
    const id =
      this.#members.get(member)?.[
        holder === 'MEMBER' ? 'id' : holder === 'CLEARING_HOUSE' ? 'clearingHouse' : 'clearingMember'
      ];
    return typeof id === 'string' ? id : undefined;
  }

  knowsMemberOf({ terms }: Entry): boolean {
    return this.#members.has(terms.member);
  }
}
