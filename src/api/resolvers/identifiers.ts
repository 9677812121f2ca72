import type { Resolvers } from '../generated/resolvers.ts';
import { BY_NAME, byId, page } from '../pages.ts';
import { command } from './common.ts';

export const identifiers: Resolvers = {
  Query: {
    identifiers: (_, args, { db }) => {
      const where = { scope: args.scope ?? undefined, subjectId: args.subject ?? undefined, value: { not: null } };
      return page('identifiers', BY_NAME, args, (slice) => db.identifier.findMany(byId(slice, where)));
    },
  },
  Mutation: { setIdentifier: command('setIdentifier') },
  Identifier: { subject: ({ subjectId }) => subjectId },
};
