import type { InputOf } from '../../exchange/commands.ts';
import type { Desk } from './desk.ts';

export const HOURS = { preTrading: '07:30', trading: '08:00', postTrading: '18:00', closed: '18:30' };

const FUTURE = { kind: 'FUTURE', marketModel: 'CONTINUOUS', hours: HOURS } as const;
const POWER = {
  ...FUTURE,
  group: 'POWER',
  commodity: 'POWER',
  loadProfile: 'BASE',
  tickSize: '0.01',
  negativePrices: true,
} as const;

const PRODUCTS: readonly InputOf<'defineProduct'>[] = [
  { ...POWER, id: 'DE-MONTH', name: 'German power base month future' },
  { ...POWER, id: 'DE-QUARTER', name: 'German power base quarter future' },
  { ...POWER, id: 'DE-YEAR', name: 'German power base year future' },
  {
    ...FUTURE,
    id: 'TTF-MONTH',
    name: 'TTF gas month future',
    group: 'GAS',
    commodity: 'NATURAL_GAS',
    loadProfile: 'GAS_DAY',
    tickSize: '0.005',
  },
  { ...FUTURE, id: 'EUA', name: 'EUA future', group: 'EMISSIONS', commodity: 'EMISSIONS', tickSize: '0.01' },
];

const MEMBERS: readonly InputOf<'admitMember'>[] = [
  { id: 'BANK', name: 'Demo Clearing Bank', roles: ['CLEARING_MEMBER'] },
  { id: 'UTILITY', name: 'Demo Utility', roles: ['PARTICIPANT'], clearingMember: 'BANK' },
  { id: 'INDUSTRY', name: 'Demo Industrial Consumer', roles: ['PARTICIPANT'], clearingMember: 'BANK' },
  { id: 'FUND', name: 'Demo Energy Fund', roles: ['PARTICIPANT'], clearingMember: 'BANK' },
  { id: 'MAKER', name: 'Demo Market Maker', roles: ['PARTICIPANT', 'MARKET_MAKER'], clearingMember: 'BANK' },
  { id: 'BROKER', name: 'Demo Broker', roles: ['PARTICIPANT', 'TRADING_BROKER'], clearingMember: 'BANK' },
];

/** One for each role, for whoever tries the demo. */
export const GUESTS: readonly InputOf<'createUser'>[] = [
  { id: 'utility-trader', role: 'TRADER', member: 'UTILITY' },
  { id: 'utility-algo', role: 'ALGO', member: 'UTILITY', email: 'desk@utility.example' },
  { id: 'utility-viewer', role: 'VIEWER', member: 'UTILITY' },
  { id: 'broker-stp', role: 'STP', member: 'BROKER' },
  { id: 'bank-risk', role: 'RISK_MANAGER', member: 'BANK' },
  { id: 'surveillance', role: 'SURVEILLANCE' },
  { id: 'supervision', role: 'SUPERVISION' },
];

export const MAKER_BOT = 'maker-bot';
export const TAKER_BOTS = ['utility-bot', 'industry-bot', 'fund-bot'];

export async function foundVenue(desk: Desk): Promise<void> {
  const bots = [MAKER_BOT, ...TAKER_BOTS].map((id): InputOf<'createUser'> => {
    const member = id.replace('-bot', '');
    return { id, role: 'ALGO', member: member.toUpperCase(), email: `desk@${member}.example` };
  });
  await Promise.all([
    ...PRODUCTS.map((product) => desk.once(product.id, 'defineProduct', product)),
    ...MEMBERS.map((member) => desk.once(member.id, 'admitMember', member)),
    ...[...GUESTS, ...bots].map((user) => desk.once(user.id, 'createUser', user)),
  ]);
}
