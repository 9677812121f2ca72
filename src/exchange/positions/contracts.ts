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
 * the clearing member, by two contracts that come about at once. 0028a § 5(4), 2013 § 7(4): in a product
 * co-operation, the second clearing house stands between the clearing member and the central counterparty.
 */
export function contractsOf({ side, memberId, clearingMemberId, clearingHouseId, settlementDay }: Fill): Contract[] {
  const isDirect = settlementDay !== null || clearingMemberId === memberId;
  const chain = isDirect ? [memberId] : [memberId, clearingMemberId];
  if (clearingHouseId !== null && settlementDay === null) chain.push(clearingHouseId);
  return chain.map((near, index) => {
    const far = chain[index + 1] ?? null;
    return side === 'BUY' ? { side, buyerId: near, sellerId: far } : { side, buyerId: far, sellerId: near };
  });
}
