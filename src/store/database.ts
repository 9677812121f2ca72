import { PrismaPg } from '@prisma/adapter-pg';
import { PrismaClient } from './generated/client.ts';

export type Database = PrismaClient;

/** Prisma writes and reads instants without a zone, so its sessions must be in UTC whatever the server's is. */
const SESSION_OPTIONS = '-c TimeZone=UTC';

export function openDatabase(url: string, connections: number): Database {
  const pool = { connectionString: url, max: connections, connectionTimeoutMillis: 10_000, options: SESSION_OPTIONS };
  return new PrismaClient({ adapter: new PrismaPg(pool) });
}
