import { deserialize, serialize } from 'node:v8';
import type pg from 'pg';
import { connect, hangUp } from '../connections/connect.ts';
import { lockKey, scopedName } from '../connections/scope.ts';
import { LATEST_TERM } from '../journal/history.ts';
import type { Seal } from './seal.ts';

/** What a node can see of the others through Postgres. */
export interface Survey {
  /** Of the journal's last entry. */
  readonly hash: string;
  /** The id of the latest term. */
  readonly term: string | null;
  /** The node that holds the lock, and for how long Postgres has been waiting for a word from it. */
  readonly leader: { readonly node: string; readonly pid: number; readonly silentMilliseconds: number } | null;
  /** The nodes that have lately given a sign of life. */
  readonly nodes: readonly string[];
}

export const ALL_NODES = 'all';

/** A notification holds under 8,000 bytes. */
const PIECE_LENGTH = 7900;
const TIMEOUT_MILLISECONDS = 5000;

const SURVEY = `
  SELECT
    (SELECT "journalHash" FROM venue) AS hash,
    (${LATEST_TERM}) AS term,
    (SELECT json_build_object(
        'node', split_part(application_name, ' ', 2),
        'pid', pid,
        'silentMilliseconds', CASE WHEN wait_event_type = 'Client'
          THEN extract(epoch FROM clock_timestamp() - state_change) * 1000 ELSE 0 END)
      FROM pg_locks JOIN pg_stat_activity USING (pid)
      WHERE locktype = 'advisory' AND granted AND datname = current_database()
        AND (classid, objid, objsubid) = ($1, $2, 2)) AS leader,
    ARRAY(
      SELECT split_part(application_name, ' ', 2) FROM pg_stat_activity
      WHERE datname = current_database() AND starts_with(application_name, $3)
        AND state_change > clock_timestamp() - interval '10 seconds') AS nodes`;

/**
 * Carries messages between nodes as Postgres notifications, so that nodes need no address for each other
 * and no secret but the database's. Those of one sender arrive in order, or not at all.
 */
export class Bus<Message> {
  readonly #outbox = new Map<string, Message[]>();
  #pieces: string[] = [];
  #left = 0;

  private constructor(
    private readonly client: pg.Client,
    private readonly url: string,
    private readonly seal: Seal,
  ) {}

  static async connect<Message>(
    url: string,
    node: string,
    seal: Seal,
    receive: (message: Message) => void,
  ): Promise<Bus<Message>> {
    // When it is lost the next survey fails, and that is where a new connection is made.
    const client = await connect(url, {
      name: namePrefix(url) + node,
      pipeline: true,
      connectMilliseconds: TIMEOUT_MILLISECONDS,
      silenceMilliseconds: TIMEOUT_MILLISECONDS,
    });
    const bus = new Bus<Message>(client, url, seal);
    client.on('notification', ({ channel, payload = '' }) => bus.#collect(channel, payload).forEach(receive));
    try {
      const channels = [node, ALL_NODES].map((to) => client.escapeIdentifier(channelOf(url, to)));
      await client.query(channels.map((channel) => `LISTEN ${channel}`).join(';'));
    } catch (error) {
      void hangUp(client);
      throw error;
    }
    return bus;
  }

  /** The messages of one tick travel together. */
  send(to: string, message: Message): void {
    if (this.#outbox.size === 0) setImmediate(() => this.#flush());
    const waiting = this.#outbox.get(to);
    if (waiting) waiting.push(message);
    else this.#outbox.set(to, [message]);
  }

  /** It is also this node's own sign of life. */
  async survey(): Promise<Survey> {
    const values = [...lockKey(this.url, 'leader'), namePrefix(this.url)];
    const { rows } = await this.client.query<Survey>({ name: 'survey', text: SURVEY, values });
    if (rows[0] === undefined) throw new Error('The survey returned no row.');
    return rows[0];
  }

  /** Ends the leader's session, and with it its lock and any turn it had open. */
  async depose(pid: number): Promise<void> {
    await this.client.query('SELECT pg_terminate_backend($1)', [pid]);
  }

  async close(): Promise<void> {
    this.#flush();
    await hangUp(this.client);
  }

  #flush(): void {
    for (const [to, messages] of this.#outbox) {
      const channel = channelOf(this.url, to);
      const text = this.seal.close(channel, serialize(messages)).toString('base64');
      const count = Math.ceil(text.length / PIECE_LENGTH);
      const pieces = Array.from(
        { length: count },
        (_, index) => `${count - index} ${text.substring(index * PIECE_LENGTH, (index + 1) * PIECE_LENGTH)}`,
      );
      const query = { name: 'notify', text: 'SELECT pg_notify($1, piece) FROM unnest($2::text[]) AS piece' };
      // Whoever waits for an answer has a deadline, which covers a message that is lost.
      this.client.query({ ...query, values: [channel, pieces] }).catch(() => undefined);
    }
    this.#outbox.clear();
  }

  /** The pieces of one transaction arrive together. Each begins with the number that are left. */
  #collect(channel: string, payload: string): Message[] {
    const [left, piece = ''] = payload.split(' ');
    // A stranger's pieces must not spoil the message that follows them.
    if (Number(left) !== this.#left - 1) this.#pieces = [];
    this.#left = Number(left);
    this.#pieces.push(piece);
    if (left !== '1') return [];
    const text = this.#pieces.join('');
    this.#pieces = [];
    const content = this.seal.open(channel, Buffer.from(text, 'base64'));
    return content ? (deserialize(content) as Message[]) : [];
  }
}

function channelOf(url: string, to: string): string {
  return `${scopedName(url, 'kontor')} ${to}`;
}

function namePrefix(url: string): string {
  return `${scopedName(url, 'kontor-node')} `;
}
