import type { CommandKind, InputOf, OutcomeOf } from '../../exchange/commands.ts';
import type { Retriable } from '../../exchange/markets/batch.ts';
import type { Optional } from '../../exchange/values/input.ts';
import { formatPrice, type Price } from '../../exchange/values/price.ts';
import type { Context } from '../context.ts';
import { cursorAt } from '../marks.ts';

interface Arguments<K extends CommandKind> {
  readonly input: InputOf<K> & Retriable;
}

/** The resolver of a mutation. It queues the command before it returns, which keeps a socket's mutations in order. */
export function command<K extends CommandKind>(kind: K, makeSecret?: () => string) {
  return (_: unknown, { input }: Arguments<K>, { sequencer, viewer, sessionId }: Context): Promise<OutcomeOf<K>> =>
    sequencer.submit({ kind, input, userId: viewer.user.id, sessionId, secret: makeSecret?.() });
}

export function instrumentOf({ instrumentId }: { readonly instrumentId: string }, _: unknown, { loaders }: Context) {
  return loaders.instruments.get(instrumentId);
}

export function productOf({ productId }: { readonly productId: string }, _: unknown, { loaders }: Context) {
  return loaders.products.get(productId);
}

export function tradeOf({ tradeId }: { readonly tradeId: number }, _: unknown, { loaders }: Context) {
  return loaders.trades.get(tradeId);
}

/** A Prisma filter for the records to which the member asked for, else the viewer's own, is party. */
export function partyFilter({ viewer }: Context, member: Optional<string>): { has: string } | undefined {
  const memberId = viewer.scope('internal', member);
  return memberId === undefined ? undefined : { has: memberId };
}

export function userOf({ userId }: { readonly userId: string }, _: unknown, { directory }: Context) {
  return directory.user(userId);
}

export function responsibleTraderOf(
  { responsibleTraderId }: { readonly responsibleTraderId: string | null },
  _: unknown,
  { directory }: Context,
) {
  return responsibleTraderId === null ? null : directory.user(responsibleTraderId);
}

export function memberOf({ memberId }: { readonly memberId: string }, _: unknown, { directory }: Context) {
  return directory.member(memberId);
}

export function optionalMemberOf(
  { memberId }: { readonly memberId: string | null },
  _: unknown,
  { directory }: Context,
) {
  return memberId === null ? null : directory.member(memberId);
}

export function cursorOf({ position }: { readonly position: number }, _: unknown, context: Context) {
  return cursorAt(context, position);
}

/** A filter that is left out lets everything pass. */
export function passes<T>(filter: Optional<T>, value: T): boolean {
  return filter == null || filter === value;
}

/** A batch that is rejected as a whole has no results. */
export function batchCommand<Args, Outcome extends object>(
  resolve: (source: unknown, args: Args, context: Context) => Promise<Outcome>,
) {
  return async (source: unknown, args: Args, context: Context) => ({
    results: [],
    ...(await resolve(source, args, context)),
  });
}

export function priceOf({ price }: { readonly price: Price }): string {
  return formatPrice(price);
}
