import DataLoader from 'dataloader';
import { present } from '../exchange/values/invariant.ts';
import type { Database } from '../store/connections/database.ts';
import { MAX_KEYS_PER_QUERY, type In } from '../store/queries/chunks.ts';
import { records } from '../store/tables/mappings.ts';

type Fetch<Key, Item> = (keys: In<Key>) => Promise<Item[]>;

/**
 * Gathers the look-ups of one tick into one query, across all requests. Nothing is cached, so a reply is
 * never older than its request. Loaders know no viewer: resolvers decide what may be shown.
 */
class Loader<Key, Item> {
  readonly #loader: DataLoader<Key, readonly Item[]>;

  constructor(fetch: Fetch<Key, Item>, keyOf: (item: Item) => Key | null) {
    const loadAll = async (keys: readonly Key[]): Promise<(readonly Item[])[]> => {
      const groups = new Map<Key | null, Item[]>(keys.map((key) => [key, []]));
      for (const item of await fetch({ in: [...new Set(keys)] })) groups.get(keyOf(item))?.push(item);
      return keys.map((key) => groups.get(key) ?? []);
    };
    this.#loader = new DataLoader(loadAll, { cache: false, maxBatchSize: MAX_KEYS_PER_QUERY });
  }

  all(key: Key): Promise<readonly Item[]> {
    return this.#loader.load(key);
  }

  async find(key: Key): Promise<Item | undefined> {
    return (await this.all(key))[0];
  }

  /** For a key that another record names. */
  async get(key: Key): Promise<Item> {
    return present(await this.find(key), 'a record that another names');
  }
}

export function createLoaders(db: Database) {
  const orderBy = { id: 'asc' } as const;
  return {
    products: byId((id: In<string>) => records('products', db.product.findMany({ where: { id } }))),
    instruments: byId((id: In<string>) => records('instruments', db.instrument.findMany({ where: { id } }))),
    orders: byId((id: In<number>) => records('orders', db.order.findMany({ where: { id } }))),
    trades: byId((id: In<number>) => records('trades', db.trade.findMany({ where: { id } }))),
    fills: byId((id: In<number>) => records('fills', db.fill.findMany({ where: { id } }))),
    registrations: byId((id: In<number>) => records('registrations', db.registration.findMany({ where: { id } }))),
    volumeAuctions: byId((id: In<number>) => records('volumeAuctions', db.volumeAuction.findMany({ where: { id } }))),
    giveUps: byId((id: In<number>) => records('giveUps', db.giveUp.findMany({ where: { id } }))),
    objections: byId((id: In<number>) => records('objections', db.objection.findMany({ where: { id } }))),
    confirmationObjections: byId((id: In<number>) =>
      records('confirmationObjections', db.confirmationObjection.findMany({ where: { id } })),
    ),
    deadlines: byId((id: In<string>) => records('deadlines', db.deadline.findMany({ where: { id } }))),
    policies: byId((id: In<string>) => records('policies', db.policy.findMany({ where: { id } }))),
    auctions: byId((id: In<number>) => records('auctions', db.auction.findMany({ where: { id } }))),
    auctionSecrets: byId((id: In<number>) => records('auctionSecrets', db.auctionSecret.findMany({ where: { id } }))),
    alerts: byId((id: In<number>) => records('alerts', db.alert.findMany({ where: { id } }))),
    cases: byId((id: In<number>) => records('cases', db.case.findMany({ where: { id } }))),
    stepsOfCase: new Loader(
      (caseId: In<number>) => records('caseSteps', db.caseStep.findMany({ where: { caseId }, orderBy })),
      ({ caseId }) => caseId,
    ),
    bidsInAuction: new Loader(
      (auctionId: In<number>) => records('bids', db.bid.findMany({ where: { auctionId }, orderBy: { rank: 'asc' } })),
      ({ auctionId }) => auctionId,
    ),
    /** By the auction's id and the member's, with a space between them. */
    bidsOfMember: new Loader(
      (keys: In<string>) => {
        const OR = keys.in.map((key) => key.split(' ')).map(([id, memberId]) => ({ auctionId: Number(id), memberId }));
        return records('bids', db.bid.findMany({ where: { OR }, orderBy: { rank: 'asc' } }));
      },
      ({ auctionId, memberId }) => `${auctionId} ${memberId}`,
    ),
    fillsOfTrade: new Loader(
      (tradeId: In<number>) => records('fills', db.fill.findMany({ where: { tradeId }, orderBy })),
      ({ tradeId }) => tradeId,
    ),
    tradesOfRegistration: new Loader(
      (registrationId: In<number>) => records('trades', db.trade.findMany({ where: { registrationId }, orderBy })),
      ({ registrationId }) => registrationId,
    ),
    giveUpsOfRegistration: new Loader(
      (registrationId: In<number>) => records('giveUps', db.giveUp.findMany({ where: { registrationId }, orderBy })),
      ({ registrationId }) => registrationId,
    ),
    bidsOfVolumeAuction: new Loader(
      (auctionId: In<number>) => records('volumeBids', db.volumeBid.findMany({ where: { auctionId }, orderBy })),
      ({ auctionId }) => auctionId,
    ),
    fillsOfOrder: new Loader(
      (orderId: In<number>) => records('fills', db.fill.findMany({ where: { orderId }, orderBy })),
      ({ orderId }) => orderId,
    ),
    tradingDaysOfProduct: new Loader(
      (productId: In<string>) =>
        records(
          'tradingDayOverrides',
          db.tradingDayOverride.findMany({ where: { productId }, orderBy: { date: 'asc' } }),
        ),
      ({ productId }) => productId,
    ),
  };
}

export type Loaders = ReturnType<typeof createLoaders>;

function byId<Key, Item extends { readonly id: Key }>(fetch: Fetch<Key, Item>): Loader<Key, Item> {
  return new Loader(fetch, ({ id }) => id);
}
