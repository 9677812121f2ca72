import type { Market } from '../book/market.ts';
import type { CallKind } from '../records/call.ts';
import { pendingCallOf, type Phase } from '../records/instrument.ts';
import type { Product } from '../records/product.ts';
import type { State } from '../state/state.ts';
import { mapTimes, TIMES, type TradingHours } from '../values/hours.ts';
import { addDays, dayOf, endOf, instantAt, isWeekend, type Day, type Instant, type LocalTime } from '../values/time.ts';
import { isInWindow } from '../values/windows.ts';
import { announcedTradingDay, isTradingDay } from './business-days.ts';
import { interruptionOf } from './halts.ts';

/** § 28c(1), § 28d(1), (4): the close of the day, or a contract's expiry if that comes first. */
export function closeOfDay(state: State, markets: readonly Market[]): Instant {
  const closes = ({ product, instrument }: Market): Instant =>
    Math.min(timetableOn(state, product, state.today)?.closed ?? state.midnight, instrument.expiresAt);
  return Math.min(...markets.map(closes));
}

const PHASE_FROM: Readonly<Record<keyof TradingHours, Phase>> = {
  preTrading: 'PRE_TRADING',
  preOpening: 'PRE_OPENING',
  freeze: 'FREEZE',
  trading: 'TRADING',
  intradayCall: 'AUCTION_CALL',
  intradayAuction: 'TRADING',
  closingCall: 'AUCTION_CALL',
  postTrading: 'POST_TRADING',
  postTradingRestricted: 'POST_TRADING_RESTRICTED',
  closed: 'CLOSED',
};

const CALL_FROM: Readonly<Partial<Record<keyof TradingHours, CallKind>>> = {
  preTrading: 'OPENING',
  intradayCall: 'INTRADAY',
  closingCall: 'CLOSING',
};

/** The further to the front, the less a phase allows. */
const BY_STRICTNESS: readonly Phase[] = [
  'HALTED',
  'CLOSED',
  'POST_TRADING_RESTRICTED',
  'FREEZE',
  'POST_TRADING',
  'PRE_TRADING',
  'PRE_OPENING',
  'AUCTION_CALL',
  'TRADING',
];

/** The phase that a market should be in now: the strictest that the timetables and halts of it and its legs give. */
export function phaseOf(state: State, market: Market): Phase {
  const phases = [market, ...market.legs.map((leg) => leg.market)].flatMap((each) => [
    scheduledPhase(state, each.product, state.now),
    interruptionOf(state, each),
  ]);
  return strictest(phases);
}

/** A market's phase, or in a halt the one that its timetables give: a halt allows nothing that they bar. */
export function phaseBehindHalt(state: State, market: Market): Phase {
  if (market.phase !== 'HALTED') return market.phase;
  return strictest(market.legs.map((leg) => scheduledPhase(state, leg.market.product, state.now)));
}

function strictest(phases: readonly (Phase | undefined)[]): Phase {
  return BY_STRICTNESS.find((phase) => phases.includes(phase)) ?? 'TRADING';
}

/** § 19(1): the phase that the timetable gives a product. A phase includes its first instant. */
function scheduledPhase(state: State, product: Product, at: Instant): Phase {
  // § 29(2).
  if (product.dailyPreTrading && isInWindow(at, product.dailyPreTrading)) return 'PRE_TRADING';
  if (product.hours === null) return 'TRADING';
  const period = periodAt(state, product, at);
  return period ? PHASE_FROM[period] : 'CLOSED';
}

function periodAt(state: State, product: Product, at: Instant): keyof TradingHours | undefined {
  const timetable = timetableOn(state, product, dayOf(at));
  return TIMES.findLast((name) => (timetable?.[name] ?? Infinity) <= at);
}

/** The auction that orders are collected for in the phase that is due, if the market's model announces it. */
export function calledAuction(state: State, { product, rules }: Market, due: Phase): CallKind | undefined {
  if (due !== 'PRE_TRADING' && due !== 'AUCTION_CALL') return undefined;
  const period = periodAt(state, product, state.now);
  const kind = (period && CALL_FROM[period]) ?? 'REOPENING';
  return rules.calls.includes(kind) ? kind : undefined;
}

/** The auction that the timetable calls or holds now, whatever halts there are. */
export function scheduledAuction(state: State, { product, rules }: Market): CallKind | undefined {
  const period = periodAt(state, product, state.now);
  const opensNow = timetableOn(state, product, state.today)?.trading === state.now;
  const kind = opensNow ? 'OPENING' : period && CALL_FROM[period];
  return kind && rules.calls.includes(kind) ? kind : undefined;
}

/** 0028a § 27(4), § 34(4). */
export function closesWithAuction({ product, rules: { calls } }: Market): boolean {
  return calls.includes('OPENING') || (calls.includes('CLOSING') && product.hours?.closingCall !== undefined);
}

/** When trading ends on a day: with the first leg to stop, or at midnight. Never, on a day without trading. */
export function tradingEndOn(state: State, { legs }: Market, day: Day): Instant | undefined {
  const ends = legs.map(({ market: { product } }) =>
    product.hours ? timetableOn(state, product, day)?.postTrading : endOf(day),
  );
  return ends.every((end) => end !== undefined) ? Math.min(...ends) : undefined;
}

/** The day to which an order entered now belongs: today until its trading has ended, then the next with trading. */
export function tradingDayOf(state: State, market: Market): Day {
  let day = state.today;
  // A closing auction that runs late still belongs to today's trading.
  if (pendingCallOf(market.instrument)?.kind === 'CLOSING') return day;
  while ((tradingEndOn(state, market, day) ?? state.now) <= state.now) day = addDays(day, 1);
  return day;
}

/** The product's timetable for a day. There is none on a day off, or for a product without hours. */
export function timetableOn(state: State, product: Product, day: Day): TradingHours<Instant> | undefined {
  const { hours } = product;
  if (hours === null) return undefined;
  const known = state.timetablesWhileFiring;
  if (known === undefined) return findTimetable(state, product, hours, day);
  const days = known.get(product) ?? new Map<Day, TradingHours<Instant> | undefined>();
  if (!days.has(day)) known.set(product, days.set(day, findTimetable(state, product, hours, day)));
  return days.get(day);
}

function findTimetable(
  state: State,
  product: Product,
  hours: TradingHours,
  day: Day,
): TradingHours<Instant> | undefined {
  const regular = mapTimes(hours, (time: LocalTime) => instantAt(day, time));
  const announced = announcedTradingDay(state, product, day);
  if (announced === undefined && isFreightHalfDay(product, day)) return halfDay(regular, day);
  return isTradingDay(state, product, day) ? regular : undefined;
}

/** Appendix 1: freight derivatives trade on 24 and 31 December. */
function isFreightHalfDay({ commodity, kind }: Product, day: Day): boolean {
  return commodity === 'FREIGHT' && kind !== 'SPOT' && /-12-(24|31)$/.test(day) && !isWeekend(day);
}

/** Trading runs from 08:00 to 13:00; the phases around it keep their usual length. */
function halfDay(regular: TradingHours<Instant>, day: Day): TradingHours<Instant> {
  const earlier = instantAt(day, '08:00') - regular.trading;
  const later = instantAt(day, '13:00') - regular.postTrading;
  return mapTimes(regular, (time: Instant) => time + (time <= regular.trading ? earlier : later));
}
