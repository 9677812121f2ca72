import type { Market } from '../book/market.ts';
import { haltId } from '../records/measures.ts';
import type { State } from '../state/state.ts';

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
