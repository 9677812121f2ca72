import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { streamPosition } from '../../dist/api/cursors.js';
import { API_LIMITS } from '../../dist/api/limits/limits.js';
import { instructionsOf } from '../flows/instructions.js';
import { openSocket, webSocket } from '../support/clients.js';
import { percentiles } from '../support/measure.js';
import { sendSingle } from '../support/order-entry.js';
import { inMilliseconds, whole } from '../support/report.js';
import { addTrader } from '../support/venue.js';

const BOOK = 'watched';
const ORDERS_PER_SECOND = 200;
const WARM_UP_ORDERS = 2 * ORDERS_PER_SECOND;
/** Subscribers that have heard nothing for this long will hear no more. */
const SILENCE_MILLISECONDS = 5000;

/** Each stream's selection, and the kind of event behind its messages. */
const STREAMS = {
  depth: { fields: 'cursor changes { side price quantity }', kind: 'DepthChanged' },
  trades: { fields: 'cursor id price quantity executedAt', kind: 'TradeChanged' },
};
const NAMES = Object.keys(STREAMS);
const byStream = (make) => Object.fromEntries(NAMES.map((name) => [name, make(name)]));

/** Keeps each message once, as the first subscriber got it, and when it reached each of them. */
class Audience {
  messages = byStream(() => []);
  subscribers = [];
  received = 0;
  differing = 0;

  async join(server, after) {
    const { socket } = await openSocket(server);
    const arrivals = byStream(() => []);
    this.subscribers.push({ socket, arrivals });
    socket.on('message', (data) => {
      // Parsing would cost the client more than the server spends. The stream's name is the id that a message opens with.
      const text = data.latin1Slice();
      const name = text.startsWith('{"id":"depth"') ? 'depth' : 'trades';
      const index = arrivals[name].push(performance.now()) - 1;
      if (text !== (this.messages[name][index] ??= text)) this.differing++;
      this.received++;
    });
    for (const [id, { fields }] of Object.entries(STREAMS)) {
      const query = `subscription { ${id}(instrument: "${BOOK}", after: "${after}") { ${fields} } }`;
      socket.send(JSON.stringify({ id, type: 'subscribe', payload: { query } }));
    }
  }

  async hear(count) {
    for (let heard = -1, since; this.received < count; await sleep(20)) {
      if (this.received > heard) [heard, since] = [this.received, performance.now()];
      if (performance.now() > since + SILENCE_MILLISECONDS) return;
    }
  }

  /** Whether all got just these events, in their order, and in the same words. */
  got(events) {
    const cursorsOf = (name) => this.messages[name].map((text) => JSON.parse(text).payload?.data?.[name].cursor);
    const isWhole = (name) =>
      String(cursorsOf(name).map((cursor) => cursor && streamPosition(cursor))) ===
        String(events[name].map(({ position }) => position)) &&
      this.subscribers.every(({ arrivals }) => arrivals[name].length === events[name].length);
    return this.differing === 0 && NAMES.every(isWhole);
  }
}

/** An open loop: an order leaves when it is due, whatever has become of those before. Returns when each was due. */
async function sendAtPace(client, instructions, count) {
  const started = performance.now();
  const dueTimes = [];
  const replies = [];
  for (const instruction of instructions) {
    const due = started + (1000 * dueTimes.length) / ORDERS_PER_SECOND;
    if (due > performance.now()) await sleep(due - performance.now());
    replies.push(sendSingle(client, `${BOOK}-${dueTimes.length}`, instruction));
    if (dueTimes.push(Math.min(due, performance.now())) === count) break;
  }
  await Promise.all(replies);
  return dueTimes;
}

/** What the journal says that each stream must carry, and the number of the order that caused it. */
async function eventsInJournal(sql) {
  const { rows } = await sql.query(
    `SELECT position, "requestId", events FROM journal WHERE "requestId" LIKE $1 ORDER BY 1`,
    [`${BOOK}-%`],
  );
  const events = rows.flatMap(({ position, requestId, events }) =>
    JSON.parse(events).map(({ kind }, index) => ({
      kind,
      position: Number(position) + index + 1,
      order: Number(requestId.slice(BOOK.length + 1)),
    })),
  );
  return byStream((name) => events.filter(({ kind }) => kind === STREAMS[name].kind));
}

function delaysOf({ subscribers }, events, dueTimes) {
  const delays = (times, name) =>
    events[name].flatMap(({ order }, index) =>
      order < WARM_UP_ORDERS ? [] : (times[index] ?? Infinity) - dueTimes[order],
    );
  return subscribers.flatMap(({ arrivals }) => NAMES.flatMap((name) => delays(arrivals[name], name)));
}

export default async function subscribers(lab, { flow, seconds, sizes }) {
  await lab.listInstruments([BOOK]);
  const client = await webSocket.connect(lab.kontor);
  const audience = new Audience();
  try {
    const start = await client.send('{ streamCursor }');
    for (let index = 0, user; index < sizes.subscribers; index++) {
      if (index % API_LIMITS.socketsPerUser === 0) user = await addTrader(lab.operator, `subscriber-${index}`);
      await audience.join(user, start);
    }
    const before = await lab.kontor.usage();
    const count = WARM_UP_ORDERS + Math.ceil(seconds * ORDERS_PER_SECOND);
    const dueTimes = await sendAtPace(client, instructionsOf(flow, [BOOK]), count);
    const events = await eventsInJournal(lab.kontor.sql);
    assert(events.depth.length > 0 && events.trades.length > 0, 'A stream had nothing to carry.');
    const expected = sizes.subscribers * (events.depth.length + events.trades.length);
    await audience.hear(expected);
    const cpu = ((await lab.kontor.usage()).cpuMicroseconds - before.cpuMicroseconds) / audience.received;

    const { p50, p99 } = percentiles(delaysOf(audience, events, dueTimes));
    console.log(
      `Subscribers: median delay ${inMilliseconds(p50)}; ${cpu.toFixed(1)} µs of Kontor's CPU for a message.`,
    );
    return [
      {
        title: `${whole(sizes.subscribers)} subscribers to book and trades, ${ORDERS_PER_SECOND} orders a second`,
        measured: `p99 ${inMilliseconds(p99)}`,
        target: `all ${whole(expected)} messages`,
        isMet: audience.got(events),
      },
    ];
  } finally {
    client.close();
    for (const { socket } of audience.subscribers) socket.terminate();
  }
}
