import { newVenue } from '../../exchange/exchange.ts';
import type { Venue } from '../../exchange/state/state.ts';
import type { Instant } from '../../exchange/values/time.ts';
import type { Database } from '../connections/database.ts';
import { GENESIS } from '../journal/hash-chain.ts';
import { newSealKey } from '../nodes/seal.ts';

const VENUE_ID = 1;

/**
 * Founds the venue in an empty database. One that exists keeps its clock, and must be started with the same kind.
 * Returns the key with which its nodes talk.
 */
export async function ensureVenue(db: Database, simulatedStart: Instant | undefined): Promise<string> {
  const simulated = simulatedStart !== undefined;
  const venue = newVenue(simulatedStart ?? Date.now(), simulated);
  const data = {
    ...venue,
    id: VENUE_ID,
    epoch: 0,
    journalHash: GENESIS,
    nodeKey: newSealKey(),
    now: new Date(venue.now),
  };
  await db.venue.createMany({ data, skipDuplicates: true });
  const stored = await db.venue.findUniqueOrThrow({ where: { id: VENUE_ID } });
  if (stored.simulated === simulated) return stored.nodeKey;
  throw new Error(
    simulated
      ? 'This database holds a venue on the real clock; start it without --clock.'
      : 'This database holds a venue on a simulated clock; start it with --clock.',
  );
}

export async function readVenue(db: Database): Promise<Venue> {
  const row = await db.venue.findUniqueOrThrow({ where: { id: VENUE_ID } });
  return {
    simulated: row.simulated,
    now: row.now.getTime(),
    position: Number(row.position),
    lastOrderId: Number(row.lastOrderId),
    lastTradeId: Number(row.lastTradeId),
  };
}
