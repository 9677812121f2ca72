import { openDatabase } from '../../../src/store/database.ts';
import { LeaderConnection } from '../../../src/store/leader-connection.ts';
import { loadExchange, recallFor } from '../../../src/store/load.ts';
import { migrate } from '../../../src/store/migrate.ts';
import { ensureVenue } from '../../../src/store/venue.ts';
import { copy } from '../../support/memory-store.js';
import { createDatabase, query } from '../../support/postgres.js';
import { Reply } from '../../support/reply.js';

const TABLES = `SELECT string_agg(quote_ident(tablename), ', ') AS names FROM pg_tables
  WHERE schemaname = 'public' AND tablename <> '_prisma_migrations'`;

/** The `turn` and `restart` of a floor, on real Postgres. */
export class PostgresFloor {
  static async create() {
    const database = await createDatabase();
    await migrate(database.url);
    return new PostgresFloor(database);
  }

  constructor(database) {
    this.database = database;
    this.db = openDatabase(database.url, 2);
  }

  /** Starts again with an empty venue. */
  async reset(now) {
    const { url } = this.database;
    await this.leader?.close();
    const [{ names }] = await query(url, TABLES);
    await query(url, `TRUNCATE ${names}`);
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
    await this.db.$disconnect();
    await this.database.drop();
  }
}
