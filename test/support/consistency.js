/** The book that memory holds must be the open orders that the database holds. */
export async function expectMemoryToEqualDatabase(venue) {
  const side = '{ entries { price quantity } }';
  const book = await venue.operator.get(`orderBook(instrument: "JUL", depth: 1000) { bids ${side} asks ${side} }`);
  const stored = (name, direction) =>
    venue.sql(
      `SELECT trim_scale(price)::text AS price, quantity - "filledQuantity" AS quantity FROM orders o
       WHERE "instrumentId" = 'JUL' AND status = 'OPEN' AND side = $1 ORDER BY o.price ${direction}, rank LIMIT 1000`,
      [name],
    );
  expect(book).toEqual({
    bids: { entries: await stored('BUY', 'DESC') },
    asks: { entries: await stored('SELL', 'ASC') },
  });
  const [{ position }] = await venue.sql('SELECT position::int FROM venue');
  expect(await venue.metric('kontor_journal_position')).toBe(position);
}

/** Every trade must be whole: in the orders, fills and positions of both sides. */
export async function expectWholeTrades(client) {
  const sum = async (name, field, filter = '') => {
    const nodes = (await client.pages(name, `${filter} first: 1000`, field)).flat();
    return nodes.reduce((total, node) => total + node[field], 0);
  };
  const traded = await sum('trades', 'quantity');
  expect(traded).toBeGreaterThan(0);
  expect({
    bought: await sum('orders', 'filledQuantity', 'side: BUY'),
    sold: await sum('orders', 'filledQuantity', 'side: SELL'),
    filled: (await sum('fills', 'quantity')) / 2,
    long: await sum('positionPage', 'long'),
    short: await sum('positionPage', 'short'),
  }).toEqual({ bought: traded, sold: traded, filled: traded, long: traded, short: traded });
}
