import type { Node } from '../../api/node.ts';
import { hashToken, newSecret, newToken } from '../../api/security/tokens.ts';
import type { Command, CommandKind, InputOf, OutcomeOf, ResultOf } from '../../exchange/commands.ts';
import type { Auction } from '../../exchange/records/auction.ts';
import type { Instrument } from '../../exchange/records/instrument.ts';
import { OPERATOR } from '../../exchange/records/user.ts';
import { present } from '../../exchange/values/invariant.ts';
import type { Price } from '../../exchange/values/price.ts';
import { opposite, type Side } from '../../exchange/values/side.ts';
import type { Instant } from '../../exchange/values/time.ts';
import type { BookSideView } from '../../exchange/views/book.ts';
import type { Database } from '../../store/connections/database.ts';
import { records } from '../../store/tables/mappings.ts';

export interface Contract extends Instrument {
  readonly tickSize: Price;
}

/** The demo's way into its venue: commands under a user's name, straight into the queue. */
export class Desk {
  readonly #sources: Node['services']['sources'];

  constructor(node: Node) {
    this.#sources = node.services.sources;
  }

  /** For a bot to look up what it needs. */
  get db(): Database {
    return this.#sources.db;
  }

  /** A rejection is an ordinary outcome here. */
  send<K extends CommandKind>(
    userId: string,
    kind: K,
    input: Command<K>['input'],
    secret = newSecret(),
  ): Promise<OutcomeOf<K>> {
    return this.#sources.sequencer.submit({ kind, input, userId, secret });
  }

  /** A step of setting up, which must succeed. Its key makes it happen once, however often the demo restarts. */
  async once<K extends CommandKind>(
    key: string,
    kind: K,
    input: InputOf<K>,
    userId = OPERATOR.id,
  ): Promise<ResultOf<K>> {
    const outcome = await this.send(userId, kind, { ...input, requestId: `${kind} ${key}` });
    if ('rejection' in outcome)
      throw new Error(`The demo's ${kind} for ${key} was rejected: ${outcome.rejection.message}`);
    return outcome;
  }

  async spread(id: string, bought: Instrument, sold: Instrument, ratio: number): Promise<string> {
    await this.once(id, 'listCombination', {
      id,
      legs: [
        { instrument: bought.id, ratio: 1 },
        { instrument: sold.id, ratio },
      ],
    });
    return id;
  }

  async freshToken(user: string): Promise<string> {
    const token = newToken();
    await this.send(OPERATOR.id, 'rotateToken', { user }, hashToken(token));
    return token;
  }

  async now(): Promise<Instant> {
    return (await this.#sources.sequencer.clock()).now;
  }

  /** The side of a book that someone on `side` would trade with. */
  async facing(instrumentId: string, side: Side): Promise<BookSideView | undefined> {
    return (await this.#sources.sequencer.view('orderBook', instrumentId, 1))?.[side === 'BUY' ? 'asks' : 'bids'];
  }

  /** The best limit on a side of the book itself. */
  async best(instrumentId: string, side: Side): Promise<Price | undefined> {
    return (await this.facing(instrumentId, opposite(side)))?.levels[0]?.price;
  }

  /** The single contracts of these products that have not expired, the nearest first. */
  async contractsOf(productIds: readonly string[]): Promise<Contract[]> {
    const where = {
      productId: { in: [...productIds] },
      expiresAt: { gt: new Date(await this.now()) },
      contractVolume: { not: null },
    };
    const [instruments, products] = await Promise.all([
      records('instruments', this.db.instrument.findMany({ where, orderBy: [{ expiresAt: 'asc' }, { id: 'asc' }] })),
      records('products', this.db.product.findMany({ where: { id: where.productId } })),
    ]);
    const ticks = new Map(products.map(({ id, tickSize }) => [id, tickSize]));
    return instruments.map((each) => ({ ...each, tickSize: present(ticks.get(each.productId), "a contract's tick") }));
  }

  runningAuctions(): Promise<Auction[]> {
    return records('auctions', this.db.auction.findMany({ where: { endedAt: null } }));
  }

  async hasOpened(): Promise<boolean> {
    return (await this.db.order.findFirst({ select: { id: true } })) !== null;
  }
}
