import type { Side } from '../book/order.ts';
import type { Fill } from './fill.ts';

/** Null stands for the central counterparty. */
export interface Contract {
  readonly side: Side;
  readonly buyerId: string | null;
  readonly sellerId: string | null;
}

/**
 * § 7: a spot trade is concluded with the central counterparty itself. A derivative reaches it through
 * the clearing member, by two contracts that come about at once.
 */
export function contractsOf({ side, memberId, clearingMemberId, settlementDay }: Fill): Contract[] {
  const isDirect = settlementDay !== null || clearingMemberId === memberId;
  const chain = isDirect ? [memberId] : [memberId, clearingMemberId];
  return chain.map((near, index) => {
    const far = chain[index + 1] ?? null;
    return side === 'BUY' ? { side, buyerId: near, sellerId: far } : { side, buyerId: far, sellerId: near };
  });
}
