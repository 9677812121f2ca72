import { GRAPHQL_MAX_INT, type GraphQLResolveInfo } from 'graphql';
import { serialOf } from '../../exchange/values/input.ts';
import { Archive } from '../../surveillance/audit/archive.ts';
import { raisedAtPosition } from '../../surveillance/watch/episodes.ts';
import type { Context } from '../context.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import type { Alert, TrialAlert } from '../models.ts';
import { BY_NUMBER, byId, page, within, type Sorting } from '../pages.ts';
import { alertCursor, AlertStream, checkAlertCursor } from '../streams/alerts.ts';
import { subscription } from '../streams/events.ts';
import { instrumentOf } from './common.ts';

const BY_ALERT: Sorting<Alert, number> = { ...BY_NUMBER, originOf: raisedAtPosition };

const FOUND = {
  instrument: instrumentOf,
  members: ({ memberIds }: TrialAlert, _: unknown, { directory }: Context) =>
    memberIds.map((id) => directory.member(id)),
  orders: ({ orderIds }: TrialAlert, _: unknown, { loaders, budget }: Context, info: GraphQLResolveInfo) =>
    budget.spend(orderIds, info).map((id) => loaders.orders.get(id)),
  trades: ({ tradeIds }: TrialAlert, _: unknown, { loaders, budget }: Context, info: GraphQLResolveInfo) =>
    budget.spend(tradeIds, info).map((id) => loaders.trades.get(id)),
};

export const alerts: Resolvers = {
  Query: {
    alert: async (_, { id }, { loaders }) => (await loaders.alerts.find(serialOf(id))) ?? null,
    alerts: async (_, args, context) => {
      await checkAlertCursor(context, args.after);
      const where = {
        instrumentId: args.instrument ?? undefined,
        kind: args.kind ?? undefined,
        memberIds: args.member == null ? undefined : { has: args.member },
        raisedAt: within(args.raised),
      };
      return page('alerts', BY_ALERT, args, (slice) => context.db.alert.findMany(byId(slice, where)));
    },
    surveillanceStatus: async (_, __, { db }) => {
      const { head, cursor } = await Archive.of(db).progress();
      return { backlog: Math.min(head - cursor, GRAPHQL_MAX_INT) };
    },
  },
  Subscription: {
    alerts: subscription(({ instrument, kind, after }, context) =>
      AlertStream.open(context, { instrumentId: instrument ?? undefined, kind: kind ?? undefined }, after),
    ),
  },
  Alert: {
    ...FOUND,
    cursor: (alert, _, context) => alertCursor(alert, context),
  },
  TrialAlert: FOUND,
};
