import type { Market } from '../book/market.ts';
import type { User } from '../records/user.ts';
import type { State } from '../state/state.ts';
import { serialOf } from '../values/input.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { phaseBehindHalt } from './phases.ts';

/** 0028a § 34(3), (7); 2013 § 31(3), (7): the phases in which a member enters nothing, not even a deletion. */
export function checkNotFrozen(state: State, market: Market): Rejection | undefined {
  const phase = phaseBehindHalt(state, market);
  if (phase !== 'FREEZE' && phase !== 'POST_TRADING_RESTRICTED') return undefined;
  const rule = phase === 'FREEZE' ? '0028a § 34(3)' : '0028a § 34(7)';
  return reject('WRONG_PHASE', rule, `${market.id} is in ${phase}; nothing can be entered, changed or deleted in it.`);
}

interface InInstrument {
  readonly instrumentId: string;
}

/** A mass deletion is refused whole, so that nobody believes orders gone that are not. */
export function checkNoneFrozen(state: State, records: readonly InInstrument[]): Rejection | undefined {
  for (const { instrumentId } of records) {
    const market = state.markets.get(instrumentId);
    const rejection = market && checkNotFrozen(state, market);
    if (rejection) return rejection;
  }
  return undefined;
}

/** What an id names, if the member has a part in it. Anything else is for the command to refuse, as if it were not there. */
type Subjects = (tables: State['tables'], id: string, memberId: string) => readonly InInstrument[];

const ifAmong = <T>(
  memberId: string,
  record: T | undefined,
  parties: (record: T) => readonly (string | null)[],
): T[] => (record !== undefined && parties(record).includes(memberId) ? [record] : []);

const ownFills: Subjects = ({ fills }, tradeId, memberId) =>
  fills.group(serialOf(tradeId)).filter((fill) => fill.memberId === memberId);

/** Inputs name a record by a field called after its kind. */
const SUBJECTS = new Map<string, Subjects>([
  ['instrument', (_, instrumentId) => [{ instrumentId }]],
  ['fill', ({ fills }, id, memberId) => ifAmong(memberId, fills.get(serialOf(id)), (fill) => [fill.memberId])],
  ['trade', ownFills],
  [
    'giveUp',
    ({ giveUps }, id, memberId) => ifAmong(memberId, giveUps.get(serialOf(id)), ({ fromId, toId }) => [fromId, toId]),
  ],
  [
    'registration',
    ({ registrations }, id, memberId) =>
      ifAmong(memberId, registrations.get(serialOf(id)), ({ partyIds }) => partyIds).flatMap(({ items }) => items),
  ],
  [
    'correction',
    ({ corrections, trades }, id, memberId) =>
      ifAmong(memberId, corrections.get(serialOf(id)), ({ partyIds }) => partyIds).flatMap(
        ({ tradeId }) => trades.get(tradeId) ?? [],
      ),
  ],
  ['auction', ({ auctions }, id) => [auctions.get(serialOf(id)) ?? []].flat()],
  ['bid', ({ bids }, id, memberId) => ifAmong(memberId, bids.get(id), (bid) => [bid.memberId])],
]);

/**
 * 0028a § 34(7), for every command of a member or on its behalf. The freeze before the opening binds orders and quotes alone,
 * which are asked one by one, since they come in batches.
 */
export function checkEntryNotFrozen(state: State, input: object, user: User): Rejection | undefined {
  const fields = input as Readonly<Record<string, unknown>>;
  const { onBehalfOf } = fields;
  const isInstructed = user.role === 'SUPERVISION' && typeof onBehalfOf === 'string';
  const memberId = (isInstructed ? state.tables.users.get(onBehalfOf) : user)?.memberId;
  if (memberId == null) return undefined;
  const isRestricted = ({ instrumentId }: InInstrument): boolean => {
    const market = state.markets.get(instrumentId);
    return market !== undefined && phaseBehindHalt(state, market) === 'POST_TRADING_RESTRICTED';
  };
  for (const [field, subjects] of SUBJECTS) {
    const id = fields[field];
    if (typeof id !== 'string') continue;
    const rejection = checkNoneFrozen(state, subjects(state.tables, id, memberId).filter(isRestricted));
    if (rejection) return rejection;
  }
  return undefined;
}
