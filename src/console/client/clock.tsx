import { createContext, use, type ReactNode } from 'react';
import { ClockDocument, type ClockQuery } from '../generated/operations.ts';
import { useLive } from './use-live.ts';

const ClockContext = createContext<ClockQuery['clock'] | undefined>(undefined);

export function ClockProvider({ children }: { readonly children: ReactNode }) {
  return <ClockContext value={useLive(ClockDocument, {}, { everySeconds: 1 }).data?.clock}>{children}</ClockContext>;
}

/** The venue's time, which may be simulated. The browser's own clock is never used. */
export function useClock() {
  return use(ClockContext);
}
