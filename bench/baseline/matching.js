import { CANDIDATES_PER_READ } from './sql.js';

const rejected = (code) => ({ rejection: { code } });
const openQuantity = ({ quantity, filledQuantity }) => quantity - filledQuantity;
const findOrder = (transaction, { clientOrderId }) => transaction.findOpenOrder(clientOrderId);

/** For each instruction: what it reads under the lock, and what it makes of that. */
export const ACTIONS = {
  place: {
    read: (transaction, input) => Promise.all([transaction.nextNumber(), transaction.findCrossing(input)]),
    async decide(transaction, input, [id, crossing]) {
      const order = { ...input, id, rank: id, filledQuantity: 0, status: 'OPEN' };
      await match(transaction, order, crossing);
      if (order.status === 'OPEN' && order.condition === 'IMMEDIATE_OR_CANCEL') order.status = 'CANCELLED';
      transaction.insertOrder(order);
      return { order };
    },
  },

  modify: {
    read: findOrder,
    async decide(transaction, input, before) {
      if (!before) return rejected('NOT_FOUND');
      const order = { ...before, quantity: input.quantity ?? before.quantity, price: input.price ?? before.price };
      if (openQuantity(order) <= 0) return rejected('INVALID_QUANTITY');
      if (order.quantity > before.quantity || Number(order.price) !== Number(before.price)) {
        const [rank, crossing] = await ACTIONS.place.read(transaction, order);
        order.rank = rank;
        await match(transaction, order, crossing);
      }
      transaction.updateOrder(order);
      return { order };
    },
  },

  cancel: {
    read: findOrder,
    decide(transaction, _, before) {
      if (!before) return rejected('NOT_FOUND');
      const order = { ...before, status: 'CANCELLED' };
      transaction.updateOrder(order);
      return { order };
    },
  },
};

/** Best price first, then earliest, each at the resting order's price. */
async function match(transaction, incoming, crossing) {
  for (const resting of crossing) {
    const quantity = Math.min(openQuantity(incoming), openQuantity(resting));
    for (const order of [incoming, resting]) {
      order.filledQuantity += quantity;
      if (openQuantity(order) === 0) order.status = 'FILLED';
    }
    transaction.updateOrder(resting);
    transaction.bookTrade(incoming, resting, quantity);
    if (incoming.status === 'FILLED') return;
  }
  if (crossing.length === CANDIDATES_PER_READ) {
    await match(transaction, incoming, await transaction.findCrossing(incoming));
  }
}
