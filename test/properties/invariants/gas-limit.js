import { TRADERS } from '../../support/floor.js';
import { expectEqual } from '../support/expect-equal.js';
import { gasExposure, isLimited } from '../support/gas-exposure.js';
import { legsOf } from '../support/instruments.js';
import { Tape } from '../support/tape.js';

export const title = "§ 32 the exposure equals a recount, and no member's entry raises it beyond the financial limit";

export const kinds = ['gas'];

const ENTRIES = ['placeOrder', 'modifyOrder', 'aggressOrder', 'placeBasket'];

export function watch(floor) {
  const tape = new Tape(floor);
  const recount = () => Object.fromEntries(TRADERS.map((member) => [member, gasExposure(floor, tape, member)]));
  let before = recount();

  return (reply) => {
    const [{ kind, memberId }] = reply.changes.entries;
    // An open combined order is valued from the last prices, which a trade moves.
    const isRevalued = (order) => order.memberId === memberId && legsOf(tape, order.instrumentId).length > 1;
    const isLimitedEntry = ({ change, order }) =>
      ['ENTERED', 'MODIFIED'].includes(change) && isLimited(floor.store, order);
    const isBound =
      ENTRIES.includes(kind) &&
      reply.events.some(isLimitedEntry) &&
      !(reply.fills.length > 0 && [...tape.orders.values()].some(isRevalued));
    tape.follow(reply);
    const after = recount();
    for (const member of TRADERS) {
      const { exposure } = floor.exchange.limits(member).cashUse.find(({ scope }) => scope === 'GAS_SPOT');
      expectEqual([member, exposure], [member, after[member].toFixed()]);
    }
    if (isBound && after[memberId].gt(before[memberId])) {
      const isPassed = ({ scope, amount }) => scope === 'GAS_SPOT' && after[memberId].gt(amount);
      expectEqual(floor.exchange.limits(memberId).cashLimits.filter(isPassed), []);
    }
    before = after;
  };
}
