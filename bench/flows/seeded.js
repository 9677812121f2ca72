const MIDDLE_CENTS = 8000;
/** Cancels grow likelier as the book fills, which holds it near this many orders. */
const USUAL_BOOK_SIZE = 100;

/** An endless flow of entries, changes and cancels, some of which trade. */
export function seededFlow(seed) {
  return { title: `seed ${seed}`, steps: (index) => steps(randomBelow(seed * 1000 + index)) };
}

/** Follows the book that its own steps make, so that it changes and cancels only open orders. */
function* steps(below) {
  const book = [];
  const limit = (side, ticksBehind) => MIDDLE_CENTS + (side === 'BUY' ? -ticksBehind : ticksBehind);
  const takeAny = () => book.splice(below(book.length), 1)[0];

  for (let id = 1; ; id++) {
    const dice = below(100);
    const cancels = (35 * book.length) / USUAL_BOOK_SIZE;
    if (dice < cancels) {
      yield { action: 'cancel', id: takeAny().id };
    } else if (dice < cancels + 5 && book.length > 0) {
      const order = book[below(book.length)];
      order.quantity = order.filled + 1 + below(order.quantity - order.filled);
      yield { action: 'modify', id: order.id, quantity: order.quantity };
    } else if (dice < cancels + 10 && book.length > 0) {
      const order = takeAny();
      order.cents += (order.side === 'BUY' ? 1 : -1) * (1 + below(3));
      yield { action: 'modify', id: order.id, quantity: order.quantity, cents: order.cents };
      enter(book, order);
    } else {
      const side = below(2) === 0 ? 'BUY' : 'SELL';
      const isImmediate = dice >= 95;
      const cents = limit(side, isImmediate ? -10 : below(20) - 1);
      const order = { id, side, quantity: 1 + below(25), cents, isImmediate, filled: 0 };
      yield { action: 'place', ...order };
      enter(book, order);
    }
  }
}

/** The book is in order of time, and the sort is stable. */
function enter(book, incoming) {
  const sign = incoming.side === 'BUY' ? 1 : -1;
  const open = ({ quantity, filled }) => quantity - filled;
  const crossing = book.filter(({ side, cents }) => side !== incoming.side && sign * (incoming.cents - cents) >= 0);
  for (const resting of crossing.sort((a, b) => sign * (a.cents - b.cents))) {
    const quantity = Math.min(open(incoming), open(resting));
    incoming.filled += quantity;
    resting.filled += quantity;
    if (open(resting) === 0) book.splice(book.indexOf(resting), 1);
  }
  if (open(incoming) > 0 && !incoming.isImmediate) book.push(incoming);
}

/** A linear congruential generator, of which only the high bits are used. */
export function randomBelow(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
