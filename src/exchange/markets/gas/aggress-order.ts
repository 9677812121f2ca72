import { readBooking, type BookingInput } from '../../accounts/booking.ts';
import { entryId, instrumentOfEntry } from '../../book/entry-id.ts';
import type { Market } from '../../book/market.ts';
import { PLAIN_ORDER, type NewOrder } from '../../matching/order-life.ts';
import { executesImplied } from '../../matching/paths.ts';
import { isInBook } from '../../records/order.ts';
import type { Caller } from '../../records/user.ts';
import { findOpenMarket, readLimit } from '../../reference/products.ts';
import { findTrader, type OnBehalf, type Trader } from '../../reference/traders.ts';
import { readOrigin, type AlgoInput } from '../../risk/responsibility.ts';
import { checkAdmission } from '../../risk/restrictions.ts';
import type { State } from '../../state/state.ts';
import { checkCount, hasRepeats, type Optional } from '../../values/input.ts';
import { formatPrice, readPrice } from '../../values/price.ts';
import { allOrRejection, invalid, notFound, quoted, reject, Rejection } from '../../values/rejection.ts';
import { opposite, SIDES, type Side } from '../../values/side.ts';
import { runBatch } from '../batch.ts';
import { aggress, checkAggressions, planPriceVolume, type Aggression } from './aggression.ts';
import { checkConditionAllowed } from './conditions.ts';
import { directEntry, type AggressableEntry } from './entries.ts';
import { impliedEntries } from './implied.ts';

type AggressorInput = BookingInput & OnBehalf & AlgoInput;

export interface AggressOrderInput extends AggressorInput {
  readonly entry: string;
  readonly price: string;
  readonly quantity: number;
}

/** § 34(1): any entry can be aggressed, not only the best, and only at the price that the aggressor saw. */
export function aggressOrder(state: State, input: AggressOrderInput, caller: Caller) {
  const trader = findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const instrumentId = instrumentOfEntry(input.entry);
  if (instrumentId === input.entry) return notFound('entry', input.entry);
  const market = findAggressableMarket(state, trader, instrumentId);
  if (market instanceof Rejection) return market;
  const entry = findEntry(state, market, input);
  if (entry instanceof Rejection) return entry;
  const { quantity } = input;
  const terms = readAggressingOrder(state, trader, market, input, {
    side: opposite(entry.side),
    price: entry.price,
    quantity,
  });
  if (terms instanceof Rejection) return terms;

  const aggression = { market, terms, takes: [{ entry, quantity }] };
  return checkAggressions(state, trader, [aggression]) ?? aggress(state, aggression);
}

function findEntry(state: State, market: Market, input: AggressOrderInput): AggressableEntry | Rejection {
  const price = readPrice('price', input.price);
  if (price instanceof Rejection) return price;
  // 2013 § 38(1): a combined order that is being held is no entry, though its id may be remembered.
  const order = [...market.orders].find((each) => isInBook(each) && entryId(market, [each]) === input.entry);
  const entry = order
    ? directEntry(market, order)
    : SIDES.flatMap((side) => impliedEntries(state, market, side)).find(({ id }) => id === input.entry);
  if (entry === undefined)
    return reject('NO_LONGER_OPEN', '§ 34(1)', `The entry ${quoted(input.entry)} has traded, changed or gone.`);
  if (order === undefined && !executesImplied(market))
    return reject(
      'NOT_PERMITTED',
      market.rules.rule,
      `An implied order in ${market.id} is shown, but cannot be executed.`,
    );
  if (entry instanceof Rejection || entry.price === price) return entry;
  return reject(
    'INVALID_PRICE',
    '§ 34(1)',
    `The entry's price is ${formatPrice(entry.price)}, not ${formatPrice(price)}.`,
  );
}

interface BasketOrder {
  readonly instrument: string;
  readonly side: Side;
  readonly price: string;
  readonly quantity: number;
}

