import { randomUUID } from 'node:crypto';
import { OPERATOR } from '../../exchange/reference/users.ts';
import type { Services } from '../context.ts';
import type { Connection } from './connection.ts';

/** Cancel on disconnect: deletes the orders of sockets that have ended, whatever ended them. */
export class Sessions {
  readonly #live = new Set<string>();

  constructor(private readonly services: Services) {
    // This catches what a crash, a stop or a lost database kept from being deleted at the time.
    services.sources.sequencer.on('leading', () => this.#endOrphans());
  }

  begin(connection: Connection): void {
    connection.sessionId = randomUUID();
    this.#live.add(connection.sessionId);
  }

  end({ sessionId, mutationOrder }: Connection): void {
    if (sessionId === undefined) return;
    // Mutations that the socket sent before it ended may still be waiting, and must come first.
    void mutationOrder.run(true, () => {
      this.#live.delete(sessionId);
      this.#delete([sessionId], false);
    });
  }

  #endOrphans(): void {
    const { sequencer } = this.services.sources;
    void sequencer.read((exchange) =>
      this.#delete(
        exchange.sessions().filter((id) => !this.#live.has(id)),
        true,
      ),
    );
  }

  #delete(sessions: readonly string[], isOverdue: boolean): void {
    if (sessions.length === 0) return;
    const { sequencer, logger } = this.services.sources;
    sequencer
      .submit({ kind: 'endSessions', input: { sessions }, userId: OPERATOR.id }, { isOverdue })
      .catch((error: unknown) => {
        logger.warn(
          { err: error },
          'The orders of a socket that ended will be deleted when a node next takes the lead.',
        );
      });
  }
}
