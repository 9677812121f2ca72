import { streamPosition } from '../../dist/api/cursors.js';
import { STREAMS } from './streams.js';

/** The errors that the API documents for a time of failure, and those of a connection that breaks. */
const EXCUSABLE = ['UNAVAILABLE', 'OUTCOME_UNKNOWN', 'SOCKET_CLOSED', 'CONNECTION_LOST'];

const show = JSON.stringify;

/** Every broken promise in the evidence of a run, as `{ check, message }`. */
export function audit(evidence) {
  return Object.entries(CHECKS).flatMap(([check, find]) => [...find(evidence)].map((message) => ({ check, message })));
}

const CHECKS = {
  *'exactly once'({ commands, journal, losses }) {
    const lost = lostRequests(losses);
    const entries = byRequest(journal);
    for (const { requestId, name } of commands) {
      const count = entries.get(requestId)?.length ?? 0;
      if (count > 1 || (count === 0 && !lost.has(requestId)))
        yield `${requestId} (${name}) was acknowledged, and is in the journal ${count} times.`;
    }
  },

  *'nothing unasked'({ commands, journal }) {
    const sent = new Set(commands.map(({ requestId, user, name }) => `${requestId} ${user} ${name}`));
    for (const { position, requestId, user, kind } of journal) {
      if (user !== null && !sent.has(`${requestId} ${user} ${kind}`)) yield `Nobody sent the ${kind} at ${position}.`;
    }
  },

  *'as acknowledged'({ commands, journal, losses }) {
    const lost = lostRequests(losses);
    const entries = byRequest(journal);
    for (const { requestId, name, replies } of commands) {
      // Sent again, a lost command is a new one.
      if (lost.has(requestId)) continue;
      const [entry] = entries.get(requestId) ?? [];
      const other = entry && replies.find((reply) => !isPartOf(reply, entry.outcome));
      if (other)
        yield `${requestId} (${name}) was answered with ${show(other)}, but recorded as ${show(entry.outcome)}.`;
    }
  },

  *'one leader'({ journal }) {
    for (const [index, { position, epoch }] of journal.entries()) {
      if (epoch < journal[index - 1]?.epoch)
        yield `The leader of epoch ${epoch} wrote at ${position}, after its successor.`;
    }
  },

  *'no gap, no repeat'({ streams }) {
    for (const [name, { due, items }] of Object.entries(streams)) {
      const delivered = items.map(({ cursor }) => streamPosition(cursor));
      const index = [...due, undefined].findIndex((position, index) => position !== delivered[index]);
      if (index >= 0)
        yield `${name} delivered ${delivered[index] ?? 'nothing'} when ${due[index] ?? 'nothing'} was due.`;
    }
  },

  *'streams equal tables'({ streams }) {
    for (const [name, { items, tables }] of Object.entries(streams)) {
      for (const [index, [addUp]] of STREAMS[name].tables.entries()) {
        const [streamed, stored] = [addUp(items), tables[index]].map(byId);
        for (const id of new Set([...streamed.keys(), ...stored.keys()])) {
          const [left, right] = [streamed.get(id), stored.get(id)].map((record) => show(record) ?? 'nothing');
          if (left !== right) yield `${name} showed ${left}, and the table has ${right}.`;
        }
      }
    }
  },

  *'lost tokens get nothing'({ losses }) {
    for (const answer of losses.flatMap(({ answers }) => answers)) {
      if (answer !== null) yield `A lost token was answered with ${show(answer)}.`;
    }
  },

  *'surviving cursors hold'({ streams, losses }) {
    for (const [name, { refused }] of Object.entries(streams)) {
      for (const position of refused.map(streamPosition)) {
        if (!losses.some(({ after, upTo }) => after < position && position <= upTo))
          yield `${name} was refused after ${position}, which no promotion has lost.`;
      }
    }
  },

  *'documented errors'({ failures, losses }) {
    const excusable = losses.length > 0 ? [...EXCUSABLE, 'HISTORY_CHANGED'] : EXCUSABLE;
    for (const [code, count] of Object.entries(failures)) {
      if (!excusable.includes(code)) yield `${count} attempts ended with ${code}.`;
    }
  },

  *'verify journal'({ verification }) {
    if (verification.exitCode !== 0) yield verification.output;
  },
};

function lostRequests(losses) {
  return new Set(losses.flatMap(({ requestIds }) => requestIds));
}

function byId(records) {
  return new Map(records.map((record) => [record.id, record]));
}

function byRequest(journal) {
  const entries = new Map();
  for (const entry of journal) entries.set(entry.requestId, [...(entries.get(entry.requestId) ?? []), entry]);
  return entries;
}

/** A reply selects some fields of an outcome. It has null for what is absent, and ids as text. */
function isPartOf(reply, outcome) {
  if (reply === null || outcome == null) return reply === (outcome ?? null);
  if (typeof reply !== 'object') return String(reply) === String(outcome);
  if (Array.isArray(reply) && reply.length !== outcome.length) return false;
  return Object.entries(reply).every(([name, value]) => isPartOf(value, outcome[name]));
}
