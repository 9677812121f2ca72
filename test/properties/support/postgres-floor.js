import { copy } from '../../../src/memory/store.ts';
import { openDatabase } from '../../../src/store/connections/database.ts';
import { loadExchange, recallFor } from '../../../src/store/loading/load.ts';
import { ensureVenue } from '../../../src/store/loading/venue.ts';
import { LeaderConnection } from '../../../src/store/turn/leader-connection.ts';
import { createDatabase, MIGRATED } from '../../support/postgres.js';
import { Reply } from '../../support/reply.js';

/** The `turn` and `restart` of a floor, on real Postgres. */
export class PostgresFloor {
  /** Starts again with an empty venue. A journal cannot be emptied, so the database is made anew. */
  async reset(now) {
    await this.close();
    this.database = await createDatabase(MIGRATED);
    const { url } = this.database;
    this.db = openDatabase(url, 2);
    await ensureVenue(this.db, now);
    // A lost connection also fails the turn in flight, which reports it.
    this.leader = await LeaderConnection.acquire(url, `floor of ${new URL(url).pathname}`, () => {});
    await this.restart();
  }

  async restart() {
    this.exchange = await loadExchange(this.db);
  }

  async turn(commands) {
    const { exchange, leader, db } = this;
    await leader.begin([]);
    await recallFor(db, exchange, commands);
    const outcomes = commands.map((command) => exchange.apply(command, exchange.venue.now).outcome);
    const changes = exchange.takeChanges();
    await leader.commit(changes, new Map());
    const committed = copy(changes);
    return copy(outcomes).map((outcome) => new Reply(outcome, committed));
  }

  async close() {
    await this.leader?.close();
    await this.db?.$disconnect();
    await this.database?.drop();
  }
}
