import type { Instant } from '../calendar/time.ts';
import { checkText, MAX_PROSE_LENGTH, type Optional } from '../input.ts';
import { findMember } from '../reference/members.ts';
import { Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';

export type NoticeKind = 'ANNOUNCEMENT' | 'HALT' | 'RESUMPTION' | 'DELETION' | 'RESTRICTION' | 'CANCELLATION';

/** § 14(2): members learn of measures through the system. */
export interface Notice {
  /** Its journal position. */
  readonly id: number;
  readonly at: Instant;
  /** Null: to all. */
  readonly memberId: string | null;
  readonly kind: NoticeKind;
  readonly text: string;
  readonly reason: string | null;
}

export function notify(
  state: State,
  memberId: string | null,
  kind: NoticeKind,
  text: string,
  reason?: Optional<string>,
): Notice {
  const notice = { id: state.journal.next, at: state.now, memberId, kind, text, reason: reason ?? null };
  state.tables.notices.save(notice);
  state.journal.record({ kind: 'NoticePublished', notice });
  return notice;
}

export function publishNotice(state: State, input: { readonly member?: Optional<string>; readonly text: string }) {
  const member =
    checkText('text', input.text, MAX_PROSE_LENGTH) ?? (input.member == null ? null : findMember(state, input.member));
  if (member instanceof Rejection) return member;
  return { notice: notify(state, member?.id ?? null, 'ANNOUNCEMENT', input.text) };
}
