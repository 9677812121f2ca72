import { setTimeout as sleep } from 'node:timers/promises';
import { invariant } from '../../exchange/values/invariant.ts';
import { ActivityCounter } from '../audit/activity.ts';
import { parseEntry, type RawEntry } from '../audit/archive.ts';
import { auditRowOf, type AuditRow } from '../audit/rows.ts';
import { Watch, type Observer } from '../watch/watch.ts';
import { WatcherConnection, type WatchOutput } from './connection.ts';

export interface WatcherOptions {
  readonly databaseUrl: string;
  readonly onFailure: (error: unknown) => void;
  readonly pace?: Partial<typeof PACE>;
}

const PACE = {
  /** Between two checkpoints lie at least so many positions, and at least so many for each open order. */
  checkpointPositions: 10_000,
  checkpointPositionsPerOrder: 10,
  /** How long it rests when it has read everything, and before it tries for the lock or a connection again. */
  idleMilliseconds: 100,
  retryMilliseconds: 1000,
  /** While the journal grows faster than this, the loop needs the machine, and the watcher mostly rests. */
  busyPositionsPerSecond: 10_000,
  busyRestFactor: 19,
  longestRestMilliseconds: 3000,
};

/**
 * Follows the journal behind its own cursor. What it finds commits with the cursor, so after any failure it loads the
 * last checkpoint, reads on to the cursor without writing, and has neither missed nor repeated anything.
 */
export class Watcher {
  readonly #pace: typeof PACE;
  readonly #stopping = new AbortController();
  readonly #running: Promise<void>;

  constructor(private readonly options: WatcherOptions) {
    this.#pace = { ...PACE, ...options.pace };
    this.#running = this.#run();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
  }

  get #isStopping(): boolean {
    return this.#stopping.signal.aborted;
  }

  async #run(): Promise<void> {
    while (!this.#isStopping) {
      await this.#connectAndWatch().catch(this.options.onFailure);
      await this.#rest(this.#pace.retryMilliseconds);
    }
  }

  async #connectAndWatch(): Promise<void> {
    const connection = await WatcherConnection.open(this.options.databaseUrl);
    try {
      while (!this.#isStopping) {
        if (await connection.tryLock()) await this.#follow(connection);
        await this.#rest(this.#pace.retryMilliseconds);
      }
    } finally {
      await connection.close();
    }
  }

  async #follow(connection: WatcherConnection): Promise<void> {
    const { archive } = connection;
    const firstHead = await connection.confirmedHead();
    const { cursor } = await archive.progress();
    const watch = new Watch(await archive.snapshot(cursor));
    let checkpointed = watch.position;
    const read = async (upTo: number): Promise<RawEntry[]> => {
      const entries = await archive.entries(watch.position, upTo);
      invariant(entries.length > 0, 'the journal has no gap');
      return entries;
    };

    while (watch.position < cursor && !this.#isStopping) {
      for (const raw of await read(cursor)) watch.apply(parseEntry(raw));
      watch.takeEpisodes();
    }

    for (let last = { head: firstHead, time: performance.now() }; !this.#isStopping;) {
      const [head, time] = [await connection.confirmedHead(), performance.now()];
      const isBusy = 1000 * (head - last.head) > this.#pace.busyPositionsPerSecond * (time - last.time);
      last = { head, time };
      if (watch.position < head) {
        const output = this.#outputOf(watch, await read(head), checkpointed);
        await connection.commit(output);
        checkpointed = output.snapshot?.position ?? checkpointed;
      }
      const yielded = isBusy ? this.#pace.busyRestFactor * (performance.now() - time) : 0;
      const idle = watch.position < head ? 0 : this.#pace.idleMilliseconds;
      await this.#rest(Math.max(Math.min(yielded, this.#pace.longestRestMilliseconds), idle));
    }
  }

  #outputOf(watch: Watch, entries: readonly RawEntry[], checkpointed: number): WatchOutput {
    const after = watch.position;
    const audit: AuditRow[] = [];
    const counter = new ActivityCounter();
    const observe: Observer = (event, position, entry, openOrders) => {
      const row = auditRowOf(event, position, entry, openOrders);
      if (row) audit.push(row);
      counter.count(event, entry.at, openOrders);
    };
    for (const raw of entries) watch.apply(parseEntry(raw), observe);

    const { checkpointPositions, checkpointPositionsPerOrder } = this.#pace;
    const distance = Math.max(checkpointPositions, checkpointPositionsPerOrder * watch.openOrderCount);
    const snapshot = watch.position - checkpointed >= distance ? watch.takeSnapshot() : undefined;
    return { after, upTo: watch.position, episodes: watch.takeEpisodes(), audit, activity: counter.added, snapshot };
  }

  /** Stopping cuts it short. */
  async #rest(milliseconds: number): Promise<void> {
    await sleep(milliseconds, undefined, { signal: this.#stopping.signal }).catch(() => undefined);
  }
}
