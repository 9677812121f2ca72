import { total } from '../../exchange/values/integers.ts';
import { SECOND, type Instant } from '../../exchange/values/time.ts';
import { addToSample, newSample, type Sample } from '../market/sample.ts';
import { isWithdrawn, NOTHING, type Detector, type Moment, type OrderChange } from './detector.ts';
import { isWithin, note, recent, type Windows } from './windows.ts';

/** What a member did in one second. */
interface Tally {
  readonly at: Instant;
  fleeting: number;
  executions: number;
  readonly orderIds: number[];
}

interface Memory {
  readonly tallies: Windows<Tally>;
  /** The fleeting orders of all members in the present span, and in each earlier span that saw any order. */
  span: { readonly number: number; fleeting: number } | null;
  readonly spans: Sample;
}

const SPAN_SECONDS = 5;
/** Until there is a minute of history, nothing tells how often this instrument's market makers requote. */
const SPANS_BEFORE_QUOTES_COUNT = 12;
/** Whoever trades once for so many fleeting orders means to trade. */
const FLEETING_PER_EXECUTION = 10;
const ORDERS_KEPT_PER_SECOND = 20;

/**
 * Regulation (EU) 2016/522, Annex II, quote stuffing: a member floods a book with orders that it changes or cancels at
 * once, to slow others or to hide its own strategy. A market maker's steady requoting is part of what is usual.
 */
export const quoteStuffing: Detector<Memory> = {
  kind: 'QUOTE_STUFFING',
  newMemory: () => ({ tallies: new Map(), span: null, spans: newSample() }),

  onOrder(change, moment, memory) {
    const { now, thresholds } = moment;
    const { id, memberId, isQuote } = change.order;
    const span = spanAt(now, memory);
    if (change.change === 'EXECUTED') tallyOf(memberId, now, memory).executions++;
    if (!isFleeting(change, moment)) return NOTHING;
    span.fleeting++;
    if (isQuote && memory.spans.count < SPANS_BEFORE_QUOTES_COUNT) return NOTHING;
    const tally = tallyOf(memberId, now, memory);
    if (++tally.fleeting <= ORDERS_KEPT_PER_SECOND) tally.orderIds.push(id);

    const tallies = recent(memory.tallies, memberId, now, SPAN_SECONDS);
    const fleeting = total(tallies, (each) => each.fleeting);
    const executions = total(tallies, (each) => each.executions);
    const usual = memory.spans.usual;
    if (fleeting < Math.max(thresholds.STUFFING_COUNT, thresholds.STUFFING_RATE_MULTIPLE * usual)) return NOTHING;
    if (fleeting <= FLEETING_PER_EXECUTION * executions) return NOTHING;

    memory.tallies.delete(memberId);
    const explanation =
      `In ${SPAN_SECONDS} s, ${memberId} changed or cancelled ${fleeting} orders within ` +
      `${thresholds.STUFFING_LIFE_SECONDS} s of placing them and had ${executions} executed; ` +
      `the usual number for all members together is ${usual}.`;
    return [{ memberIds: [memberId], explanation, orderIds: tallies.flatMap((each) => each.orderIds), tradeIds: [] }];
  },
};

function isFleeting({ change, order, before }: OrderChange, { now, thresholds }: Moment): boolean {
  const isTakenBack = change === 'MODIFIED' || order.cancelReason === 'QUOTE_REPLACED' || isWithdrawn(order);
  return isTakenBack && before !== undefined && isWithin(thresholds.STUFFING_LIFE_SECONDS, before.placedAt, now);
}

function spanAt(now: Instant, memory: Memory): NonNullable<Memory['span']> {
  const number = Math.floor(now / (SPAN_SECONDS * SECOND));
  if (memory.span?.number === number) return memory.span;
  if (memory.span) addToSample(memory.spans, memory.span.fleeting);
  return (memory.span = { number, fleeting: 0 });
}

function tallyOf(memberId: string, now: Instant, { tallies }: Memory): Tally {
  const last = tallies.get(memberId)?.at(-1);
  if (last && now - last.at < SECOND) return last;
  const tally = { at: now, fleeting: 0, executions: 0, orderIds: [] };
  note(tallies, memberId, tally, SPAN_SECONDS);
  return tally;
}
