import { runningAuctions } from '../markets/sealed-auctions/auction.ts';
import { isCleared, mayTrade, type Member, type MemberRole } from '../records/member.ts';
import { findMember } from '../reference/members.ts';
import type { State } from '../state/state.ts';
import { amended, checkId, checkText, MAX_NAME_LENGTH, type Optional } from '../values/input.ts';
import { invalid, reject, Rejection } from '../values/rejection.ts';
import { checkAdmissions } from './partner-exchanges.ts';

export interface AdmitMemberInput {
  readonly id: string;
  readonly name: string;
  readonly roles: readonly MemberRole[];
  readonly clearingMember?: Optional<string>;
  readonly clearingHouse?: Optional<string>;
  readonly partnerExchanges?: Optional<readonly string[]>;
  readonly partnerOnly?: Optional<boolean>;
}

export function admitMember(state: State, input: AdmitMemberInput) {
  const { id, name, roles, clearingMember, clearingHouse } = input;
  if (state.tables.members.get(id)) return invalid(`The member ${id} exists already.`);
  const member = {
    id,
    name,
    roles: [...new Set(roles)],
    clearingMemberId: clearingMember ?? null,
    formerClearing: null,
    clearingHouseId: clearingHouse ?? null,
    partnerExchanges: [...new Set(input.partnerExchanges)],
    partnerOnly: input.partnerOnly ?? false,
    maxLimitExceptions: null,
  };
  return checkId('id', id) ?? checkMember(state, member) ?? saveMember(state, member);
}

export interface AmendMemberInput {
  readonly member: string;
  readonly name?: Optional<string>;
  readonly roles?: Optional<readonly MemberRole[]>;
  readonly clearingMember?: Optional<string>;
  readonly clearingHouse?: Optional<string>;
  readonly partnerExchanges?: Optional<readonly string[]>;
  readonly partnerOnly?: Optional<boolean>;
}

export function amendMember(state: State, input: AmendMemberInput) {
  const current = findMember(state, input.member);
  if (current instanceof Rejection) return current;
  const clearingMemberId = amended(input.clearingMember, current.clearingMemberId);
  const ended = { clearingMemberId: current.clearingMemberId, until: state.journal.next };
  const member = {
    ...current,
    name: input.name ?? current.name,
    roles: [...new Set(input.roles ?? current.roles)],
    clearingMemberId,
    formerClearing:
      clearingMemberId === current.clearingMemberId
        ? current.formerClearing
        : [...(current.formerClearing ?? []), ended],
    clearingHouseId: amended(input.clearingHouse, current.clearingHouseId),
    partnerExchanges: [...new Set(input.partnerExchanges ?? current.partnerExchanges)],
    partnerOnly: input.partnerOnly ?? current.partnerOnly,
  };
  return checkMember(state, member) ?? checkRolesInUse(state, current, member) ?? saveMember(state, member);
}

function checkMember(state: State, member: Member): Rejection | undefined {
  return (
    checkText('name', member.name, MAX_NAME_LENGTH) ??
    checkRoles(member) ??
    checkClearing(state, member) ??
    checkClearingHouse(state, member) ??
    checkAdmissions(state, member)
  );
}

function checkRoles({ roles }: Member): Rejection | undefined {
  if (roles.length === 0) return invalid('A member needs at least one role.');
  if (roles.length > 1 && roles.includes('NON_TRADING_BROKER')) {
    return reject('INVALID_INPUT', '§ 28e(2)', 'A non-trading broker is no participant and can have no other role.');
  }
  return undefined;
}

