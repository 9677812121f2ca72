import { booksOf } from '../support/tally.js';

export const title = '§ 25(2) no book is crossed while it trades';

const isCrossed = ({ bids, asks }) => (bids.levels[0]?.price ?? -Infinity) >= (asks.levels[0]?.price ?? Infinity);

export const watch = (floor) => () => {
  const trading = booksOf(floor).filter(({ instrumentId }) => floor.market(instrumentId).phase === 'TRADING');
  expect(trading.filter(isCrossed)).toEqual([]);
};
