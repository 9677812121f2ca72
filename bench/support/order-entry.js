import assert from 'node:assert/strict';
import { instructionsOf } from '../flows/instructions.js';
import { percentiles } from './measure.js';
import { comparison, perSecond } from './report.js';
import { verifyAgreement, verifyStored } from './verify.js';

const WARM_UP_SECONDS = 2;
const PATIENCE_MILLISECONDS = 60_000;

const RESULT = 'order { id status filledQuantity } rejection { code }';
const mutation = (name, type, fields) => `mutation($input: ${type}!) { ${name}(input: $input) { ${fields} } }`;
const SINGLES = {
  place: mutation('placeOrder', 'PlaceOrderInput', RESULT),
  modify: mutation('modifyOrder', 'ModifyOrderInput', RESULT),
  cancel: mutation('cancelOrder', 'CancelOrderInput', RESULT),
};
const BATCH = mutation('submitOrders', 'SubmitOrdersInput', `results { ${RESULT} }`);

/**
 * A section that sends one flow to Kontor and then to the baseline, on fresh instruments, and checks both.
 * `judge` makes the row of its target from their figures; it may measure another server with `run`.
 */
export function orderEntry({ title, books, judge, ...load }) {
  return async (lab, { name, flow, seconds, instrumentCount }) => {
    const instruments = Array.from({ length: books ?? instrumentCount }, (_, index) => `${name}-${index}`);
    await lab.listInstruments(instruments);

    async function run(server, verify = verifyStored) {
      // So that no run pays for the dirty pages of the one before.
      await server.sql.query('CHECKPOINT');
      const client = await load.transport.connect(server);
      const driver = new Driver(client, instructionsOf(flow, instruments), { ...load, name });
      try {
        await driver.drive(WARM_UP_SECONDS);
        const figures = await driver.drive(seconds);
        return { figures, ...(await verify(server, instruments, driver.requests)) };
      } finally {
        client.close();
      }
    }

    const kontor = await run(lab.kontor);
    const baseline = await run(lab.baseline);
    const sameTrades = load.transport.keepsOrder ? verifyAgreement(kontor, baseline) : undefined;
    const row = { title, kontor: kontor.figures, baseline: baseline.figures, sameTrades };
    return [row, await judge(row, { lab, run })];
  };
}

export function timesTheBaseline(atLeast) {
  return ({ title, kontor, baseline }) =>
    comparison(`${title}, beside the baseline`, [kontor.perSecond, baseline.perSecond], perSecond, { atLeast });
}

/** Sends one instruction as a mutation of its own. */
export function sendSingle(client, requestId, instruction) {
  const [[action, input]] = Object.entries(instruction);
  return client.send(SINGLES[action], { input: { requestId, ...input } });
}

/** A closed loop: each reply lets the next request go. */
export class Driver {
  /** In the order sent: `{ requestId, instructions, results }`. */
  requests = [];

  constructor(client, instructions, { name, inFlight, batchSize }) {
    Object.assign(this, { client, instructions, name, inFlight, batchSize });
  }

  /** Times from the first request to the last reply, so nothing is in flight at either end. */
  async drive(seconds) {
    const first = this.requests.length;
    const latencies = [];
    const started = performance.now();
    const work = async () => {
      while (performance.now() < started + seconds * 1000) {
        const request = this.#nextRequest();
        if (request === undefined) return;
        const sent = performance.now();
        request.results = await this.#send(request);
        latencies.push(performance.now() - sent);
      }
    };
    await within(seconds * 1000 + PATIENCE_MILLISECONDS, Promise.all(Array.from({ length: this.inFlight }, work)));
    const elapsedSeconds = (performance.now() - started) / 1000;

    const results = this.requests.slice(first).flatMap((request) => request.results);
    assert(results.length > 0, 'The flow ended during the warm-up.');
    const accepted = results.filter(({ order }) => order).length;
    return { perSecond: accepted / elapsedSeconds, ...percentiles(latencies) };
  }

  #nextRequest() {
    const instructions = [];
    while (instructions.length < (this.batchSize ?? 1)) {
      const { done, value } = this.instructions.next();
      if (done) break;
      instructions.push(value);
    }
    if (instructions.length === 0) return undefined;
    const request = { requestId: `${this.name}-${this.requests.length}`, instructions, results: undefined };
    this.requests.push(request);
    return request;
  }

  async #send({ requestId, instructions }) {
    if (this.batchSize) return (await this.client.send(BATCH, { input: { requestId, instructions } })).results;
    return [await sendSingle(this.client, requestId, instructions[0])];
  }
}

function within(milliseconds, work) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('The server stopped answering.')), milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
