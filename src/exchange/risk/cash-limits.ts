import type { Leg, Market } from '../book/market.ts';
import { HOLDER_NAMES, type CashLimit, type CashLimitScope } from '../records/limits.ts';
import type { Member } from '../records/member.ts';
import { memberOf } from '../reference/members.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../values/keys.ts';
import { Money, valueOf } from '../values/money.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { sideIn } from '../values/side.ts';
import type { Intent } from './intent.ts';
import { hasPreTradeLimits, heldFor } from './limit-holders.ts';
import { committedContracts } from './position-limits.ts';

function limitsIn(state: State, member: Member, scope: CashLimitScope, userId: string | null = null): CashLimit[] {
  const held = heldFor(state.tables.cashLimits, member);
  return sortedById(held.filter((limit) => limit.scope === scope && limit.userId === userId));
}

/** Whose limits an entry has to keep, and the paragraph that says so. Without a user they are the member's. */
interface LimitSubject {
  readonly member: Member;
  readonly userId?: string;
  readonly scope: CashLimitScope;
  readonly rule: string;
}

/** For the scopes in which no entry may take the exposure past the limit. It is worked out only if there is one. */
export function checkWithinCashLimit(
  state: State,
  { member, userId, scope, rule }: LimitSubject,
  exposureAfter: () => Money,
): Rejection | undefined {
  const [lowest] = limitsIn(state, member, scope, userId).sort((a, b) => new Money(a.amount ?? 0).cmp(b.amount ?? 0));
  if (lowest?.amount == null) return undefined;
  const exposure = exposureAfter();
  if (exposure.lte(lowest.amount)) return undefined;
  const subject = userId === undefined ? 'The exposure' : `The exposure of ${userId}`;
  const message = `${subject} would be ${exposure.toFixed()}; ${HOLDER_NAMES[lowest.holder]} allows ${lowest.amount}.`;
  return reject('CASH_LIMIT_EXCEEDED', rule, message);
}

/** A member's accounts in one contract, taken together. */
interface NetPosition {
  readonly net: number;
  /** Paid less received. */
  readonly premiumPaid: Money;
}

const NO_POSITION: NetPosition = { net: 0, premiumPaid: new Money(0) };

function netPositionsOf(state: State, memberId: string): Map<Market, NetPosition> {
  const positions = new Map<Market, NetPosition>();
  for (const { instrumentId, long, short, premium } of state.tables.positions.group(memberId)) {
    const market = state.markets.get(instrumentId);
    if (market === undefined) continue;
    const { net, premiumPaid } = positions.get(market) ?? NO_POSITION;
    positions.set(market, { net: net + long - short, premiumPaid: premiumPaid.minus(premium) });
  }
  return positions;
}

/** The clearing house's margin model is not public: a margin for each contract of net position stands in for it. */
function exposureOf({ product }: Market, { net, premiumPaid }: NetPosition): Money {
  return new Money(product.marginPerContract ?? 0).times(Math.abs(net)).plus(Money.max(premiumPaid, 0));
}

function totalExposure(positions: ReadonlyMap<Market, NetPosition>): Money {
  return [...positions].reduce((sum, [market, position]) => sum.plus(exposureOf(market, position)), new Money(0));
}

export function derivativesExposure(state: State, memberId: string): Money {
  return totalExposure(netPositionsOf(state, memberId));
}

/** A limit of zero lets nothing pass, although no exposure exceeds it yet. */
function leavesNoRoom({ amount }: CashLimit, exposure: Money): boolean {
  return amount !== null && (exposure.gt(amount) || new Money(amount).isZero());
}

/** 0028a § 38(3). */
export function reachedCashLimit(state: State, memberId: string): CashLimit | undefined {
  const member = memberOf(state, memberId);
  return limitsIn(state, member, 'DERIVATIVES').find(
    ({ amount }) => amount !== null && derivativesExposure(state, memberId).gte(amount),
  );
}

/** § 23(6): while the limit is exceeded, only orders that cannot raise the exposure are taken. */
export function checkCashLimits(state: State, intent: Intent): Rejection | undefined {
  const limits = limitsIn(state, intent.member, 'DERIVATIVES');
  if (limits.length === 0 || !hasPreTradeLimits(intent)) return undefined;
  if (intent.market.rules.preTradeLimits === 'REFUSE_AND_DELETE') {
    const reached = reachedCashLimit(state, intent.member.id);
    return (
      reached &&
      reject(
        'CASH_LIMIT_EXCEEDED',
        '0028a § 38(3)',
        `The limit of ${String(reached.amount)} that ${HOLDER_NAMES[reached.holder]} has set is reached.`,
      )
    );
  }
  const positions = netPositionsOf(state, intent.member.id);
  const exposure = totalExposure(positions);
  const limit = limits.find((each) => leavesNoRoom(each, exposure));
  if (limit === undefined) return undefined;
  const rises = intent.market.legs.map((leg) =>
    largestRise(state, intent, leg, positions.get(leg.market) ?? NO_POSITION),
  );
  if (Money.sum(...rises).lte(0)) return undefined;
  const excess = `The exposure is ${exposure.toFixed()}, and ${HOLDER_NAMES[limit.holder]} allows ${String(limit.amount)}`;
  return reject('CASH_LIMIT_EXCEEDED', '§ 23(6)', `${excess}; this order could raise it.`);
}

/** § 23(6): a new price changes no position, but in an option one side pays more premium, or gets less. */
export function checkPremium(
  state: State,
  { member, market, side, price, formerPrice }: Intent,
): Rejection | undefined {
  if (formerPrice === undefined || price === null || market.product.kind !== 'OPTION') return undefined;
  if (side === 'BUY' ? price <= formerPrice : price >= formerPrice) return undefined;
  const exposure = derivativesExposure(state, member.id);
  const isOver = limitsIn(state, member, 'DERIVATIVES').some((each) => leavesNoRoom(each, exposure));
  return isOver ? reject('CASH_LIMIT_EXCEEDED', '§ 23(6)', `${member.id} is over its cash limit.`) : undefined;
}

/** The change if the order traded in full: alone, or along with the member's other orders and offers on that side of the contract. */
function largestRise(state: State, intent: Intent, { market, ratio }: Leg, position: NetPosition): Money {
  const { kind } = market.product;
  if (kind === 'SPOT') return new Money(0);
  const side = sideIn(ratio, intent.side);
  // Neither a market order nor a leg has a price that bounds its premium.
  const limit = intent.market.isCombination ? null : intent.price;
  const premium = kind === 'OPTION' && side === 'BUY' ? limit : 0;
  if (premium === null) return new Money(Infinity);
  const riseWith = (contracts: number): Money => {
    const net = position.net + (side === 'BUY' ? contracts : -contracts);
    const premiumPaid = position.premiumPaid.plus(valueOf(premium, contracts, market.instrument.contractVolume ?? '0'));
    return exposureOf(market, { net, premiumPaid }).minus(exposureOf(market, position));
  };
  const alone = ((intent.order?.quantity ?? intent.quantity) - (intent.order?.filledQuantity ?? 0)) * Math.abs(ratio);
  const offered = committedContracts(state, intent.member.id, side, (each) => each === market);
  const together =
    state.openOrders.contracts(intent.member.id, market, side) + offered + intent.added * Math.abs(ratio);
  return Money.max(riseWith(alone), riseWith(together));
}
