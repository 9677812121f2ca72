import { readBooking, type BookingInput } from '../accounts/booking.ts';
import { partiesTo, saveCorrection } from '../accounts/objections.ts';
import { linkedTrades, tradeOf } from '../accounts/trades.ts';
import { pendingAmong, type Correction } from '../records/objection.ts';
import type { PositionAccount } from '../records/position.ts';
import type { Trade } from '../records/trade.ts';
import type { Caller } from '../records/user.ts';
import { closeOfDay } from '../reference/phases.ts';
import { findMarket } from '../reference/products.ts';
import { BACK_OFFICE_ROLES, findTrader, type OnBehalf, type Trader } from '../reference/traders.ts';
import { actorOf, type AlgoInput } from '../risk/responsibility.ts';
import type { State, Timer } from '../state/state.ts';
import { serialOf, type Optional } from '../values/input.ts';
import { present } from '../values/invariant.ts';
import { allOrRejection, invalid, notFound, reject, Rejection } from '../values/rejection.ts';
import { dayOf, type Instant } from '../values/time.ts';
import { cancelWhole, replaceWhole } from './cancellation.ts';
import { checkAgreed, checkAgreeing, checkCorrectable } from './correction-checks.ts';
import {
  checkDuplicate,
  findRegisteredTrade,
  holdersOf,
  readCorrectionTerms,
  readPriceAndQuantity,
  ruleFor,
  type CorrectionInput,
  type ReplacementInput,
} from './correction-terms.ts';
import { findPendingObjection, recordDecision } from './objections.ts';

/** § 28e(6): the Management Board adjusts a registered trade, however old it is. No range or limit binds it. */
export function adjustTrade(state: State, input: ReplacementInput & { readonly objection?: Optional<string> }) {
  const trade = findRegisteredTrade(state, input);
  if (trade instanceof Rejection) return trade;
  const read = readPriceAndQuantity(state, trade, input, trade.instrumentId);
  if (read instanceof Rejection) return read;
  if (read.price === trade.price && read.quantity === trade.quantity)
    return invalid('Give another price or another quantity.');
  const objection = input.objection == null ? null : findPendingObjection(state, input.objection);
  if (objection instanceof Rejection) return objection;
  if (objection && objection.tradeId !== trade.id)
    return invalid(`The objection ${objection.id} is against another trade.`);

  if (objection) recordDecision(state, objection, true, input.reason);
  return { trade: replaceWhole(state, trade, { ...read, instrumentId: null, newcomer: null }, input.reason) };
}

/** § 28c(3), § 28d(4): until the day closes, all who hold a registered trade can agree to change it. */
export function requestCorrection(state: State, input: CorrectionInput & OnBehalf & AlgoInput, caller: Caller) {
  const trader = findTrader(state, input, caller, BACK_OFFICE_ROLES);
  if (trader instanceof Rejection) return trader;
  const trade = findRegisteredTrade(state, input);
  if (trade instanceof Rejection) return trade;
  const memberId = trader.member.id;
  if (!holdersOf(state, trade).includes(memberId))
    return reject('NOT_PERMITTED', ruleFor(trade), `${memberId} holds no part of the trade ${trade.id}.`);
  const terms = readCorrectionTerms(state, trade, input, memberId);
  if (terms instanceof Rejection) return terms;
  const trades = linkedTrades(state, trade);
  const contractIds = [...trades, terms].flatMap(({ instrumentId }) => instrumentId ?? []);
  const expiresAt = checkNonePending(state, trade) ?? readDeadline(state, trade, contractIds);
  if (expiresAt instanceof Rejection) return expiresAt;

  const request = { id: state.journal.next, tradeId: trade.id, memberId, reason: input.reason, ...terms };
  const standing = { partyIds: partiesTo(state, trades), agreedByIds: [], contractIds, expiresAt };
  return agree(state, { ...request, ...standing, status: 'PENDING' }, trader, input);
}

interface AnswerCorrectionInput extends OnBehalf, AlgoInput, Omit<BookingInput, 'account'> {
  readonly correction: string;
  readonly agree: boolean;
  readonly account?: Optional<PositionAccount>;
}

/** Declining one's own request withdraws it. */
export function answerCorrection(state: State, input: AnswerCorrectionInput, caller: Caller) {
  const trader = findTrader(state, input, caller, BACK_OFFICE_ROLES);
  if (trader instanceof Rejection) return trader;
  const memberId = trader.member.id;
  const correction = state.tables.corrections.get(serialOf(input.correction));
  const isAsked = correction !== undefined && askedBy(state, correction).includes(memberId);
  if (!correction || !(isAsked || correction.partyIds.includes(memberId)))
    return notFound('correction', input.correction);
  const trade = tradeOf(state, correction);
  if (correction.status !== 'PENDING')
    return reject('NO_LONGER_OPEN', ruleFor(trade), `The correction ${correction.id} is ${correction.status}.`);
  if (!isAsked) return reject('NOT_PERMITTED', ruleFor(trade), `${memberId} holds no part of the trade ${trade.id}.`);
  if (!input.agree) return { correction: saveCorrection(state, { ...correction, status: 'DECLINED' }) };
  const booked = readNewcomersBooking(state, correction, trader, input);
  return booked instanceof Rejection ? booked : agree(state, booked, trader, input);
}

