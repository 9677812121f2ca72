import { createHash } from 'node:crypto';

/** § 40(2) read literally: all bids in one order, by price and then by time or by lot. */
export function rankBids({ bids, tieBreak, seed }) {
  const draw = ({ id }) => createHash('sha256').update(`${seed}:${id}`).digest();
  const amongEquals = (a, b) => (tieBreak === 'TIME' ? a.rank - b.rank : draw(a).compare(draw(b)));
  return bids.toSorted((a, b) => b.price - a.price || amongEquals(a, b));
}
