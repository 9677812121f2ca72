import { createContext, use } from 'react';
import type { RefusalFragment } from '../generated/operations.ts';
import type { Operation } from './connection.ts';
import { useSession } from './session.ts';

export interface Outcome {
  readonly isAccepted: boolean;
  readonly text: string;
  readonly code?: string;
  /** The paragraph behind a rejection. */
  readonly rule?: string | null;
}

/** A mutation whose one field is aliased `payload`. */
interface Reply {
  readonly payload: { readonly rejection?: RefusalFragment | null };
}

/** Past this, a command is not sent again: an order must not reach the market long after its trader meant it. */
const PATIENCE_MILLISECONDS = 10_000;

export const ReportContext = createContext<(outcome: Outcome) => void>(() => undefined);

/** Returns a function that sends a mutation exactly once, and reports the outcome in the status bar. */
export function useCommand() {
  const session = useSession();
  const report = use(ReportContext);

  async function attempt<Result extends Reply, Input>(
    operation: Operation<Result, { input: Input }>,
    input: NoInfer<Input>,
    success: string | ((payload: Result['payload']) => string),
  ): Promise<Outcome> {
    if (session.connection.state() !== 'open')
      return { isAccepted: false, text: 'There is no connection. Nothing was sent.' };
    const patience = AbortSignal.timeout(PATIENCE_MILLISECONDS);
    try {
      const { payload } = await session.connection.request(
        operation,
        { input: { ...input, requestId: newRequestId() } },
        patience,
      );
      const { rejection } = payload;
      if (rejection) return { isAccepted: false, text: rejection.message, code: rejection.code, rule: rejection.rule };
      return { isAccepted: true, text: typeof success === 'string' ? success : success(payload) };
    } catch (error) {
      const unknown = 'No reply came, so the outcome is unknown. Look before you send it again.';
      return { isAccepted: false, text: patience.aborted ? unknown : (error as Error).message };
    }
  }

  const send: typeof attempt = async (...command) => {
    const outcome = await attempt(...command);
    report(outcome);
    session.refresh('all');
    return outcome;
  };
  return send;
}

/** `crypto.randomUUID` is missing on a page that is served over plain HTTP. */
function newRequestId(): string {
  return `console-${crypto.getRandomValues(new Uint32Array(4)).join('-')}`;
}
