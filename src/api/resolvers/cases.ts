import type { GraphQLResolveInfo } from 'graphql';
import { serialOf } from '../../exchange/values/input.ts';
import type { Context } from '../context.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import type { Case, CaseStep } from '../models.ts';
import { BY_NUMBER, byId, oneOf, page } from '../pages.ts';
import { command, userOf } from './common.ts';

const STANDING = {
  assignee: ({ assigneeId: id }: Case | CaseStep, _: unknown, { directory }: Context) =>
    id === null ? null : directory.user(id),
  alerts: ({ alertIds }: Case | CaseStep, _: unknown, { loaders, budget }: Context, info: GraphQLResolveInfo) =>
    budget.spend(alertIds, info).map((id) => loaders.alerts.get(id)),
};

export const cases: Resolvers = {
  Query: {
    case: async (_, { id }, { loaders }) => (await loaders.cases.find(serialOf(id))) ?? null,
    cases: (_, args, { db }) => {
      const where = {
        status: oneOf(args.status),
        assigneeId: args.assignee ?? undefined,
        alertIds: args.alert == null ? undefined : { has: serialOf(args.alert) },
      };
      return page('cases', BY_NUMBER, args, (slice) => db.case.findMany(byId(slice, where)));
    },
  },
  Mutation: { openCase: command('openCase'), updateCase: command('updateCase') },
  Case: {
    ...STANDING,
    steps: async ({ id }, _, { loaders, budget }, info) => budget.spend(await loaders.stepsOfCase.all(id), info),
  },
  CaseStep: { ...STANDING, user: userOf },
};
