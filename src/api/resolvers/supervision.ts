import { haltsInForce } from '../../store/loading/load.ts';
import { records } from '../../store/tables/mappings.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import { cursorAt } from '../marks.ts';
import type { Notice } from '../models.ts';
import { BY_NUMBER, byId, page } from '../pages.ts';
import { EventStream, startOfStream, subscription } from '../streams/events.ts';
import { command, optionalMemberOf, passes } from './common.ts';

export const supervision: Resolvers = {
  Query: {
    halts: async (_, __, { db, sequencer, viewer, budget }, info) => {
      const where = haltsInForce((await sequencer.clock()).now);
      const halts = await records('halts', db.halt.findMany({ where, orderBy: { id: 'asc' } }));
      return budget.spend(
        halts.filter(({ scope, subjectId }) => scope !== 'MEMBER' || viewer.sees('clearing', subjectId)),
        info,
      );
    },
    notices: (_, args, { db, viewer }) => {
      const scope = viewer.pastScope(args.member);
      const sharing = viewer.sees('internal', scope.memberId ?? null) ? undefined : ({ not: 'NONE' } as const);
      const where = scope.memberId === undefined ? {} : { OR: [{ ...scope, sharing }, { memberId: null }] };
      return page('notices', BY_NUMBER, args, (slice) => db.notice.findMany(byId(slice, where)));
    },
  },
  Mutation: {
    halt: command('halt'),
    resume: command('resume'),
    releaseInterruption: command('releaseInterruption'),
    setReferencePrice: command('setReferencePrice'),
    deleteOrder: command('deleteOrder'),
    deleteMemberOrders: command('deleteMemberOrders'),
    publishNotice: command('publishNotice'),
  },
  Subscription: {
    notices: subscription(({ member, after }, context) => {
      const { viewer } = context;
      const subject = member ?? viewer.scope('internal', null);
      const isForViewer = (notice: Notice): boolean =>
        notice.memberId === null || (passes(subject, notice.memberId) && viewer.seesNotice(notice));
      return new EventStream<'NoticePublished', Notice>(context, startOfStream(context, after), {
        kinds: ['NoticePublished'],
        select: ({ notice }) => (isForViewer(notice) ? notice : undefined),
      });
    }),
  },
  Halt: { subject: ({ subjectId }) => subjectId },
  Notice: {
    cursor: ({ id }, _, context) => cursorAt(context, id),
    member: optionalMemberOf,
    reason: (notice, _, { viewer }) => (viewer.seesReasonOf(notice) ? notice.reason : null),
  },
};
