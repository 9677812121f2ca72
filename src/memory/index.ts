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

export type { Order } from '../exchange/records/order.ts';
export type { BookView as OrderBook } from '../exchange/views/book.ts';
export type { Day, Instant, LocalTime } from '../exchange/values/time.ts';
export type { Price } from '../exchange/values/price.ts';
export type { Fill, Trade } from '../exchange/records/trade.ts';
export type { Position } from '../exchange/records/position.ts';
export type { Rejection } from '../exchange/values/rejection.ts';
