import { reject, type Rejection } from './rejection.ts';
import type { LocalTime } from './time.ts';

/** When each phase begins. The optional ones are those of 0028a § 24 and § 34. */
export interface TradingHours<Time = LocalTime> {
  readonly preTrading: Time;
  readonly preOpening?: Time;
  readonly freeze?: Time;
  readonly trading: Time;
  readonly intradayCall?: Time;
  readonly intradayAuction?: Time;
  readonly closingCall?: Time;
  readonly postTrading: Time;
  readonly postTradingRestricted?: Time;
  readonly closed: Time;
}

export type TradingHoursInput = { readonly [Name in keyof TradingHours]: TradingHours[Name] | null };

/** In the order of the day. */
export const TIMES = [
  'preTrading',
  'preOpening',
  'freeze',
  'trading',
  'intradayCall',
  'intradayAuction',
  'closingCall',
  'postTrading',
  'postTradingRestricted',
  'closed',
] as const satisfies readonly (keyof TradingHours)[];

export function mapTimes<From, To>(
  hours: Readonly<Partial<Record<keyof TradingHours, From | null>>>,
  convert: (time: From, name: keyof TradingHours) => To,
): TradingHours<To> {
  const times: Partial<Record<keyof TradingHours, To>> = {};
  for (const name of TIMES) {
    const time = hours[name];
    if (time != null) times[name] = convert(time, name);
  }
  return times as TradingHours<To>;
}

export function givenTimes(input: TradingHoursInput): TradingHours {
  return mapTimes(input, (time: LocalTime) => time);
}

export function checkHours(hours: TradingHours | null): Rejection | undefined {
  if (hours === null) return undefined;
  const { trading, intradayCall, intradayAuction, closingCall, postTrading } = hours;
  const times = TIMES.flatMap((name) => hours[name] ?? []);
  if (trading >= postTrading || times.some((time, index) => time < (times[index - 1] ?? time))) {
    return reject(
      'INVALID_INPUT',
      '§ 19(1)',
      `The phases begin at ${times.join(', ')}; they must follow one another within a day.`,
    );
  }
  if ((intradayCall === undefined) !== (intradayAuction === undefined)) {
    return reject('INVALID_INPUT', '0028a § 24(2)', 'intradayCall and intradayAuction go together.');
  }
  const inner = [trading, intradayCall, intradayAuction, closingCall, postTrading].filter((time) => time !== undefined);
  if (new Set(inner).size === inner.length) return undefined;
  return reject(
    'INVALID_INPUT',
    '0028a § 24(2)',
    'Each call lies inside the trading phase, with time before and after its beginning.',
  );
}
