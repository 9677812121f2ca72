import type { GraphQLField, GraphQLSchema } from 'graphql';
import type { UserRole } from '../exchange/records/user.ts';
import { checkRole } from '../exchange/records/roles.ts';
import { isStorable } from '../exchange/values/input.ts';
import { historyChanged } from '../sequencer/errors.ts';
import type { Context } from './context.ts';
import { apiError, badInput } from './errors.ts';
import { checkMark } from './marks.ts';
import { ACCESS } from './security/access.ts';

type Arguments = Record<string, unknown>;
type RootField = GraphQLField<unknown, Context, Arguments>;
type Rules = Readonly<Record<string, readonly UserRole[] | undefined>>;

/** Puts the access rule in front of every root field. A field without one keeps the server from starting. */
export function guardRootFields(schema: GraphQLSchema, access: Record<keyof typeof ACCESS, Rules> = ACCESS): void {
  const roots = [
    [schema.getQueryType(), access.Query, 'resolve'],
    [schema.getMutationType(), access.Mutation, 'resolve'],
    [schema.getSubscriptionType(), access.Subscription, 'subscribe'],
  ] as const;
  for (const [type, rules, hook] of roots) {
    for (const field of Object.values(type?.getFields() ?? {}) as RootField[])
      guard(field, hook, rules[field.name], type !== schema.getMutationType());
  }
}

function guard(
  field: RootField,
  hook: 'resolve' | 'subscribe',
  roles: readonly UserRole[] | undefined,
  isRead: boolean,
): void {
  const resolver = field[hook];
  if (roles === undefined) throw new Error(`The root field ${field.name} has no access rule.`);
  if (resolver === undefined) throw new Error(`The root field ${field.name} has no resolver.`);
  field[hook] = (source, args, context, info) => {
    const refusal = checkRole(field.name, roles, context.viewer.user.role);
    if (refusal) throw apiError('FORBIDDEN', refusal);
    checkTexts(args);
    if (isRead) return admitToRead(context, args.after).then(() => resolver(source, args, context, info));
    checkHistory(context);
    return resolver(source, args, context, info);
  };
}

/** Nothing is read for a user, or after a cursor, from commits that the database has lost. */
export async function admitToRead(context: Context, after?: unknown): Promise<void> {
  await context.sequencer.confirmHistory();
  if (typeof after === 'string') await checkMark(context, after);
  checkHistory(context);
}

function checkHistory({ history, directory, viewer }: Context): void {
  if (history.isLost || !directory.knows(viewer.user)) throw historyChanged();
}

/** Arguments go into SQL as parameters, which cannot hold everything. The exchange checks a mutation's input itself. */
function checkTexts(args: Arguments): void {
  for (const [name, value] of Object.entries(args)) {
    if (typeof value === 'string' && !isStorable(value))
      throw badInput(`${name} contains a NUL or a broken character.`);
  }
}
