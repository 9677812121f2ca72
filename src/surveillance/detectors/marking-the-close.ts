import type { Trade } from '../../exchange/records/trade.ts';
import { total } from '../../exchange/values/integers.ts';
import { formatPrice, type Price } from '../../exchange/values/price.ts';
import type { Side } from '../../exchange/values/side.ts';
import type { Instant } from '../../exchange/values/time.ts';
import { gain } from '../market/book.ts';
import { evidenceOf, isFull, joinEvidence, type Evidence, type Execution, type Party } from '../market/execution.ts';
import { NOTHING, type Detector, type Finding, type Moment } from './detector.ts';
import { isWithin, note, type Windows } from './windows.ts';
import { percent, times, traded } from './wording.ts';

/** A member's aggressive and auction trades in a short slice of time, of which a window holds enough to span the close. */
interface Slice {
  readonly at: Instant;
  readonly quantities: Record<Side, number>;
  /** The sum of the changes in the last price that they made. */
  impact: Price;
  hasAuction: boolean;
  evidence: Evidence;
}

/** Since the last close. */
interface Memory {
  readonly slices: Windows<Slice>;
  readonly volumes: Map<string, Record<Side, number>>;
  /** The last auction that moved the price, and those who have been charged with that. */
  auction: { readonly at: Instant; readonly move: Price; readonly moverIds: string[] } | null;
}

const SLICES = 60;
/** A short burst is lost in the volume of the whole closing time, so the ends of that are judged too. */
const PARTS = [1, 1 / 4, 1 / 16];

/**
 * Regulation (EU) 2016/522, Annex II, marking the close: a member trades just before a reference price is taken, in
 * order to move it. Whoever has been working a large order all day takes no more of the close than of the rest.
 */
export const markingTheClose: Detector<Memory> = {
  kind: 'MARKING_THE_CLOSE',
  newMemory: () => ({ slices: new Map(), volumes: new Map(), auction: null }),

  onTrade(execution, moment, memory) {
    const { trade, aggressor } = execution;
    if (!trade.setsPrice) return NOTHING;
    const move = trade.price - (moment.lastPrice ?? trade.price);
    if (aggressor) noteTrade(trade, aggressor, move, moment, memory);
    else if (trade.kind === 'CALL_AUCTION') noteAuctionTrade(execution, move, moment, memory);
    return NOTHING;
  },

  onClose(_, moment, memory) {
    const findings = PARTS.flatMap((part) => judgeClose(part * moment.thresholds.CLOSE_SECONDS, moment, memory));
    memory.slices.clear();
    memory.volumes.clear();
    return findings;
  },
};

function noteTrade(trade: Trade, party: Party, impact: Price, moment: Moment, { slices, volumes }: Memory): void {
  const { now, thresholds } = moment;
  const { memberId, side } = party;
  const volume = volumes.get(memberId) ?? { BUY: 0, SELL: 0 };
  volumes.set(memberId, volume);
  volume[side] += trade.quantity;

  let slice = slices.get(memberId)?.at(-1);
  if (slice === undefined || !isWithin(thresholds.CLOSE_SECONDS / SLICES, slice.at, now)) {
    slice = { at: now, quantities: { BUY: 0, SELL: 0 }, impact: 0, hasAuction: false, evidence: joinEvidence([]) };
    note(slices, memberId, slice, thresholds.CLOSE_SECONDS);
  }
  slice.quantities[side] += trade.quantity;
  slice.impact += impact;
  slice.hasAuction ||= trade.kind === 'CALL_AUCTION';
  if (!isFull(slice.evidence)) slice.evidence = joinEvidence([slice.evidence, evidenceOf(trade, [party])]);
}

/**
 * 0028a § 27(4): the day may close with an auction, which has no aggressor. Its whole move counts once against each
 * member that came to the call on the side to which the price went. An order that stood in the book before moved nothing.
 */
function noteAuctionTrade({ trade, parties }: Execution, move: Price, moment: Moment, memory: Memory): void {
  if (move !== 0) memory.auction = { at: moment.now, move, moverIds: [] };
  const { auction } = memory;
  if (auction?.at !== moment.now) return;
  const party = parties.find(({ side }) => gain(side, 0, auction.move) > 0);
  if (party === undefined) return;
  const moves = party.arrival > moment.tradingStop && !auction.moverIds.includes(party.memberId);
  if (moves) auction.moverIds.push(party.memberId);
  noteTrade(trade, party, moves ? auction.move : 0, moment, memory);
}

function judgeClose(seconds: number, moment: Moment, { slices, volumes }: Memory): Finding[] {
  const { now, thresholds, usualSize, usualSpread, lastPrice } = moment;
  if (lastPrice === null) return [];
  const closing = [...slices].map(([id, own]) => [id, own.filter(({ at }) => isWithin(seconds, at, now))] as const);
  const volume = total(
    closing.flatMap(([, own]) => own),
    ({ quantities }) => quantities.BUY + quantities.SELL,
  );
  const earlierVolume = total(volumes.values(), ({ BUY, SELL }) => BUY + SELL) - volume;

  return closing.flatMap(([memberId, own]) => {
    const impact = total(own, (slice) => slice.impact);
    const [side, move] = [impact > 0 ? 'BUY' : 'SELL', Math.abs(impact)] as const;
    const quantity = total(own, ({ quantities }) => quantities[side]);
    const earlier = (volumes.get(memberId)?.[side] ?? 0) - quantity;
    if (move === 0 || move < thresholds.CLOSE_SPREAD_MULTIPLE * usualSpread) return [];
    if (quantity < thresholds.CLOSE_SIZE_MULTIPLE * usualSize) return [];
    if (100 * quantity < thresholds.CLOSE_SHARE_PERCENT * volume) return [];
    if (quantity * earlierVolume < thresholds.CLOSE_SHARE_MULTIPLE * earlier * volume) return [];

    const manner = own.some(({ hasAuction }) => hasAuction) ? 'aggressively or in the auction' : 'aggressively';
    const explanation =
      `In the last ${seconds} s before the close at ${formatPrice(lastPrice)}, ${memberId} ` +
      `${traded(side)} ${quantity} ${manner}, ${percent(quantity, volume)} of the volume against ` +
      `${percent(earlier, earlierVolume || 1)} before, and its trades moved the price by ${formatPrice(move)} in all, ` +
      `${times(move, usualSpread)} the usual spread.`;
    return { memberIds: [memberId], explanation, ...joinEvidence(own.map(({ evidence }) => evidence).reverse()) };
  });
}
