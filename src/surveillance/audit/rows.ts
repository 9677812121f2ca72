import { instrumentOfEntry } from '../../exchange/book/entry-id.ts';
import type { Event, EventOf, OrderChangeKind } from '../../exchange/records/events.ts';
import type { CancelReason, Order } from '../../exchange/records/order.ts';
import type { PositionAccount } from '../../exchange/records/position.ts';
import type { JournalEntry } from '../../exchange/state/journal.ts';
import { isId, serialOf } from '../../exchange/values/input.ts';
import { formatPrice } from '../../exchange/values/price.ts';
import type { Side } from '../../exchange/values/side.ts';
import { formatInstant } from '../../exchange/values/time.ts';
import type { OrderIndex } from '../market/order-index.ts';

/** A row of the audit trail, as Postgres takes it. What is left out is null. */
export interface AuditRow extends Particulars {
  readonly id: number;
  readonly at: string;
}

interface Particulars {
  readonly kind: OrderChangeKind | 'REJECTED' | 'FILL' | 'BID' | 'CROSS_REQUEST';
  readonly memberId?: string;
  readonly userId?: string;
  readonly enteredById?: string;
  readonly responsibleTraderId?: string;
  readonly instrumentId?: string;
  readonly orderId?: number;
  readonly tradeId?: number;
  readonly side?: Side;
  readonly price?: string;
  readonly quantity?: number;
  readonly filledQuantity?: number;
  readonly account?: PositionAccount;
  readonly client?: string;
  readonly detail?: string;
}

/** The rules make these cancellations by themselves, whoever's command sets them off. */
const UNASKED: readonly (CancelReason | null)[] = [
  'EXECUTION_CONDITION',
  'WOULD_CROSS',
  'SELF_MATCH',
  'DISCONNECT',
  'CASH_LIMIT',
  'POSITION_LIMIT',
  'PRE_TRADE_CONTROL',
  'NEW_MINIMUM',
];
const MAX_DETAIL_LENGTH = 2000;

export function auditRowOf(
  event: Event,
  id: number,
  entry: JournalEntry,
  openOrders: OrderIndex,
): AuditRow | undefined {
  const particulars = particularsOf(event, entry, openOrders);
  return particulars && Object.assign(particulars, { id, at: formatInstant(entry.at) });
}

function particularsOf(event: Event, entry: JournalEntry, openOrders: OrderIndex): Particulars | undefined {
  switch (event.kind) {
    case 'OrderChanged':
      return ofOrder(event, entry);
    case 'FillChanged':
      return ofFill(event, entry, openOrders);
    case 'Rejected':
      return ofRejection(event, entry, openOrders);
    case 'BidChanged':
      return ofBid(event, entry);
    case 'CrossRequested': {
      const { memberId, instrumentId, quantity } = event.crossRequest;
      return { kind: 'CROSS_REQUEST', memberId, instrumentId, quantity, ...actorsOf(entry, memberId) };
    }
    default:
      return undefined;
  }
}

/** The member's user who asked for a step, else `owner`; and whoever else sent the command (§§ 13, 14). */
function actorsOf(
  entry: JournalEntry,
  memberId: string | null,
  owner?: string,
): Pick<Particulars, 'userId' | 'enteredById'> {
  const sender = entry.userId ?? undefined;
  const userId = entry.memberId === memberId ? (entry.onBehalfOfId ?? sender) : owner;
  return { userId, enteredById: sender === userId ? undefined : sender };
}

function ofOrder({ change, order }: EventOf<'OrderChanged'>, entry: JournalEntry): Particulars {
  const isAsked =
    change === 'ENTERED' || change === 'MODIFIED' || (change === 'CANCELLED' && !UNASKED.includes(order.cancelReason));
  const actors = isAsked ? actorsOf(entry, order.memberId, order.userId) : undefined;
  return {
    kind: change,
    memberId: order.memberId,
    userId: actors?.userId ?? order.userId,
    enteredById: actors?.enteredById,
    responsibleTraderId: order.responsibleTraderId ?? undefined,
    instrumentId: order.instrumentId,
    orderId: order.id,
    side: order.side,
    price: order.price === null ? undefined : formatPrice(order.price),
    quantity: order.quantity,
    filledQuantity: order.filledQuantity,
    account: order.account,
    client: order.client ?? undefined,
    detail: order.cancelReason ?? (isAsked ? specialTermsOf(order) : undefined),
  };
}

