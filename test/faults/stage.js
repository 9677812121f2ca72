import { startEmbeddedPostgres } from '../../dist/store/embedded/postgres.js';
import { defer } from '../support/cleanup.js';
import { PostgresProxy } from '../support/postgres-proxy.js';
import { query } from '../support/postgres.js';
import { Kontor, SpawnedVenue } from '../support/spawned-venue.js';
import { Server } from '../support/standby.js';
import { until } from '../support/until.js';
import { times } from '../support/venue.js';

const START_WAITS = 4;

/** A `kontor serve` that can be killed and started again. It has a `url` only while it lives. */
class Node extends SpawnedVenue {
  async start() {
    const process = (this.process = new Kontor(this.args, this.settings));
    // A frozen process would not hear SIGTERM.
    defer(() => process.kill('SIGKILL'));
    // On a crowded machine, loading the program can outlast one wait.
    for (let waits = 1; this.url === undefined; waits++) {
      this.url = await process.url().catch((error) => (waits < START_WAITS ? undefined : Promise.reject(error)));
    }
    await this.readiness(200);
  }

  kill() {
    this.url = undefined;
    return this.process.kill('SIGKILL');
  }
}

/** Nodes on a Postgres of their own, which they reach through a network that can fail. */
export class Stage {
  /** For each promotion, what it lost: `{ after, upTo, requestIds }`, and the `answers` to a lost token. */
  losses = [];

  /** `detour` may put something of its own in front of Postgres: it takes a URL and returns another. */
  static async start({ nodeCount = 3, detour = (url) => url } = {}) {
    const stage = new Stage();
    const postgres = (stage.postgres = await Server.start(startEmbeddedPostgres));
    stage.network = await PostgresProxy.start(await detour(postgres.url));
    stage.nodes = times(nodeCount, () => new Node({ databaseUrl: stage.network.url }));
    for (const node of stage.nodes) node.tokens = stage.nodes[0].tokens;
    await Promise.all(stage.nodes.map((node) => node.start()));
    return stage;
  }

  get databaseUrl() {
    return this.postgres.url;
  }

  /** The nodes find this server at the address of the old one, which ends. */
  async switchTo(server) {
    await this.postgres.stop();
    this.postgres = server;
    this.network.leadTo(server.url);
    this.network.comeBack();
  }

  /** Frozen nodes are among them: a client cannot tell. */
  get livingNodes() {
    return this.nodes.filter(({ url }) => url !== undefined);
  }

  /** Waits until every node is ready and exactly one leads, and returns that one. */
  leader() {
    return until(
      async () => {
        await Promise.all(this.nodes.map((node) => node.readiness(200)));
        const leads = await Promise.all(this.nodes.map((node) => node.metric('kontor_leader')));
        const leaders = this.nodes.filter((_, index) => leads[index] === 1);
        return leaders.length === 1 && leaders[0];
      },
      () => 'exactly one leader',
    );
  }

  /** Not through the network that fails. */
  sql(text, values) {
    return query(this.databaseUrl, text, values);
  }

  async epoch() {
    return (await this.sql('SELECT epoch FROM venue'))[0].epoch;
  }

  /** SIGKILL for the postmaster and all its processes. Its supervisor starts it again, into crash recovery. */
  async killPostgres() {
    const processes = await this.sql(
      `SELECT split_part(pg_read_file('postmaster.pid'), E'\\n', 1)::int AS pid
       UNION ALL SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()`,
    );
    for (const { pid } of processes) {
      try {
        process.kill(pid, 'SIGKILL');
      } catch (error) {
        if (error.code !== 'ESRCH') throw error;
      }
    }
  }

  async verifyJournal() {
    const verifier = new Kontor(['verify', 'journal'], { DATABASE_URL: this.databaseUrl });
    return { exitCode: await verifier.exited, output: verifier.stdout + verifier.stderr };
  }
}
