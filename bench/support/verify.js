import assert from 'node:assert/strict';

const ORDERS = `
  SELECT id, "clientOrderId", status, "filledQuantity",
    (SELECT coalesce(sum(quantity), 0)::int FROM fills WHERE "orderId" = orders.id) AS "inFills"
  FROM orders WHERE "instrumentId" = ANY($1)`;

const TRADES = `
  SELECT t."instrumentId", t.quantity, concat_ws(' ', t.quantity, '@', t.price,
    string_agg(f.side || ' ' || o."clientOrderId", ' ' ORDER BY f.side)) AS text
  FROM trades t JOIN fills f ON f."tradeId" = t.id JOIN orders o ON o.id = f."orderId"
  WHERE t."instrumentId" = ANY($1) GROUP BY t.id ORDER BY t.id`;

const POSITIONS =
  'SELECT sum(long)::float8 AS long, sum(short)::float8 AS short FROM positions WHERE "instrumentId" = ANY($1)';

// The baseline journals each instruction of a batch by itself, as `requestId#index`.
const JOURNALED = `
  SELECT count(DISTINCT id)::int FROM journal JOIN unnest($1::text[]) AS id ON id = split_part("requestId", '#', 1)`;

/** Checks that all that was acknowledged is in the tables. Returns the results, and the trades of each instrument. */
export async function verifyStored({ name, sql }, instruments, requests) {
  const select = async (query, ids = instruments) => (await sql.query(query, [ids])).rows;
  const check = (holds, what) => assert(holds, `The tables of ${name} are wrong: ${what}.`);
  const instructions = requests.flatMap((request) => request.instructions);
  const results = requests.flatMap((request) => request.results);
  check(results.length === instructions.length, 'an instruction has no result');

  const requestIds = requests.map(({ requestId }) => requestId);
  const [{ count }] = await select(JOURNALED, requestIds);
  check(count === requests.length, `the journal has ${count} of ${requests.length} requests`);

  const orders = new Map((await select(ORDERS)).map((order) => [order.id, order]));
  const entries = instructions.filter(({ place }, index) => place && results[index].order).length;
  check(orders.size === entries, `${entries} orders were acknowledged and ${orders.size} stored`);
  for (const [index, { order }] of results.entries()) {
    const [input] = Object.values(instructions[index]);
    if (order && !bearsOut(orders.get(order.id), input, order)) check(false, `they contradict order ${order.id}`);
  }

  const trades = await select(TRADES);
  const traded = sumOf(trades, 'quantity');
  const [{ long, short }] = await select(POSITIONS);
  check(traded > 0, 'nothing traded');
  check(sumOf([...orders.values()], 'filledQuantity') === 2 * traded, 'orders and trades differ in quantity');
  check(long === traded && short === traded, `${traded} traded, but ${long} are long and ${short} short`);

  const tapeOf = (id) => trades.filter(({ instrumentId }) => instrumentId === id).map(({ text }) => text);
  return { results, tapes: instruments.map(tapeOf) };
}

/** An order may have moved on since a reply, but never back. */
function bearsOut(stored, { clientOrderId }, replied) {
  return (
    stored?.clientOrderId === clientOrderId &&
    stored.filledQuantity === stored.inFills &&
    stored.filledQuantity >= replied.filledQuantity &&
    (replied.status === 'OPEN' || replied.status === stored.status)
  );
}

/** As far as both got in the flow, two servers gave the same results and made the same trades. Returns how many. */
export function verifyAgreement(one, other) {
  const [shorter, longer] = [one, other].sort((a, b) => a.results.length - b.results.length);
  const gist = ({ order, rejection }) => rejection?.code ?? `${order.status} ${order.filledQuantity}`;
  assertPrefix('Result', shorter.results.map(gist), longer.results.map(gist));
  for (const [index, tape] of shorter.tapes.entries()) assertPrefix('Trade', tape, longer.tapes[index]);
  return sumOf(shorter.tapes, 'length');
}

function assertPrefix(what, prefix, whole) {
  const index = prefix.findIndex((item, place) => item !== whole[place]);
  assert(index === -1, `${what} ${index} differs between the servers: ${prefix[index]} and ${whole[index]}.`);
}

function sumOf(items, field) {
  return items.reduce((total, item) => total + item[field], 0);
}
