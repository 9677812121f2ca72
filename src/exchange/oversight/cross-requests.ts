import { findOpenMarket } from '../book/find-market.ts';
import { SECOND, type Instant } from '../calendar/time.ts';
import { checkQuantity } from '../numbers/quantity.ts';
import { releaseOf } from '../reference/releases.ts';
import type { Caller } from '../reference/users.ts';
import { reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { checkAdmission } from '../trading/entry-checks.ts';
import { findTrader, type OnBehalf } from '../trading/trader.ts';

/** 0028a § 16(4), § 39(4); 2013 § 8(4): a buyer's notice to the market of a cross or pre-arranged trade. */
export interface CrossRequest {
  /** Its journal position. */
  readonly id: number;
  readonly instrumentId: string;
  readonly memberId: string;
  readonly quantity: number;
  /** 2013 § 8(4): whether it covers only orders of just that size. */
  readonly isExact: boolean;
  readonly announcedAt: Instant;
  /** Both orders must be entered between these instants, which are included. */
  readonly coversFrom: Instant;
  readonly coversUntil: Instant;
}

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
