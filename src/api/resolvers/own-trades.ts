import { brokersOf, type Registration } from '../../exchange/records/registration.ts';
import type { Fill, Trade } from '../../exchange/records/trade.ts';
import type { Context } from '../context.ts';

/**
 * Whether a trade of a registration is the viewer's affair, given that the registration is. A volume auction also
 * makes trades from the bids of others (0067a § 28h(3)(c)). A party owns those that it holds or is offered, and a
 * broker those of the bids that it entered.
 */
export async function isOwnTrade(trade: Trade, registration: Registration, { viewer, loaders }: Context) {
  if (registration.volumeAuctionId === null || viewer.isAmong(trade.disclosedTo)) return true;
  const isBroker = viewer.isAmong(brokersOf(registration));
  const isOwn = ({ memberId, side, isEnteredByOther }: Fill): boolean =>
    viewer.isAmong([memberId]) || (isBroker && isEnteredByOther && memberId === registration.sides[side].memberId);
  if ((await loaders.fillsOfTrade.all(trade.id)).some(isOwn)) return true;
  const giveUps = await loaders.giveUpsOfRegistration.all(registration.id);
  return giveUps.some(({ tradeId, toId }) => tradeId === trade.id && viewer.isAmong([toId]));
}