/** § 28d(3): a new counterparty chooses its account. */
function readNewcomersBooking(
  state: State,
  correction: Correction,
  { member, user }: Trader,
  input: AnswerCorrectionInput,
): Correction | Rejection {
  const { newcomer } = correction;
  const { account, openClose, client } = input;
  if (newcomer?.memberId !== member.id)
    return (account ?? openClose ?? client) == null ? correction : invalid('Only a new counterparty gives a booking.');
  if (account == null) return invalid('A new counterparty must give its account.');
  const booking = readBooking({ account, openClose, client }, state.market(tradeOf(state, correction).instrumentId));
  return booking instanceof Rejection
    ? booking
    : { ...correction, newcomer: { ...newcomer, booking, traderId: user.id } };
}

/** The holders are asked for anew each time, since a take-up may have changed them. */
function askedBy(state: State, correction: Correction): string[] {
  const { newcomer } = correction;
  return [...new Set([...holdersOf(state, tradeOf(state, correction)), ...(newcomer ? [newcomer.memberId] : [])])];
}

/** Nobody's limits are looked at before it has agreed, so a request learns nothing of them. */
function agree(state: State, request: Correction, trader: Trader, input: AlgoInput) {
  const trade = tradeOf(state, request);
  const { duplicateOfId } = request;
  const asked = askedBy(state, request);
  const agreedByIds = [...new Set([...request.agreedByIds, trader.member.id])];
  const isAgreed = asked.every((memberId) => agreedByIds.includes(memberId));
  const others = isAgreed ? asked.filter((memberId) => memberId !== trader.member.id) : [];
  const rejection =
    (duplicateOfId === null ? undefined : checkDuplicate(state, trade, tradeOf(state, { tradeId: duplicateOfId }))) ??
    checkCorrectable(state, trade, request) ??
    checkAgreeing(state, trade, request, actorOf(trader, input)) ??
    others.map((memberId) => checkAgreed(state, trade, request, memberId)).find(Boolean);
  if (rejection) return rejection;

  const partyIds = [...new Set([...request.partyIds, ...asked])];
  const correction = saveCorrection(state, {
    ...request,
    status: isAgreed ? 'APPLIED' : 'PENDING',
    agreedByIds,
    partyIds,
  });
  if (!isAgreed) state.wakeAt(correction.expiresAt);
  else if (duplicateOfId === null) replaceWhole(state, trade, correction, correction.reason);
  else cancelWhole(state, trade, correction.reason);
  return { correction };
}

function readDeadline(state: State, trade: Trade, contractIds: readonly string[]): Instant | Rejection {
  const markets = allOrRejection(contractIds.map((id) => findMarket(state, id)));
  if (markets instanceof Rejection) return markets;
  const deadline = closeOfDay(state, markets);
  // A replacement bears the time at which it was made, so the day is the registration's.
  const { enteredAt } = present(state.tables.registrations.get(trade.registrationId ?? 0), "a trade's registration");
  if (dayOf(enteredAt) === state.today && state.now < deadline) return deadline;
  const message = `The trade ${trade.id} could be corrected until the close of ${dayOf(enteredAt)}.`;
  return reject('WRONG_PHASE', ruleFor(trade), message);
}

function checkNonePending(state: State, trade: Trade): Rejection | undefined {
  const [pending] = pendingAmong(linkedTrades(state, trade).flatMap(({ id }) => state.tables.corrections.group(id)));
  return pending && invalid(`The correction ${pending.id} of this trade is still pending.`);
}

/** The day closes when its hours now say so. A request that was stored without its contracts keeps its deadline. */
export function reviewCorrections(state: State): void {
  for (const correction of pendingAmong(state.tables.corrections.values())) {
    if (correction.contractIds.length === 0) continue;
    const markets = allOrRejection(correction.contractIds.map((id) => findMarket(state, id)));
    const expiresAt = markets instanceof Rejection ? state.now : Math.max(closeOfDay(state, markets), state.now);
    if (expiresAt === correction.expiresAt) continue;
    saveCorrection(state, { ...correction, expiresAt, status: expiresAt > state.now ? 'PENDING' : 'EXPIRED' });
    if (expiresAt > state.now) state.wakeAt(expiresAt);
  }
}

export const correctionDeadlines: Timer = {
  deadlines: (state) => pendingAmong(state.tables.corrections.values()).map(({ expiresAt }) => expiresAt),

  fire(state: State): void {
    for (const correction of pendingAmong(state.tables.corrections.values())) {
      if (correction.expiresAt <= state.now) saveCorrection(state, { ...correction, status: 'EXPIRED' });
    }
  },
};
