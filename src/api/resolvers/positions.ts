import { ACCOUNTS, type Position } from '../../exchange/records/position.ts';
import { keyOf } from '../../exchange/values/keys.ts';
import type { Prisma } from '../../store/generated/client.ts';
import { records } from '../../store/tables/mappings.ts';
import type { RowOf } from '../../store/tables/models.ts';
import type { Context } from '../context.ts';
import { apiError } from '../errors.ts';
import type { QueryPositionsArgs, Resolvers } from '../generated/resolvers.ts';
import { page, type Sorting } from '../pages.ts';
import { instrumentOf, memberOf } from './common.ts';

/** The key of a cursor becomes the filter for what lies beyond it. */
const BY_HOLDER: Sorting<Position, Prisma.PositionWhereInput> = {
  format: new RegExp(`^\\S+ \\S+ (${ACCOUNTS.join('|')})$`),
  keyOf: ({ memberId, instrumentId, account }) => keyOf(memberId, instrumentId, account),
  parse(key) {
    const [memberId, instrumentId, account] = key.split(' ');
    const laterAccounts = ACCOUNTS.slice(ACCOUNTS.findIndex((name) => name === account) + 1);
    return {
      OR: [
        { memberId: { gt: memberId } },
        { memberId, instrumentId: { gt: instrumentId } },
        { memberId, instrumentId, account: { in: laterAccounts } },
      ],
    };
  },
};

export const positions: Resolvers = {
  Query: {
    positions: async (_, args, context, info) => {
      const most = context.limits.unpagedRows;
      const found = await records('positions', findPositions(context, args, most + 1));
      if (found.length <= most) return context.budget.spend(found, info);
      throw apiError('LIMIT_EXCEEDED', `There are more than ${most} positions; filter them, or use positionPage.`);
    },
    positionPage: (_, args, context) =>
      page('positions', BY_HOLDER, args, ({ beyond, take }) => findPositions(context, args, take, beyond?.gt)),
  },
  Position: { member: memberOf, instrument: instrumentOf },
};

function findPositions(
  { db, viewer }: Context,
  { member, instrument, account }: QueryPositionsArgs,
  take: number,
  beyond?: Prisma.PositionWhereInput,
): Promise<RowOf<'positions'>[]> {
  const where = {
    memberId: viewer.scope('clearing', member),
    instrumentId: instrument ?? undefined,
    account: account ?? undefined,
    NOT: { long: 0, short: 0, premium: 0 },
    AND: beyond,
  };
  const orderBy: Prisma.PositionOrderByWithRelationInput[] = [
    { memberId: 'asc' },
    { instrumentId: 'asc' },
    { account: 'asc' },
  ];
  return db.position.findMany({ where, orderBy, take });
}
