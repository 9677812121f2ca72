import type { Instrument } from '../records/instrument.ts';
import {
  ACCOUNTS,
  changeTo,
  isNothing,
  negated,
  type LedgerKind,
  type LongShort,
  type Position,
} from '../records/position.ts';
import type { Fill } from '../records/trade.ts';
import { instrumentOf } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import type { DecimalText } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import { positionOf, post } from './ledger.ts';
import { recount, type Holdings } from './recount.ts';

/** A member's recount in a contract, and in those that it has cascaded into. */
export interface Count {
  readonly instrument: Instrument;
  readonly held: Holdings;
  readonly heirs: readonly Count[];
}

export function countOf(state: State, memberId: string, instrumentId: string): Count {
  const instrument = instrumentOf(state, { instrumentId });
  const heirs = instrument.cascadedInto.map((id) => countOf(state, memberId, id));
  return { instrument, held: recount(state, memberId, instrument), heirs };
}

interface Cause {
  readonly kind: LedgerKind;
  readonly price: Price | null;
  readonly fill?: Fill;
  readonly premium?: DecimalText;
}

/** Posts the difference that a fill has made to the recount, by being booked or ended since `before` was counted. */
export function postRecount(state: State, before: Count, fill: Fill, kind: LedgerKind, premium: DecimalText): void {
  postDifference(state, fill.memberId, before, { kind, price: fill.price, fill, premium });
}

function postDifference(state: State, memberId: string, before: Count, cause: Cause): void {
  const { instrument, held, heirs } = before;
  const { kind, price, fill, premium = '0' } = cause;
  const after = recount(state, memberId, instrument);
  for (const account of ACCOUNTS) {
    const holder = { memberId, instrumentId: instrument.id, account };
    const [was, is] = [held[account], after[account]];
    const change = changeTo(positionOf(state, holder), { long: is.long - was.long, short: is.short - was.short });
    const isOwn = account === fill?.account;
    if (!isOwn && isNothing(change)) continue;
    post(state, kind, holder, change, { price, fillId: fill?.id ?? null, premium: isOwn ? premium : '0' });
    takeOut(state, instrument, positionOf(state, holder));
  }
  for (const heir of heirs)
    postDifference(state, memberId, heir, { kind: 'CASCADE', price: instrument.cascade?.price ?? null });
}

/** Nothing stays in a contract that has cascaded or has its final price. It leaves at the price at which the rest did. */
export function takeOut(state: State, { cascade, finalPrice }: Instrument, position: Position): void {
  if (isNothing(position)) return;
  if (cascade) postCascade(state, position, negated(position), cascade.price);
  else if (finalPrice !== null) post(state, 'FINAL_SETTLEMENT', position, negated(position), { price: finalPrice });
}

function postCascade(state: State, position: Position, change: LongShort, price: Price | null): void {
  state.tables.positions.save({ ...position, cascaded: position.cascaded - change.long + change.short });
  post(state, 'CASCADE', position, change, { price });
}