export interface PlaceBasketInput extends AggressorInput {
  readonly orders: readonly BasketOrder[];
  readonly allOrNone?: Optional<boolean>;
}

const MAX_BASKET_ORDERS = 50;

/** § 30(4)(a): price-volume orders, each for all that the best opposite order shows. All trade, or those that can. */
export function placeBasket(state: State, input: PlaceBasketInput, caller: Caller) {
  const trader = checkBasket(input) ?? findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const plan = (order: BasketOrder): Aggression | Rejection => planBasketOrder(state, trader, input, order);
  if (input.allOrNone === false) {
    return runBatch(state, 'orders', input.orders, (order) => {
      const planned = plan(order);
      return planned instanceof Rejection
        ? planned
        : (checkAggressions(state, trader, [planned]) ?? aggress(state, planned));
    });
  }
  const planned = allOrRejection(input.orders.map(plan));
  if (planned instanceof Rejection) return planned;
  return checkAggressions(state, trader, planned) ?? { results: planned.map((each) => aggress(state, each)) };
}

function checkBasket({ orders }: PlaceBasketInput): Rejection | undefined {
  if (orders.length === 0) return invalid('A basket needs at least one order.');
  return (
    checkCount('orders', orders, MAX_BASKET_ORDERS) ??
    (hasRepeats(orders, ({ instrument }) => instrument)
      ? invalid('A basket has one order in each instrument.')
      : undefined)
  );
}

function planBasketOrder(
  state: State,
  trader: Trader,
  input: AggressorInput,
  order: BasketOrder,
): Aggression | Rejection {
  const market = findAggressableMarket(state, trader, order.instrument);
  if (market instanceof Rejection) return market;
  if (!market.rules.takesBaskets)
    return reject('ORDER_TYPE_NOT_ALLOWED', market.rules.rule, `${market.id} takes no baskets.`);
  const price =
    checkConditionAllowed(market, 'BASKET') ??
    checkConditionAllowed(market, 'PRICE_VOLUME') ??
    readLimit('price', order.price, market);
  if (price instanceof Rejection) return price;
  const terms = readAggressingOrder(state, trader, market, input, {
    side: order.side,
    price,
    quantity: order.quantity,
  });
  if (terms instanceof Rejection) return terms;
  const takes = planPriceVolume(market, terms);
  if (takes instanceof Rejection) return takes;
  const larger = takes.find(({ entry, quantity }) => entry.quantity !== quantity)?.entry;
  if (larger === undefined) return { market, terms, takes };
  return reject(
    'INVALID_QUANTITY',
    '§ 30(4)',
    `The quantity in ${market.id} is ${order.quantity}; it must equal the best order's ${larger.quantity}.`,
  );
}

/** § 29(2): orders are executed in the trading phase alone. */
function findAggressableMarket(state: State, { member }: Trader, instrumentId: string): Market | Rejection {
  const market = checkAdmission(member) ?? findOpenMarket(state, instrumentId);
  if (market instanceof Rejection) return market;
  if (market.rules.matches)
    return reject(
      'ORDER_TYPE_NOT_ALLOWED',
      '§ 25(2)',
      `Orders in ${market.id} are matched, not aggressed; use placeOrder.`,
    );
  return market.phase === 'TRADING'
    ? market
    : reject('WRONG_PHASE', '§ 29(2)', `Orders are executed in the trading phase; ${market.id} is in ${market.phase}.`);
}

function readAggressingOrder(
  state: State,
  trader: Trader,
  market: Market,
  input: AggressorInput,
  size: Pick<NewOrder, 'side' | 'price' | 'quantity'>,
): NewOrder | Rejection {
  const booking = readBooking(input, market);
  if (booking instanceof Rejection) return booking;
  const origin = readOrigin(state, trader, market, input);
  return origin instanceof Rejection
    ? origin
    : { ...PLAIN_ORDER, condition: 'FILL_OR_KILL', ...size, ...booking, ...origin };
}
