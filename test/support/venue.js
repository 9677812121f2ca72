import pg from 'pg';
import { defer } from './cleanup.js';
import { Client } from './clients.js';
import { createDatabase, query } from './postgres.js';
import { until } from './until.js';

export const OPERATOR_TOKEN = 'the-operator-token-of-a-test-venue';
/** A Tuesday, in the trading phase. */
export const OPENING = '2027-06-01T10:00:00+02:00';
export const HOURS = { preTrading: '07:30', trading: '08:00', postTrading: '18:00', closed: '18:30' };

/** The input of an order such as `order('BUY', 5, '80')`. */
export function order(side, quantity, price, terms) {
  return { instrument: 'JUL', side, quantity, price, account: 'P1', openClose: 'OPEN', ...terms };
}

export function product(id, terms) {
  const usual = { group: 'POWER', commodity: 'POWER', kind: 'FUTURE', marketModel: 'CONTINUOUS', tickSize: '0.01' };
  return { id, name: id, ...usual, ...terms };
}

export function instrument(id, terms) {
  return { id, product: 'POWER', expiresAt: '2999-01-01T00:00:00Z', contractVolume: '744', ...terms };
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** The URL of a database that is dropped after the test. */
export async function temporaryDatabase(template) {
  const database = await createDatabase(template);
  defer(() => database.drop());
  return database.url;
}

/** A running Kontor as its users see it. A subclass starts it, in this process or in another, and sets `url`. */
export class Venue {
  url;

  /** Nodes on one database share `tokens`. */
  constructor(databaseUrl, tokens = new Map([['operator', OPERATOR_TOKEN]])) {
    this.databaseUrl = databaseUrl;
    this.tokens = tokens;
  }

  as(user) {
    if (!this.tokens.has(user)) throw new Error(`No test has created the user ${user}.`);
    return new Client(this, this.tokens.get(user));
  }

  get operator() {
    return this.as('operator');
  }

  async addUser(id, role, member) {
    const { token } = await this.operator.must('createUser', { id, role, member }, 'token');
    this.tokens.set(id, token);
    return this.as(id);
  }

  /**
   * BANK clears for ALPHA and BETA, and GAMMA for itself. Each has a trader of its name in lower case.
   * The product POWER has the instruments JUL and AUG.
   */
  async furnish(hours = HOURS) {
    const { operator } = this;
    for (const [id, clearingMember] of [['BANK'], ['ALPHA', 'BANK'], ['BETA', 'BANK'], ['GAMMA']]) {
      const roles = clearingMember ? ['PARTICIPANT'] : ['PARTICIPANT', 'CLEARING_MEMBER'];
      await operator.must('admitMember', { id, name: id, roles, clearingMember });
      await this.addUser(id.toLowerCase(), 'TRADER', id);
    }
    await operator.must('defineProduct', product('POWER', { hours, negativePrices: true }));
    for (const id of ['JUL', 'AUG']) await operator.must('listInstrument', instrument(id));
    return this;
  }

  /** Enters an order that must be accepted, and returns its id. */
  async place(user, ...terms) {
    return (await this.as(user).must('placeOrder', order(...terms), 'order { id }')).order.id;
  }

  /** Enters orders in one batch. All must be accepted. */
  async placeAll(user, orders) {
    const instructions = orders.map((place) => ({ place }));
    const { results } = await this.as(user).must('submitOrders', { instructions }, 'results { rejection { message } }');
    expect(results.filter(({ rejection }) => rejection)).toEqual([]);
  }

  async trade(buyer, seller, ...terms) {
    await this.place(seller, 'SELL', ...terms);
    await this.place(buyer, 'BUY', ...terms);
  }

  advanceTo(to) {
    return this.operator.must('advanceClock', { to });
  }

  async fetch(path) {
    const response = await fetch(new URL(path, this.url));
    return { status: response.status, text: await response.text() };
  }

  /** Waits for /readyz to give this status. */
  readiness(status) {
    return until(async () => (await this.fetch('/readyz')).status === status);
  }

  /** The value of a sample, named with its labels. */
  async metric(name) {
    const lines = (await this.fetch('/metrics')).text.split('\n');
    return Number(lines.find((line) => line.startsWith(`${name} `))?.slice(name.length));
  }

  metricReaches(name, value) {
    return until(
      async () => (await this.metric(name)) === value,
      () => `${name} ${value}`,
    );
  }

  sql(text, values) {
    return query(this.databaseUrl, text, values);
  }

  /** Stops the next turn between applying and committing. `reached` waits for a turn to get there. */
  async holdCommits() {
    const holder = new pg.Client(this.databaseUrl);
    await holder.connect();
    await holder.query('BEGIN; LOCK TABLE journal IN SHARE MODE');
    const release = () => holder.end();
    defer(release);
    const waiting = 'SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))';
    return { release, reached: () => until(async () => (await holder.query(waiting)).rowCount > 0) };
  }

  /** Makes one turn of the commands that `calls` send, in their order, and returns the replies. */
  async inOneTurn(calls) {
    const hold = await this.holdCommits();
    const blocker = this.operator.mutate('enableUser', { user: 'operator' });
    await hold.reached();
    const replies = [];
    for (const call of calls) {
      const queued = await this.metric('kontor_queued_instructions');
      replies.push(call());
      await until(async () => (await this.metric('kontor_queued_instructions')) > queued);
    }
    await Promise.all([hold.release(), blocker]);
    return Promise.all(replies);
  }
}
