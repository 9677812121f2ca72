import { formatPrice } from '../../exchange/values/price.ts';
import { evidenceOf, hasQuote } from '../market/execution.ts';
import { areIndependent, isForClient, isSameOwner } from '../market/relations.ts';
import { NOTHING, type Detector } from './detector.ts';

/**
 * 0028a § 16(2), § 39(2); 2013 § 8(2): in continuous trading a member is on both sides of a trade, for its own
 * account or for one customer. Quotes are exempt, and so are independent desks and an announced cross.
 */
export const crossTrade: Detector<null> = {
  kind: 'CROSS_TRADE',
  newMemory: () => null,

  onTrade(execution, { relations }) {
    const { trade, parties, isAnnounced } = execution;
    const [buyer, seller] = parties;
    if (trade.kind !== 'ORDER_BOOK' || !buyer?.order || !seller?.order || !isSameOwner(buyer, seller)) return NOTHING;
    if (isAnnounced || hasQuote(execution)) return NOTHING;
    if (areIndependent(relations, buyer.order.userId, seller.order.userId)) return NOTHING;

    const explanation =
      `${buyer.memberId} traded ${trade.quantity} at ${formatPrice(trade.price)} with itself, ` +
      `for ${isForClient(buyer) ? 'one client' : 'its own account'} on both sides, and no cross request covers it.`;
    return [{ memberIds: [buyer.memberId], explanation, ...evidenceOf(trade, parties) }];
  },
};
