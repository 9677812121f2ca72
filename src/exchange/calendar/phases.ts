import type { Product } from '../reference/products.ts';
import { reject, type Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { announcedTradingDay, calendarOf } from './business-days.ts';
import { isRegularBusinessDay } from './holidays.ts';
import { dayOf, instantAt, isWeekend, type Day, type Instant, type LocalTime } from './time.ts';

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

/** § 19(1): the phase that the timetable gives a product. A phase includes its first instant. */
export function scheduledPhase(state: State, product: Product, at: Instant): Phase {
  if (product.hours === null) return 'TRADING';
  const session = sessionOn(state, product, dayOf(at));
  if (session === undefined || at < session.preTrading || at >= session.closed) return 'CLOSED';
  if (at < session.trading) return 'PRE_TRADING';
  return at < session.postTrading ? 'TRADING' : 'POST_TRADING';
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
