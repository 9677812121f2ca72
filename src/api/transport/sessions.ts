import { randomUUID } from 'node:crypto';
import { OPERATOR } from '../../exchange/records/user.ts';
import type { Cluster } from '../../sequencer/cluster/cluster.ts';
import type { Services } from '../context.ts';
import type { Connection } from './connection.ts';

/** Cancel on disconnect: deletes the orders of sockets that have ended, whatever ended them. */
export class Sessions {
  readonly #cluster: Cluster;
  readonly #open = new Set<string>();
  /** Those of this node whose end is not committed yet. */
  readonly #ended = new Set<string>();
  readonly #underWay = new Set<string>();
  /** The term whose leader was last asked for this node's sessions. */
  #reviewedTerm: string | undefined;

  constructor(private readonly services: Services) {
    this.#cluster = services.sources.sequencer;
    this.#cluster.local.on('leading', () => this.#sweep(true));
    this.#cluster.on('surveyed', () => this.#sweep(false));
  }

  /** Its id begins with the node's, so that the leader can tell when it has lost its node. */
  begin(connection: Connection): void {
    connection.sessionId = `${this.#cluster.local.id} ${randomUUID()}`;
    this.#open.add(connection.sessionId);
  }

  end({ sessionId, mutationOrder }: Connection): void {
    if (sessionId === undefined) return;
    // Mutations that the socket sent before it ended may still be waiting, and must come first.
    void mutationOrder.run(true, () => {
      this.#open.delete(sessionId);
      this.#ended.add(sessionId);
      this.#delete([sessionId], false);
    });
  }

  /** Catches what a crash, a stop or a lost database kept from being deleted at the time. */
  #sweep(isOverdue: boolean): void {
    const { local, nodes } = this.#cluster;
    this.#delete([...this.#ended], isOverdue);
    if (local.isStandby) this.#review();
    if (!local.isLeading) return;
    const isOrphan = (id: string): boolean =>
      id.startsWith(local.id) ? !this.#open.has(id) : !nodes.some((node) => id.startsWith(node));
    // A read that fails is tried again with the next survey.
    local.read((exchange) => this.#delete(exchange.sessions().filter(isOrphan), isOverdue)).catch(() => undefined);
  }

  /** The deletion of a socket's orders may be among commits that were lost. Only its node knows that it has ended. */
  #review(): void {
    const { local, history, isReady } = this.#cluster;
    const term = history.terms.at(-1)?.id;
    if (term === this.#reviewedTerm || !isReady) return;
    this.#reviewedTerm = term;
    this.#cluster.view('sessions', local.id).then(
      (ids) => ids.filter((id) => !this.#open.has(id)).forEach((id) => this.#ended.add(id)),
      () => (this.#reviewedTerm = undefined),
    );
  }

  #delete(wanted: readonly string[], isOverdue: boolean): void {
    const sessions = wanted.filter((id) => !this.#underWay.has(id));
    if (sessions.length === 0) return;
    for (const id of sessions) this.#underWay.add(id);
    const command = { kind: 'endSessions', input: { sessions }, userId: OPERATOR.id } as const;
    const outcome = isOverdue ? this.#cluster.local.submit(command, { isOverdue }) : this.#cluster.submit(command);
    void outcome
      .then(
        () => sessions.forEach((id) => this.#ended.delete(id)),
        (error: unknown) =>
          this.services.sources.logger.warn(
            { err: error },
            'The orders of a socket that ended are still to be deleted.',
          ),
      )
      .finally(() => sessions.forEach((id) => this.#underWay.delete(id)));
  }
}
