import { useDeferredValue } from 'react';
import { useLive } from '../client/use-live.ts';
import { PastBookDocument, type AlertQuery, type DisclosedFragment } from '../generated/operations.ts';
import { Ladder, type Rung } from '../market/ladder.tsx';
import { price, time } from '../ui/format.ts';
import { Panel, Problem } from '../ui/panel.tsx';

export type Alert = NonNullable<AlertQuery['alert']>;

/** The time around an alert, in milliseconds, and the instant at which its replay starts. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly start: number;
}

const SECOND = 1000;
const MARGIN = 60 * SECOND;
/** An order among the evidence may have rested for days. */
const LONGEST_LEAD = 600 * SECOND;

export function spanOf({ raisedAt, lastSeenAt, orders, trades }: Alert): Span {
  const raised = Date.parse(raisedAt);
  const times = [...orders.map(({ enteredAt }) => enteredAt), ...trades.map(({ executedAt }) => executedAt)];
  const lead = Math.min(raised - Math.min(raised, ...times.map(Date.parse)), LONGEST_LEAD);
  // The book at the alert's own instant has lost the bait already.
  const start = raised - 1;
  return { from: start - Math.ceil(lead / SECOND) * SECOND - MARGIN, to: Date.parse(lastSeenAt) + MARGIN, start };
}

interface ReplayProps {
  readonly alert: Alert;
  readonly span: Span;
  readonly at: number;
  readonly onMove: (at: number) => void;
}

/** The book as it stood, with its owners. The alert's own orders are marked, and a plus gives hidden volume. */
export function Replay({ alert: { instrument, orders }, span, at, onMove }: ReplayProps) {
  const variables = { instrument: instrument.id, at: new Date(useDeferredValue(at)).toISOString() };
  const { data, error } = useLive(PastBookDocument, variables, { keepsLast: true });
  const book = data?.orderBookAt;
  const label = `${time(at)}.${String(at % SECOND).padStart(3, '0')}`;
  const rungOf = (entry: DisclosedFragment): Rung => ({
    ...entry,
    price: price(entry.price, instrument),
    remark: [entry.order?.member.id, entry.hiddenQuantity && `+${entry.hiddenQuantity}`].filter(Boolean).join(' '),
    isMarked: orders.some(({ id }) => id === entry.order?.id),
  });
  const slider = (
    <>
      <input
        type="range"
        aria-label="Instant"
        aria-valuetext={label}
        min={span.from}
        max={span.to}
        step={SECOND}
        value={at}
        onChange={({ target }) => onMove(target.valueAsNumber)}
      />
      <time>{label}</time>
    </>
  );
  return (
    <Panel title="Book replay" area="replay" tools={slider}>
      {error && <Problem error={error} />}
      {book && <Ladder bids={book.bids.entries.map(rungOf)} asks={book.asks.entries.map(rungOf)} />}
    </Panel>
  );
}
