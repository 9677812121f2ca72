import type { InputOf } from '../../exchange/commands.ts';

export const HOURS = { preTrading: '07:30', trading: '08:00', postTrading: '18:00', closed: '18:30' };

/** A product, and a made-up price for its contracts to start from. */
export type DemoProduct = InputOf<'defineProduct'> & { readonly startPrice: string };

const FUTURE = {
  kind: 'FUTURE',
  marketModel: 'CONTINUOUS',
  hours: HOURS,
  marketOrderRange: '0.5',
  priceBand: '20',
  registrationPriceRange: '10',
  marginPerContract: '5000',
} as const;
const POWER = {
  ...FUTURE,
  group: 'POWER',
  commodity: 'POWER',
  loadProfile: 'BASE',
  tickSize: '0.01',
  negativePrices: true,
} as const;
const GAS = { commodity: 'NATURAL_GAS', loadProfile: 'GAS_DAY', tickSize: '0.005' } as const;
const EMISSIONS = { group: 'EMISSIONS', commodity: 'EMISSIONS', tickSize: '0.01' } as const;

export const DERIVATIVES: readonly DemoProduct[] = [
  {
    ...POWER,
    id: 'DE-MONTH',
    name: 'German power base month future',
    startPrice: '84',
    listings: [{ tenor: 'MONTH', count: 4 }],
  },
  {
    ...POWER,
    id: 'DE-QUARTER',
    name: 'German power base quarter future',
    startPrice: '87',
    listings: [{ tenor: 'QUARTER', count: 4 }],
    cascadesInto: ['DE-MONTH'],
  },
  {
    ...POWER,
    id: 'DE-YEAR',
    name: 'German power base year future',
    startPrice: '89',
    listings: [{ tenor: 'YEAR', count: 2 }],
    cascadesInto: ['DE-QUARTER', 'DE-MONTH'],
  },
  {
    ...FUTURE,
    ...GAS,
    id: 'TTF-MONTH',
    name: 'TTF gas month future',
    group: 'GAS',
    startPrice: '33',
    listings: [{ tenor: 'MONTH', count: 2 }],
  },
  {
    ...FUTURE,
    ...EMISSIONS,
    id: 'EUA',
    name: 'EUA future',
    startPrice: '74',
    release: 'R0067A',
    volumeAuctionSeconds: 120,
    listings: [{ tenor: 'YEAR', count: 2, contractVolume: '1000', expiryDays: 10 }],
  },
  { ...FUTURE, ...EMISSIONS, id: 'EUA-OPTION', name: 'EUA option', startPrice: '6', kind: 'OPTION' },
];

export const ALLOWANCES: DemoProduct = {
  ...EMISSIONS,
  id: 'EUA-AUCTION',
  name: 'EUA auction',
  startPrice: '73',
  kind: 'SPOT',
  marketModel: 'SEALED_AUCTION',
  lotSize: 500,
};

/** The spot market in allowances as two of the older releases ran it. */
export const OLDER: readonly DemoProduct[] = [
  {
    ...EMISSIONS,
    id: 'EUA-SPOT-2011',
    name: 'EUA spot under release 0028a',
    startPrice: '73',
    kind: 'SPOT',
    release: 'R0028A',
    marketModel: 'CONTINUOUS_WITH_AUCTIONS',
    hours: { ...HOURS, intradayCall: '08:30', intradayAuction: '08:35', closingCall: '17:55' },
    priceCorridors: { dynamicPercent: '1', staticPercent: '10', widenedPercent: '20', interruptionSeconds: 120 },
    marketOrderInterruptionSeconds: 60,
    marketBalancingSeconds: 30,
  },
  {
    ...EMISSIONS,
    id: 'EUA-SPOT-2013',
    name: 'EUA spot under release 2013',
    startPrice: '73',
    kind: 'SPOT',
    release: 'R2013',
    marketModel: 'CONTINUOUS_LIMIT_ONLY',
    hours: HOURS,
  },
];

const AREAS = [
  ['TTF', 'TTF', '32'],
  ['THE', 'THE', '33'],
  ['PEG', 'PEG', '31.5'],
  ['PVB', 'PVB', '31'],
  ['CZ-VTP', 'CZ VTP', '34'],
  ['FI', 'Finland', '36'],
  ['LV-EE', 'Latvia/Estonia', '36.2'],
  ['LT', 'Lithuania', '36.1'],
] as const;

export const GAS_SPOT: readonly DemoProduct[] = AREAS.map(([marketArea, name, startPrice]) => ({
  ...GAS,
  id: marketArea,
  name: `${name} gas spot`,
  group: 'GAS-SPOT',
  kind: 'SPOT',
  marketModel: 'CLICK_TO_TRADE',
  marketArea,
  startPrice,
  negativePrices: true,
  dailyPreTrading: marketArea === 'PVB' || marketArea === 'CZ-VTP' ? { from: '03:00', until: '06:00' } : null,
  listings: [
    { tenor: 'WITHIN_DAY', count: 1 },
    { tenor: 'DAY', count: 1 },
    { tenor: 'WEEKEND', count: 1 },
  ],
}));

export const PRODUCTS = [...DERIVATIVES, ALLOWANCES, ...GAS_SPOT, ...OLDER];
