import type { Event } from '../../exchange/records/events.ts';
import type { Order } from '../../exchange/records/order.ts';
import type { PositionAccount } from '../../exchange/records/position.ts';
import type { Fill, Trade } from '../../exchange/records/trade.ts';
import { present } from '../../exchange/values/invariant.ts';
import type { Side } from '../../exchange/values/side.ts';
import type { Instant } from '../../exchange/values/time.ts';
import type { Placed } from './book.ts';

/** One side of a trade. */
export interface Party {
  readonly side: Side;
  readonly memberId: string;
  readonly account: PositionAccount;
  readonly client: string | null;
  /** As it stood before the trade. Null where a trade was registered or came of a sealed auction. */
  readonly order: Order | null;
  /** Without an order: the time of the trade. */
  readonly placedAt: Instant;
  /** Without an order: the position of the trade. */
  readonly arrival: number;
}

/** A trade at the moment of its conclusion, with those behind it. */
export interface Execution {
  readonly trade: Trade;
  /** The buyer and the seller. A cross-border trade has only one of them. */
  readonly parties: readonly Party[];
  /** In continuous trading, the party whose order came last. */
  readonly aggressor: Party | undefined;
  /** Whether a cross request covers it. */
  readonly isAnnounced: boolean;
}

/** The parties of a new trade, whose fills follow it in the journal from `index` on. */
export function partiesOf(
  trade: Trade,
  events: readonly Event[],
  index: number,
  findOrder: (id: number) => Placed | undefined,
): Party[] {
  const partyOf = ({ side, memberId, account, client, orderId }: Fill): Party => {
    const placed = orderId === null ? undefined : findOrder(orderId);
    return {
      side,
      memberId,
      account,
      client,
      order: placed?.order ?? null,
      placedAt: placed?.placedAt ?? trade.executedAt,
      arrival: placed?.arrival ?? trade.position,
    };
  };
  const count = trade.buyerId === null || trade.sellerId === null ? 1 : 2;
  const parties: Party[] = [];
  for (let next = index; parties.length < count; next++) {
    const event = present(events[next], 'the fills of a new trade');
    if (event.kind === 'FillChanged' && event.fill.tradeId === trade.id) parties.push(partyOf(event.fill));
  }
  return parties;
}

export function aggressorOf({ kind }: Trade, [buyer, seller]: readonly Party[]): Party | undefined {
  if (kind !== 'ORDER_BOOK' || !buyer?.order || !seller?.order) return undefined;
  return buyer.arrival > seller.arrival ? buyer : seller;
}

export function hasQuote({ parties }: Execution): boolean {
  return parties.some(({ order }) => order?.isQuote);
}

/** What an alert links to. */
export interface Evidence {
  readonly orderIds: readonly number[];
  readonly tradeIds: readonly number[];
}

export function evidenceOf({ id }: Trade, parties: readonly Party[]): Evidence {
  return { orderIds: parties.flatMap(({ order }) => order?.id ?? []), tradeIds: [id] };
}

/** Evidence is for an analyst to read, so it is the beginning of an episode and not all of it. */
const MOST_EVIDENCE = 100;

export function joinEvidence(pieces: readonly Evidence[]): Evidence {
  const join = (ids: readonly number[]): number[] => [...new Set(ids)].slice(0, MOST_EVIDENCE);
  return {
    orderIds: join(pieces.flatMap(({ orderIds }) => orderIds)),
    tradeIds: join(pieces.flatMap(({ tradeIds }) => tradeIds)),
  };
}

export function isFull({ orderIds, tradeIds }: Evidence): boolean {
  return Math.max(orderIds.length, tradeIds.length) >= MOST_EVIDENCE;
}
