import type { InputOf } from '../../exchange/commands.ts';
import type { Context } from '../context.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import { BY_NAME, byId, page } from '../pages.ts';
import { hashToken, newToken } from '../security/tokens.ts';
import { command, optionalMemberOf } from './common.ts';

export const members: Resolvers = {
  Query: {
    me: (_, __, { viewer, directory }) => directory.user(viewer.user.id),
    member: (_, { id }, { directory }) => directory.findMember(id) ?? null,
    members: (_, args, { db }) =>
      page('members', BY_NAME, args, (slice) =>
        db.member.findMany(byId(slice, { roles: args.role ? { has: args.role } : undefined })),
      ),
    user: (_, { id }, { viewer, directory }) => viewer.ifVisible('internal', directory.findUser(id)),
    users: (_, args, { db, viewer }) => {
      const where = { memberId: viewer.scope('internal', args.member), role: args.role ?? undefined };
      return page('users', BY_NAME, args, (slice) => db.user.findMany(byId(slice, where)));
    },
  },
  Mutation: {
    admitMember: command('admitMember'),
    amendMember: command('amendMember'),
    createUser: (_, { input }, context) => issueToken('createUser', input, context),
    rotateToken: (_, { input }, context) => issueToken('rotateToken', input, context),
    amendUser: command('amendUser'),
    disableUser: command('disableUser'),
    enableUser: command('enableUser'),
  },
  Member: {
    clearingHouse: ({ id, clearingHouseId }, _, { viewer, directory }) =>
      clearingHouseId !== null && (viewer.sees('clearing', id) || viewer.isClearingHouseOf(id))
        ? directory.member(clearingHouseId)
        : null,
    clearingMember: ({ id, clearingMemberId }, _, { viewer, directory }) =>
      clearingMemberId !== null && (viewer.sees('clearing', id) || viewer.isClearingHouseOf(id))
        ? directory.member(clearingMemberId)
        : null,
  },
  User: {
    member: optionalMemberOf,
    oidcIdentity: ({ id, oidcIdentity }, _, { viewer }) => (viewer.seesPersonal(id) ? oidcIdentity : null),
  },
};

type TokenCommand = 'createUser' | 'rotateToken';

async function issueToken(kind: TokenCommand, input: InputOf<TokenCommand>, { sequencer, viewer, directory }: Context) {
  const token = newToken();
  const secret = hashToken(token);
  const outcome = await sequencer.submit({ kind, input, userId: viewer.user.id, secret });
  // A retry gets the first outcome, and the token made for the retry was never stored.
  return 'user' in outcome && directory.tokenHashOf(outcome.user.id) === secret ? { ...outcome, token } : outcome;
}
