import { useClock } from '../client/clock.tsx';
import type { Outcome } from '../client/use-command.ts';
import type { Side } from '../generated/operations.ts';
import { date, dateTime, fullTime, time, words } from './format.ts';

export function SideMark({ side }: { readonly side: Side }) {
  return <span className={side.toLowerCase()}>{words(side)}</span>;
}

const TONES = {
  live: ['TRADING', 'OPEN', 'LIVE', 'CALL', 'IN_AUCTION', 'INVESTIGATING'],
  waiting: ['PENDING', 'PRICING', 'AUCTION_CALL', 'MARKET_BALANCING'],
  alarm: ['HALTED', 'OVERDUE'],
  over: ['CANCELLED', 'EXPIRED', 'DECLINED', 'WITHDRAWN', 'UNSUCCESSFUL', 'CLOSED', 'MOVED', 'MOOT'],
};

/** A status or a phase. Only those that call for attention have a colour. */
export function Status({ of }: { readonly of: string }) {
  const [tone] = Object.entries(TONES).find(([, statuses]) => statuses.includes(of)) ?? [];
  return <span className={tone}>{words(of)}</span>;
}

/** The time of day if it is today's, and otherwise the date with it. */
export function When({ at }: { readonly at: string }) {
  const isToday = date(at) === date(useClock()?.now ?? at);
  return (
    <time dateTime={at} title={fullTime(at)}>
      {isToday ? time(at) : dateTime(at)}
    </time>
  );
}

export function OutcomeText({ outcome: { isAccepted, text, code, rule } }: { readonly outcome: Outcome }) {
  return (
    <span className={isAccepted ? 'accepted' : 'rejected'}>
      {code && <strong>{[words(code), rule].filter(Boolean).join(', ')}: </strong>}
      {text}
    </span>
  );
}
