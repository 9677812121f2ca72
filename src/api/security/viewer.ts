import type { User } from '../../exchange/records/user.ts';
import type { Optional } from '../../exchange/values/input.ts';
import type { Directory } from './directory.ts';

/**
 * What only some may see of a member:
 * - `internal`: its users and orders. For the member and the exchange.
 * - `clearing`: its side of trades, its fills and positions, and who clears it. For its clearing member too.
 */
export type Confidence = 'internal' | 'clearing';

/** No member has this id, so a filter on it finds nothing. */
const NOBODY = '';

/** The one place that decides who sees what, for queries, nested fields and streams alike. */
export class Viewer {
  constructor(
    readonly user: User,
    private readonly directory: Directory,
  ) {}

  get isExchange(): boolean {
    return this.user.role === 'SUPERVISION' || this.user.role === 'SURVEILLANCE';
  }

  sees(confidence: Confidence, memberId: string | null): boolean {
    if (this.isExchange) return true;
    const own = this.user.memberId;
    if (memberId === null || own === null) return false;
    return (
      memberId === own || (confidence === 'clearing' && this.directory.findMember(memberId)?.clearingMemberId === own)
    );
  }

  /** For what even a user's colleagues may not see. */
  seesPersonal(userId: string): boolean {
    return this.isExchange || userId === this.user.id;
  }

  /** For what concerns several members, each in its own right: a registration, a give-up, an objection. */
  isAmong(partyIds: readonly (string | null)[]): boolean {
    return this.isExchange || partyIds.some((memberId) => this.sees('internal', memberId));
  }

  /** The record if the viewer is among its parties. Otherwise it looks like none. */
  ifParty<T extends { readonly partyIds: readonly string[] }>(record: T | undefined): T | null {
    return record && this.isAmong(record.partyIds) ? record : null;
  }

  /** The record if the viewer may see it. Otherwise it looks like none. */
  ifVisible<T extends { readonly memberId: string | null }>(confidence: Confidence, record: T | undefined): T | null {
    return record && this.sees(confidence, record.memberId) ? record : null;
  }

  /** The member whose records a list shows: the one asked for, else the viewer's own. Undefined stands for all. */
  scope(confidence: Confidence, asked: Optional<string>): string | undefined {
    if (this.isExchange) return asked ?? undefined;
    const memberId = asked ?? this.user.memberId ?? NOBODY;
    return this.sees(confidence, memberId) ? memberId : NOBODY;
  }
}
