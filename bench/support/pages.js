import { BOOKS, pastOrder, timeOf } from './history.js';

const ORDER = 'id status price quantity filledQuantity enteredAt';
const TRADE = 'id price quantity executedAt';

/** A page of each list that grows with the orders: `{ title, query, isSupervised }`. */
export function pagesOf(days, ordersPerDay) {
  const book = `instrument: "${BOOKS[1]}"`;
  const { clientOrderId } = pastOrder((days * ordersPerDay) / 2).place;
  const [from, before] = [timeOf(days / 2), timeOf(days / 2 + 1)];
  const day = `{ from: "${from}", before: "${before}" }`;
  const usual = (period) => ({
    'first page': '',
    'newest first': 'newestFirst: true',
    'of a day in the middle': `${period}: ${day}`,
    'of that day, newest first': `${period}: ${day}, newestFirst: true`,
  });
  const list = (name, fields, variants, size = 100) =>
    Object.entries(variants).map(([title, args]) => ({
      title: `\`${name}\`, ${title}`,
      query: `{ ${name}(first: ${size} ${args}) { nodes { ${fields} } } }`,
      isSupervised: name === 'journal',
    }));
  return [
    ...list('orders', ORDER, {
      ...usual('entered'),
      'of an instrument': book,
      'open, newest first': 'status: [OPEN], newestFirst: true',
      'by `clientOrderId`': `clientOrderId: "${clientOrderId}"`,
    }),
    ...list('trades', TRADE, { ...usual('executed'), 'of an instrument': book }),
    ...list('fills', TRADE, { ...usual('executed'), 'of an instrument': book }),
    ...list('ledger', 'id at long short', usual('at')),
    // An entry holds a whole batch.
    ...list('journal', 'position at kind', usual('at'), 10),
    ...list('positionPage', 'long short', { 'first page': '' }),
    {
      title: '`candles` of a day',
      query: `{ candles(${book}, interval: HOUR, from: "${from}", to: "${before}") { start close volume } }`,
    },
  ];
}
