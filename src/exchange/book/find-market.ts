import { findInstrument } from '../reference/instruments.ts';
import { reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import type { Market } from './market.ts';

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
  const market = findMarket(state, instrumentId);
  if (market instanceof Rejection) return market;
  if (market.rules.orders.LIMIT === undefined) {
    return reject(
      'ORDER_TYPE_NOT_ALLOWED',
      market.rules.rule,
      `${market.id} is ${market.product.marketModel}, and has no order book.`,
    );
  }
  if (market.phase === 'HALTED')
    return reject('WRONG_PHASE', '§ 14(1)', `${market.id} is halted; orders can only be deleted.`);
  const { phases, rule } = market.rules.entry;
  if (phases.includes(market.phase)) return market;
  return reject(
    'WRONG_PHASE',
    rule,
    `${market.id} is ${market.phase === 'CLOSED' ? 'closed' : `in ${market.phase}`}, and takes no orders then.`,
  );
}
