import { GAS_SPOT } from '../../exchange/support/gas.js';
import { alpha, at, beta, HOURS } from '../../support/floor.js';

// The markets of the releases 0028a and 2013. As in the other scenes, every contract is worth about 1.

const SETTLED = { settlementPrice: '1' };
const EMISSIONS_SPOT = { group: 'EMISSIONS', commodity: 'EMISSIONS', kind: 'SPOT' };
const CLOSING = { ...HOURS, closingCall: '17:45' };
const PERIODS = { ...CLOSING, preOpening: '07:50', freeze: '07:58', postTradingRestricted: '18:15' };

export const CALL_HOURS = { ...CLOSING, intradayCall: '12:00', intradayAuction: '12:15' };
export const CORRIDORS = { dynamicPercent: '15', staticPercent: '10', widenedPercent: '20', interruptionSeconds: 120 };

function openWithCalls(floor, terms, contract) {
  const model = { release: 'R0028A', marketModel: 'CONTINUOUS_WITH_AUCTIONS', tickSize: '0.1' };
  floor.define('EUA', { ...EMISSIONS_SPOT, ...model, priceCorridors: CORRIDORS, ...terms });
  floor.list('SPOT', 'EUA', contract);
}

const EXTENSIONS = { hours: CALL_HOURS, marketOrderInterruptionSeconds: 60, marketBalancingSeconds: 30 };

export const WITH_CALLS = {
  everyStage: (floor) => openWithCalls(floor, EXTENSIONS, SETTLED),
  /** Without a reference price, and with stages that run into the next call. */
  longStages: (floor) =>
    openWithCalls(floor, { ...EXTENSIONS, marketOrderInterruptionSeconds: 900, marketBalancingSeconds: 3600 }),
  /** The day has no announced closing call. */
  fewStages: (floor) => openWithCalls(floor, { minimumIcebergQuantity: 4 }, SETTLED),
};

function listFutures(floor, terms, ...months) {
  floor.define('POWER', { tickSize: '0.5', marginPerContract: '10', negativePrices: true, ...terms });
  for (const month of months) floor.list(month, 'POWER', SETTLED);
}

const derivatives = (release) => ({ release, hours: PERIODS, marketOrderRange: '0.5' });

const futures = (release) => (floor) => {
  listFutures(floor, derivatives(release), 'MAY', 'JUN');
  floor.combine({ MAY: 1, JUN: -1 }, '1MAY-1JUN');
};

const products = (release) => (floor) => {
  listFutures(floor, derivatives(release), 'MAY');
  floor.define('GAS', { ...derivatives(release), group: 'GAS', tickSize: '0.5', hours: HOURS });
  floor.list('TTF', 'GAS', { ...SETTLED, expiresAt: at('2026-03-25 18:00') });
  floor.combine({ MAY: 1, TTF: -1 }, '1MAY-1TTF');
};

const options = (release) => (floor) => {
  listFutures(floor, derivatives(release), 'MAY');
  floor.define('OPTIONS', { release, hours: PERIODS, kind: 'OPTION', tickSize: '0.5', marginPerContract: '3' });
  for (const type of ['CALL', 'PUT'])
    floor.list(type, 'OPTIONS', { ...SETTLED, option: { type, strike: '1', underlying: 'MAY' } });
  floor.combine({ CALL: 1, PUT: -1 }, '1CALL-1PUT');
  floor.combine({ CALL: 1, PUT: 1 }, 'STRADDLE');
};

const limitOnly = (release, nature) => (floor) => {
  floor.define('HUB', { ...nature, release, marketModel: 'CONTINUOUS_LIMIT_ONLY', tickSize: '0.5' });
  floor.list('SPOT', 'HUB', { contractVolume: '24' });
};

export const MATCHED = {
  futures0028a: futures('R0028A'),
  futures2013: futures('R2013'),
  products0028a: products('R0028A'),
  products2013: products('R2013'),
  /** One trader is a member of both exchanges, and one of the partner alone. */
  partner2013(floor) {
    listFutures(floor, derivatives('R2013'), 'MAY');
    floor.define('ABROAD', { ...derivatives('R2013'), tickSize: '0.5', partnerExchange: 'XPAR' });
    floor.list('FR', 'ABROAD', SETTLED);
    floor.combine({ MAY: 1, FR: -1 }, '1MAY-1FR');
    for (const member of [alpha, beta])
      floor.supervise('amendMember', { member, partnerExchanges: ['XPAR'], partnerOnly: member === beta }).accepted();
  },
  options0028a: options('R0028A'),
  options2013: options('R2013'),
  limitOnly0028a: limitOnly('R0028A', GAS_SPOT),
  limitOnly2013: limitOnly('R2013', EMISSIONS_SPOT),
};

export const AGGRESSED = {
  aggressedSpot2013(floor) {
    for (const id of ['PVB', 'TTF']) {
      floor.define(id, { ...GAS_SPOT, release: 'R2013', tickSize: '0.5' });
      floor.list(id, id, { contractVolume: '24' });
    }
    floor.combine({ PVB: 1, TTF: -1 }, '1PVB-1TTF');
  },
  aggressedFutures2013(floor) {
    listFutures(floor, { release: 'R2013', marketModel: 'CLICK_TO_TRADE' }, 'MAY', 'JUN');
    floor.combine({ MAY: 1, JUN: -1 }, '1MAY-1JUN');
  },
};
