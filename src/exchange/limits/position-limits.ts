import { sideIn, type Side } from '../book/order.ts';
import type { Day } from '../calendar/time.ts';
import type { Optional } from '../input.ts';
import { total } from '../numbers/integers.ts';
import { findProduct } from '../reference/products.ts';
import type { Caller } from '../reference/users.ts';
import { committedContracts } from '../registration/commitments.ts';
import { reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { keyOf } from '../state/table.ts';
import {
  checkMaximum,
  findStanding,
  heldFor,
  HOLDER_NAMES,
  lowestExceeded,
  type LimitHolder,
  type TradingType,
} from './holders.ts';
import type { Intent } from './intent.ts';

/** What § 23(4)(a) counts by. */
export interface Tally {
  readonly memberId: string;
  readonly productId: string;
  readonly tradingType: TradingType;
}

/** § 23(4)(a): the largest net position that a member may trade in a product in one day. */
export interface PositionLimit extends Tally {
  readonly id: string;
  readonly holder: LimitHolder;
  readonly maxQuantity: number | null;
}

export interface DailyVolume extends Tally {
  readonly date: Day;
  readonly bought: number;
  readonly sold: number;
}

export interface SetPositionLimitInput {
  readonly member: string;
  readonly product: string;
  readonly tradingType: TradingType;
  readonly maxQuantity?: Optional<number>;
}

export function setPositionLimit(state: State, input: SetPositionLimitInput, caller: Caller) {
  const standing = findStanding(state, input.member, caller);
  if (standing instanceof Rejection) return standing;
  const maxQuantity = input.maxQuantity ?? null;
  const product = checkMaximum('maxQuantity', maxQuantity) ?? findProduct(state, input.product);
  if (product instanceof Rejection) return product;

  const { holder, member } = standing;
  const { tradingType } = input;
  const id = keyOf(holder, member.id, product.id, tradingType);
  state.tables.positionLimits.save({
    id,
    holder,
    memberId: member.id,
    productId: product.id,
    tradingType,
    maxQuantity,
  });
  return {};
}

export function tradedToday(state: State, { memberId, productId, tradingType }: Tally): DailyVolume {
  const volume = state.tables.dailyVolumes.get(keyOf(memberId, productId, tradingType, state.today));
  return volume ?? { memberId, productId, tradingType, date: state.today, bought: 0, sold: 0 };
}

export function countTraded(state: State, tally: Tally, side: Side, quantity: number): void {
  const volume = tradedToday(state, tally);
  const field = side === 'BUY' ? 'bought' : 'sold';
  state.tables.dailyVolumes.save({ ...volume, [field]: volume[field] + quantity });
}

export function openContracts(state: State, tally: Tally, side: Side): number {
  if (tally.tradingType === 'REGISTRATION')
    return committedContracts(state, tally.memberId, side, ({ product }) => product.id === tally.productId);
  return state.openOrders.contracts(tally.memberId, tally.productId, side);
}

/** The net position that the day would end with if all open orders on one side traded. */
export function positionUse(state: State, tally: Tally, side: Side): number {
  const { bought, sold } = tradedToday(state, tally);
  return (side === 'BUY' ? bought - sold : sold - bought) + openContracts(state, tally, side);
}

/** § 23(5). */
export function checkPositionLimits(state: State, intent: Intent): Rejection | undefined {
  const { member, tradingType, market } = intent;
  const limits = heldFor(state.tables.positionLimits, member);
  if (limits.length === 0) return undefined;
  for (const leg of market.legs) {
    const productId = leg.market.product.id;
    const side = sideIn(leg.ratio, intent.side);
    // The bid and the ask of a quote in a time spread both buy the product, each in another leg.
    const added = total(
      market.legs.filter((other) => other.market.product.id === productId),
      ({ ratio }) => Math.abs(ratio) * (ratio * leg.ratio > 0 ? intent.added : (intent.addedOpposite ?? 0)),
    );
    const use =
      positionUse(state, { memberId: member.id, productId, tradingType }, side) + added + (intent.alongside ?? 0);
    const limit = lowestExceeded(
      limits.filter((each) => each.productId === productId && each.tradingType === tradingType),
      use,
    );
    if (limit === undefined) continue;
    const net = `Today's net ${side === 'BUY' ? 'purchases' : 'sales'} of ${productId} could reach ${use}`;
    return reject(
      'POSITION_LIMIT_EXCEEDED',
      '§ 23(5)',
      `${net}; ${HOLDER_NAMES[limit.holder]} allows ${String(limit.maxQuantity)}.`,
    );
  }
  return undefined;
}
