import type { Side } from '../../exchange/book/order.ts';
import type { Instant } from '../../exchange/calendar/time.ts';
import { total } from '../../exchange/numbers/integers.ts';
import { formatPrice, type Price } from '../../exchange/numbers/price.ts';
import { gain } from '../book.ts';
import { NOTHING, type Detector, type Finding, type Scene } from '../detector.ts';
import { evidenceOf, isFull, joinEvidence, type Evidence } from '../execution.ts';
import { isWithin, note, recent, type Windows } from '../windows.ts';
import { percent, times, traded } from '../wording.ts';

/** A member's aggressive trades in a short slice of time, of which a window holds enough to span the close. */
interface Slice {
  readonly at: Instant;
  readonly quantities: Record<Side, number>;
  /** The sum of the changes in the last price that they made. */
  impact: Price;
  evidence: Evidence;
}

/** Since the last close. */
interface Memory {
  readonly slices: Windows<Slice>;
  readonly volumes: Map<string, Record<Side, number>>;
}

const SLICES = 60;

/**
 * Regulation (EU) 2016/522, Annex II, marking the close: a member trades just before a reference price is taken, in
 * order to move it. Whoever has been working a large order all day takes no more of the close than of the rest.
 */
export const markingTheClose: Detector<Memory> = {
  kind: 'MARKING_THE_CLOSE',
  newMemory: () => ({ slices: new Map(), volumes: new Map() }),

  onTrade({ trade, aggressor }, { now, thresholds, lastPrice }, { slices, volumes }) {
    if (aggressor === undefined || !trade.setsPrice) return NOTHING;
    const { memberId, side } = aggressor;
    const volume = volumes.get(memberId) ?? { BUY: 0, SELL: 0 };
    volumes.set(memberId, volume);
    volume[side] += trade.quantity;

    let slice = slices.get(memberId)?.at(-1);
    if (slice === undefined || !isWithin(thresholds.CLOSE_SECONDS / SLICES, slice.at, now)) {
      slice = { at: now, quantities: { BUY: 0, SELL: 0 }, impact: 0, evidence: joinEvidence([]) };
      note(slices, memberId, slice, thresholds.CLOSE_SECONDS);
    }
    slice.quantities[side] += trade.quantity;
    slice.impact += trade.price - (lastPrice ?? trade.price);
    if (!isFull(slice.evidence)) slice.evidence = joinEvidence([slice.evidence, evidenceOf(trade, [aggressor])]);
    return NOTHING;
  },

  onClose(_, scene, memory) {
    const findings = judgeClose(scene, memory);
    memory.slices.clear();
    memory.volumes.clear();
    return findings;
  },
};

function judgeClose({ now, thresholds, usualSpread, lastPrice }: Scene, { slices, volumes }: Memory): Finding[] {
  const closing = [...slices.keys()].map((id) => [id, recent(slices, id, now, thresholds.CLOSE_SECONDS)] as const);
  const all = closing.flatMap(([, own]) => own);
  const move = total(all, ({ impact }) => impact);
  if (lastPrice === null || move === 0) return [];
  const side = move > 0 ? 'BUY' : 'SELL';
  const volume = total(all, ({ quantities }) => quantities.BUY + quantities.SELL);
  const earlierVolume = total(volumes.values(), ({ BUY, SELL }) => BUY + SELL) - volume;
  const leastMove = thresholds.CLOSE_SPREAD_MULTIPLE * usualSpread;

  return closing.flatMap(([memberId, own]) => {
    const quantity = total(own, ({ quantities }) => quantities[side]);
    const impact = total(own, (slice) => gain(side, 0, slice.impact));
    const earlier = (volumes.get(memberId)?.[side] ?? 0) - quantity;
    if (impact < leastMove || 100 * quantity < thresholds.CLOSE_SHARE_PERCENT * volume) return [];
    if (quantity * earlierVolume < thresholds.CLOSE_SHARE_MULTIPLE * earlier * volume) return [];

    const explanation =
      `In the last ${thresholds.CLOSE_SECONDS} s before the close at ${formatPrice(lastPrice)}, ${memberId} ` +
      `${traded(side)} ${quantity} aggressively, ${percent(quantity, volume)} of the volume against ` +
      `${percent(earlier, earlierVolume || 1)} before, and moved the price by ${formatPrice(impact)}, ` +
      `${times(impact, usualSpread)} the usual spread.`;
    return { memberIds: [memberId], explanation, ...joinEvidence(own.map(({ evidence }) => evidence).reverse()) };
  });
}
