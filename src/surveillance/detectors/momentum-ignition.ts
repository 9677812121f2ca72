import type { Trade } from '../../exchange/records/trade.ts';
import { formatPrice, type Price } from '../../exchange/values/price.ts';
import { opposite, type Side } from '../../exchange/values/side.ts';
import type { Instant } from '../../exchange/values/time.ts';
import { gain } from '../market/book.ts';
import { evidenceOf, isFull, joinEvidence, type Evidence, type Party } from '../market/execution.ts';
import { ownerOn } from '../market/relations.ts';
import { NOTHING, type Detector, type Finding, type Moment } from './detector.ts';
import { isWithin, note, recent, type Windows } from './windows.ts';
import { seconds, times, traded } from './wording.ts';

/** One owner's aggressive trades on one side, with no long pause between them. */
interface Push {
  readonly at: Instant;
  readonly from: Price;
  /** The furthest price. */
  to: Price;
  lastAt: Instant;
  quantity: number;
  /** What all members had taken on that side before it, and what they have taken during it. */
  readonly takenBefore: number;
  taken: number;
  /** What it has traded the other way since, at the prices that it brought about. */
  reversed: number;
  evidence: Evidence;
}

interface Memory {
  readonly pushes: Windows<Push>;
  /** All aggressive volume so far. */
  readonly taken: Record<Side, number>;
}

/**
 * Regulation (EU) 2016/522, Annex II, momentum ignition: a member starts a move with a run of aggressive orders, so
 * that others follow, and unwinds at the new price. Whoever works a large order moves the price too, but keeps it,
 * and whoever takes a little while everybody does has not moved it.
 */
export const momentumIgnition: Detector<Memory> = {
  kind: 'MOMENTUM_IGNITION',
  newMemory: () => ({ pushes: new Map(), taken: { BUY: 0, SELL: 0 } }),

  onTrade({ trade, parties, aggressor }, moment, memory) {
    if (!trade.setsPrice || trade.buyerId === trade.sellerId) return NOTHING;
    if (aggressor) notePush(aggressor, trade, moment, memory);
    return parties.flatMap((party) => findReversals(party, trade, moment, memory));
  },
};

function notePush(party: Party, trade: Trade, { now, thresholds }: Moment, { pushes, taken }: Memory): void {
  const key = ownerOn(party.side, party);
  const { price, quantity } = trade;
  const takenBefore = taken[party.side];
  taken[party.side] += quantity;
  const last = pushes.get(key)?.at(-1);
  // A trade at a better price than the first shows that the run so far has moved nothing.
  const goesOn =
    last?.reversed === 0 &&
    isWithin(thresholds.IGNITION_PAUSE_SECONDS, last.lastAt, now) &&
    isWithin(thresholds.IGNITION_REVERSAL_SECONDS, last.at, now) &&
    gain(party.side, last.from, price) >= 0;
  if (!goesOn) {
    const push = { at: now, from: price, to: price, lastAt: now, quantity, takenBefore, taken: quantity, reversed: 0 };
    note(pushes, key, { ...push, evidence: evidenceOf(trade, [party]) }, thresholds.IGNITION_REVERSAL_SECONDS);
    return;
  }
  if (gain(party.side, last.to, price) > 0) last.to = price;
  last.lastAt = now;
  last.quantity += quantity;
  last.taken = taken[party.side] - last.takenBefore;
  if (!isFull(last.evidence)) last.evidence = joinEvidence([last.evidence, evidenceOf(trade, [party])]);
}

function findReversals(party: Party, trade: Trade, moment: Moment, { pushes }: Memory): Finding[] {
  const { now, thresholds, usualSize, usualSpread } = moment;
  const { memberId } = party;
  const side = opposite(party.side);
  const findings: Finding[] = [];
  for (const push of recent(pushes, ownerOn(side, party), now, thresholds.IGNITION_REVERSAL_SECONDS)) {
    const move = gain(side, push.from, push.to);
    if (push.quantity < thresholds.IGNITION_SIZE_MULTIPLE * usualSize) continue;
    if (100 * push.quantity < thresholds.IGNITION_SHARE_PERCENT * push.taken) continue;
    if (move < thresholds.IGNITION_SPREAD_MULTIPLE * usualSpread) continue;
    if (2 * gain(side, push.from, trade.price) < move || push.reversed >= push.quantity) continue;
    push.reversed += trade.quantity;
    push.evidence = joinEvidence([evidenceOf(trade, [party]), push.evidence]);
    if (100 * push.reversed < thresholds.IGNITION_REVERSAL_PERCENT * push.quantity) continue;

    const explanation =
      `${memberId} ${traded(side)} ${push.quantity} aggressively in ${seconds(push.lastAt - push.at)} and moved the ` +
      `price from ${formatPrice(push.from)} to ${formatPrice(push.to)}, ${times(move, usualSpread)} the usual ` +
      `spread, then ${traded(party.side)} ${push.reversed} within ${seconds(now - push.lastAt)}, ` +
      `the last at ${formatPrice(trade.price)}.`;
    findings.push({ memberIds: [memberId], explanation, ...push.evidence });
  }
  return findings;
}
