// `kontor/exchange`. Programs depend on every name here: add to them, and never change or remove one.
export { dayOf, formatPrice, instantAt, parsePrice } from './conversions.ts';
export {
  MemoryExchange,
  type CommandInput,
  type CommandName,
  type CommandResult,
  type ExchangeEvent,
  type ListName,
  type MemoryExchangeOptions,
  type Reply,
} from './memory-exchange.ts';
export { RequestError } from './request-error.ts';

export type { Order } from '../exchange/book/order.ts';
export type { BookView as OrderBook } from '../exchange/book/view.ts';
export type { Day, Instant, LocalTime } from '../exchange/calendar/time.ts';
export type { Price } from '../exchange/numbers/price.ts';
export type { Fill } from '../exchange/positions/fill.ts';
export type { Position } from '../exchange/positions/position.ts';
export type { Trade } from '../exchange/positions/trade.ts';
export type { Rejection } from '../exchange/rejection.ts';
