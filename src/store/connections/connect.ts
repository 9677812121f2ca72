import pg from 'pg';
import { schemaOf, withoutParameters } from './database-url.ts';
import { prepareSession, prepareTransaction } from './session.ts';

// Every connection to Postgres is opened here.

/** A connection that leaves a statement unanswered for this long counts as broken. */
export const SILENCE_MILLISECONDS = 30_000;
const CONNECT_MILLISECONDS = 10_000;

/** The driver lets the URL override its configuration, and sends some of these at startup, which a pooler refuses. */
const OVERRULED_PARAMETERS = [
  'statement_timeout',
  'lock_timeout',
  'idle_in_transaction_session_timeout',
  'query_timeout',
  'client_encoding',
  'binary',
];

export interface ConnectionOptions {
  /** What `pg_stat_activity` shows, whatever the URL says. */
  readonly name?: string;
  /** Whether statements are sent without waiting for the answers to earlier ones. */
  readonly pipeline?: boolean;
  readonly connectMilliseconds?: number;
  /** Without it, a statement may take any time. */
  readonly silenceMilliseconds?: number;
  /** A lost connection also fails the next statement, so most need not listen. */
  readonly onLost?: () => void;
}

/** A session in the venue's schema, with the settings that the code assumes. */
export async function connect(url: string, options: ConnectionOptions = {}): Promise<pg.Client> {
  const client = await connectUnprepared(url, options);
  try {
    await prepareSession(client, schemaOf(url), options.name === undefined ? {} : { application_name: options.name });
    return client;
  } catch (error) {
    void hangUp(client);
    throw error;
  }
}

/** For a look at a server before it is used: the session is as the server, the role and the URL make it. */
export async function connectUnprepared(url: string, options: ConnectionOptions = {}): Promise<pg.Client> {
  const client = new pg.Client(configure(url, options));
  client.on('error', options.onLost ?? (() => undefined));
  try {
    await client.connect();
    return client;
  } catch (error) {
    void hangUp(client);
    throw error;
  }
}

/** Looks at what a new connection leads to, before anything else is asked on it. */
export type Inspection = (client: pg.ClientBase) => Promise<unknown>;

/** For a pool of sessions like those of `connect`. Postgres too gives up a statement that nobody waits for. */
export function poolConfig(
  url: string,
  size: number,
  silenceMilliseconds: number,
  inspect?: Inspection,
): pg.PoolConfig {
  const [schema, settings] = [schemaOf(url), { statement_timeout: String(silenceMilliseconds) }];
  return {
    ...configure(url, { silenceMilliseconds }),
    max: size,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool awaits it, whatever its types say.
    onConnect: (client) => prepareSession(client, schema, settings).then(() => inspect?.(client)),
  };
}

function configure(url: string, options: ConnectionOptions): pg.ClientConfig {
  return {
    connectionString: withoutParameters(url, OVERRULED_PARAMETERS),
    pipeline: options.pipeline ?? false,
    keepAlive: true,
    keepAliveInitialDelayMillis: 5000,
    connectionTimeoutMillis: options.connectMilliseconds ?? CONNECT_MILLISECONDS,
    query_timeout: options.silenceMilliseconds,
  };
}

/** A connection for one piece of work. Its end releases any lock, and rolls back what has not committed. */
export async function withConnection<T>(url: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = await connect(url);
  try {
    return await work(client);
  } finally {
    await hangUp(client);
  }
}

/** One unchanging view, for reading. It needs no session, so it works on a standby and through transaction pooling. */
export async function withSnapshot<T>(url: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = await connectUnprepared(url);
  try {
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
    await prepareTransaction(client, schemaOf(url));
    return await work(client);
  } finally {
    await hangUp(client);
  }
}

/** Says goodbye, but does not wait long for a server that has fallen silent. */
export async function hangUp(client: pg.Client): Promise<void> {
  const timer = setTimeout(() => client.connection.stream.destroy(), 1000);
  await client.end().catch(() => undefined);
  clearTimeout(timer);
}

export async function hasTable(client: pg.ClientBase, name: string): Promise<boolean> {
  return (await client.query('SELECT WHERE to_regclass($1) IS NOT NULL', [name])).rowCount === 1;
}
