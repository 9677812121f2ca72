import { partiesTo, saveObjection } from '../accounts/objections.ts';
import { findActiveTrade, linkedTrades, tradeOf } from '../accounts/trades.ts';
import { dailyCheckId, objectionDeadlineOf } from '../records/deadline.ts';
import { pendingAmong, type Objection, type ObjectionGround } from '../records/objection.ts';
import { brokersOf, type Registration } from '../records/registration.ts';
import type { Fill, Trade } from '../records/trade.ts';
import type { Caller } from '../records/user.ts';
import { productOf } from '../reference/products.ts';
import { BACK_OFFICE_ROLES, findTrader, type OnBehalf } from '../reference/traders.ts';
import { releaseOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import { checkReason, serialOf } from '../values/input.ts';
import { invalid, notFound, reject, Rejection } from '../values/rejection.ts';
import { HOUR } from '../values/time.ts';
import { cancelWhole } from './cancellation.ts';

export interface RaiseObjectionInput extends OnBehalf {
  readonly trade: string;
  readonly ground: ObjectionGround;
  readonly reason: string;
}

/** § 10(3). */
const TIME_TO_DECIDE = 24 * HOUR;

/** § 10, and a broker's declaration of an entry error (§ 28e(6)). */
export function raiseObjection(state: State, input: RaiseObjectionInput, caller: Caller) {
  const trader = findTrader(state, input, caller, BACK_OFFICE_ROLES);
  if (trader instanceof Rejection) return trader;
  const trade = checkReason(input) ?? findActiveTrade(state, input.trade);
  if (trade instanceof Rejection) return trade;
  const { ground, reason } = input;
  const memberId = trader.member.id;
  const rejection =
    checkGround(state, trade, memberId, ground) ?? checkDeadline(state, trade) ?? checkFirst(state, trade, memberId);
  if (rejection) return rejection;

  const objection = saveObjection(state, {
    id: state.journal.next,
    tradeId: trade.id,
    status: 'PENDING',
    ground,
    memberId,
    userId: trader.user.id,
    reason,
    partyIds: [...new Set([...partiesTo(state, linkedTrades(state, trade)), memberId])],
    raisedAt: state.now,
    decideBy: state.now + TIME_TO_DECIDE,
    decidedAt: null,
    decision: null,
    costsBorneById: null,
  });
  return { objection };
}

function checkGround(state: State, trade: Trade, memberId: string, ground: ObjectionGround): Rejection | undefined {
  const refuse = (rule: string, message: string): Rejection => reject('NOT_PERMITTED', rule, message);
  if (ground === 'BROKER_ERROR') {
    const registration = state.tables.registrations.get(trade.registrationId ?? 0);
    return registration && isEnteredBy(state, trade, registration, memberId)
      ? undefined
      : refuse('§ 28e(6)', `Only the broker that entered the trade ${trade.id} declares an error in it.`);
  }
  const fills = state.tables.fills.group(trade.id).filter((fill) => fill.memberId === memberId);
  // To end the mandate cancels the give-up, and must not cost the client its objection.
  const isGivenTo = state.tables.giveUps
    .group(trade.id)
    .some(({ toId, status, registrationId }) => toId === memberId && status !== 'DECLINED' && registrationId !== null);
  if (fills.length === 0 && !isGivenTo) return refuse('§ 10(3)', `${memberId} is no party to the trade ${trade.id}.`);
  const { rule, mistakeInAuctions, withoutMandate } = releaseOf(productOf(state, trade.instrumentId)).objectionGrounds;
  if (ground === 'WITHOUT_MANDATE' && !withoutMandate && trade.kind !== 'REGISTERED')
    return refuse(rule, 'The only grounds are an error of the system and a mistake in the entry.');
  if (
    ground === 'ENTRY_MISTAKE' &&
    (trade.kind === 'REGISTERED' || (trade.kind === 'SEALED_AUCTION' && !mistakeInAuctions))
  ) {
    return refuse(
      '§ 10(1)',
      `A mistake in the entry is a ground against order book trades only; this one is ${trade.kind}.`,
    );
  }
  if (ground === 'WITHOUT_MANDATE' && !isGivenTo && !fills.some(({ isEnteredByOther }) => isEnteredByOther)) {
    return refuse('§ 10(2)', `${memberId} made the entry for the trade ${trade.id} itself.`);
  }
  return undefined;
}

/** A volume auction also makes trades from further bids, its clients' too, which are none of the broker's doing. */
function isEnteredBy(state: State, trade: Trade, registration: Registration, brokerId: string): boolean {
  if (!brokersOf(registration).includes(brokerId)) return false;
  const isItsEntry = ({ memberId, isEnteredByOther }: Fill): boolean =>
    memberId === brokerId || (isEnteredByOther && registration.partyIds.includes(memberId));
  return registration.volumeAuctionId === null || state.tables.fills.group(trade.id).some(isItsEntry);
}

function checkDeadline(state: State, trade: Trade): Rejection | undefined {
  const product = productOf(state, trade.instrumentId);
  const registration = state.tables.registrations.get(trade.registrationId ?? 0);
  const dailyCheck = registration?.isStp
    ? state.tables.deadlines.get(dailyCheckId(registration, product.id))
    : undefined;
  const deadline = objectionDeadlineOf(trade, product, dailyCheck);
  if (deadline === null)
    return reject('NOT_PERMITTED', '§ 10(1)', `Objections against the trade ${trade.id} are excluded.`);
  if (state.now <= deadline) return undefined;
  return reject('WRONG_PHASE', '§ 10(3)', `The objectionDeadline of the trade ${trade.id} has passed.`);
}

function checkFirst(state: State, { id }: Trade, memberId: string): Rejection | undefined {
  const pending = pendingAmong(state.tables.objections.group(id)).find((objection) => objection.memberId === memberId);
  return pending && invalid(`The objection ${pending.id} against this trade is still pending.`);
}

/** § 10(3). Being overdue changes nothing: only a decision ends an objection. */
export function decideObjection(
  state: State,
  input: { readonly objection: string; readonly uphold: boolean; readonly reason: string },
) {
  const pending = checkReason(input) ?? findPendingObjection(state, input.objection);
  if (pending instanceof Rejection) return pending;

  const objection = recordDecision(state, pending, input.uphold, input.reason);
  if (input.uphold) cancelWhole(state, tradeOf(state, objection), input.reason);
  return { objection };
}

export function findPendingObjection(state: State, id: string): Objection | Rejection {
  const objection = state.tables.objections.get(serialOf(id));
  if (objection === undefined) return notFound('objection', id);
  return objection.status === 'PENDING'
    ? objection
    : reject('NO_LONGER_OPEN', '§ 10(3)', `The objection ${id} is ${objection.status}.`);
}

/** § 10(3): whoever asked for the cancellation bears its costs, unless the system was at fault. */
export function recordDecision(state: State, objection: Objection, uphold: boolean, decision: string): Objection {
  const costsBorneById = uphold && objection.ground !== 'SYSTEM_ERROR' ? objection.memberId : null;
  return saveObjection(state, {
    ...objection,
    status: uphold ? 'UPHELD' : 'DISMISSED',
    decidedAt: state.now,
    decision,
    costsBorneById,
  });
}
