import type { Command } from '../../exchange/commands.ts';
import type { Mark } from '../../store/journal/history.ts';
import type { FailureCode } from '../errors.ts';
import type { View } from '../views.ts';

/** What a node asks of the leader. */
export type LeaderTask = { readonly command: Command } | { readonly view: View };

interface Envelope {
  /** Of the call, counted by the node that makes it. */
  readonly id: number;
  readonly from: string;
}

export type TaskResult =
  | { readonly kind: 'result'; readonly result: unknown }
  | { readonly kind: 'failure'; readonly code: FailureCode; readonly message: string };

export type Answer = Envelope & TaskResult;

export interface TaskRequest extends Envelope {
  readonly kind: 'call';
  readonly call: LeaderTask;
  /** How far the caller knows the journal, and so on what it has let the user in. */
  readonly basis: Mark;
}

export type Message = TaskRequest | Answer | { readonly kind: 'committed' };
