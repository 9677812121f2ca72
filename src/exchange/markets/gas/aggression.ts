import type { Market } from '../../book/market.ts';
import { enterOrder, type NewOrder } from '../../matching/order-life.ts';
import { executionIntents } from '../../matching/standing-orders.ts';
import type { Order } from '../../records/order.ts';
import type { Trader } from '../../reference/traders.ts';
import { checkGate } from '../../risk/gate.ts';
import { orderIntent, type Intent } from '../../risk/intent.ts';
import type { State } from '../../state/state.ts';
import { formatPrice } from '../../values/price.ts';
import { reject, Rejection } from '../../values/rejection.ts';
import { isWithinLimit } from '../../values/side.ts';
import { checkConditionAllowed, checkMinimum } from './conditions.ts';
import { commonLot, entriesFacing, isPreventedSelfMatch, type AggressableEntry, type Resting } from './entries.ts';

export interface Take {
  readonly entry: AggressableEntry;
  readonly quantity: number;
}

/** § 34(1): an order that trades in full with entries chosen beforehand, and never rests. */
export interface Aggression {
  readonly market: Market;
  readonly terms: NewOrder;
  readonly takes: readonly Take[];
}

/** § 30(4)(a): "price volume" takes from the best order alone, "deal volume" from as many as it needs. */
export function planFillOrKill(market: Market, terms: NewOrder): Aggression | Rejection {
  const takes =
    terms.price === null
      ? (checkConditionAllowed(market, 'DEAL_VOLUME') ?? planDealVolume(market, terms))
      : (checkConditionAllowed(market, 'PRICE_VOLUME') ?? planPriceVolume(market, terms));
  return takes instanceof Rejection ? takes : { market, terms, takes };
}

export function planPriceVolume(market: Market, { side, price, quantity }: NewOrder): Take[] | Rejection {
  const [entry] = entriesFacing(market, side);
  if (entry === undefined || !isWithinLimit(side, entry.price, price ?? entry.price)) {
    return reject(
      'INSUFFICIENT_LIQUIDITY',
      '§ 30(4)',
      `No order in ${market.id} is within the limit ${formatPrice(price ?? 0)}.`,
    );
  }
  if (quantity <= entry.quantity) return [{ entry, quantity }];
  return reject(
    'INSUFFICIENT_LIQUIDITY',
    '§ 30(4)',
    `The quantity is ${quantity}; the best order shows ${entry.quantity}.`,
  );
}

/** Only what shows counts, or a rejection would tell of hidden volume. An all-or-none order that is too large is passed over. */
function planDealVolume(market: Market, { side, quantity }: NewOrder): Take[] | Rejection {
  const takes: Take[] = [];
  let left = quantity;
  for (const entry of entriesFacing(market, side)) {
    if (entry.allOrNone && entry.quantity > left) continue;
    takes.push({ entry, quantity: Math.min(left, entry.quantity) });
    if ((left -= entry.quantity) <= 0) return takes;
  }
  return reject(
    'INSUFFICIENT_LIQUIDITY',
    '§ 30(4)',
    `The quantity is ${quantity}; the book of ${market.id} has ${quantity - left} for it.`,
  );
}

/** Several are checked together, as those of a basket must be. */
export function checkAggressions(
  state: State,
  trader: Trader,
  aggressions: readonly Aggression[],
): Rejection | undefined {
  const check = ({ market, terms, takes }: Aggression): Rejection | undefined => {
    const behind = takes.flatMap(({ entry }) => entry.behind);
    return (
      checkMayAggress(trader, [market, ...behind.map((resting) => resting.market)]) ??
      takes.map((take) => checkTake(market, take, terms.quantity)).find(Boolean) ??
      checkSelfMatch(market, terms, behind)
    );
  };
  const intents = aggressions.map(({ market, terms, takes }) => ({
    ...orderIntent(trader, market, terms),
    executions: takes.map(({ entry, quantity }) => ({ legPrices: entry.legPrices, quantity })),
  }));
  const resting = aggressions.flatMap(({ takes }) => takes).flatMap((take) => restingIntents(state, take));
  return (
    aggressions.map(check).find(Boolean) ??
    checkGate(state, 'ORDER', intents) ??
    checkResting(state, [...resting, ...intents])
  );
}

/** § 32(2): the combined orders behind an entry trade at prices of their legs that only now are known. */
export function restingIntents(state: State, { entry: { behind, legPrices }, quantity }: Take): Intent[] {
  return executionIntents(
    state,
    behind.map((resting) => ({ ...resting, legPrices, quantity })),
  );
}

/** Whose limit it is, and which, is not for the aggressor to know. */
function checkResting(state: State, intents: readonly Intent[]): Rejection | undefined {
  if (!intents.some(({ isStanding }) => isStanding) || checkGate(state, 'EXECUTION', intents) === undefined)
    return undefined;
  return reject('NO_LONGER_OPEN', '§ 34(1)', 'The entry can no longer be executed.');
}

/** An aggression is whole or absent, so it is turned down, and neither order is deleted. */
function checkSelfMatch(market: Market, order: NewOrder, behind: readonly Resting[]): Rejection | undefined {
  if (!behind.some((resting) => isPreventedSelfMatch({ market, order }, resting))) return undefined;
  return reject('NOT_PERMITTED', null, `${order.memberId} would trade with itself, against self-match prevention.`);
}

/** § 30(5). */
function checkMayAggress({ member }: Trader, markets: readonly Market[]): Rejection | undefined {
  const reserved = markets.flatMap(({ legs }) => legs).find(({ market }) => market.product.onlySystemOperatorsAggress);
  if (reserved === undefined || member.roles.includes('SYSTEM_OPERATOR')) return undefined;
  return reject(
    'NOT_PERMITTED',
    '§ 30(5)',
    `Only system operators may aggress orders in ${reserved.market.product.id}.`,
  );
}

/** § 34(1). What is left of an entry can always be taken, however little it is. */
function checkTake(market: Market, { entry, quantity }: Take, orderQuantity: number): Rejection | undefined {
  if (quantity === entry.quantity) return undefined;
  if (quantity > entry.quantity || entry.allOrNone) {
    const shows = `the entry shows ${entry.quantity}${entry.allOrNone ? ', which trade only as a whole' : ''}`;
    return reject('INVALID_QUANTITY', '§ 34(1)', `The quantity is ${quantity}; ${shows}.`);
  }
  const lot = commonLot(market, entry.behind);
  if (quantity % lot !== 0)
    return reject('INVALID_QUANTITY', '§ 30(2)', `The quantity ${quantity} is no multiple of the lot size ${lot}.`);
  return checkMinimum(market, orderQuantity);
}

export function aggress(state: State, { market, terms, takes }: Aggression): { order: Order } {
  const order = enterOrder(state, market, terms);
  for (const { entry, quantity } of takes) entry.execute(state, order, quantity);
  return { order: { ...order } };
}
