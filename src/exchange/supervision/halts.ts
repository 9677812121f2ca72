import type { Market } from '../book/market.ts';
import type { Instant } from '../calendar/time.ts';
import type { State } from '../state/state.ts';
import { keyOf } from '../state/table.ts';

export type HaltScope = 'VENUE' | 'PRODUCT' | 'INSTRUMENT' | 'MEMBER';

/** § 14(1): an interruption of trading, or of one member's access. */
export interface Halt {
  readonly id: string;
  readonly scope: HaltScope;
  /** Null for the venue. */
  readonly subjectId: string | null;
  readonly reason: string;
  readonly since: Instant;
  /** Null until it is lifted. From then to this instant, orders are collected for the reopening auction. */
  readonly endsAt: Instant | null;
}

export function haltId(scope: HaltScope, subjectId: string | null): string {
  return subjectId === null ? scope : keyOf(scope, subjectId);
}

export function isMemberHalted(state: State, memberId: string): boolean {
  return state.tables.halts.group(memberId).some(({ scope, endsAt }) => scope === 'MEMBER' && endsAt === null);
}

/** What halts make of a market's phase, if anything. */
export function interruptionOf(state: State, { id, product }: Market): 'HALTED' | 'AUCTION_CALL' | undefined {
  const halts = [haltId('VENUE', null), haltId('PRODUCT', product.id), haltId('INSTRUMENT', id)].flatMap(
    (key) => state.tables.halts.get(key) ?? [],
  );
  if (halts.some(({ endsAt }) => endsAt === null)) return 'HALTED';
  return halts.some(({ endsAt }) => endsAt !== null && endsAt > state.now) ? 'AUCTION_CALL' : undefined;
}
