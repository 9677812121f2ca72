import { activeFills } from '../accounts/fills.ts';
import { partiesTo, saveCorrection } from '../accounts/objections.ts';
import { findActiveTrade, linkedTrades, tradeOf } from '../accounts/trades.ts';
import { pendingAmong, type Correction } from '../records/objection.ts';
import type { Trade } from '../records/trade.ts';
import type { Caller } from '../records/user.ts';
import { closeOfDay } from '../reference/phases.ts';
import { findMarket, productOf, readLimit } from '../reference/products.ts';
import { BACK_OFFICE_ROLES, findTrader, type OnBehalf } from '../reference/traders.ts';
import type { State, Timer } from '../state/state.ts';
import { checkReason, serialOf, type Optional } from '../values/input.ts';
import { present } from '../values/invariant.ts';
import { checkQuantity } from '../values/quantity.ts';
import { allOrRejection, invalid, notFound, reject, Rejection } from '../values/rejection.ts';
import { dayOf, type Instant } from '../values/time.ts';
import { replaceWhole, type Replacement } from './cancellation.ts';
import { checkCorrection } from './correction-checks.ts';
import { findPendingObjection, recordDecision } from './objections.ts';

interface ReplacementInput {
  readonly trade: string;
  readonly price?: Optional<string>;
  readonly quantity?: Optional<number>;
  readonly reason: string;
}

/** § 28e(6): the Management Board adjusts a registered trade, however old it is. No range or limit binds it. */
export function adjustTrade(state: State, input: ReplacementInput & { readonly objection?: Optional<string> }) {
  const read = readReplacement(state, input);
  if (read instanceof Rejection) return read;
  const objection = input.objection == null ? null : findPendingObjection(state, input.objection);
  if (objection instanceof Rejection) return objection;
  if (objection && objection.tradeId !== read.trade.id)
    return invalid(`The objection ${objection.id} is against another trade.`);

  if (objection) recordDecision(state, objection, true, input.reason);
  return { trade: replaceWhole(state, read.trade, read, input.reason) };
}

/** § 28c(3), § 28d(4): until the day closes, all who hold a registered trade can agree to change it. */
export function requestCorrection(state: State, input: ReplacementInput & OnBehalf, caller: Caller) {
  const trader = findTrader(state, input, caller, BACK_OFFICE_ROLES);
  if (trader instanceof Rejection) return trader;
  const read = readReplacement(state, input);
  if (read instanceof Rejection) return read;
  const { trade, price, quantity } = read;
  const memberId = trader.member.id;
  if (!holdersOf(state, trade).includes(memberId))
    return reject('NOT_PERMITTED', ruleFor(trade), `${memberId} holds no part of the trade ${trade.id}.`);
  const expiresAt = checkNonePending(state, trade) ?? readDeadline(state, trade);
  if (expiresAt instanceof Rejection) return expiresAt;

  const partyIds = partiesTo(state, linkedTrades(state, trade));
  const terms = { tradeId: trade.id, memberId, price, quantity, reason: input.reason, partyIds, expiresAt };
  return agree(state, { id: state.journal.next, status: 'PENDING', agreedByIds: [], ...terms }, memberId);
}

/** Declining one's own request withdraws it. */
export function answerCorrection(
  state: State,
  input: OnBehalf & { readonly correction: string; readonly agree: boolean },
  caller: Caller,
) {
  const trader = findTrader(state, input, caller, BACK_OFFICE_ROLES);
  if (trader instanceof Rejection) return trader;
  const memberId = trader.member.id;
  const correction = state.tables.corrections.get(serialOf(input.correction));
  const trade = correction && tradeOf(state, correction);
  const isHolder = trade !== undefined && holdersOf(state, trade).includes(memberId);
  if (!trade || !(isHolder || correction.partyIds.includes(memberId))) return notFound('correction', input.correction);
  if (correction.status !== 'PENDING')
    return reject('NO_LONGER_OPEN', ruleFor(trade), `The correction ${correction.id} is ${correction.status}.`);
  if (!isHolder) return reject('NOT_PERMITTED', ruleFor(trade), `${memberId} holds no part of the trade ${trade.id}.`);
  return input.agree
    ? agree(state, correction, memberId)
    : { correction: saveCorrection(state, { ...correction, status: 'DECLINED' }) };
}

/** The holders are asked for anew each time, since a take-up may have changed them. */
function agree(state: State, request: Correction, memberId: string) {
  const trade = tradeOf(state, request);
  const rejection = checkCorrection(state, trade, request);
  if (rejection) return rejection;

  const holders = holdersOf(state, trade);
  const agreedByIds = [...new Set([...request.agreedByIds, memberId])];
  const status = holders.every((holder) => agreedByIds.includes(holder)) ? 'APPLIED' : 'PENDING';
  const partyIds = [...new Set([...request.partyIds, ...holders])];
  const correction = saveCorrection(state, { ...request, status, agreedByIds, partyIds });
  state.wakeAt(correction.expiresAt);
  if (status === 'APPLIED') replaceWhole(state, trade, correction, correction.reason);
  return { correction };
}

function readReplacement(state: State, input: ReplacementInput): (Replacement & { readonly trade: Trade }) | Rejection {
  const trade = checkReason(input) ?? findActiveTrade(state, input.trade);
  if (trade instanceof Rejection) return trade;
  if (trade.kind !== 'REGISTERED')
    return reject(
      'NOT_PERMITTED',
      ruleFor(trade),
      `Only a registered trade can be changed; this one is ${trade.kind}.`,
    );
  const text = input.price;
  const prices = allOrRejection(
    linkedTrades(state, trade).map((each) =>
      text == null ? each.price : readLimit('price', text, productOf(state, each.instrumentId)),
    ),
  );
  if (prices instanceof Rejection) return prices;
  const [price = trade.price] = prices;
  const quantity = input.quantity ?? trade.quantity;
  if (price === trade.price && quantity === trade.quantity) return invalid('Give another price or another quantity.');
  return checkQuantity(quantity, productOf(state, trade.instrumentId).lotSize) ?? { trade, price, quantity };
}

function readDeadline(state: State, trade: Trade): Instant | Rejection {
  const markets = allOrRejection(linkedTrades(state, trade).map(({ instrumentId }) => findMarket(state, instrumentId)));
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

function holdersOf(state: State, trade: Trade): string[] {
  return linkedTrades(state, trade).flatMap((each) => activeFills(state, each).map(({ memberId }) => memberId));
}

function ruleFor({ settlementDay }: Trade): string {
  return settlementDay === null ? '§ 28d(4)' : '§ 28c(3)';
}

export const correctionDeadlines: Timer = {
  deadlines: (state) => pendingAmong(state.tables.corrections.values()).map(({ expiresAt }) => expiresAt),

  fire(state: State): void {
    for (const correction of pendingAmong(state.tables.corrections.values())) {
      if (correction.expiresAt <= state.now) saveCorrection(state, { ...correction, status: 'EXPIRED' });
    }
  },
};
