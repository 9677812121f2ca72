import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFile, chown, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import pg from 'pg';
import { defer } from './cleanup.js';
import { PostgresProxy } from './postgres-proxy.js';
import { query } from './postgres.js';
import { temporaryFolder } from './spawned-venue.js';
import { until } from './until.js';

/** A Postgres of its own, which can have standbys. `run` is `startEmbeddedPostgres`, from the source or the build. */
export class Server {
  static async start(run, folder) {
    const server = Object.assign(new Server(), { run, folder: folder ?? (await temporaryFolder()) });
    const { url, stop } = await run(server.folder, () => {});
    let stopped;
    Object.assign(server, { url, stop: () => (stopped ??= stop()) });
    defer(server.stop);
    return server;
  }

  /** A streaming standby that has caught up. `link.goDown()` cuts it off from this server. */
  async addStandby() {
    const [folder, link] = [await temporaryFolder(), await PostgresProxy.start(this.url)];
    const data = join(folder, 'postgres/data');
    await writeFile(join(data, 'backup_label'), await this.#copyTo(folder));
    const { uid, gid } = await stat(data);
    await chown(join(data, 'backup_label'), uid, gid);
    await writeFile(join(data, 'standby.signal'), '');
    await appendFile(join(data, 'postgresql.conf'), `primary_conninfo = '${link.url}'\n`);
    const standby = Object.assign(await Server.start(this.run, folder), { link });
    await standby.catchUpWith(this);
    return standby;
  }

  async catchUpWith(primary) {
    const [{ lsn }] = await query(primary.url, 'SELECT pg_current_wal_flush_lsn() AS lsn');
    await until(async () => (await query(this.url, 'SELECT 1 WHERE pg_last_wal_replay_lsn() >= $1', [lsn])).length > 0);
  }

  promote() {
    return query(this.url, 'SELECT pg_promote()');
  }

  /** A base backup by hand, since embedded Postgres has no pg_basebackup. Returns its label. */
  async #copyTo(folder) {
    const client = new pg.Client(this.url);
    await client.connect();
    try {
      await client.query("SELECT pg_backup_start('standby', true)");
      // Files change while they are read, which the write-ahead log makes up for. So only the unpacking must succeed.
      const copy = 'tar -cf - --exclude postmaster.pid -C "$0" postgres | tar -xpf - -C "$1"';
      const [code] = await once(spawn('sh', ['-c', copy, this.folder, folder], { stdio: 'ignore' }), 'exit');
      if (code !== 0) throw new Error('The data folder could not be copied.');
      return (await client.query('SELECT labelfile FROM pg_backup_stop(false)')).rows[0].labelfile;
    } finally {
      await client.end();
    }
  }
}
