import type { GraphQLSchema } from 'graphql';
import type { Logger } from 'pino';
import type { User } from '../exchange/records/user.ts';
import type { Cluster } from '../sequencer/cluster/cluster.ts';
import type { Feed } from '../sequencer/feed.ts';
import type { History } from '../sequencer/history.ts';
import type { Database } from '../store/connections/database.ts';
import type { Replica } from '../store/queries/replica.ts';
import { Budget } from './limits/budget.ts';
import type { Documents } from './limits/documents.ts';
import type { ApiLimits } from './limits/limits.ts';
import type { QueryLanes } from './limits/query-lanes.ts';
import type { RateLimiter } from './limits/rate-limiter.ts';
import type { ReplyMemory } from './limits/reply-memory.ts';
import type { Loaders } from './loaders.ts';
import type { Metrics } from './metrics.ts';
import type { Directory } from './security/directory.ts';
import type { Oidc } from './security/oidc.ts';
import { Viewer } from './security/viewer.ts';
import { tablesOf } from './tables.ts';

/** What resolvers work with. One set serves all requests. */
interface Sources {
  readonly db: Database;
  readonly sequencer: Cluster;
  readonly feed: Feed;
  readonly directory: Directory;
  readonly limits: ApiLimits;
  readonly logger: Logger;
}

/** What the two transports share. */
export interface Services {
  readonly sources: Sources;
  readonly schema: GraphQLSchema;
  readonly documents: Documents;
  readonly rateLimiter: RateLimiter;
  readonly queryLanes: QueryLanes;
  readonly replyMemory: ReplyMemory;
  readonly metrics: Metrics;
  readonly oidc: Oidc | undefined;
  readonly replica: Replica | undefined;
}

export interface Context extends Sources {
  /** The one in which the request began. It gets nothing from another. */
  readonly history: History;
  readonly loaders: Loaders;
  readonly viewer: Viewer;
  readonly budget: Budget;
  /** Set on a socket whose orders are to end with it. */
  readonly sessionId: string | undefined;
}

export function createContext({ sources, replyMemory }: Services, user: User, sessionId?: string): Context {
  // Written out, because a spread here shows in the profile of order entry.
  const { sequencer, feed, directory, limits, logger } = sources;
  const { history } = sequencer;
  const { db, loaders } = tablesOf(history, sources.db);
  const viewer = new Viewer(user, directory);
  return {
    db,
    sequencer,
    feed,
    history,
    directory,
    loaders,
    limits,
    logger,
    viewer,
    budget: new Budget(limits, replyMemory, user.id),
    sessionId,
  };
}

/** For a request that only reads. Its lists come from the replica, if there is one and it is current. */
export async function createReadingContext(services: Services, user: User): Promise<Context> {
  const context = createContext(services, user);
  return services.replica
    ? { ...context, db: tablesOf(context.history, await services.replica.current()).db }
    : context;
}
