import { isRegularBusinessDay } from '../../exchange/calendar/holidays.ts';
import { addDays, type Day } from '../../exchange/calendar/time.ts';
import type { InputOf } from '../../exchange/commands.ts';
import type { Desk } from './desk.ts';
import { PRODUCTS } from './products.ts';

export const AUCTIONEERS = ['STATE', 'CLIMATE-FUND'];

const MEMBERS: readonly InputOf<'admitMember'>[] = [
  { id: 'BANK', name: 'Demo Clearing Bank', roles: ['CLEARING_MEMBER'] },
  { id: 'UTILITY', name: 'Demo Utility', roles: ['PARTICIPANT', 'AUCTION_BIDDER'], clearingMember: 'BANK' },
  {
    id: 'INDUSTRY',
    name: 'Demo Industrial Consumer',
    roles: ['PARTICIPANT', 'AUCTION_BIDDER'],
    clearingMember: 'BANK',
  },
  { id: 'FUND', name: 'Demo Energy Fund', roles: ['PARTICIPANT', 'AUCTION_BIDDER'], clearingMember: 'BANK' },
  { id: 'MAKER', name: 'Demo Market Maker', roles: ['PARTICIPANT', 'MARKET_MAKER'], clearingMember: 'BANK' },
  { id: 'BROKER', name: 'Demo Broker', roles: ['PARTICIPANT', 'TRADING_BROKER'], clearingMember: 'BANK' },
  { id: 'STATE', name: 'Demo Member State', roles: ['AUCTIONEER'] },
  { id: 'CLIMATE-FUND', name: 'Demo Climate Fund', roles: ['AUCTIONEER'] },
];

/** One for each role, for whoever tries the demo. */
export const GUESTS: readonly InputOf<'createUser'>[] = [
  { id: 'utility-trader', role: 'TRADER', member: 'UTILITY' },
  { id: 'utility-algo', role: 'ALGO', member: 'UTILITY', email: 'desk@utility.example' },
  { id: 'utility-viewer', role: 'VIEWER', member: 'UTILITY' },
  { id: 'utility-risk', role: 'RISK_MANAGER', member: 'UTILITY' },
  { id: 'broker-stp', role: 'STP', member: 'BROKER' },
  { id: 'bank-risk', role: 'RISK_MANAGER', member: 'BANK' },
  { id: 'surveillance', role: 'SURVEILLANCE' },
  { id: 'supervision', role: 'SUPERVISION' },
];

export const MAKER_BOT = 'maker-bot';
export const BROKER_BOT = 'broker-bot';
export const TAKER_BOTS = ['utility-bot', 'industry-bot', 'fund-bot'];

export function exchangeDayFrom(day: Day): Day {
  return isRegularBusinessDay('GENERAL', day) ? day : exchangeDayFrom(addDays(day, 1));
}

export async function foundVenue(desk: Desk): Promise<void> {
  const bots = [MAKER_BOT, ...TAKER_BOTS].map((id): InputOf<'createUser'> => {
    const member = id.replace('-bot', '');
    return { id, role: 'ALGO', member: member.toUpperCase(), email: `desk@${member}.example` };
  });
  await Promise.all([
    ...PRODUCTS.map(({ startPrice, ...product }) => desk.once(product.id, 'defineProduct', product)),
    ...MEMBERS.map((member) => desk.once(member.id, 'admitMember', member)),
    ...[...GUESTS, ...bots, { id: BROKER_BOT, role: 'STP', member: 'BROKER' } as const].map((user) =>
      desk.once(user.id, 'createUser', user),
    ),
  ]);
  await setLimits(desk);
  // The utility confirms by hand, which leaves its trader something to do.
  const mandate = (user: string) =>
    desk.once(user, 'authorizeBroker', { broker: 'BROKER', autoConfirm: user !== 'utility-bot' }, user);
  await Promise.all(TAKER_BOTS.map(mandate));
  await desk.once('welcome', 'publishNotice', { text: 'This is a demo venue. Its members and prices are made up.' });
}

/** A limit from each holder, so that the utility's trader has some to run into. */
async function setLimits(desk: Desk): Promise<void> {
  const power = { productGroup: 'POWER', tradingType: 'ORDER_BOOK' } as const;
  const member = 'UTILITY';
  await Promise.all([
    desk.once('all', 'setOrderLimit', { ...power, maxQuantity: 1000 }),
    desk.once(member, 'setOrderLimit', { ...power, maxQuantity: 250 }, 'utility-risk'),
    desk.once(
      member,
      'setPositionLimit',
      { member, product: 'DE-YEAR', tradingType: 'ORDER_BOOK', maxQuantity: 2000 },
      'bank-risk',
    ),
    desk.once(member, 'setCashLimit', { member, scope: 'DERIVATIVES', amount: '250000000' }, 'bank-risk'),
    desk.once(`${member} gas`, 'setCashLimit', { member, scope: 'GAS_SPOT', amount: '50000000' }, 'bank-risk'),
    desk.once(
      'utility-trader',
      'setCashLimit',
      { member, user: 'utility-trader', scope: 'AUCTIONS', amount: '5000000' },
      'utility-risk',
    ),
  ]);
}