/** What sets an order apart from a limit order for the day. */
function specialTermsOf({
  type,
  condition,
  validity,
  validUntil,
  stopPrice,
  peakQuantity,
  hiddenPrice,
}: Order): string | undefined {
  const terms = [
    type !== 'LIMIT' && type,
    stopPrice !== null && `stop ${formatPrice(stopPrice)}`,
    condition,
    validity !== 'GOOD_FOR_DAY' && validity,
    validUntil,
    peakQuantity !== null && `peak ${peakQuantity}`,
    hiddenPrice !== null && `then at ${formatPrice(hiddenPrice)}`,
  ];
  return terms.filter(Boolean).join(', ') || undefined;
}

function ofFill({ fill }: EventOf<'FillChanged'>, entry: JournalEntry, openOrders: OrderIndex): Particulars {
  const isExecution = fill.status === 'ACTIVE' && fill.origin === 'TRADE';
  const order = isExecution && fill.orderId !== null ? openOrders.get(fill.orderId)?.order : undefined;
  const actors = order ? { userId: order.userId } : actorsOf(entry, fill.memberId);
  return {
    kind: 'FILL',
    memberId: fill.memberId,
    userId: actors.userId,
    enteredById: actors.enteredById,
    responsibleTraderId: order?.responsibleTraderId ?? undefined,
    instrumentId: fill.instrumentId,
    orderId: fill.orderId ?? undefined,
    tradeId: fill.tradeId,
    side: fill.side,
    price: formatPrice(fill.price),
    quantity: fill.quantity,
    account: fill.account,
    client: fill.client ?? undefined,
    detail: fill.status === 'ACTIVE' ? fill.origin : fill.status,
  };
}

function ofBid({ bid }: EventOf<'BidChanged'>, entry: JournalEntry): Particulars {
  return {
    kind: 'BID',
    memberId: bid.memberId,
    ...actorsOf(entry, bid.memberId, bid.userId),
    responsibleTraderId: bid.responsibleTraderId ?? undefined,
    instrumentId: bid.instrumentId,
    side: 'BUY',
    price: formatPrice(bid.price),
    quantity: bid.quantity,
    filledQuantity: bid.allocatedQuantity,
    account: bid.account,
    client: bid.client ?? undefined,
    detail: `${bid.status} bid ${bid.id} in the auction ${bid.auctionId}`,
  };
}

/** A rejected input may hold anything, so only what is well-formed becomes a column. */
function ofRejection(
  { rejection, item }: EventOf<'Rejected'>,
  entry: JournalEntry,
  openOrders: OrderIndex,
): Particulars {
  const { memberId } = entry;
  const input = item === undefined ? entry.input : itemOf(entry.input, item);
  const { place, modify, cancel } = fieldsOf(input);
  const { order, clientOrderId, ...target } = fieldsOf(place ?? modify ?? cancel ?? input);
  const instrument = typeof target.entry === 'string' ? instrumentOfEntry(target.entry) : target.instrument;
  const named = memberId !== null && typeof clientOrderId === 'string' && instrument == null;
  const detail = `${entry.kind} ${rejection.code}: ${rejection.message} ${JSON.stringify(input)}`;
  return {
    kind: 'REJECTED',
    memberId: memberId ?? undefined,
    ...actorsOf(entry, memberId),
    instrumentId: typeof instrument === 'string' && isId(instrument) ? instrument : undefined,
    orderId:
      (typeof order === 'string' && serialOf(order)) || (named ? openOrders.idOf(memberId, clientOrderId) : undefined),
    detail: detail.slice(0, MAX_DETAIL_LENGTH).toWellFormed().replaceAll('\0', ''),
  };
}

function fieldsOf(value: unknown): Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
}

/** A batch has one list. */
function itemOf(input: unknown, index: number): unknown {
  return Object.values(fieldsOf(input)).find((value): value is unknown[] => Array.isArray(value))?.[index];
}
