import type pg from 'pg';
import { connectUnprepared, hangUp } from '../store/connections/connect.ts';
import { namedSchema, schemaOf, withSchema } from '../store/connections/database-url.ts';
import { locateVenue } from '../store/connections/locate.ts';
import { isOutage } from '../store/connections/outages.ts';
import { checkOwnSessions, checkPrimary, checkServer } from '../store/connections/suitability.ts';
import type { EmbeddedPostgres } from '../store/embedded/postgres.ts';

const PATIENCE = { silenceMilliseconds: 10_000 };
const REPLICA_PATIENCE = { ...PATIENCE, connectMilliseconds: 2000 };

/** The driver's words, and what they mean. */
const EXPLANATIONS: readonly (readonly [RegExp, string])[] = [
  [/client password must be/, 'It asks for a password, and the URL has none.'],
  [/Query read timeout/, 'It does not answer. If it is a pooler, its pool may be too small.'],
  [/self.signed certificate|unable to (verify|get)/, 'Its certificate is not trusted. Name its CA with sslrootcert=.'],
];

/** Says at once what is wrong with DATABASE_URL, which a migration or an order would otherwise stumble over. */
export function useExistingPostgres(url: string): Promise<EmbeddedPostgres> {
  return reach(url, async (client) => {
    await checkPrimary(client);
    await using(await connectUnprepared(url, PATIENCE), (other) => checkOwnSessions(client, other));
  });
}

/** For reading in one transaction, which a standby or a pooler in transaction mode allows too. */
export function visitExistingPostgres(url: string): Promise<EmbeddedPostgres> {
  return reach(url, () => Promise.resolve());
}

/** The replica's URL with the primary's schema. One that is out of reach does not keep a node from starting. */
export async function useReplica(url: string, primaryUrl: string): Promise<string> {
  const schema = schemaOf(primaryUrl);
  const ifReached = () => connectUnprepared(url, REPLICA_PATIENCE).catch(() => undefined);
  const clients = await Promise.all([ifReached(), ifReached()]);
  try {
    if ((namedSchema(url) ?? schema) !== schema)
      throw new Error(`It must name the venue's schema, ${schema}, or none.`);
    const [one, other] = clients;
    if (one && other) await checkOwnSessions(one, other).catch(ignoreOutage);
    return withSchema(url, schema);
  } catch (error) {
    throw unusable('KONTOR_REPLICA_URL', error);
  } finally {
    await Promise.all(clients.filter((client) => client !== undefined).map(hangUp));
  }
}

async function reach(url: string, check: (client: pg.Client) => Promise<void>): Promise<EmbeddedPostgres> {
  try {
    return await using(await connectUnprepared(url, PATIENCE), async (client) => {
      await checkServer(client);
      await check(client);
      return { url: await locateVenue(client, url), stop: () => Promise.resolve() };
    });
  } catch (error) {
    throw unusable('DATABASE_URL', error);
  }
}

function using<T>(client: pg.Client, work: (client: pg.Client) => Promise<T>): Promise<T> {
  return work(client).finally(() => hangUp(client));
}

function ignoreOutage(error: unknown): void {
  if (!isOutage(error)) throw error;
}

function unusable(variable: string, error: unknown): Error {
  const explained = EXPLANATIONS.find(([words]) => words.test(String(error)));
  return new Error(`Cannot use the database of ${variable}`, { cause: explained?.[1] ?? error });
}
