/** Those of the derivatives in the venue file. */
export const HOURS = { trading: '08:00', postTrading: '18:00' };

/** A product of the venue file, and a made-up price for its contracts to start from. */
export interface DemoProduct {
  readonly id: string;
  readonly startPrice: string;
}

function priced(startPrices: Readonly<Record<string, string>>): DemoProduct[] {
  return Object.entries(startPrices).map(([id, startPrice]) => ({ id, startPrice }));
}

export const DERIVATIVES = priced({
  'DE-MONTH': '87',
  'DE-QUARTER': '87',
  'DE-YEAR': '87',
  'TTF-MONTH': '33',
  EUA: '74',
  'EUA-OPTION': '6',
});

export const ALLOWANCES: DemoProduct = { id: 'EUA-AUCTION', startPrice: '73' };

export const GAS_SPOT = priced({
  TTF: '32',
  THE: '33',
  PEG: '31.5',
  PVB: '31',
  'CZ-VTP': '34',
  FI: '36',
  'LV-EE': '36.2',
  LT: '36.1',
});

export const OLDER = priced({ 'EUA-SPOT-2011': '73', 'EUA-SPOT-2013': '73', 'EUA-PARTNER': '73' });

export const PRODUCTS = [...DERIVATIVES, ALLOWANCES, ...GAS_SPOT, ...OLDER];
