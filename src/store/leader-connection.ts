import type pg from 'pg';
import type { Changes } from '../exchange/exchange.ts';
import { connect, hangUp, SILENCE_MILLISECONDS } from './connections.ts';
import { unpackOutcome, type PackedOutcome } from './outcomes.ts';
import { lockKey } from './scope.ts';
import { LOCK_HOLDER_SETTINGS } from './session.ts';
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
    super('Another leader has taken over.');
  }
}

const FENCE = 'SELECT "journalHash" FROM venue WHERE epoch = $1 FOR UPDATE';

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
  /** As the open turn found it. */
  #journalHash = '';
  #isPinging = false;

  private constructor(
    private readonly client: pg.Client,
    readonly epoch: number,
    private readonly silenceMilliseconds: number,
  ) {}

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
      const epoch = await takeLead(client, nodeName, lockKey(url, 'leader'));
      if (epoch !== undefined) return new LeaderConnection(client, epoch, silenceMilliseconds);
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
      this.client.query<{ journalHash: string }>({ name: 'fence', text: FENCE, values: [this.epoch] }),
      requests.length > 0 ? this.client.query<FoundRequest>({ name: 'requests', text: FIND_REQUESTS, values }) : null,
    ]);
    const [venue] = fence.rows;
    if (venue === undefined) throw new Deposed();
    this.#journalHash = venue.journalHash;
    return (found?.rows ?? []).map((row) => ({ ...row, outcome: unpackOutcome(row) }));
  }

  /** If this throws, the turn may have committed or not: ask `hasCommitted` on a sound connection. */
  async commit(changes: Changes, receipts: Receipts): Promise<void> {
    const statements = writeStatements({ epoch: this.epoch, hash: this.#journalHash }, changes, receipts);
    const bytes = statements
      .flatMap(({ values = [] }) => values.map(String))
      .reduce((sum, { length }) => sum + length, 0);
    const patience = { query_timeout: this.silenceMilliseconds + bytes / SLOWEST_BYTES_PER_MILLISECOND };
    await Promise.all([...statements, { text: 'COMMIT' }].map((each) => this.client.query({ ...each, ...patience })));
  }

  /** Other nodes take a leader for frozen when Postgres has not heard from it. */
  keepAlive(): void {
    if (this.#isPinging) return;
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
  async hasCommitted(epoch: number, position: number): Promise<boolean> {
    const sql = 'SELECT 1 FROM journal WHERE position = $1 AND epoch = $2';
    return (await this.client.query(sql, [position, epoch])).rowCount === 1;
  }

  close(): Promise<void> {
    return hangUp(this.client);
  }
}

async function takeLead(client: pg.Client, nodeName: string, key: number[]): Promise<number | undefined> {
  // An earlier connection of this very node may still hold the lock, if Postgres has not seen it break.
  await client.query(
    `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
     WHERE application_name = $1 AND pid <> pg_backend_pid()`,
    [nodeName],
  );
  const lock = await client.query<{ held: boolean }>('SELECT pg_try_advisory_lock($1, $2) AS held', key);
  if (!lock.rows[0]?.held) return undefined;
  await client.query(`${LOCK_HOLDER_SETTINGS}; SET tcp_user_timeout = 15000`);
  const { rows } = await client.query<{ epoch: number }>('UPDATE venue SET epoch = epoch + 1 RETURNING epoch');
  return rows[0]?.epoch;
}
