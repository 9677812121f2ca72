import type { Clock } from '../exchange/administration/clock.ts';
import type { Exchange } from '../exchange/exchange.ts';

export function timeOf({ venue }: Exchange): number {
  return venue.simulated ? venue.now : Math.max(Date.now(), venue.now);
}

/** What only the leader's memory can tell. Each has a name, so that another node can ask for it. */
const views = {
  clock: (exchange: Exchange): Clock => ({ now: timeOf(exchange), simulated: exchange.venue.simulated }),
  orderBook: (exchange: Exchange, instrumentId: string, depth: number) => exchange.orderBook(instrumentId, depth),
  limits: (exchange: Exchange, memberId: string) => exchange.limits(memberId),
  sessions: (exchange: Exchange, node: string) => exchange.sessions().filter((id) => id.startsWith(node)),
};

export type ViewName = keyof typeof views;
export type ViewArguments<N extends ViewName> =
  Parameters<(typeof views)[N]> extends [Exchange, ...infer Rest] ? Rest : never;
export type ViewResult<N extends ViewName> = ReturnType<(typeof views)[N]>;

export interface View {
  readonly name: ViewName;
  readonly args: readonly unknown[];
}

export function readView(exchange: Exchange, { name, args }: View): unknown {
  return (views[name] as (exchange: Exchange, ...args: readonly unknown[]) => unknown)(exchange, ...args);
}
