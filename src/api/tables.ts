import type { History } from '../sequencer/history.ts';
import type { Database } from '../store/connections/database.ts';
import { createLoaders, type Loaders } from './loaders.ts';

export interface Tables {
  readonly db: Database;
  readonly loaders: Loaders;
}

const TABLES = new WeakMap<History, Map<Database, Tables>>();

/** A database as the requests of one history may read it: once that is lost, no statement gives them a result. */
export function tablesOf(history: History, database: Database): Tables {
  let byDatabase = TABLES.get(history);
  if (byDatabase === undefined) TABLES.set(history, (byDatabase = new Map<Database, Tables>()));
  let tables = byDatabase.get(database);
  if (tables === undefined) {
    const db = bind(database, history);
    byDatabase.set(database, (tables = { db, loaders: createLoaders(db) }));
  }
  return tables;
}

function bind(db: Database, history: History): Database {
  const bound = db.$extends({
    query: {
      async $allOperations({ args, query }) {
        const result: unknown = await query(args);
        history.assertNotLost();
        return result;
      },
    },
  });
  // An extended client lacks only `$on`.
  return bound as unknown as Database;
}
