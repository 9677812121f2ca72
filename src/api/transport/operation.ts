import type { ExecutionResult } from 'graphql';
import type { Bookmark } from '../streams/resends.ts';

/** One query, mutation or subscription on a socket. Its id may be given again, so only this object stands for it. */
export class Operation {
  /** Once set, nothing more is sent under its id. */
  isOver = false;
  stream: AsyncIterator<ExecutionResult> | undefined;
  /** Of a subscription that its client may send again. */
  place: { readonly key: string; readonly bookmark: Bookmark } | undefined;

  constructor(readonly id: string) {}
}
