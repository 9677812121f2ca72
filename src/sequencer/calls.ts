import type { Command } from '../exchange/commands.ts';
import type { FailureCode } from './errors.ts';
import type { View } from './views.ts';

/** What a node asks of the leader. */
export type Call = { readonly command: Command } | { readonly view: View };

interface Envelope {
  /** Of the call, counted by the node that makes it. */
  readonly id: number;
  readonly from: string;
}

export type Verdict =
  | { readonly kind: 'result'; readonly result: unknown }
  | { readonly kind: 'failure'; readonly code: FailureCode; readonly message: string };

export type Answer = Envelope & Verdict;

export type Message =
  (Envelope & { readonly kind: 'call'; readonly call: Call }) | Answer | { readonly kind: 'committed' };
