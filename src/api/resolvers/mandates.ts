import { POLICY_ID } from '../../exchange/records/mandate.ts';
import type { Context } from '../context.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import { BY_NAME, byId, page } from '../pages.ts';
import { command, memberOf } from './common.ts';

export const mandates: Resolvers = {
  Query: {
    mandates: async (_, args, context) => {
      const memberId = context.viewer.scope('internal', args.member);
      const confirming = { kind: 'BROKER', autoConfirm: (await isMandatory(context)) ? undefined : true } as const;
      const where = {
        authorized: true,
        kind: args.kind ?? undefined,
        OR: memberId === undefined ? undefined : [{ memberId }, { agentId: memberId }],
        AND: args.autoConfirms === true ? confirming : undefined,
        NOT: args.autoConfirms === false ? confirming : undefined,
      };
      return page('mandates', BY_NAME, args, (slice) => context.db.mandate.findMany(byId(slice, where)));
    },
    autoConfirmMandatory: (_, __, context) => isMandatory(context),
  },
  Mutation: {
    authorizeBroker: command('authorizeBroker'),
    authorizeClient: command('authorizeClient'),
    setAutoConfirmPolicy: command('setAutoConfirmPolicy'),
  },
  Mandate: {
    member: memberOf,
    agent: ({ agentId }, _, { directory }) => directory.member(agentId),
    autoConfirms: async ({ kind, authorized, autoConfirm }, _, context) =>
      kind === 'BROKER' && authorized && (autoConfirm || (await isMandatory(context))),
  },
};

async function isMandatory({ loaders }: Context): Promise<boolean> {
  return (await loaders.policies.find(POLICY_ID))?.autoConfirmMandatory ?? false;
}
