import type { Command } from '../../exchange/commands.ts';
import { Exchange } from '../../exchange/exchange.ts';
import { isRunning } from '../../exchange/records/auction.ts';
import type { Order } from '../../exchange/records/order.ts';
import type { Rows, TableName } from '../../exchange/state/tables.ts';
import { dayOf, startOf, type Instant } from '../../exchange/values/time.ts';
import type { Database } from '../connections/database.ts';
import type { Prisma } from '../generated/client.ts';
import { findInChunks } from '../queries/chunks.ts';
import { records } from '../tables/mappings.ts';
import { MODELS, type RowOf } from '../tables/models.ts';
import { readVenue } from './venue.ts';

const ORDERS_PER_READ = 20_000;

/** Builds the exchange from what is open. Only the leader may call it: nobody else must be writing. */
export async function loadExchange(db: Database): Promise<Exchange> {
  const venue = await readVenue(db);
  const later = { gt: new Date(venue.now) };
  const volumeAuctions = await records('volumeAuctions', db.volumeAuction.findMany({ where: { endsAt: later } }));
  const carriedOutToday: Prisma.AuctionWhereInput = {
    OR: [{ status: 'CLEARED' }, { cancellation: 'ANNULLED' }],
    endedAt: { gte: new Date(startOf(dayOf(venue.now))) },
  };
  const auctions = await records(
    'auctions',
    db.auction.findMany({ where: { OR: [{ endedAt: null }, carriedOutToday] } }),
  );
  const running = auctions.filter(isRunning).map(({ id }) => id);
  const instruments = await records('instruments', db.instrument.findMany({ where: { expiresAt: later } }));
  const live = instruments.map(({ id }) => id);
  const isSet = { where: { maxQuantity: { not: null } } };
  const fromToday = { where: { date: { gte: new Date(dayOf(venue.now)) } } };
  return new Exchange(venue, {
    ...(await loadAccounts(db)),
    calendarOverrides: await records('calendarOverrides', db.calendarOverride.findMany(fromToday)),
    tradingDayOverrides: await records('tradingDayOverrides', db.tradingDayOverride.findMany(fromToday)),
    products: await records('products', db.product.findMany()),
    instruments,
    orders: await loadOpenOrders(db),
    positions: await records(
      'positions',
      findInChunks(live, (instrumentId) => db.position.findMany({ where: { instrumentId } })),
    ),
    quotes: await records(
      'quotes',
      findInChunks(live, (instrumentId) => db.quote.findMany({ where: { instrumentId, status: { not: 'ENDED' } } })),
    ),
    identifiers: await records('identifiers', db.identifier.findMany({ where: { scheme: 'MIC' } })),
    orderLimits: await records('orderLimits', db.orderLimit.findMany(isSet)),
    orderLimitExceptions: await records('orderLimitExceptions', db.orderLimitException.findMany(isSet)),
    positionLimits: await records('positionLimits', db.positionLimit.findMany(isSet)),
    dailyVolumes: await records('dailyVolumes', db.dailyVolume.findMany(fromToday)),
    cashLimits: await records('cashLimits', db.cashLimit.findMany({ where: { amount: { not: null } } })),
    productAccess: await records('productAccess', db.productAccess.findMany({ where: { active: false } })),
    killSwitches: await records('killSwitches', db.killSwitch.findMany({ where: { engaged: true } })),
    thresholds: await records('thresholds', db.productThresholds.findMany()),
    giveUps: await records('giveUps', db.giveUp.findMany({ where: { decidedAt: null } })),
    registrations: await records(
      'registrations',
      db.registration.findMany({ where: { expiresAt: later, status: { in: ['PENDING', 'IN_AUCTION'] } } }),
    ),
    mandates: await records('mandates', db.mandate.findMany({ where: { authorized: true } })),
    policies: await records('policies', db.policy.findMany()),
    volumeAuctions,
    volumeBids: await records(
      'volumeBids',
      findInChunks(
        volumeAuctions.map(({ id }) => id),
        (auctionId) => db.volumeBid.findMany({ where: { auctionId, status: 'OPEN' } }),
      ),
    ),
    corrections: await records(
      'corrections',
      db.correction.findMany({ where: { expiresAt: later, status: 'PENDING' } }),
    ),
    deadlines: await records('deadlines', db.deadline.findMany({ where: { latest: { gte: new Date(venue.now) } } })),
    takenAllocations: await records('takenAllocations', db.takenAllocation.findMany(fromToday)),
    auctions,
    auctionSecrets: await records(
      'auctionSecrets',
      findInChunks(running, (id) => db.auctionSecret.findMany({ where: { id } })),
    ),
    carryOvers: await records('carryOvers', db.carryOver.findMany({ where: { isWaiting: true } })),
    bids: [
      ...(await records(
        'bids',
        findInChunks(running, (auctionId) => db.bid.findMany({ where: { auctionId, status: 'LIVE' } })),
      )),
      ...(await records('bids', db.bid.findMany({ where: { ...fromToday.where, status: 'ALLOCATED' } }))),
    ],
    listingMarks: await records('listingMarks', db.listingMark.findMany()),
    gasBalances: await records('gasBalances', db.gasBalance.findMany()),
    transportCapacities: await records(
      'transportCapacities',
      db.transportCapacity.findMany({ where: { expiresAt: later } }),
    ),
    halts: await records('halts', db.halt.findMany({ where: haltsInForce(venue.now) })),
  });
}

/** Who may use the venue. Each table is read before the one that it names, so that none names what is missing. */
export async function loadAccounts(db: Pick<Database, 'credential' | 'user' | 'member'>): Promise<Rows> {
  return {
    credentials: await records('credentials', db.credential.findMany()),
    users: await records('users', db.user.findMany()),
    members: await records('members', db.member.findMany()),
  };
}

export function haltsInForce(now: Instant): Prisma.HaltWhereInput {
  return { OR: [{ endsAt: null }, { endsAt: { gt: new Date(now) } }] };
}

async function loadOpenOrders(db: Database): Promise<Order[]> {
  const pages: Order[][] = [];
  for (let after = 0; ;) {
    const where = { closedAt: null, id: { gt: after } };
    const page = await records('orders', db.order.findMany({ where, orderBy: { id: 'asc' }, take: ORDERS_PER_READ }));
    const last = page.at(-1);
    if (last === undefined) return pages.flat();
    pages.push(page);
    after = last.id;
  }
}

interface Findable<T extends TableName> {
  findMany(query: { where: object }): Promise<RowOf<T>[]>;
}

/** Gives the exchange the closed records that these commands need. Most need none, and cost no round trip. */
export async function recallFor(db: Database, exchange: Exchange, commands: readonly Command[]): Promise<void> {
  const lookups = exchange.missing(commands);
  for (const lookup of lookups) {
    const { table, field, values, where, isByDay } = lookup;
    const model = db[MODELS[table]] as unknown as Findable<typeof table>;
    const found = await records(
      table,
      findInChunks(values, (keys) =>
        model.findMany({ where: { ...where, [field]: isByDay ? { in: keys.in.map((day) => new Date(day)) } : keys } }),
      ),
    );
    lookups.push(...exchange.recall(lookup, { [table]: found }));
  }
}
