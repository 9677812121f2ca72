import { randomUUID } from 'node:crypto';
import { persist } from './connection.js';

/** Far more than any deal needs. Kontor would close the socket over a huge one, each time that it is sent. */
const MAX_DEAL_LENGTH = 10_000;

const REGISTER = `mutation ($input: RegisterBrokerTradeInput!) {
  registerBrokerTrade(input: $input) { registration { id } rejection { code rule message } }
}`;

const STREAMS = {
  change: `subscription ($after: String!) {
    postTradeChanges(after: $after) {
      cursor
      registration { id brokerReference status }
      giveUp { id trade { id } to { id } status }
      objection { id trade { id } status }
      correction { id trade { id } status }
    }
  }`,
  trade: `subscription ($after: String!) {
    trades(after: $after) { cursor id status price quantity replaces { id } registration { id brokerReference } }
  }`,
};

/** A broker's STP link. It writes down what it will do before it does it, so it can stop at any moment. */
export class Link {
  #connection;
  #logbook;

  constructor(connection, logbook) {
    this.#connection = connection;
    this.#logbook = logbook;
  }

  /** Registers `deals`, which are inputs of `registerBrokerTrade`, and records what becomes of them. Never returns. */
  async run(deals) {
    // Before the first deal is sent, so that none of its changes can lie before the streams' start.
    if (!this.#logbook.latest('start')) {
      this.#logbook.append({ kind: 'start', cursor: await this.#connection.request('{ streamCursor }') });
    }
    await Promise.all([this.#register(deals), this.#follow('change'), this.#follow('trade')]);
  }

  async #register(deals) {
    const answered = new Set(this.#logbook.all('answer').map(({ requestId }) => requestId));
    for (const { input } of this.#logbook.all('deal')) if (!answered.has(input.requestId)) await this.#send(input);

    for await (const deal of deals) {
      if (!deal.brokerReference) throw new Error(`A deal needs a brokerReference: ${JSON.stringify(deal)}`);
      if (JSON.stringify(deal).length > MAX_DEAL_LENGTH)
        throw new Error(`A deal may have ${MAX_DEAL_LENGTH} characters.`);
      // A rejection uses up no reference. The requestId keeps a copy that arrives late from being judged anew.
      const input = { ...deal, requestId: randomUUID() };
      this.#logbook.append({ kind: 'deal', input });
      await this.#send(input);
    }
  }

  async #send(input) {
    const outcome = await this.#connection.request(REGISTER, { input }).catch((error) => {
      // A malformed deal must not hold up those behind it.
      if (error.code !== 'BAD_USER_INPUT') throw error;
      return { registration: null, rejection: { code: error.code, rule: null, message: error.message } };
    });
    const { requestId, brokerReference } = input;
    this.#logbook.append({ kind: 'answer', requestId, brokerReference, ...outcome });
  }

  /** An item and its cursor are one write, so each item is recorded exactly once. */
  #follow(kind) {
    return persist(async () => {
      const { cursor: after } = this.#logbook.latest(kind) ?? this.#logbook.latest('start');
      for await (const item of this.#connection.results(STREAMS[kind], { after })) {
        // The tape is public, and shows a trade's registration to its parties alone.
        if (kind === 'change' || item.registration) this.#logbook.append({ kind, ...item });
      }
    });
  }
}
