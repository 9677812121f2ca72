import { once } from 'node:events';
import type { Logger } from 'pino';
import { OPERATOR } from '../exchange/records/user.ts';
import type { Instant } from '../exchange/values/time.ts';
import { Cluster } from '../sequencer/cluster/cluster.ts';
import { Feed } from '../sequencer/feed.ts';
import { Historian } from '../sequencer/history.ts';
import type { SequencerOptions } from '../sequencer/loop/sequencer.ts';
import { openDatabase } from '../store/connections/database.ts';
import { ensureVenue } from '../store/loading/venue.ts';
import { Seal } from '../store/nodes/seal.ts';
import { Replica } from '../store/queries/replica.ts';
import { migrate } from '../store/tables/migrate.ts';
import type { Services } from './context.ts';
import { Documents } from './limits/documents.ts';
import { API_LIMITS, type ApiLimits } from './limits/limits.ts';
import { QueryLanes } from './limits/query-lanes.ts';
import { RateLimiter } from './limits/rate-limiter.ts';
import { ReplyMemory } from './limits/reply-memory.ts';
import { Metrics } from './metrics.ts';
import { apiSchema } from './schema.ts';
import { Directory } from './security/directory.ts';
import { Oidc, type OidcOptions } from './security/oidc.ts';
import { hashToken, newToken } from './security/tokens.ts';
import { serveConsole, type Guest } from './transport/console.ts';
import { createHttpServer } from './transport/http.ts';
import { Sockets } from './transport/sockets.ts';

export interface NodeOptions {
  readonly databaseUrl: string;
  /** A streaming replica of that database, for lists and exports. */
  readonly replicaUrl?: string | undefined;
  readonly host: string;
  /** 0 takes any free port. */
  readonly port: number;
  /** Where a new venue's simulated clock starts. Left out: the real clock. */
  readonly clock?: Instant | undefined;
  /** Replaces the stored one. Left out: the stored one stays, and a new venue gets a random one. */
  readonly operatorToken?: string | undefined;
  readonly oidc?: OidcOptions | undefined;
  /** Those whose pages may call the API, as browsers write them, or `*`. */
  readonly allowedOrigins?: readonly string[] | undefined;
  readonly guests?: (() => readonly Guest[]) | undefined;
  readonly logger: Logger;
  readonly limits?: Partial<ApiLimits>;
  readonly sequencerLimits?: SequencerOptions['limits'];
}

/** One running instance of Kontor. */
export interface Node {
  /** Of /graphql. */
  readonly url: string;
  readonly services: Services;
  /** Resolves once this node answers, with the operator's token if it had to make one. */
  readonly ready: Promise<{ readonly generatedToken?: string }>;
  stop(): Promise<void>;
}

const READ_CONNECTIONS = 8;

/** Migrates the database and listens. The node answers as soon as it leads, or follows a node that does. */
export async function startNode(options: NodeOptions): Promise<Node> {
  await migrate(options.databaseUrl).catch((error: unknown) => {
    throw new Error('Cannot use the database', { cause: error });
  });
  const services = await createServices(options);
  const { db, sequencer } = services.sources;

  let hasOperator = false;
  const ready = once(sequencer, 'informed').then(async () => {
    const generatedToken = await installOperatorToken(services, options.operatorToken);
    hasOperator = true;
    return { generatedToken };
  });
  const app = await createHttpServer(services, () => hasOperator && sequencer.isReady, options.allowedOrigins);
  await serveConsole(app, options.guests ?? (() => []));
  const sockets = new Sockets(app.server, services);

  async function stop(): Promise<void> {
    await sequencer.stop();
    await Promise.all([sockets.close(), app.close()]);
    await Promise.all([db.$disconnect(), services.replica?.db.$disconnect()]);
  }

  try {
    const origin = await app.listen({ host: options.host, port: options.port });
    await sequencer.start();
    return { url: `${origin}/graphql`, services, ready, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function createServices({ databaseUrl, replicaUrl, clock, logger, ...options }: NodeOptions): Promise<Services> {
  const oidc = options.oidc && new Oidc(options.oidc, logger);
  const historian = new Historian(logger);
  // A new connection may lead to a promoted standby, even in the middle of a request.
  const db = openDatabase(databaseUrl, READ_CONNECTIONS, undefined, (client) => historian.inspect(client));
  const nodeKey = await ensureVenue(db, clock).catch(async (error: unknown) => {
    await db.$disconnect();
    throw error;
  });
  const limits = { ...API_LIMITS, ...options.limits };
  const feed = new Feed(db);
  const sequencer = new Cluster(
    { databaseUrl, feed, historian, logger, limits: options.sequencerLimits },
    new Seal(nodeKey),
  );
  const directory = new Directory();
  historian.on('renewed', () => directory.forget());
  sequencer.on('rows', (rows) => directory.update(rows));
  const schema = apiSchema();
  return {
    sources: { db, sequencer, feed, directory, limits, logger },
    schema,
    documents: new Documents(schema, limits),
    rateLimiter: new RateLimiter(limits.requestsPerSecond),
    queryLanes: new QueryLanes(limits),
    replyMemory: new ReplyMemory(limits),
    metrics: new Metrics(sequencer.local, feed),
    oidc,
    replica: replicaUrl === undefined ? undefined : new Replica(db, replicaUrl, READ_CONNECTIONS, logger),
  };
}

/** Returns the token if it had to make one. */
async function installOperatorToken({ sources }: Services, given: string | undefined): Promise<string | undefined> {
  const stored = sources.directory.tokenHashOf(OPERATOR.id);
  if (stored !== undefined && (given === undefined || hashToken(given) === stored)) return undefined;
  // Of several nodes that start on a new venue, the leader alone makes a token.
  if (given === undefined && !sources.sequencer.isLeading) return undefined;
  const token = given ?? newToken();
  const input = { user: OPERATOR.id };
  const outcome = await sources.sequencer.submit({
    kind: 'rotateToken',
    input,
    userId: OPERATOR.id,
    secret: hashToken(token),
  });
  if ('rejection' in outcome) throw new Error("The operator's token could not be stored. Is it another user's?");
  return given === undefined ? token : undefined;
}
