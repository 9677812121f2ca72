import { PrismaPg } from '@prisma/adapter-pg';
import { PrismaClient } from '../generated/client.ts';
import { poolConfig, SILENCE_MILLISECONDS, type Inspection } from './connect.ts';
import { schemaOf } from './database-url.ts';

export type Database = PrismaClient;

export function openDatabase(
  url: string,
  connections: number,
  silenceMilliseconds = SILENCE_MILLISECONDS,
  inspect?: Inspection,
): Database {
  // Prisma puts the name between quotes as it is.
  const schema = schemaOf(url).replaceAll('"', '""');
  return new PrismaClient({
    adapter: new PrismaPg(poolConfig(url, connections, silenceMilliseconds, inspect), { schema }),
  });
}
