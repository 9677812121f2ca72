import { confirmationDeadlineId, dailyCheckId, objectionDeadlineOf } from '../../exchange/records/deadline.ts';
import { confirmationStatus } from '../../exchange/records/objection.ts';
import { contractsOf } from '../../exchange/records/trade.ts';
import { serialOf } from '../../exchange/values/input.ts';
import type { Side } from '../../exchange/values/side.ts';
import { keysWithin } from '../../store/queries/periods.ts';
import type { Context } from '../context.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import type { Fill, Trade } from '../models.ts';
import { BY_NUMBER, byId, oneOf, page, within } from '../pages.ts';
import { EventStream, startOfStream, subscription } from '../streams/events.ts';
import { cursorOf, instrumentOf, memberOf, passes, priceOf, tradeOf } from './common.ts';
import { isOwnTrade } from './own-trades.ts';

export const trades: Resolvers = {
  Query: {
    trade: async (_, { id }, context) => {
      const trade = await context.loaders.trades.find(serialOf(id));
      return trade && (await seesTrade(trade, context)) ? trade : null;
    },
    trades: async (_, args, { db, viewer }) => {
      const own = viewer.scope('internal', null);
      const where = {
        OR:
          own === undefined
            ? undefined
            : [{ isSealed: null }, { isSealed: false }, { buyerId: own }, { sellerId: own }],
        instrumentId: args.instrument ?? undefined,
        kind: args.kind ?? undefined,
        executedAt: within(args.executed),
        AND: { id: await keysWithin(db, 'trades', args.executed) },
      };
      return page('trades', BY_NUMBER, args, (slice) => db.trade.findMany(byId(slice, where)));
    },
    fill: async (_, { id }, { loaders, viewer }) => viewer.ifFillVisible(await loaders.fills.find(serialOf(id))),
    fills: async (_, args, { db, viewer }) => {
      const where = {
        ...viewer.fillScope(args.member),
        instrumentId: args.instrument ?? undefined,
        account: args.account ?? undefined,
        status: oneOf(args.status),
        executedAt: within(args.executed),
        // A fill has the time of its trade, even if a give-up booked it days later.
        tradeId: await keysWithin(db, 'trades', args.executed),
      };
      return page('fills', BY_NUMBER, args, (slice) => db.fill.findMany(byId(slice, where)));
    },
  },
  Subscription: {
    trades: subscription(
      ({ instrument, after }, context) =>
        new EventStream<'TradeChanged', Trade>(context, startOfStream(context, after), {
          kinds: ['TradeChanged'],
          subject: instrument ?? undefined,
          select: ({ trade }) =>
            passes(instrument, trade.instrumentId) && isOnTape(trade, context) ? trade : undefined,
        }),
    ),
    fills: subscription(({ member, after }, context) => {
      const { viewer } = context;
      const subject = viewer.fillScope(member).memberId;
      return new EventStream<'FillChanged', Fill>(context, startOfStream(context, after), {
        kinds: ['FillChanged'],
        subject,
        select: ({ fill }) => (passes(subject, fill.memberId) && viewer.seesFill(fill) ? fill : undefined),
      });
    }),
  },
  Trade: {
    cursor: cursorOf,
    instrument: instrumentOf,
    price: priceOf,
    link: ({ linkId }) => linkId,
    buyer: (trade, _, context) => party(trade, 'BUY', context),
    seller: (trade, _, context) => party(trade, 'SELL', context),
    registration: async (trade, _, context) => {
      if (trade.registrationId === null) return null;
      const registration = context.viewer.ifParty(await context.loaders.registrations.get(trade.registrationId));
      return registration && (await isOwnTrade(trade, registration, context)) ? registration : null;
    },
    fills: async ({ id }, _, { loaders, viewer, budget }, info) =>
      budget.spend(
        (await loaders.fillsOfTrade.all(id)).filter((fill) => viewer.seesFill(fill)),
        info,
      ),
    contracts: async ({ id }, _, { loaders, viewer, directory }) => {
      const held = contractingFills(await loaders.fillsOfTrade.all(id)).filter((fill) => viewer.seesFill(fill));
      // However a member has separated its side, it has one chain for each clearing member.
      const chains = new Map(held.map((fill) => [`${fill.side} ${fill.memberId} ${fill.clearingMemberId}`, fill]));
      const named = (memberId: string | null) => (memberId === null ? null : directory.member(memberId));
      return [...chains.values()]
        .flatMap(contractsOf)
        .map(({ side, buyerId, sellerId }) => ({ side, buyer: named(buyerId), seller: named(sellerId) }));
    },
    objectionDeadline: (trade, _, context) =>
      trade.registrationId === null
        ? trade.objectionDeadline
        : registeredDeadline(trade, trade.registrationId, context),
    replaces: ({ replacesId }, _, { loaders }) => (replacesId === null ? null : loaders.trades.get(replacesId)),
    replacedBy: ({ replacedById }, _, { loaders }) => (replacedById === null ? null : loaders.trades.get(replacedById)),
  },
  Fill: {
    cursor: cursorOf,
    trade: tradeOf,
    registered: async ({ tradeId }, _, { loaders }) => (await loaders.trades.get(tradeId)).kind === 'REGISTERED',
    parent: async ({ parentId }, _, { loaders, viewer }) =>
      parentId === null ? null : viewer.ifFillVisible(await loaders.fills.get(parentId)),
    instrument: instrumentOf,
    member: memberOf,
    confirmation: async (fill, _, { loaders, sequencer, viewer }) => {
      if (fill.approvedAt === null || fill.confirmationId === null) return null;
      // The time first: an objection that came before it has been committed by then.
      const { now } = await sequencer.clock();
      const objection = await loaders.confirmationObjections.find(fill.confirmationId);
      const { productId } = await loaders.instruments.get(fill.instrumentId);
      const deadline = (await loaders.deadlines.find(confirmationDeadlineId(fill, productId)))?.at ?? fill.approvedAt;
      return {
        status: confirmationStatus(deadline, objection !== undefined, now),
        deadline,
        objectedAt: objection?.raisedAt ?? null,
        reason: objection && viewer.sees('internal', fill.memberId) ? objection.reason : null,
      };
    },
    clearingHouse: ({ clearingHouseId: id }, _, { directory }) => (id === null ? null : directory.member(id)),
    clearingMember: ({ clearingMemberId }, _, { directory }) => directory.member(clearingMemberId),
    order: async ({ orderId }, _, { loaders, viewer }) =>
      orderId === null ? null : viewer.ifVisible('internal', await loaders.orders.get(orderId)),
    price: priceOf,
  },
};

