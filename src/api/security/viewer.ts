import type { Notice } from '../../exchange/records/measures.ts';
import { clearingMemberAt } from '../../exchange/records/member.ts';
import type { Fill } from '../../exchange/records/trade.ts';
import type { User } from '../../exchange/records/user.ts';
import type { Optional } from '../../exchange/values/input.ts';
import type { Directory } from './directory.ts';

/**
 * What only some may see of a member:
 * - `internal`: its users and orders. For the member and the exchange.
 * - `risk`: the use of its limits, which tells of its open orders. For its clearing member's risk managers too.
 * - `clearing`: its positions and limits, and who clears it. For all users of its clearing member too.
 *
 * These follow the present clearing member. Fills, ledger entries and notices stay with the one of their time.
 */
export type Confidence = 'internal' | 'risk' | 'clearing';

interface PositionRange {
  readonly gte: number;
  readonly lt: number | undefined;
}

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
    if (memberId === own) return true;
    const isForClearer = confidence === 'clearing' || (confidence === 'risk' && this.user.role === 'RISK_MANAGER');
    return isForClearer && this.directory.findMember(memberId)?.clearingMemberId === own;
  }

  seesFill({ memberId, clearingMemberId }: Fill): boolean {
    return this.isAmong([memberId, clearingMemberId]);
  }

  /** The fill if the viewer may see it. Otherwise it looks like none. */
  ifFillVisible(fill: Fill | undefined): Fill | null {
    return fill && this.seesFill(fill) ? fill : null;
  }

  /** A Prisma filter for the visible fills of the member asked for, else of the viewer's own. */
  fillScope(asked: Optional<string>): { memberId: string | undefined; clearingMemberId?: string } {
    if (asked == null || this.sees('internal', asked)) return { memberId: this.scope('internal', asked) };
    return { memberId: asked, clearingMemberId: this.user.memberId ?? NOBODY };
  }

  /** Whether the viewer may see what was booked for a member at a journal position. */
  seesPast(memberId: string, position: number): boolean {
    const member = this.directory.findMember(memberId);
    return this.isAmong([memberId, member ? clearingMemberAt(member, position) : null]);
  }

  /** As `fillScope`, for a table whose ids are journal positions. */
  pastScope(asked: Optional<string>): { memberId: string | undefined; OR?: { id: PositionRange }[] } {
    if (asked == null || this.sees('internal', asked)) return { memberId: this.scope('internal', asked) };
    const member = this.directory.findMember(asked);
    const changes = (member?.formerClearing ?? []).map(({ until }) => until);
    const periods = [0, ...changes].map((gte, index) => ({ id: { gte, lt: changes[index] } }));
    const OR = periods.filter(({ id }) => this.seesPast(asked, id.gte));
    return OR.length > 0 ? { memberId: asked, OR } : { memberId: NOBODY };
  }

  seesNotice({ id, memberId, sharing }: Notice): boolean {
    return memberId === null || this.sees('internal', memberId) || (sharing !== 'NONE' && this.seesPast(memberId, id));
  }

  seesReasonOf({ memberId, sharing }: Notice): boolean {
    return sharing !== 'WITHOUT_REASON' || this.sees('internal', memberId);
  }

  /** False for a viewer who can have cleared for nobody else. */
  get mayHaveCleared(): boolean {
    return this.directory.isOrWasClearer(this.user.memberId ?? NOBODY);
  }

  /** § 32(1). */
  isClearingHouseOf(memberId: string): boolean {
    return this.user.memberId !== null && this.directory.findMember(memberId)?.clearingHouseId === this.user.memberId;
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
