import type { Order } from '../records/order.ts';
import type { Market } from './market.ts';

/** Made of ranks, so it changes when an order loses its place, and nobody can follow an order from price to price. */
export function entryId(market: Pick<Market, 'id'>, behind: readonly Order[]): string {
  return `${behind.map(({ rank }) => rank).join('+')}@${market.id}`;
}

export function instrumentOfEntry(id: string): string {
  return id.slice(id.indexOf('@') + 1);
}
