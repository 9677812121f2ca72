import { createContext, use, useEffect, useState, type ReactNode } from 'react';
import { ClockDocument, type ClockQuery } from '../generated/operations.ts';
import { useLive } from './use-live.ts';

type Clock = ClockQuery['clock'] & {
  /** The socket can be sound while the venue behind it has stalled. */
  readonly isStalled: boolean;
};

const STALL_MILLISECONDS = 5000;

const ClockContext = createContext<Clock | undefined>(undefined);

export function ClockProvider({ children }: { readonly children: ReactNode }) {
  const { data, readAt } = useLive(ClockDocument, {}, { everySeconds: 1 });
  const [stalledSince, setStalledSince] = useState<number>();
  useEffect(() => {
    const timer = setTimeout(() => setStalledSince(readAt), STALL_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [readAt]);
  return <ClockContext value={data && { ...data.clock, isStalled: stalledSince === readAt }}>{children}</ClockContext>;
}

/** The venue's time, which may be simulated. The browser's own clock is never used. */
export function useClock() {
  return use(ClockContext);
}
