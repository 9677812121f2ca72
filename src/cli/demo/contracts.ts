import { Temporal } from 'temporal-polyfill';
import { addDays, instantAt, type Day } from '../../exchange/calendar/time.ts';
import type { ListCombinationInput } from '../../exchange/combinations/list-combination.ts';
import type { ListInstrumentInput } from '../../exchange/reference/instruments.ts';
import { HOURS } from './venue.ts';

export interface Contract {
  readonly listing: ListInstrumentInput & { readonly settlementPrice: string };
  readonly tickSize: string;
}

interface Curve {
  readonly product: string;
  readonly months: number;
  /** A made-up price for each maturity to list, the nearest first. */
  readonly prices: readonly string[];
  readonly tickSize: string;
  name(start: Temporal.PlainYearMonth): string;
}

const CURVES: readonly Curve[] = [
  {
    product: 'DE-MONTH',
    months: 1,
    prices: ['84', '86', '91'],
    tickSize: '0.01',
    name: (start) => `DE-${start.toString()}`,
  },
  {
    product: 'DE-QUARTER',
    months: 3,
    prices: ['87', '98'],
    tickSize: '0.01',
    name: ({ year, month }) => `DE-${year}-Q${(month + 2) / 3}`,
  },
  { product: 'DE-YEAR', months: 12, prices: ['89', '81'], tickSize: '0.01', name: ({ year }) => `DE-${year}` },
  {
    product: 'TTF-MONTH',
    months: 1,
    prices: ['33', '34'],
    tickSize: '0.005',
    name: (start) => `TTF-${start.toString()}`,
  },
];

/** The contracts that should be trading on a day. */
export function contractsOn(today: Day): Contract[] {
  // Those that expire within days are left alone, so that none is listed too late.
  const month = Temporal.PlainYearMonth.from(addDays(today, 3).slice(0, 7));
  return [
    ...CURVES.flatMap((curve) => maturities(curve, month)),
    ...allowances(month.year + (month.month === 12 ? 1 : 0)),
  ];
}

function maturities(curve: Curve, current: Temporal.PlainYearMonth): Contract[] {
  const { product, months, tickSize } = curve;
  const running = current.subtract({ months: (current.month - 1) % months });
  return curve.prices.map((settlementPrice, index) => {
    const start = running.add({ months: months * (index + 1) });
    const firstDay = `${start.toString()}-01`;
    const delivery = { firstDay, lastDay: addDays(`${start.add({ months }).toString()}-01`, -1) };
    const expiresAt = instantAt(addDays(firstDay, -2), HOURS.postTrading);
    return { tickSize, listing: { id: curve.name(start), product, delivery, expiresAt, settlementPrice } };
  });
}

/** The December future, with a call and a put on it. */
function allowances(year: number): Contract[] {
  const expiresAt = instantAt(`${year}-12-15`, HOURS.postTrading);
  const listing = { id: `EUA-${year}-12`, product: 'EUA', contractVolume: '1000', expiresAt, settlementPrice: '74' };
  const options = (['CALL', 'PUT'] as const).map((type) => ({
    id: `${listing.id}-${type}-75`,
    product: 'EUA-OPTION',
    option: { type, strike: '75', underlying: listing.id },
    expiresAt: instantAt(`${year}-12-10`, HOURS.postTrading),
    settlementPrice: type === 'CALL' ? '6' : '7',
  }));
  return [listing, ...options].map((each) => ({ tickSize: '0.01', listing: each }));
}

/** The two nearest power months against each other, and the nearest against the gas it takes to make it. */
export function combinationsOf(contracts: readonly Contract[]): ListCombinationInput[] {
  const [near, far] = contracts
    .filter(({ listing }) => listing.product === 'DE-MONTH')
    .map(({ listing }) => listing.id);
  const gas = contracts.find(({ listing }) => listing.product === 'TTF-MONTH')?.listing.id;
  if (near === undefined || far === undefined || gas === undefined) return [];
  const spread = (sold: string, ratio: number) => ({
    id: `${near}/${sold}`,
    legs: [
      { instrument: near, ratio: 1 },
      { instrument: sold, ratio },
    ],
  });
  return [spread(far, -1), spread(gas, -2)];
}
