import type { Market } from '../book/market.ts';
import { haltId } from '../records/measures.ts';
import type { ModelRules } from '../releases/market-models.ts';
import type { State } from '../state/state.ts';

export function isMemberHalted(state: State, memberId: string): boolean {
  return state.tables.halts.group(memberId).some(({ scope, endsAt }) => scope === 'MEMBER' && endsAt === null);
}

/** What halts make of a market's phase, if anything. */
export function interruptionOf(state: State, market: Market): 'HALTED' | 'AUCTION_CALL' | undefined {
  const { id, product } = market;
  const halts = [haltId('VENUE', null), haltId('PRODUCT', product.id), haltId('INSTRUMENT', id)].flatMap(
    (key) => state.tables.halts.get(key) ?? [],
  );
  if (halts.some(({ endsAt }) => endsAt === null)) return 'HALTED';
  const isResuming = halts.some(({ endsAt }) => endsAt !== null && endsAt > state.now);
  return isResuming && reopensWithAuction(market.rules) ? 'AUCTION_CALL' : undefined;
}

/** § 19(3): a market that matches nothing, or collects no orders outside trading, has no call phase. */
export function reopensWithAuction({ matches, entry }: ModelRules): boolean {
  return matches && entry.phases.includes('AUCTION_CALL');
}

/** Nobody could lift the halt of an instrument that is gone. */
export function endHaltsOfExpired(state: State): void {
  const { halts } = state.tables;
  for (const halt of halts.values()) {
    const isOfExpired = halt.scope === 'INSTRUMENT' && !state.markets.has(halt.subjectId ?? '');
    if (isOfExpired && halts.isOpen(halt)) halts.save({ ...halt, endsAt: state.now });
  }
}
