import type { CrossRequest } from '../../records/surveillance.ts';
import type { Caller } from '../../records/user.ts';
import { findOpenMarket } from '../../reference/products.ts';
import { findTrader, type OnBehalf } from '../../reference/traders.ts';
import { releaseOf } from '../../releases/releases.ts';
import { checkAdmission } from '../../risk/restrictions.ts';
import type { State } from '../../state/state.ts';
import { checkQuantity } from '../../values/quantity.ts';
import { reject, Rejection } from '../../values/rejection.ts';
import { SECOND } from '../../values/time.ts';

export interface AnnounceCrossInput extends OnBehalf {
  readonly instrument: string;
  readonly quantity: number;
}

/** It binds nobody and changes no book, so the journal alone holds it. */
export function announceCross(state: State, input: AnnounceCrossInput, caller: Caller) {
  const trader = findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const market = checkAdmission(trader.member) ?? findOpenMarket(state, input.instrument);
  if (market instanceof Rejection) return market;
  if (market.phase !== 'TRADING') {
    const message = `A cross request is for continuous trading; ${market.id} is in ${market.phase}.`;
    return reject('WRONG_PHASE', '0028a § 16(4)', message);
  }
  const rejection = checkQuantity(input.quantity, market.lotSize);
  if (rejection) return rejection;

  const crossRequest: CrossRequest = {
    id: state.journal.next,
    instrumentId: market.id,
    memberId: trader.member.id,
    quantity: input.quantity,
    isExact: releaseOf(market.product).crossesMatchRequestSize,
    announcedAt: state.now,
    coversFrom: state.now + 5 * SECOND,
    coversUntil: state.now + 65 * SECOND,
  };
  state.journal.record({ kind: 'CrossRequested', crossRequest });
  return { crossRequest };
}
