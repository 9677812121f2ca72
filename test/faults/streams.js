const price = 'trim_scale(price)::text AS price';

/** The last state of each record that `recordOf` finds in the items. */
const latest = (recordOf) => (items) => {
  const records = items.map(recordOf).filter(Boolean);
  return [...new Map(records.map((record) => [record.id, record])).values()];
};
const itself = (item) => Object.fromEntries(Object.entries(item).filter(([name]) => name !== 'cursor'));

function levelsOf(updates) {
  const changes = updates.flatMap(({ changes }) => changes);
  return latest((level) => ({ id: `${level.side} ${level.price}`, quantity: level.quantity }))(changes).filter(
    ({ quantity }) => quantity > 0,
  );
}

/**
 * The subscriptions that are followed, as supervision. `carries` picks the journal's events that a stream must
 * deliver. `tables` pairs what its items add up to with the SQL that must give the same.
 */
export const STREAMS = {
  trades: {
    selection: 'id status price quantity',
    carries: ({ kind }) => kind === 'TradeChanged',
    tables: [[latest(itself), `SELECT id, status, ${price}, quantity FROM trades`]],
  },
  fills: {
    selection: 'id status side price quantity account',
    carries: ({ kind }) => kind === 'FillChanged',
    tables: [[latest(itself), `SELECT id, status, side, ${price}, quantity, account FROM fills`]],
  },
  orderChanges: {
    selection: 'order { id status price quantity filledQuantity }',
    carries: ({ kind }) => kind === 'OrderChanged',
    tables: [[latest(({ order }) => order), `SELECT id, status, ${price}, quantity, "filledQuantity" FROM orders`]],
  },
  postTradeChanges: {
    selection: 'registration { id status } giveUp { id status quantity } bid { id status allocatedQuantity }',
    carries: ({ kind }) => ['RegistrationChanged', 'GiveUpChanged', 'BidChanged'].includes(kind),
    tables: [
      [latest(({ registration }) => registration), 'SELECT id, status FROM registrations'],
      [latest(({ giveUp }) => giveUp), 'SELECT id, status, quantity FROM give_ups'],
      [latest(({ bid }) => bid), 'SELECT id, status, "allocatedQuantity" FROM bids'],
    ],
  },
  depth: {
    filter: 'instrument: "JUL"',
    selection: 'changes { side price quantity }',
    carries: ({ kind, instrumentId }) => kind === 'DepthChanged' && instrumentId === 'JUL',
    tables: [
      [
        levelsOf,
        `SELECT side || ' ' || trim_scale(price) AS id, sum(quantity - "filledQuantity")::int AS quantity
         FROM orders WHERE "instrumentId" = 'JUL' AND status = 'OPEN' GROUP BY side, price`,
      ],
    ],
  },
};
