import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from './database.ts';

const LONGEST_WAIT_MILLISECONDS = 100;
const POLL_MILLISECONDS = 5;
/** A replica that is behind or out of reach is left alone for this long. */
const REST_MILLISECONDS = 1000;

/** A streaming replica, used only when it shows all that the primary does, so that a client still reads its own writes. */
export class Replica {
  #restsUntil = 0;

  constructor(
    private readonly primary: Database,
    readonly db: Database,
  ) {}

  /** The replica once it has replayed all that was committed before this call, or else the primary. */
  async current(): Promise<Database> {
    if (performance.now() < this.#restsUntil) return this.primary;
    const gaveUp = sleep(LONGEST_WAIT_MILLISECONDS, false, { ref: false });
    if (await Promise.race([this.#catchesUp().catch(() => false), gaveUp])) return this.db;
    this.#restsUntil = performance.now() + REST_MILLISECONDS;
    return this.primary;
  }

  async #catchesUp(): Promise<boolean> {
    const [written] = await this.primary.$queryRaw<{ lsn: string }[]>`SELECT pg_current_wal_flush_lsn()::text AS lsn`;
    const end = performance.now() + LONGEST_WAIT_MILLISECONDS;
    while (performance.now() < end) {
      // A server that is no replica, or has been promoted, does not follow this primary.
      const [replayed] = await this.db.$queryRaw<{ isCurrent: boolean | null }[]>`
        SELECT pg_is_in_recovery() AND pg_last_wal_replay_lsn() >= ${written?.lsn}::pg_lsn AS "isCurrent"`;
      if (replayed?.isCurrent) return true;
      await sleep(POLL_MILLISECONDS);
    }
    return false;
  }
}
