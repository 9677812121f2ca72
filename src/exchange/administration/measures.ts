import type { Market } from '../book/market.ts';
import { checkOpen } from '../markets/orders/find-order.ts';
import { checkFilter, type OrderFilter } from '../markets/orders/order-filter.ts';
import { withdrawEverywhere } from '../markets/withdrawal.ts';
import { updatePhases } from '../matching/call-auctions.ts';
import { deleteOrder } from '../matching/order-life.ts';
import { haltId, type Halt, type HaltScope } from '../records/measures.ts';
import { reopensWithAuction } from '../reference/halts.ts';
import { findMember } from '../reference/members.ts';
import { findMarket, findProduct } from '../reference/products.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { checkBetween, checkReason, checkText, MAX_PROSE_LENGTH, serialOf, type Optional } from '../values/input.ts';
import { invalid, notFound, reject, Rejection } from '../values/rejection.ts';
import { formatInstant, SECOND } from '../values/time.ts';

export function publishNotice(state: State, input: { readonly member?: Optional<string>; readonly text: string }) {
  const member =
    checkText('text', input.text, MAX_PROSE_LENGTH) ?? (input.member == null ? null : findMember(state, input.member));
  if (member instanceof Rejection) return member;
  return { notice: notify(state, member?.id ?? null, 'ANNOUNCEMENT', input.text, null, 'WHOLE') };
}

interface Reasoned {
  readonly reason: string;
}

export interface HaltInput extends Reasoned {
  readonly scope: HaltScope;
  readonly subject?: Optional<string>;
}

const DEFAULT_CALL_SECONDS = 300;
const MAX_CALL_SECONDS = 86_400;

/** § 14(1). The books stay as they are, but a halted member's orders go, since it could no longer look after them. */
export function halt(state: State, input: HaltInput) {
  const { scope, reason } = input;
  const subjectId = input.subject ?? null;
  const id = haltId(scope, subjectId);
  const rejection = checkReason(input) ?? checkSubject(state, scope, subjectId);
  if (rejection) return rejection;
  if (state.tables.halts.get(id)?.endsAt === null)
    return reject('WRONG_PHASE', '§ 14(1)', `${describe(input)} is halted already.`);

  if (scope === 'MEMBER' && subjectId !== null) withdrawEverywhere(state, subjectId, 'SUPERVISION');
  notify(state, addresseeOf(input), 'HALT', `${describe(input)} is halted.`, reason);
  return applyHalt(state, { id, scope, subjectId, reason, since: state.now, endsAt: null });
}

/** § 19(3): trading reopens with an auction, after a call phase. */
export function resume(state: State, input: HaltInput & { readonly callSeconds?: Optional<number> }) {
  const halted = state.tables.halts.get(haltId(input.scope, input.subject ?? null));
  const callSeconds = input.scope === 'MEMBER' ? 0 : (input.callSeconds ?? DEFAULT_CALL_SECONDS);
  const rejection = checkReason(input) ?? checkBetween('callSeconds', callSeconds, 0, MAX_CALL_SECONDS);
  if (rejection) return rejection;
  if (halted?.endsAt !== null) {
    return (
      checkSubject(state, input.scope, input.subject ?? null) ??
      reject('WRONG_PHASE', '§ 14(1)', `${describe(input)} is not halted.`)
    );
  }

  const endsAt = state.now + (hasCall(state, halted) ? callSeconds * SECOND : 0);
  notify(
    state,
    addresseeOf(input),
    'RESUMPTION',
    `${describe(input)} resumes at ${formatInstant(endsAt)}.`,
    input.reason,
  );
  return applyHalt(state, { ...halted, endsAt });
}

/** Whether anything that the halt covers reopens with an auction. */
function hasCall(state: State, { scope, subjectId }: Halt): boolean {
  const isCovered = ({ id, product }: Market): boolean =>
    scope === 'VENUE' || subjectId === (scope === 'PRODUCT' ? product.id : id);
  return state.sortedMarkets().some((market) => isCovered(market) && reopensWithAuction(market.rules));
}

function applyHalt(state: State, record: Halt) {
  state.tables.halts.save(record);
  state.nextDue = undefined;
  updatePhases(state);
  return { halt: record };
}

function checkSubject(state: State, scope: HaltScope, subjectId: string | null): Rejection | undefined {
  if (scope === 'VENUE') return subjectId === null ? undefined : invalid('The scope VENUE takes no subject.');
  if (subjectId === null) return invalid(`The scope ${scope} needs a subject.`);
  const subject = { PRODUCT: findProduct, INSTRUMENT: findMarket, MEMBER: findMember }[scope](state, subjectId);
  return subject instanceof Rejection ? subject : undefined;
}

function describe({ scope, subject }: HaltInput): string {
  return subject == null ? 'The venue' : `The ${scope.toLowerCase()} ${subject}`;
}

function addresseeOf({ scope, subject }: HaltInput): string | null {
  return scope === 'MEMBER' ? (subject ?? null) : null;
}

/** § 9: the Management Board cancels an order of its own accord. */
export function deleteMemberOrder(state: State, input: Reasoned & { readonly order: string }) {
  const order = state.tables.orders.get(serialOf(input.order));
  if (order === undefined) return notFound('order', input.order);
  const rejection = checkReason(input) ?? checkOpen(order);
  if (rejection) return rejection;

  deleteOrder(state, order, 'SUPERVISION');
  notify(state, order.memberId, 'DELETION', `Supervision has deleted the order ${order.id}.`, input.reason);
  return { order: { ...order } };
}

/** § 9, § 15(2), § 21(3), § 24(3): all of a member's orders, quotes and bids, of the exchange's accord or on request. */
export function deleteMemberOrders(state: State, input: Reasoned & OrderFilter & { readonly member: string }) {
  const member = findMember(state, input.member);
  if (member instanceof Rejection) return member;
  const rejection = checkReason(input) ?? checkFilter(state, member.id, input);
  if (rejection) return rejection;

  const cancelledCount = withdrawEverywhere(state, member.id, 'SUPERVISION', input);
  notify(
    state,
    member.id,
    'DELETION',
    `Supervision has deleted orders of ${member.id}: ${cancelledCount} in all.`,
    input.reason,
  );
  return { cancelledCount };
}
