import type { Market } from '../book/market.ts';
import type { Origin } from '../records/order.ts';
import { isGasSpot } from '../records/product.ts';
import type { Trader } from '../reference/traders.ts';
import type { State } from '../state/state.ts';
import type { Optional } from '../values/input.ts';
import { quoted, reject, type Rejection } from '../values/rejection.ts';
import type { Intent } from './intent.ts';

export interface AlgoInput {
  readonly responsibleTrader?: Optional<string>;
}

export function readOrigin(state: State, trader: Trader, market: Market, input: AlgoInput): Origin | Rejection {
  const responsibleTraderId = input.responsibleTrader ?? null;
  return (
    checkResponsibility(state, trader, market, responsibleTraderId) ?? {
      memberId: trader.member.id,
      userId: trader.user.id,
      enteredById: trader.enteredBy?.id ?? null,
      responsibleTraderId,
      sessionId: trader.sessionId,
    }
  );
}

/** Who makes an entry that is no order. */
export function actorOf(
  { member, user }: Pick<Trader, 'member' | 'user'>,
  { responsibleTrader }: AlgoInput,
): Pick<Intent, 'member' | 'user' | 'responsibleTraderId'> {
  return { member, user, responsibleTraderId: responsibleTrader ?? null };
}

/** § 18(8): an entry for registration is an order too. */
export function checkResponsible(state: State, intent: Intent): Rejection | undefined {
  const { user, market, order, responsibleTraderId } = intent;
  if (user === null) return undefined;
  if (responsibleTraderId !== undefined) return checkResponsibility(state, { user }, market, responsibleTraderId);
  return user.role === 'ALGO' && order
    ? checkResponsibility(state, { user }, market, order.responsibleTraderId)
    : undefined;
}

/** § 11(4): behind an algo account's order there is a trader who can be reached. Gas spot is exempt. */
export function checkResponsibility(
  state: State,
  { user }: Pick<Trader, 'user'>,
  { legs }: Market,
  traderId: string | null,
): Rejection | undefined {
  if (traderId === null) {
    const isExempt = legs.every(({ market }) => isGasSpot(market.product));
    if (user.role !== 'ALGO' || user.email !== null || isExempt) return undefined;
    return reject(
      'NOT_PERMITTED',
      '§ 11(4)',
      `The algo account ${user.id} has no e-mail address, so it must give responsibleTrader.`,
    );
  }
  if (user.role !== 'ALGO') return reject('INVALID_INPUT', '§ 11(4)', 'Only an algo account gives responsibleTrader.');
  const responsible = state.tables.users.get(traderId);
  if (responsible?.memberId === user.memberId && responsible.role === 'TRADER' && !responsible.disabled)
    return undefined;
  return reject(
    'NOT_PERMITTED',
    '§ 11(4)',
    `responsibleTrader is ${quoted(traderId)}, who is no active trader of this member.`,
  );
}
