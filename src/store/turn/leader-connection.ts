import type pg from 'pg';
import type { Changes } from '../../exchange/exchange.ts';
import { present } from '../../exchange/values/invariant.ts';
import { connect, hangUp, SILENCE_MILLISECONDS } from '../connections/connect.ts';
import { lockKey } from '../connections/scope.ts';
import { LOCK_HOLDER_SETTINGS } from '../connections/session.ts';
import { BEGIN_TERM, readHistory, type Tip } from '../journal/history.ts';
import { unpackOutcome, type PackedOutcome } from '../journal/outcomes.ts';
import { writeStatements, type Receipts } from './statements.ts';

/** A large turn gets more time than a small one, at a pace that any disk keeps. */
const SLOWEST_BYTES_PER_MILLISECOND = 1000;

export interface RequestKey {
  readonly userId: string;
  readonly requestId: string;
}

/** A command that was carried out under a `requestId`, with its input as JSON. */
export interface StoredRequest extends RequestKey {
  readonly kind: string;
  readonly input: string;
  readonly outcome: object;
}

type FoundRequest = Omit<StoredRequest, 'outcome'> & PackedOutcome;

export class Deposed extends Error {
  constructor() {
    super('Another leader has taken over, or the journal is not as this one left it.');
  }
}

/** What a leader took over, and under which epoch and term. */
interface Lead {
  readonly epoch: number;
  readonly term: string;
  readonly hash: string;
}

// A backup that is restored under an open connection may have the same epoch.
const FENCE = 'SELECT 1 FROM venue WHERE epoch = $1 AND "journalHash" = $2 FOR UPDATE';

const TAKE_LEAD = `
  WITH term AS (${BEGIN_TERM})
  UPDATE venue SET epoch = epoch + 1 RETURNING epoch, "journalHash" AS hash, (SELECT id FROM term) AS term`;

// LATERAL with LIMIT makes it one index probe for each request, whatever the statistics say.
const FIND_REQUESTS = `
  SELECT found.* FROM unnest($1::text[], $2::text[]) AS wanted("userId", "requestId"),
  LATERAL (
    SELECT "userId", "requestId", kind, input, outcome, events FROM journal
    WHERE "userId" = wanted."userId" AND "requestId" = wanted."requestId" LIMIT 1) AS found`;

/**
 * The one connection that writes. It holds the leader lock itself, so whoever has lost the lock has
 * lost the means to commit. Statements are pipelined: a turn costs two round trips.
 */
export class LeaderConnection {
  readonly epoch: number;
  readonly #term: string;
  /** As this leader left it. */
  #journalHash: string;
  #isPinging = false;
  #isCommitting = false;

  private constructor(
    readonly client: pg.Client,
    { epoch, term, hash }: Lead,
    private readonly silenceMilliseconds: number,
  ) {
    this.epoch = epoch;
    this.#term = term;
    this.#journalHash = hash;
  }

  /** Takes the lead under a new epoch, or returns nothing while another node has it. */
  static async acquire(
    url: string,
    nodeName: string,
    onLost: () => void,
    silenceMilliseconds = SILENCE_MILLISECONDS,
  ): Promise<LeaderConnection | undefined> {
    const client = await connect(url, {
      name: nodeName,
      pipeline: true,
      connectMilliseconds: 5000,
      silenceMilliseconds,
      onLost,
    });
    try {
      const lead = await takeLead(client, nodeName, lockKey(url, 'leader'));
      if (lead) return new LeaderConnection(client, lead, silenceMilliseconds);
    } catch (error) {
      void hangUp(client);
      throw error;
    }
    await hangUp(client);
    return undefined;
  }

  /** Opens a turn, and returns those of these requests that were carried out before. */
  async begin(requests: readonly RequestKey[]): Promise<StoredRequest[]> {
    const values = [requests.map(({ userId }) => userId), requests.map(({ requestId }) => requestId)];
    const [, fence, found] = await Promise.all([
      this.client.query('BEGIN'),
      this.client.query({ name: 'fence', text: FENCE, values: [this.epoch, this.#journalHash] }),
      requests.length > 0 ? this.client.query<FoundRequest>({ name: 'requests', text: FIND_REQUESTS, values }) : null,
    ]);
    if (fence.rowCount === 0) throw new Deposed();
    return (found?.rows ?? []).map((row) => ({ ...row, outcome: unpackOutcome(row) }));
  }

  /** If this throws, the turn may have committed or not: ask `hasCommitted` for the tip, on a sound connection. */
  async commit(changes: Changes, receipts: Receipts, onTip?: (tip: Tip) => void): Promise<void> {
    const { statements, hash } = writeStatements({ epoch: this.epoch, hash: this.#journalHash }, changes, receipts);
    if (changes.entries.length > 0) onTip?.({ position: changes.venue.position, hash, term: this.#term });
    const bytes = statements
      .flatMap(({ values = [] }) => values.map(String))
      .reduce((sum, { length }) => sum + length, 0);
    const patience = { query_timeout: this.silenceMilliseconds + bytes / SLOWEST_BYTES_PER_MILLISECOND };
    const answers = [...statements, { text: 'COMMIT' }].map((each) => this.client.query({ ...each, ...patience }));
    this.#isCommitting = true;
    await Promise.all(answers).finally(() => (this.#isCommitting = false));
    this.#journalHash = hash;
  }

  /** Other nodes take a leader for frozen when Postgres has not heard from it. */
  keepAlive(): void {
    // Behind a large turn, a ping would run out of time first, and the driver would cut the connection.
    if (this.#isPinging || this.#isCommitting) return;
    this.#isPinging = true;
    // In a turn that has failed, so does this. A broken connection reports itself.
    void this.client
      .query('')
      .catch(() => undefined)
      .finally(() => (this.#isPinging = false));
  }

  async rollback(): Promise<void> {
    await this.client.query('ROLLBACK');
  }

  /** Final once this connection leads: taking the lead waits for any turn that was still under way. */
  async hasCommitted(tip: Tip): Promise<boolean> {
    return (await readHistory(this.client, { tip, terms: [] })).isContinuation;
  }

  close(): Promise<void> {
    return hangUp(this.client);
  }
}

async function takeLead(client: pg.Client, nodeName: string, key: number[]): Promise<Lead | undefined> {
  // An earlier connection of this very node may still hold the lock, if Postgres has not seen it break.
  await client.query(
    `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
     WHERE application_name = $1 AND pid <> pg_backend_pid()`,
    [nodeName],
  );
  const lock = await client.query<{ held: boolean }>('SELECT pg_try_advisory_lock($1, $2) AS held', key);
  if (!lock.rows[0]?.held) return undefined;
  await client.query(`${LOCK_HOLDER_SETTINGS}; SET tcp_user_timeout = 15000`);
  // The term must begin where the last turn ended, and one may still be committing.
  const [, , { rows }] = await Promise.all([
    client.query('BEGIN'),
    client.query('SELECT 1 FROM venue FOR UPDATE'),
    client.query<Lead>(TAKE_LEAD),
    client.query('COMMIT'),
  ]);
  return present(rows[0], 'the venue');
}
