import type { Instant } from '../calendar/time.ts';
import { invariant } from '../invariant.ts';
import { sum, type DecimalText } from '../numbers/money.ts';
import type { Price } from '../numbers/price.ts';
import type { State } from '../state/state.ts';
import { positionOf, type Change, type Holder } from './position.ts';

export type LedgerKind =
  | 'TRADE'
  | 'CANCELLATION'
  | 'GIVE_UP'
  | 'TAKE_UP'
  | 'TRADE_TRANSFER'
  | 'TRADE_SEPARATION'
  | 'OPEN_CLOSE_ADJUSTMENT'
  | 'POSITION_TRANSFER'
  | 'CLOSING_OUT'
  | 'CASCADE'
  | 'FINAL_SETTLEMENT';

/** § 43: one change to one position. A position is the sum of its entries. */
export interface LedgerEntry extends Holder, Change {
  /** Its journal position. */
  readonly id: number;
  readonly at: Instant;
  readonly kind: LedgerKind;
  readonly premium: DecimalText;
  readonly fillId: number | null;
  readonly price: Price | null;
}

type Details = Partial<Pick<LedgerEntry, 'premium' | 'fillId' | 'price'>>;

/** The one way in which a position changes. */
export function post(
  state: State,
  kind: LedgerKind,
  holder: Holder,
  { long, short }: Change,
  details: Details = {},
): LedgerEntry {
  const { memberId, instrumentId, account } = holder;
  const { premium = '0', fillId = null, price = null } = details;
  const before = positionOf(state, holder);
  const after = {
    ...before,
    long: before.long + long,
    short: before.short + short,
    premium: premium === '0' ? before.premium : sum(before.premium, premium),
  };
  invariant(after.long >= 0 && after.short >= 0, 'no side of a position is negative');
  const entry = {
    id: state.journal.next,
    at: state.now,
    kind,
    memberId,
    instrumentId,
    account,
    long,
    short,
    premium,
    fillId,
    price,
  };
  state.tables.positions.save(after);
  state.tables.ledger.save(entry);
  if (state.deletesAtCashLimit) state.reassessed.add(memberId);
  state.journal.record({ kind: 'PositionChanged', entry });
  return entry;
}
