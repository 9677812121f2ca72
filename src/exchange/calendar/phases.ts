import type { Market } from '../book/market.ts';
import type { Product } from '../reference/products.ts';
import { reject, type Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { interruptionOf } from '../supervision/halts.ts';
import { announcedTradingDay, calendarOf } from './business-days.ts';
import { isRegularBusinessDay } from './holidays.ts';
import { addDays, dayOf, endOf, instantAt, isWeekend, type Day, type Instant, type LocalTime } from './time.ts';
import { isInWindow } from './windows.ts';

export type Phase = 'PRE_TRADING' | 'TRADING' | 'AUCTION_CALL' | 'POST_TRADING' | 'CLOSED' | 'HALTED' | 'EXPIRED';

/** When each phase begins. */
export interface TradingHours<Time = LocalTime> {
  readonly preTrading: Time;
  readonly trading: Time;
  readonly postTrading: Time;
  readonly closed: Time;
}

export function checkHours(hours: TradingHours | null): Rejection | undefined {
  if (hours === null) return undefined;
  const { preTrading, trading, postTrading, closed } = hours;
  if (preTrading <= trading && trading < postTrading && postTrading <= closed) return undefined;
  const times = [preTrading, trading, postTrading, closed].join(', ');
  return reject('INVALID_INPUT', '§ 19(1)', `The phases begin at ${times}; they must follow one another within a day.`);
}

/** The further to the front, the less a phase allows. */
const BY_STRICTNESS: readonly Phase[] = ['HALTED', 'CLOSED', 'POST_TRADING', 'PRE_TRADING', 'AUCTION_CALL', 'TRADING'];

/** The phase that a market should be in now: the strictest that the timetables and halts of it and its legs give. */
export function phaseOf(state: State, market: Market): Phase {
  const phases = [market, ...market.legs.map((leg) => leg.market)].flatMap((each) => [
    scheduledPhase(state, each.product, state.now),
    interruptionOf(state, each),
  ]);
  return BY_STRICTNESS.find((phase) => phases.includes(phase)) ?? 'TRADING';
}

/** § 19(1): the phase that the timetable gives a product. A phase includes its first instant. */
export function scheduledPhase(state: State, product: Product, at: Instant): Phase {
  // § 29(2).
  if (product.dailyPreTrading && isInWindow(at, product.dailyPreTrading)) return 'PRE_TRADING';
  if (product.hours === null) return 'TRADING';
  const session = sessionOn(state, product, dayOf(at));
  if (session === undefined || at < session.preTrading || at >= session.closed) return 'CLOSED';
  if (at < session.trading) return 'PRE_TRADING';
  return at < session.postTrading ? 'TRADING' : 'POST_TRADING';
}

/** When trading ends on a day: with the first leg to stop, or at midnight. Never, on a day without trading. */
export function tradingEndOn(state: State, { legs }: Market, day: Day): Instant | undefined {
  const ends = legs.map(({ market: { product } }) =>
    product.hours ? sessionOn(state, product, day)?.postTrading : endOf(day),
  );
  return ends.every((end) => end !== undefined) ? Math.min(...ends) : undefined;
}

/** The day to which an order entered now belongs: today until its trading has ended, then the next with trading. */
export function tradingDayOf(state: State, market: Market): Day {
  let day = state.today;
  while ((tradingEndOn(state, market, day) ?? state.now) <= state.now) day = addDays(day, 1);
  return day;
}

/** When the product's next trading day after today opens for orders. */
export function startOfNextTradingDay(state: State, product: Product): Instant {
  if (product.hours === null) return state.midnight;
  for (let day = addDays(state.today, 1); ; day = addDays(day, 1)) {
    const session = sessionOn(state, product, day);
    if (session) return session.preTrading;
  }
}

/** The product's timetable for a day. There is none on a day off, or for a product without hours. */
export function sessionOn(state: State, product: Product, day: Day): TradingHours<Instant> | undefined {
  const { hours } = product;
  if (hours === null) return undefined;
  const regular = {
    preTrading: instantAt(day, hours.preTrading),
    trading: instantAt(day, hours.trading),
    postTrading: instantAt(day, hours.postTrading),
    closed: instantAt(day, hours.closed),
  };
  const announced = announcedTradingDay(state, product, day);
  if (announced === undefined && isFreightHalfDay(product, day)) return halfDay(regular, day);
  return (announced ?? isRegularBusinessDay(calendarOf(product), day)) ? regular : undefined;
}

/** Appendix 1: freight derivatives trade on 24 and 31 December. */
function isFreightHalfDay({ commodity, kind }: Product, day: Day): boolean {
  return commodity === 'FREIGHT' && kind !== 'SPOT' && /-12-(24|31)$/.test(day) && !isWeekend(day);
}

/** Trading runs from 08:00 to 13:00; the phases around it keep their usual length. */
function halfDay(regular: TradingHours<Instant>, day: Day): TradingHours<Instant> {
  const trading = instantAt(day, '08:00');
  const postTrading = instantAt(day, '13:00');
  return {
    preTrading: trading - (regular.trading - regular.preTrading),
    trading,
    postTrading,
    closed: postTrading + (regular.closed - regular.postTrading),
  };
}