/** § 7(2): whoever can become party to a trade holds a clearing licence or has a clearing member. */
function checkClearing(state: State, member: Member): Rejection | undefined {
  const { id, roles, clearingMemberId } = member;
  if (clearingMemberId === null) {
    const needsClearing = mayTrade(member) || roles.includes('AUCTION_BIDDER');
    if (!needsClearing || roles.includes('CLEARING_MEMBER')) return undefined;
    return reject('INVALID_INPUT', '§ 7(2)', `${id} needs a clearingMember, or the role CLEARING_MEMBER.`);
  }
  if (roles.includes('CLEARING_MEMBER')) {
    return reject('INVALID_INPUT', '§ 7(2)', `${id} is a clearing member and clears for itself.`);
  }
  const clearer = findMember(state, clearingMemberId);
  if (clearer instanceof Rejection) return clearer;
  if (clearer.id !== id && clearer.roles.includes('CLEARING_MEMBER')) return undefined;
  return reject('INVALID_INPUT', '§ 7(2)', `${clearer.id} is not a clearing member.`);
}

/** 0028a § 5(3)-(4). The house stands between clearing members and the central counterparty, and does nothing else. */
function checkClearingHouse(state: State, member: Member): Rejection | undefined {
  const { id, roles, clearingMemberId, clearingHouseId } = member;
  const refuse = (message: string): Rejection => reject('INVALID_INPUT', '0028a § 5(3)', message);
  const isHouse = roles.includes('CLEARING_HOUSE');
  if (isHouse && (roles.length > 1 || (clearingMemberId ?? clearingHouseId) !== null))
    return refuse('A clearing house has no other role, and nobody clears for it.');
  if (isHouse !== (state.tables.members.get(id)?.roles.includes('CLEARING_HOUSE') ?? isHouse))
    return refuse(`${id} cannot become a clearing house or cease to be one; admit a new member.`);
  if (clearingHouseId === null) return undefined;
  const house = findMember(state, clearingHouseId);
  if (house instanceof Rejection) return house;
  if (!house.roles.includes('CLEARING_HOUSE')) return refuse(`${house.id} is not a clearing house.`);
  return isCleared(member) ? undefined : refuse(`${id} reaches ${house.id} only through a clearing member.`);
}

/** A role cannot go while something rests on it. */
function checkRolesInUse(state: State, current: Member, member: Member): Rejection | undefined {
  const { id } = member;
  const cleared = state.tables.members.values().filter(({ clearingMemberId }) => clearingMemberId === id);
  if (cleared.length > 0 && !member.roles.includes('CLEARING_MEMBER')) {
    return reject('NOT_PERMITTED', '§ 7(2)', `${id} still clears for ${cleared.length} members.`);
  }
  if (!current.roles.includes('NON_TRADING_BROKER') && member.roles.includes('NON_TRADING_BROKER')) {
    // A cancellation can bring a position back at any time.
    return reject(
      'NOT_PERMITTED',
      '§ 28e(2)',
      `${id} may have held positions, so it cannot become a non-trading broker; admit a new member.`,
    );
  }
  const isInAuction =
    state.tables.bids.group(id).some(({ status }) => status === 'LIVE') ||
    runningAuctions(state).some(({ offers }) => offers.some(({ auctioneerId }) => auctioneerId === id));
  if (isInAuction && current.roles.some((role) => !member.roles.includes(role))) {
    return reject('NOT_PERMITTED', '§ 4(1)', `${id} has bids or an offer in an auction, so it must keep its roles.`);
  }
  if (isInAuction && isCleared(current) && !isCleared(member)) {
    return reject('NOT_PERMITTED', '§ 7(2)', `${id} has an offer in an auction, so it must keep a clearing member.`);
  }
  if (mayTrade(member) || !mayTrade(current)) return undefined;
  const holdsPositions = state.tables.positions
    .group(id)
    .some(({ instrumentId, long, short }) => long + short > 0 && state.markets.has(instrumentId));
  if (!holdsPositions && state.openOrders.ofMember(id).length === 0) return undefined;
  return reject('NOT_PERMITTED', '§ 4(1)', `${id} has open orders or positions, so it must keep a trading role.`);
}

export function saveMember(state: State, member: Member) {
  state.tables.members.save(member);
  state.journal.record({ kind: 'MemberChanged', member });
  return { member };
}
