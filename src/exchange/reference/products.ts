import type { Market } from '../book/market.ts';
import type { Instrument } from '../records/instrument.ts';
import type { Product, ProductTerms } from '../records/product.ts';
import type { State } from '../state/state.ts';
import { present } from '../values/invariant.ts';
import { formatPrice, readPrice, type Price } from '../values/price.ts';
import { notFound, reject, Rejection } from '../values/rejection.ts';
import { checkNotFrozen } from './freezes.ts';
import { phaseBehindHalt } from './phases.ts';

export function findProduct(state: State, id: string): Product | Rejection {
  return state.tables.products.get(id) ?? notFound('product', id);
}

/** § 18(3), § 24(1): a limit lies on a tick, and below zero only where that has been announced. */
export function readLimit(
  field: string,
  text: string,
  { tickSize, negativePrices }: Pick<ProductTerms, 'tickSize' | 'negativePrices'>,
): Price | Rejection {
  const price = readPrice(field, text);
  if (price instanceof Rejection) return price;
  if (price % tickSize !== 0) {
    const message = `${field} ${formatPrice(price)} is no multiple of the tick size ${formatPrice(tickSize)}.`;
    return reject('INVALID_PRICE', '§ 24(1)', message);
  }
  if (price < 0 && !negativePrices) {
    return reject(
      'INVALID_PRICE',
      '§ 18(3)',
      `${field} is ${formatPrice(price)}; this product has no negative prices.`,
    );
  }
  return price;
}

export function findInstrument(state: State, id: string): Instrument | Rejection {
  return state.tables.instruments.get(id) ?? notFound('instrument', id);
}

/** For an instrument that a record names, and that is open or has been recalled with it. */
export function instrumentOf(state: State, { instrumentId }: { readonly instrumentId: string }): Instrument {
  return present(state.tables.instruments.get(instrumentId), 'the instrument of a record');
}

export function productOf(state: State, instrumentId: string): Product {
  return present(state.tables.products.get(instrumentOf(state, { instrumentId }).productId), "an instrument's product");
}

export function findMarket(state: State, instrumentId: string): Market | Rejection {
  const market = state.markets.get(instrumentId);
  if (market) return market;
  const instrument = findInstrument(state, instrumentId);
  return instrument instanceof Rejection
    ? instrument
    : reject('WRONG_PHASE', '§ 24(4)', `${instrumentId} has expired.`);
}

/** § 19(2)-(4), § 27(1): orders are taken in the phases that the market model names, until the contract expires. */
export function findOpenMarket(state: State, instrumentId: string): Market | Rejection {
  const market = findReducibleMarket(state, instrumentId);
  return market instanceof Rejection ? market : (checkTakesNewOrders(market) ?? market);
}

/** § 18(7): a halt leaves the orders in the book, so they can still be reduced. For anything more, ask `checkTakesNewOrders`. */
export function findReducibleMarket(state: State, instrumentId: string): Market | Rejection {
  const market = findMarket(state, instrumentId);
  if (market instanceof Rejection) return market;
  if (market.rules.orders.LIMIT === undefined) {
    return reject(
      'ORDER_TYPE_NOT_ALLOWED',
      market.rules.rule,
      `${market.id} is ${market.product.marketModel}, and has no order book.`,
    );
  }
  const { phases, rule } = market.rules.entry;
  const isClosing = market.instrument.deferredCall?.kind === 'CLOSING';
  if (isClosing || phases.includes(phaseBehindHalt(state, market))) return market;
  if (market.phase === 'HALTED')
    return reject('WRONG_PHASE', '§ 14(1)', `${market.id} is halted; orders can only be deleted.`);
  return (
    checkNotFrozen(state, market) ??
    reject(
      'WRONG_PHASE',
      rule,
      `${market.id} is ${market.phase === 'CLOSED' ? 'closed' : `in ${market.phase}`}, and takes no orders then.`,
    )
  );
}

export function checkTakesNewOrders({ id, phase }: Market): Rejection | undefined {
  if (phase !== 'HALTED') return undefined;
  return reject('WRONG_PHASE', '§ 14(1)', `${id} is halted; orders can only be reduced or deleted.`);
}
