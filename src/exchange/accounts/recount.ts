import type { Instrument } from '../records/instrument.ts';
import {
  ACCOUNTS,
  added,
  negated,
  NOTHING,
  type LedgerEntry,
  type LongShort,
  type PositionAccount,
} from '../records/position.ts';
import type { Fill } from '../records/trade.ts';
import { instrumentOf } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import { present } from '../values/invariant.ts';
import { sortedById, sortedByRank } from '../values/keys.ts';
import { positionOf } from './ledger.ts';

// § 43: what a member holds is a function of its standing fills, its position transfers and close-outs, and cascades.

export type Holdings = Record<PositionAccount, LongShort>;

interface Step {
  /** The journal position as of which it counts. */
  readonly rank: number;
  readonly apply: (held: Holdings) => void;
}

/**
 * What a member holds in a contract, or held when that was closed. Its history is recalled whenever a command names one
 * of its fills. Otherwise only fills of this turn can change, and the count starts from where the turn did.
 */
export function recount(state: State, memberId: string, instrument: Instrument): Holdings {
  const instrumentId = instrument.id;
  const since = state.histories.knownSince(memberId, instrumentId);
  const counts = (record: Fill | LedgerEntry): boolean =>
    record.id > since && record.memberId === memberId && record.instrumentId === instrumentId;
  const entries = sortedById(state.tables.ledger.values().filter(counts));
  const fills = state.tables.fills.values().filter((fill) => counts(fill) && fill.status === 'ACTIVE');
  const cascades = (instrument.cascadedFrom ?? []).filter(({ position }) => position > since);

  const held = holdingsOf((account) =>
    since === 0 ? NOTHING : before(positionOf(state, { memberId, instrumentId, account }), account, entries),
  );
  const steps = [
    ...cascades.map((each) => cascadeStep(each.position, recount(state, memberId, instrumentOf(state, each)))),
    ...fills.map(fillStep),
    ...entries.filter(({ kind }) => kind === 'CLOSING_OUT').map(closeOutStep),
    ...transferSteps(entries.filter(({ kind }) => kind === 'POSITION_TRANSFER')),
  ];
  for (const { apply } of sortedByRank(steps)) apply(held);
  return held;
}

function holdingsOf(heldOn: (account: PositionAccount) => LongShort): Holdings {
  return Object.fromEntries(ACCOUNTS.map((account) => [account, heldOn(account)])) as Holdings;
}

function before(position: LongShort, account: PositionAccount, entries: readonly LedgerEntry[]): LongShort {
  return entries
    .filter((entry) => entry.account === account)
    .reduce(({ long, short }, entry) => ({ long: long - entry.long, short: short - entry.short }), position);
}

function add(held: Holdings, account: PositionAccount, change: LongShort): void {
  held[account] = added(held[account], change, account);
}

/** An opening fill counts from its trade, wherever it has been since. Any other acts on what it found on its account. */
function fillStep({ id, rootId, bookedId, account, openClose, side, quantity }: Fill): Step {
  const isOpening = openClose === 'OPEN';
  const size = isOpening ? quantity : -quantity;
  const change = (side === 'BUY') === isOpening ? { long: size, short: 0 } : { long: 0, short: size };
  return { rank: (isOpening ? rootId : bookedId) ?? id, apply: (held) => add(held, account, change) };
}

function closeOutStep(entry: LedgerEntry): Step {
  return { rank: entry.id, apply: (held) => add(held, entry.account, entry) };
}

/** A transfer is two entries, the first of which says how much was asked for. It moves no more than is there. */
function transferSteps(entries: readonly LedgerEntry[]): Step[] {
  return entries.flatMap((from, index) => {
    if (index % 2 === 1) return [];
    const to = present(entries[index + 1], 'the second entry of a transfer');
    const apply = (held: Holdings): void => {
      const { long, short } = held[from.account];
      const moved = { long: Math.min(long, -from.long), short: Math.min(short, -from.short) };
      add(held, from.account, negated(moved));
      add(held, to.account, moved);
    };
    return { rank: from.id, apply };
  });
}

function cascadeStep(rank: number, carried: Holdings): Step {
  const apply = (held: Holdings): void => {
    for (const account of ACCOUNTS) add(held, account, carried[account]);
  };
  return { rank, apply };
}
