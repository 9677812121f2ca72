import type pg from 'pg';
import { present } from '../../exchange/values/invariant.ts';
import { allowsNewVenue, DEFAULT_SCHEMA, namedSchema, startupOptionsOf, withSchema } from './database-url.ts';

/** The comment on the history of migrations. A venue without it may date from when Kontor knew no schema but `public`. */
export const CHOSEN_SCHEMA = 'Kontor keeps a venue in this schema.';

interface Surroundings {
  /** The schemas on the session's `search_path` that exist, in its order. */
  readonly path: readonly string[];
  readonly isPathFromClient: boolean;
  /** Those that the user can read. */
  readonly venues: readonly { readonly schema: string; readonly comment: string | null }[];
}

const SURROUNDINGS = `
  SELECT to_json(current_schemas(false)) AS path,
    (SELECT source = 'client' FROM pg_settings WHERE name = 'search_path') AS "isPathFromClient",
    (SELECT coalesce(json_agg(json_build_object('schema', nspname, 'comment', obj_description(history.oid, 'pg_class'))), '[]')
      FROM pg_namespace AS space
      JOIN pg_class AS history ON history.relnamespace = space.oid AND history.relname = '_prisma_migrations'
      JOIN pg_class AS venue ON venue.relnamespace = space.oid AND venue.relname = 'venue'
      WHERE has_table_privilege(venue.oid, 'SELECT')) AS venues`;

/**
 * The URL with the venue's schema in it, so that all connections of a process agree whatever is created later.
 * Where two readings are possible it throws: one would found an empty venue, or the other serve a stranger's.
 */
export async function locateVenue(unprepared: pg.ClientBase, url: string): Promise<string> {
  const surroundings = present((await unprepared.query<Surroundings>(SURROUNDINGS)).rows[0], 'a list of schemas');
  const named = namedSchema(url);
  if (named === undefined) return withSchema(url, findOnPath(surroundings, url));
  if (named === DEFAULT_SCHEMA || !hasVenueOfFirstRelease(surroundings) || allowsNewVenue(url)) return url;
  if (await isFounded(unprepared, surroundings, named)) return url;
  throw new Error(
    `It has no venue in ${named}, but one in public. Open that with ?schema=public, or add &new_venue=true to found another.`,
  );
}

/** Tables prove nothing, since `prisma migrate` makes them wherever the URL says. */
async function isFounded(client: pg.ClientBase, { venues }: Surroundings, name: string): Promise<boolean> {
  if (!venues.some(({ schema }) => schema === name)) return false;
  return (await client.query(`SELECT FROM ${client.escapeIdentifier(name)}.venue`)).rowCount === 1;
}

function findOnPath(surroundings: Surroundings, url: string): string {
  const { path, isPathFromClient, venues } = surroundings;
  if (/search[_-]path/i.test(startupOptionsOf(url)) && !isPathFromClient) {
    throw new Error('A pooler has dropped the search_path of its options. Name the schema with ?schema=.');
  }
  const [first] = path;
  if (first === undefined) throw new Error('No schema on its search_path can be used. Name one with ?schema=.');
  const found = path.find((name) => venues.some(({ schema }) => schema === name)) ?? first;
  if (found === first || (found === DEFAULT_SCHEMA && hasVenueOfFirstRelease(surroundings))) return found;
  throw new Error(`Its search_path begins with ${first}, but has a venue in ${found}. Name one of them with ?schema=.`);
}

/** The first release kept its tables in `public`, whatever the URL or the path said. */
function hasVenueOfFirstRelease({ venues }: Surroundings): boolean {
  return venues.some(({ schema, comment }) => schema === DEFAULT_SCHEMA && comment !== CHOSEN_SCHEMA);
}
