import type { Order } from '../exchange/book/order.ts';
import { dayOf, type Instant } from '../exchange/calendar/time.ts';
import { Exchange } from '../exchange/exchange.ts';
import type { References } from '../exchange/state/references.ts';
import type { Rows } from '../exchange/state/tables.ts';
import type { Database } from './database.ts';
import type { Prisma } from './generated/client.ts';
import { records } from './mappings.ts';
import { readVenue } from './venue.ts';

const ORDERS_PER_READ = 20_000;

/** Builds the exchange from what is open. Only the leader may call it: nobody else must be writing. */
export async function loadExchange(db: Database): Promise<Exchange> {
  const venue = await readVenue(db);
  const instruments = await records(
    'instruments',
    db.instrument.findMany({ where: { expiresAt: { gt: new Date(venue.now) } } }),
  );
  const instrumentId = { in: instruments.map(({ id }) => id) };
  const isSet = { where: { maxQuantity: { not: null } } };
  const fromToday = { where: { date: { gte: new Date(dayOf(venue.now)) } } };
  return new Exchange(venue, {
    members: await records('members', db.member.findMany()),
    users: await records('users', db.user.findMany()),
    credentials: await records('credentials', db.credential.findMany()),
    calendarOverrides: await records('calendarOverrides', db.calendarOverride.findMany(fromToday)),
    tradingDayOverrides: await records('tradingDayOverrides', db.tradingDayOverride.findMany(fromToday)),
    products: await records('products', db.product.findMany()),
    instruments,
    orders: await loadOpenOrders(db),
    positions: await records('positions', db.position.findMany({ where: { instrumentId } })),
    quotes: await records('quotes', db.quote.findMany({ where: { instrumentId, status: { not: 'ENDED' } } })),
    orderLimits: await records('orderLimits', db.orderLimit.findMany(isSet)),
    orderLimitExceptions: await records('orderLimitExceptions', db.orderLimitException.findMany(isSet)),
    positionLimits: await records('positionLimits', db.positionLimit.findMany(isSet)),
    dailyVolumes: await records('dailyVolumes', db.dailyVolume.findMany(fromToday)),
    cashLimits: await records('cashLimits', db.cashLimit.findMany({ where: { amount: { not: null } } })),
    productAccess: await records('productAccess', db.productAccess.findMany({ where: { active: false } })),
    killSwitches: await records('killSwitches', db.killSwitch.findMany({ where: { engaged: true } })),
    halts: await records('halts', db.halt.findMany({ where: haltsInForce(venue.now) })),
  });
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

/** The closed records that a batch names. Most batches name none, and cost no round trip. */
export async function loadReferences(db: Database, { instruments, orders }: References): Promise<Rows> {
  const rows: Rows = {};
  if (instruments.size > 0) {
    rows.instruments = await records(
      'instruments',
      db.instrument.findMany({ where: { id: { in: [...instruments] } } }),
    );
  }
  if (orders.size > 0) rows.orders = await records('orders', db.order.findMany({ where: { id: { in: [...orders] } } }));
  return rows;
}
