import { PrismaPg } from '@prisma/adapter-pg';
import { PrismaClient } from './generated/client.ts';

export type Database = PrismaClient;

/** A connection that leaves a statement unanswered for this long counts as broken. */
export const SILENCE_MILLISECONDS = 30_000;

export function openDatabase(url: string, connections: number, silenceMilliseconds = SILENCE_MILLISECONDS): Database {
  // Prisma writes and reads instants without a zone, so its sessions must be in UTC whatever the server's is.
  const options = `-c TimeZone=UTC -c statement_timeout=${silenceMilliseconds}`;
  const pool = {
    connectionString: withParameter(url, 'options', (given) => `${given} ${options}`.trim()),
    max: connections,
    connectionTimeoutMillis: 10_000,
    query_timeout: silenceMilliseconds,
  };
  return new PrismaClient({ adapter: new PrismaPg(pool) });
}

/** The driver lets a parameter in the URL override its configuration, so what must hold has to go there. */
export function withParameter(url: string, name: string, value: (given: string) => string): string {
  const [address = '', ...query] = url.split('?');
  const parameters = new URLSearchParams(query.join('?'));
  parameters.set(name, value(parameters.get(name) ?? ''));
  return `${address}?${parameters.toString()}`;
}
