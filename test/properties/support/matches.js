import { signOf } from './instruments.js';
import { total } from './tally.js';

const isExecution = ({ kind, change }) => kind === 'OrderChanged' && change === 'EXECUTED';
const isBooking = ({ kind }) => ['TradeChanged', 'FillChanged', 'PositionChanged'].includes(kind);

/** Cuts events into single ones and runs of bookings. A match is such a run, and then the orders that it executed. */
export function groupEvents(events) {
  const groups = [];
  events.forEach((event, index) => {
    const goesOn = isExecution(event) || (isBooking(event) && index > 0 && isBooking(events[index - 1]));
    // An iceberg's next peak may come between two executions of a match.
    if (goesOn) groups.findLast(([first]) => isBooking(first)).push(event);
    else groups.push([event]);
  });
  return groups.map((group) => ({ events: group, match: group.some(isExecution) ? matchOf(group) : undefined }));
}

/** Each party is an order as the match left it, with its fills. The orders that took come last. */
function matchOf(events) {
  const trades = events.flatMap(({ trade }) => trade ?? []);
  const fills = events.flatMap(({ fill }) => fill ?? []);
  const parties = events
    .filter(isExecution)
    .map(({ order }) => ({ order, fills: fills.filter(({ orderId }) => orderId === order.id) }));
  const taker = parties.at(-1);
  const makers = parties.filter(
    ({ order }) => order.instrumentId !== taker.order.instrumentId || order.side !== taker.order.side,
  );
  return { trades, fills, parties, makers, taker, kind: trades[0].kind };
}

export const matchesOf = (events) => groupEvents(events).flatMap(({ match }) => match ?? []);

/** What a party paid as a buyer, or received as a seller, over all legs. */
export const amountOf = ({ order, fills }) =>
  total(fills, ({ side, price, quantity }) => signOf(side) * signOf(order.side) * price * quantity);
