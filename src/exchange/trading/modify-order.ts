import type { Market } from '../book/market.ts';
import type { Order, Validity } from '../book/order.ts';
import type { Day } from '../calendar/time.ts';
import type { Optional } from '../input.ts';
import { checkQuantity } from '../numbers/quantity.ts';
import { readLimit } from '../reference/products.ts';
import type { Caller } from '../reference/users.ts';
import { invalid, reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { checkCapacity, findOpenMarket } from './entry-checks.ts';
import { findOwnOpenOrder, type OrderReference } from './find-order.ts';
import { processIncoming } from './matching.ts';
import { amendAsNew, amendInPlace, type Amendment } from './order-life.ts';
import { findTrader, type OnBehalf } from './trader.ts';
import { checkLifetime, isProlonged } from './validity.ts';

export interface ModifyOrderInput extends OrderReference, OnBehalf {
  readonly quantity?: Optional<number>;
  readonly price?: Optional<string>;
  readonly validity?: Optional<Validity>;
  readonly validUntil?: Optional<Day>;
}

export function modifyOrder(state: State, input: ModifyOrderInput, caller: Caller) {
  const trader = findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const order = findOwnOpenOrder(state, trader.member.id, input);
  if (order instanceof Rejection) return order;
  const market = findOpenMarket(state, order.instrumentId);
  if (market instanceof Rejection) return market;
  const terms = readAmendment(market, order, input);
  if (terms instanceof Rejection) return terms;
  const rejection = checkAmendment(state, market, order, terms);
  if (rejection) return rejection;

  if (losesPriority(state.today, order, terms)) {
    amendAsNew(state, market, order, terms);
    processIncoming(state, market, order);
  } else {
    amendInPlace(state, market, order, terms);
  }
  return { order: { ...order } };
}

type Terms = Required<Amendment>;

function readAmendment(market: Market, order: Order, input: ModifyOrderInput): Terms | Rejection {
  if ((input.quantity ?? input.price ?? input.validity ?? input.validUntil) == null) {
    return invalid('Give a new quantity, price, validity or validUntil.');
  }
  const price = input.price == null ? order.price : readLimit('price', input.price, market.product);
  if (price instanceof Rejection) return price;
  const validity = input.validity ?? order.validity;
  const validUntil = input.validUntil ?? (validity === 'GOOD_TILL_DATE' ? order.validUntil : null);
  return { price, quantity: input.quantity ?? order.quantity, validity, validUntil };
}

function checkAmendment(state: State, market: Market, order: Order, terms: Terms): Rejection | undefined {
  const toOpen = terms.quantity - order.quantity;
  const toLevel = terms.price === order.price ? toOpen : terms.quantity - order.filledQuantity;
  return (
    checkQuantity(terms.quantity, market.product.lotSize) ??
    checkAboveFilled(order, terms.quantity) ??
    checkLifetime(state, market, terms) ??
    checkCapacity(state, market, { ...order, ...terms }, { toLevel, toOpen })
  );
}

function checkAboveFilled({ filledQuantity }: Order, quantity: number): Rejection | undefined {
  if (quantity > filledQuantity) return undefined;
  return reject(
    'INVALID_QUANTITY',
    '§ 18(7)',
    `The new total is ${quantity}, but ${filledQuantity} are filled already.`,
  );
}

/** § 18(7), § 24(2): a new price, or any change that could harm other orders, makes it a new order. */
function losesPriority(today: Day, order: Order, terms: Terms): boolean {
  return terms.price !== order.price || terms.quantity > order.quantity || isProlonged(today, order, terms);
}
