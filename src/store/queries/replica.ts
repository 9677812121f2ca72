import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { present } from '../../exchange/values/invariant.ts';
import { connectUnprepared, hangUp, SILENCE_MILLISECONDS } from '../connections/connect.ts';
import { openDatabase, type Database } from '../connections/database.ts';
import { checkOwnSessions } from '../connections/suitability.ts';
import { LATEST_TERM } from '../journal/history.ts';

const LONGEST_WAIT_MILLISECONDS = 100;
const POLL_MILLISECONDS = 5;
/** A replica that is behind or out of reach is left alone for this long. */
const REST_MILLISECONDS = 1000;

/** How far a server has got, and under which leader. */
interface Progress {
  readonly lsn: string | null;
  readonly position: number;
  readonly term: string | null;
}

const PRIMARY = progressQuery('pg_current_wal_flush_lsn()');
// A server that is no replica, or has been promoted, does not follow this primary.
const REPLICA = progressQuery('CASE WHEN pg_is_in_recovery() THEN pg_last_wal_replay_lsn() END');

/**
 * A streaming replica, used only when it shows all that the primary does, so that a client still reads its own writes,
 * and nothing else. One that followed a former primary may be further along, with commits that are lost.
 */
export class Replica {
  readonly db: Database;
  #restsUntil = 0;
  /** Whatever answers after an outage may be a pooler that does not keep the settings of a session. */
  #isTested = false;
  #test: Promise<void> | undefined;
  #lastComplaint: string | undefined;

  constructor(
    private readonly primary: Database,
    private readonly url: string,
    connections: number,
    private readonly logger: Logger,
  ) {
    this.db = openDatabase(url, connections);
  }

  /** The replica once it has replayed all that was committed before this call, or else the primary. */
  async current(): Promise<Database> {
    if (performance.now() < this.#restsUntil) return this.primary;
    const gaveUp = sleep(LONGEST_WAIT_MILLISECONDS, false, { ref: false });
    if (await Promise.race([this.#isUsable(), gaveUp])) return this.db;
    this.#restsUntil = performance.now() + REST_MILLISECONDS;
    return this.primary;
  }

  async #isUsable(): Promise<boolean> {
    try {
      if (!this.#isTested) await (this.#test ??= testSessions(this.url).finally(() => (this.#test = undefined)));
      this.#isTested = true;
      const hasCaughtUp = await this.#catchesUp();
      this.#lastComplaint = undefined;
      return hasCaughtUp;
    } catch (error) {
      this.#isTested = false;
      if (String(error) !== this.#lastComplaint) {
        this.logger.warn({ err: error }, 'Cannot use the replica; reading from the primary.');
      }
      this.#lastComplaint = String(error);
      return false;
    }
  }

  async #catchesUp(): Promise<boolean> {
    const written = await progressOf(this.primary, PRIMARY);
    const end = performance.now() + LONGEST_WAIT_MILLISECONDS;
    while (performance.now() < end) {
      const replayed = await progressOf(this.db, REPLICA);
      if (leadsTo(written, replayed)) {
        return leadsTo(replayed, written) || leadsTo(replayed, await progressOf(this.primary, PRIMARY));
      }
      await sleep(POLL_MILLISECONDS);
    }
    return false;
  }
}

async function testSessions(url: string): Promise<void> {
  const open = () => connectUnprepared(url, { silenceMilliseconds: SILENCE_MILLISECONDS });
  const one = await open();
  try {
    const other = await open();
    await checkOwnSessions(one, other).finally(() => hangUp(other));
  } finally {
    await hangUp(one);
  }
}

function progressQuery(lsn: string): string {
  return `SELECT (${lsn} - '0/0'::pg_lsn)::text AS lsn, position::float8, (${LATEST_TERM}) AS term FROM venue`;
}

async function progressOf(db: Database, query: string): Promise<Progress> {
  return present((await db.$queryRawUnsafe<Progress[]>(query))[0], 'the venue');
}

/** A term has one writer, so of two journals that end in the same term, the shorter is the beginning of the longer. */
function leadsTo(earlier: Progress, later: Progress): boolean {
  if (earlier.lsn === null || later.lsn === null || earlier.term !== later.term) return false;
  return earlier.position <= later.position && BigInt(earlier.lsn) <= BigInt(later.lsn);
}
