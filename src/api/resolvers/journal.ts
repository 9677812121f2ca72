import { countFitting, findHeaders, loadEntries, type EntryHeader } from '../../store/journal/search.ts';
import { keysWithin } from '../../store/queries/periods.ts';
import { NUMBER_KEY } from '../cursors.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import { connectionOf, sliceOf, within, type Sorting } from '../pages.ts';
import { optionalMemberOf } from './common.ts';

const BY_POSITION: Sorting<EntryHeader, number> = {
  format: NUMBER_KEY,
  keyOf: ({ position }) => position,
  originOf: ({ position }) => position,
  parse: Number,
};

/** One entry can hold a thousand instructions, so a page is bounded by size as well as by count. */
const PAGE_BYTES = 8_000_000;

export const journal: Resolvers = {
  Query: {
    journal: async (_, args, { db, budget }, info) => {
      const filter = {
        memberId: args.member ?? undefined,
        OR: args.user == null ? undefined : [{ userId: args.user }, { onBehalfOfId: args.user }],
        kind: args.kind ?? undefined,
        at: within(args.at),
        AND: { position: await keysWithin(db, 'journal', args.at) },
      };
      const { beyond, direction, take } = sliceOf('journal', BY_POSITION, args);
      const headers = await findHeaders(db, { ...filter, position: beyond }, direction, take);
      const size = Math.min(take - 1, countFitting(headers, PAGE_BYTES));
      const { nodes, pageInfo } = connectionOf('journal', BY_POSITION, headers, size);
      const bytes = nodes.reduce((total, header) => total + header.bytes, 0);
      budget.load(bytes, info);
      return { nodes: await loadEntries(db, nodes), pageInfo };
    },
  },
  JournalEntry: {
    user: ({ userId }, _, { directory }) => directory.findUser(userId ?? '') ?? null,
    onBehalfOf: ({ onBehalfOfId }, _, { directory }) => directory.findUser(onBehalfOfId ?? '') ?? null,
    member: optionalMemberOf,
    rejection: ({ events: [event] }) =>
      event?.kind === 'Rejected' && event.item === undefined ? event.rejection : null,
    events: ({ position, events }, _, { budget }, info) =>
      budget.spend(events, info).map(({ kind, ...data }, index) => ({
        position: position + index + 1,
        kind,
        data: JSON.stringify(data),
      })),
  },
};
