import { randomUUID } from 'node:crypto';
import { OPERATOR } from '../../exchange/reference/users.ts';
import type { Cluster } from '../../sequencer/cluster.ts';
import type { Services } from '../context.ts';
import type { Connection } from './connection.ts';

/** Cancel on disconnect: deletes the orders of sockets that have ended, whatever ended them. */
export class Sessions {
  readonly #cluster: Cluster;
  /** Those of this node whose end is not committed yet. */
  readonly #ended = new Set<string>();
  readonly #underWay = new Set<string>();

  constructor(private readonly services: Services) {
    this.#cluster = services.sources.sequencer;
    this.#cluster.local.on('leading', () => this.#sweep(true));
    this.#cluster.on('surveyed', () => this.#sweep(false));
  }

  /** Its id begins with the node's, so that the leader can tell when it has lost its node. */
  begin(connection: Connection): void {
    connection.sessionId = `${this.#cluster.local.id} ${randomUUID()}`;
  }

  end({ sessionId, mutationOrder }: Connection): void {
    if (sessionId === undefined) return;
    // Mutations that the socket sent before it ended may still be waiting, and must come first.
    void mutationOrder.run(true, () => {
      this.#ended.add(sessionId);
      this.#delete([sessionId], false);
    });
  }

  /** Catches what a crash, a stop or a lost database kept from being deleted at the time. */
  #sweep(isOverdue: boolean): void {
    const { local, nodes } = this.#cluster;
    this.#delete([...this.#ended], isOverdue);
    if (!local.isLeading) return;
    const isOrphan = (sessionId: string): boolean => ![local.id, ...nodes].some((node) => sessionId.startsWith(node));
    // A look that fails is taken again with the next survey.
    local.read((exchange) => this.#delete(exchange.sessions().filter(isOrphan), isOverdue)).catch(() => undefined);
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
