import type { Publication } from '../records/auction-result.ts';
import type { Notice, NoticeKind } from '../records/measures.ts';
import type { Optional } from '../values/input.ts';
import type { State } from './state.ts';

export function publish(state: State, publication: Publication): void {
  state.journal.record({ kind: 'AuctionPublished', publication });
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
