import { streamPosition } from '../../dist/api/cursors.js';
import { unpackOutcome } from '../../dist/store/journal/outcomes.js';
import { until } from '../support/until.js';
import { BUSINESS } from './markets.js';
import { STREAMS } from './streams.js';

/** Once the traffic has stopped: what the clients were told, beside what Postgres holds. */
export async function gatherEvidence(stage, start, gateway, subscribers) {
  const journal = await readJournal(stage, streamPosition(start));
  const streams = {};
  for (const subscriber of subscribers) streams[subscriber.name] = await readStream(stage, journal, subscriber);
  const counts = Object.entries(BUSINESS).map(([name, rows]) => `(SELECT count(*)::int FROM ${rows}) AS "${name}"`);
  const [business] = await stage.sql(`SELECT ${counts}`);
  const { commands, failures } = gateway;
  const { losses } = stage;
  return { commands, failures, losses, journal, streams, business, verification: await stage.verifyJournal() };
}

async function readJournal(stage, after) {
  // The request is read from the input, because an index would keep the column "requestId" unique whatever happened.
  const rows = await stage.sql(
    `SELECT position::int, epoch, kind, "userId" AS user, input::json ->> 'requestId' AS "requestId", events, outcome
     FROM journal WHERE position > $1 ORDER BY position`,
    [after],
  );
  return rows.map((row) => ({ ...row, events: JSON.parse(row.events), outcome: row.outcome && outcomeOf(row) }));
}

/** The stored result, under the API's names. */
function outcomeOf(row) {
  const { quote, ...outcome } = unpackOutcome(row);
  return quote ? { ...outcome, quote: { bid: quote.orders.BUY, ask: quote.orders.SELL } } : outcome;
}

async function readStream(stage, journal, subscriber) {
  const { carries, tables } = STREAMS[subscriber.name];
  const due = journal.flatMap(({ position, events }) =>
    events.flatMap((event, index) => (carries(event) ? [position + index + 1] : [])),
  );
  // A stream that never gets there is for the audit to report.
  await until(() => subscriber.isFollowing && streamPosition(subscriber.cursor) >= (due.at(-1) ?? 0)).catch(() => {});
  const { items, refused, subscriptions } = subscriber;
  return { due, items, refused, subscriptions, tables: await Promise.all(tables.map(([, sql]) => stage.sql(sql))) };
}
