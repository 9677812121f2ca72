import type { Side } from '../book/order.ts';
import type { Instant } from '../calendar/time.ts';
import { invariant, present } from '../invariant.ts';
import { countTraded } from '../limits/position-limits.ts';
import { sum, valueOf, type DecimalText } from '../numbers/money.ts';
import type { Price } from '../numbers/price.ts';
import type { Instrument } from '../reference/instruments.ts';
import { clearerOf } from '../reference/members.ts';
import type { Product } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import { positionOf, withTrade, type Booking } from './position.ts';

export type TradeKind = 'ORDER_BOOK' | 'CALL_AUCTION';
export type TradeStatus = 'ACTIVE' | 'CANCELLED';

export interface Trade {
  readonly id: number;
  readonly instrumentId: string;
  readonly kind: TradeKind;
  readonly status: TradeStatus;
  readonly price: Price;
  readonly quantity: number;
  readonly contractVolume: DecimalText;
  readonly executedAt: Instant;
  readonly buyerId: string;
  readonly sellerId: string;
  /** Trades that stand or fall together, such as the legs of a combination, share the id of the first. */
  readonly linkId: number | null;
  /** Whether its price was found in the contract's own book, and so counts as a last price. */
  readonly setsPrice: boolean;
  /** The journal position of its last change. */
  readonly position: number;
}

/** § 25(6): one member's side of a trade. */
export interface Fill extends Booking {
  /** The journal position at which it was booked. */
  readonly id: number;
  readonly tradeId: number;
  readonly instrumentId: string;
  readonly memberId: string;
  readonly clearingMemberId: string;
  readonly orderId: number | null;
  readonly side: Side;
  readonly price: Price;
  readonly quantity: number;
  readonly executedAt: Instant;
  readonly position: number;
}

export interface Party extends Booking {
  readonly memberId: string;
  readonly orderId: number | null;
}

export interface Deal extends Pick<Trade, 'kind' | 'price' | 'quantity' | 'linkId' | 'setsPrice'> {
  readonly instrument: Instrument;
  readonly buyer: Party;
  readonly seller: Party;
}

/** The one way in which a trade comes about, whatever the market. */
export function concludeTrade(state: State, { instrument, buyer, seller, ...terms }: Deal): Trade {
  invariant(terms.quantity > 0, 'a trade has a quantity');
  const trade: Trade = {
    id: ++state.lastTradeId,
    instrumentId: instrument.id,
    ...terms,
    status: 'ACTIVE',
    contractVolume: present(instrument.contractVolume, 'the volume of a single contract'),
    executedAt: state.now,
    buyerId: buyer.memberId,
    sellerId: seller.memberId,
    position: state.journal.next,
  };
  state.tables.trades.save(trade);
  state.journal.record({ kind: 'TradeChanged', trade });
  const product = present(state.tables.products.get(instrument.productId), "an instrument's product");
  for (const [side, party] of [
    ['BUY', buyer],
    ['SELL', seller],
  ] as const) {
    const fill = bookFill(state, trade, side, product.kind === 'SPOT' ? { ...party, openClose: null } : party);
    updatePosition(state, product, trade, fill);
    countTraded(
      state,
      { memberId: fill.memberId, productId: product.id, tradingType: 'ORDER_BOOK' },
      side,
      fill.quantity,
    );
  }
  return trade;
}

function bookFill(state: State, trade: Trade, side: Side, party: Party): Fill {
  const member = present(state.tables.members.get(party.memberId), 'a party to a trade');
  const fill: Fill = {
    id: state.journal.next,
    tradeId: trade.id,
    instrumentId: trade.instrumentId,
    memberId: member.id,
    clearingMemberId: clearerOf(member),
    orderId: party.orderId,
    side,
    price: trade.price,
    quantity: trade.quantity,
    account: party.account,
    openClose: party.openClose,
    client: party.client,
    executedAt: trade.executedAt,
    position: state.journal.next,
  };
  state.tables.fills.save(fill);
  state.journal.record({ kind: 'FillChanged', fill });
  return fill;
}

/** § 25(7), § 43(1): futures and options make positions, and an option's buyer pays its premium. */
function updatePosition(state: State, { kind }: Product, trade: Trade, fill: Fill): void {
  if (kind === 'SPOT') return;
  const before = positionOf(state, fill.memberId, fill.instrumentId, fill.account);
  const position = withTrade(before, fill.side, fill.quantity, fill.openClose);
  if (kind === 'FUTURE') {
    state.tables.positions.save(position);
    return;
  }
  const received = valueOf(fill.price, fill.side === 'SELL' ? fill.quantity : -fill.quantity, trade.contractVolume);
  state.tables.positions.save({ ...position, premium: sum(position.premium, received) });
}
