import type { Node } from '../../api/node.ts';
import { hashToken, newToken } from '../../api/security/tokens.ts';
import type { CommandKind, InputOf, OutcomeOf, ResultOf } from '../../exchange/commands.ts';
import type { Exchange } from '../../exchange/exchange.ts';
import type { Instrument } from '../../exchange/reference/instruments.ts';
import { OPERATOR } from '../../exchange/reference/users.ts';

/** The demo's way into its venue: commands under a user's name, straight into the queue. */
export class Desk {
  constructor(private readonly node: Node) {}

  /** A rejection is an ordinary outcome here. */
  send<K extends CommandKind>(userId: string, kind: K, input: InputOf<K>): Promise<OutcomeOf<K>> {
    return this.node.services.sources.sequencer.submit({ kind, input, userId });
  }

  /** A step of setting up, which must succeed. Its key makes it happen once, however often the demo restarts. */
  async once<K extends CommandKind>(
    key: string,
    kind: K,
    input: InputOf<K>,
    userId = OPERATOR.id,
  ): Promise<ResultOf<K>> {
    const command = { kind, input: { ...input, requestId: `${kind} ${key}` }, userId, secret: hashToken(newToken()) };
    const outcome = await this.node.services.sources.sequencer.submit(command);
    if ('rejection' in outcome)
      throw new Error(`The demo's ${kind} for ${key} was rejected: ${outcome.rejection.message}`);
    return outcome;
  }

  async freshToken(user: string): Promise<string> {
    const token = newToken();
    const command = { kind: 'rotateToken', input: { user }, userId: OPERATOR.id, secret: hashToken(token) } as const;
    await this.node.services.sources.sequencer.submit(command);
    return token;
  }

  findInstrument(id: string): Promise<Instrument | undefined> {
    return this.node.services.sources.loaders.instruments.find(id);
  }

  look<T>(at: (exchange: Exchange) => T): Promise<T> {
    return this.node.services.sources.sequencer.read(at);
  }
}
