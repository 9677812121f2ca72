export const CANDIDATES_PER_READ = 4;

/** To Kontor's tables: the book and the open orders as indexes, since here they are not in memory. */
export const ADDITIONS = `
  CREATE SEQUENCE numbers;
  DROP INDEX orders_open_idx;
  CREATE INDEX ON orders ("instrumentId", price DESC, rank) WHERE "closedAt" IS NULL AND side = 'BUY';
  CREATE INDEX ON orders ("instrumentId", price, rank) WHERE "closedAt" IS NULL AND side = 'SELL';
  CREATE UNIQUE INDEX ON orders ("clientOrderId", "memberId") WHERE "closedAt" IS NULL`;

const OPEN_ORDERS = `
  SELECT id, side, price, quantity, "filledQuantity", status, rank FROM orders WHERE "closedAt" IS NULL`;

const crossing = (side, within, direction) => `
  ${OPEN_ORDERS} AND side = '${side}' AND "instrumentId" = $1 AND price ${within} $2
  ORDER BY price ${direction}, rank LIMIT ${CANDIDATES_PER_READ}`;

const STATEMENTS = {
  begin: 'BEGIN',
  commit: 'COMMIT',
  lock: 'SELECT pg_advisory_xact_lock(hashtext($1))',
  nextNumber: `SELECT nextval('numbers')`,
  findRequest: `SELECT outcome FROM journal WHERE "userId" = 'trader' AND "requestId" = $1`,
  findOpenOrder: `${OPEN_ORDERS} AND "clientOrderId" = $1`,
  findAsks: crossing('SELL', '<=', 'ASC'),
  findBids: crossing('BUY', '>=', 'DESC'),
  insertOrder: `
    INSERT INTO orders (id, rank, position, "clientOrderId", "instrumentId", "memberId", "userId", side, type, price,
      quantity, "filledQuantity", status, validity, condition, account, "openClose", "isQuote", "enteredAt",
      "isSetAside", "closedAt")
    VALUES ($1, $1, $1, $2, $3, 'MEMBER', 'trader', $4, 'LIMIT', $5, $6, $7, $8, $9, $10, 'P1', 'OPEN', false, now(),
      false, CASE WHEN $8::"OrderStatus" <> 'OPEN' THEN now() END)`,
  updateOrder: `
    UPDATE orders SET price = $2, quantity = $3, "filledQuantity" = $4, rank = $5, status = $6,
      "closedAt" = CASE WHEN $6::"OrderStatus" <> 'OPEN' THEN now() END
    WHERE id = $1`,
  bookTrade: `
    WITH trade AS (
      INSERT INTO trades (id, position, "instrumentId", kind, status, price, quantity, "contractVolume", "executedAt",
        "buyerId", "sellerId", "setsPrice")
      VALUES (nextval('numbers'), 0, $1, 'ORDER_BOOK', 'ACTIVE', $2, $3, 1, now(), 'MEMBER', 'MEMBER', true)
      RETURNING id
    ), fill AS (
      INSERT INTO fills (id, position, "tradeId", "instrumentId", "memberId", "clearingMemberId", "orderId", side,
        price, quantity, account, "openClose", "executedAt", status, origin, "closedQuantity", "isEnteredByOther",
        "countedOn")
      SELECT nextval('numbers'), 0, trade.id, $1, 'MEMBER', 'MEMBER', "orderId", side, $2, $3, 'P1', 'OPEN', now(),
        'ACTIVE', 'TRADE', 0, false, now()
      FROM trade, (VALUES ($4::bigint, 'BUY'::"Side"), ($5, 'SELL')) AS party ("orderId", side)
    )
    INSERT INTO positions AS held ("memberId", "instrumentId", account, long, short, premium)
    VALUES ('MEMBER', $1, 'P1', $3, $3, 0)
    ON CONFLICT ("memberId", "instrumentId", account) DO UPDATE SET long = held.long + $3, short = held.short + $3`,
  journal: `
    INSERT INTO journal (position, epoch, at, kind, "userId", "memberId", "requestId", input, events, outcome, hash)
    VALUES (nextval('numbers'), 1, now(), $1, 'trader', 'MEMBER', $2, $3, $4, $5, '')`,
};

/** Prepared statements, pipelined: a write is sent at once and awaited only at the commit. */
export class Transaction {
  #writes = [];
  #events = [];

  constructor(client, instrument) {
    this.client = client;
    this.instrument = instrument;
  }

  /** Locks the instrument, and returns the first outcome if the request was carried out before. */
  async begin(requestId) {
    const [, , [first]] = await Promise.all([
      this.#query('begin'),
      this.#query('lock', this.instrument),
      this.#query('findRequest', requestId),
    ]);
    return first && JSON.parse(first.outcome);
  }

  async nextNumber() {
    return (await this.#query('nextNumber'))[0].nextval;
  }

  async findOpenOrder(clientOrderId) {
    return (await this.#query('findOpenOrder', clientOrderId))[0];
  }

  findCrossing({ side, price }) {
    return this.#query(side === 'BUY' ? 'findAsks' : 'findBids', this.instrument, price);
  }

  insertOrder(order) {
    const { id, clientOrderId, side, price, quantity, filledQuantity, status, validity, condition } = order;
    const terms = [side, price, quantity, filledQuantity, status, validity, condition];
    this.#write('insertOrder', id, clientOrderId, this.instrument, ...terms);
    this.#events.push(order);
  }

  updateOrder(order) {
    this.#write('updateOrder', order.id, order.price, order.quantity, order.filledQuantity, order.rank, order.status);
    this.#events.push(order);
  }

  bookTrade(incoming, resting, quantity) {
    const [buy, sell] = incoming.side === 'BUY' ? [incoming, resting] : [resting, incoming];
    this.#write('bookTrade', this.instrument, resting.price, quantity, buy.id, sell.id);
    this.#events.push({ price: resting.price, quantity, buy: buy.id, sell: sell.id });
  }

  journal(kind, input, outcome) {
    const texts = [input, this.#events, outcome].map((value) => JSON.stringify(value));
    this.#write('journal', kind, input.requestId, ...texts);
  }

  async commit() {
    await Promise.all([...this.#writes, this.#query('commit')]);
  }

  #write(name, ...values) {
    this.#writes.push(this.#query(name, ...values));
  }

  async #query(name, ...values) {
    return (await this.client.query({ name, text: STATEMENTS[name], values })).rows;
  }
}