/** Those that stand. A trade that the first release gave up keeps the chains that it showed then, until it moves again. */
function contractingFills(fills: readonly Fill[]): Fill[] {
  const standing = fills.filter(({ status }) => status === 'ACTIVE');
  const isAsStored = fills.every(({ rootId }) => rootId === null) && fills.some(({ origin }) => origin === 'TAKE_UP');
  return isAsStored && standing.length > 0 ? fills.filter(({ origin }) => origin === 'TRADE') : standing;
}

function party(trade: Trade, side: Side, context: Context) {
  const { viewer, directory, loaders } = context;
  const memberId = side === 'BUY' ? trade.buyerId : trade.sellerId;
  if (memberId === null) return null;
  if (viewer.isAmong([memberId, ...trade.disclosedTo])) return directory.member(memberId);
  if (!viewer.mayHaveCleared) return null;
  return loaders.fillsOfTrade.all(trade.id).then((fills) => {
    const first = fills.find((fill) => fill.side === side && fill.memberId === memberId);
    // A corrected trade has no fill of a member that had given its side up.
    const isVisible = first ? viewer.seesFill(first) : viewer.seesPast(memberId, fills[0]?.id ?? trade.position);
    return isVisible ? directory.member(memberId) : null;
  });
}

/** An allocation under the Auctioning Regulation is on the tape of its two parties and of the exchange alone. */
function isOnTape({ isSealed, buyerId, sellerId }: Trade, { viewer }: Context): boolean {
  return isSealed !== true || viewer.isAmong([buyerId, sellerId]);
}

/** Whoever sees a fill of it, as a taker or a clearing member does, can look it up too. */
async function seesTrade(trade: Trade, context: Context): Promise<boolean> {
  if (isOnTape(trade, context)) return true;
  const { loaders, viewer } = context;
  return (await loaders.fillsOfTrade.all(trade.id)).some((fill) => viewer.seesFill(fill));
}

/** § 28f(5). */
async function registeredDeadline(trade: Trade, registrationId: number, { loaders }: Context) {
  const registration = await loaders.registrations.get(registrationId);
  if (!registration.isStp) return trade.objectionDeadline;
  const product = await loaders.products.get((await loaders.instruments.get(trade.instrumentId)).productId);
  return objectionDeadlineOf(trade, product, await loaders.deadlines.find(dailyCheckId(registration, product.id)));
}
