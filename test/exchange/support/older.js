import { HOURS, openMarket } from '../../support/floor.js';

export const CORRIDORS = { dynamicPercent: '5', staticPercent: '10', widenedPercent: '20', interruptionSeconds: 120 };
export const WITH_AUCTIONS = {
  release: 'R0028A',
  commodity: 'EMISSIONS',
  kind: 'SPOT',
  marketModel: 'CONTINUOUS_WITH_AUCTIONS',
  hours: { ...HOURS, intradayCall: '12:00', intradayAuction: '12:10', closingCall: '17:50' },
};
export const PERIODS = {
  ...HOURS,
  preOpening: '07:50',
  freeze: '07:58',
  closingCall: '17:50',
  postTradingRestricted: '18:15',
};

export const FILL_OR_KILL = { condition: 'FILL_OR_KILL' };
export const valid = (validity) => ({ validity });

/** Allowances under 0028a §§ 24-28, with a reference price of 100, at a time of the first day. */
export function openSpot(time, terms, settlementPrice = '100') {
  const product = { ...WITH_AUCTIONS, ...terms };
  return openMarket({ start: `2026-03-02 ${time}`, product, instrument: { settlementPrice } });
}

/** 'INTRADAY CALL', or the phase while no auction is under way. */
export function stageOf({ instrument: { call, phase } }) {
  return call ? `${call.kind} ${call.stage}` : phase;
}

/** Lets time pass after dropping memory, so that nothing can rest on it. */
export function resumeAt({ floor }, time) {
  floor.restart();
  return floor.moveTo(time);
}

export const measure = ({ floor, id }, kind, input) =>
  floor.supervise(kind, { instrument: id, reason: 'A reason', ...input });

/** Halts the instrument, and returns what ends the halt. */
export function halt({ floor, id }) {
  const input = { scope: 'INSTRUMENT', subject: id, reason: 'A fault' };
  floor.supervise('halt', input).accepted();
  return () => floor.supervise('resume', input).accepted();
}

export const release = ({ floor }, { order }) => floor.send(order.userId, 'releaseOrder', { order: String(order.id) });
