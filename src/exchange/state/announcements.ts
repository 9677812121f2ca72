import type { Publication } from '../records/auction-result.ts';
import type { Notice, NoticeKind, NoticeSharing } from '../records/measures.ts';
import type { Optional } from '../values/input.ts';
import type { State } from './state.ts';

export function publish(state: State, publication: Publication): void {
  state.journal.record({ kind: 'AuctionPublished', publication });
}

/** A notice tells a clearing member no more than its queries do. They show halts with their reasons, and restrictions. */
const USUAL_SHARING: Partial<Record<NoticeKind, NoticeSharing>> = {
  HALT: 'WHOLE',
  RESUMPTION: 'WHOLE',
  RESTRICTION: 'WITHOUT_REASON',
};

export function notify(
  state: State,
  memberId: string | null,
  kind: NoticeKind,
  text: string,
  reason?: Optional<string>,
  sharing: NoticeSharing = memberId === null ? 'WHOLE' : (USUAL_SHARING[kind] ?? 'NONE'),
): Notice {
  const notice = { id: state.journal.next, at: state.now, memberId, kind, text, reason: reason ?? null, sharing };
  state.tables.notices.save(notice);
  state.journal.record({ kind: 'NoticePublished', notice });
  return notice;
}
