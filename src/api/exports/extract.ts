import { endOf, startOf } from '../../exchange/values/time.ts';
import type { Database } from '../../store/connections/database.ts';
import { positionBefore, walkJournal, type Step, type Stretch } from '../../store/journal/walk.ts';
import { readVenue } from '../../store/loading/venue.ts';
import { findInChunks } from '../../store/queries/chunks.ts';
import { records } from '../../store/tables/mappings.ts';
import { badInput } from '../errors.ts';
import { checkFilter, type Filter } from './filter.ts';

interface Owned {
  readonly memberId: string;
  readonly instrumentId: string;
}

/**
 * The part of the journal that a filter asks for. Its end is fixed when it is opened, so an export shows one moment
 * however long it takes, without holding a transaction open for a slow reader.
 */
export class Extract {
  private constructor(
    readonly db: Database,
    readonly filter: Filter,
    /** The last position that was committed when it was opened. */
    readonly head: number,
    private readonly stretch: Stretch,
    /** The instruments of partner exchanges, which report their own orders and trades. */
    private readonly foreignIds: ReadonlySet<string>,
  ) {}

  static async open(db: Database, filter: Filter): Promise<Extract> {
    await checkFilter(db, filter);
    const { position: head } = await readVenue(db);
    const after = filter.from === undefined ? 0 : await positionBefore(db, startOf(filter.from), head);
    const upTo = filter.to === undefined ? head : await positionBefore(db, endOf(filter.to), head);
    const foreignIds = await readForeignIds(db);
    if (filter.instrument !== undefined && foreignIds.has(filter.instrument))
      throw badInput(`${filter.instrument} is listed by a partner exchange, which reports it.`);
    return new Extract(db, filter, head, { after, upTo }, foreignIds);
  }

  async *orders(): AsyncGenerator<Step<'OrderChanged'>[]> {
    for await (const steps of walkJournal(this.db, this.stretch, 'OrderChanged', this.filter.member))
      yield steps.filter(({ event }) => this.#covers(event.order));
  }

  async *fills(): AsyncGenerator<Step<'FillChanged'>[]> {
    for await (const steps of walkJournal(this.db, this.stretch, 'FillChanged', this.filter.member))
      yield steps.filter(({ event }) => this.#covers(event.fill));
  }

  /** Of every member: a trade does not say who has taken it up since. */
  async *trades(): AsyncGenerator<Step<'TradeChanged'>[]> {
    const { instrument } = this.filter;
    for await (const steps of walkJournal(this.db, this.stretch, 'TradeChanged', instrument))
      yield steps.filter(({ event }) => this.#coversInstrument(event.trade.instrumentId));
  }

  /** The user behind each of these orders, who never changes. */
  async usersOf(fills: readonly { readonly orderId: number | null }[]): Promise<Map<number | null, string>> {
    const ids = fills.flatMap(({ orderId }) => orderId ?? []);
    const orders = await findInChunks(ids, (id) =>
      this.db.order.findMany({ select: { id: true, userId: true }, where: { id } }),
    );
    return new Map(orders.map(({ id, userId }) => [Number(id), userId]));
  }

  /** § 11(4). A user's role never changes. */
  async algoUsers(): Promise<Set<string>> {
    const users = await this.db.user.findMany({ select: { id: true }, where: { role: 'ALGO' } });
    return new Set(users.map(({ id }) => id));
  }

  #covers({ memberId, instrumentId }: Owned): boolean {
    return (this.filter.member ?? memberId) === memberId && this.#coversInstrument(instrumentId);
  }

  #coversInstrument(id: string): boolean {
    return (this.filter.instrument ?? id) === id && !this.foreignIds.has(id);
  }
}

/** A combination is this exchange's as long as one of its legs is. */
async function readForeignIds(db: Database): Promise<Set<string>> {
  const products = await db.product.findMany({ select: { id: true }, where: { partnerExchange: { not: null } } });
  const rows = findInChunks(
    products.map(({ id }) => id),
    (productId) => db.instrument.findMany({ where: { productId } }),
  );
  const instruments = await records('instruments', rows);
  const ids = new Set(instruments.map(({ id }) => id));
  const foreign = instruments.filter(({ legs }) => (legs ?? []).every(({ instrumentId }) => ids.has(instrumentId)));
  return new Set(foreign.map(({ id }) => id));
}
