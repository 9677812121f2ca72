import { expectEqual } from '../support/expect-equal.js';
import { activeFills, signedQuantity } from '../support/holdings.js';
import { tally } from '../support/tally.js';

export const title = '§ 6(1) obligations add up to the standing spot fills, and those of a past day never change';

export const kinds = ['postTrade', 'gas'];

const DATE = new Intl.DateTimeFormat('sv-SE', { timeZone: 'Europe/Berlin' });
const keyOf = ({ memberId, instrumentId, price }) => `${memberId} ${instrumentId} @ ${price}`;

export function watch(floor) {
  let before = [];
  return () => {
    const today = DATE.format(floor.now);
    const due = floor.rows('obligations').filter(({ isVoid }) => !isVoid);
    const past = (obligations) => obligations.filter(({ settlementDay }) => settlementDay < today);
    const fills = activeFills(floor).filter(({ settlementDay }) => settlementDay !== null);
    const offered = floor.rows('giveUps').filter(({ status }) => status === 'PENDING');
    expectEqual(past(due), past(before));
    expectEqual(tally(due, keyOf, signedQuantity), tally(fills, keyOf, signedQuantity));
    expectEqual(
      past(due).filter(({ fillId }) => offered.some((giveUp) => giveUp.fillId === fillId)),
      [],
    );
    before = due;
  };
}
