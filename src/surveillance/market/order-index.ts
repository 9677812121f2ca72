import type { Order } from '../../exchange/records/order.ts';
import { keyOf } from '../../exchange/values/keys.ts';
import type { Book, Placed } from './book.ts';

/** Finds an open order in whichever book holds it. */
export class OrderIndex {
  readonly #books = new Map<number, Book>();
  readonly #named = new Map<string, number>();

  get size(): number {
    return this.#books.size;
  }

  get(id: number): Placed | undefined {
    return this.#books.get(id)?.get(id);
  }

  idOf(memberId: string, clientOrderId: string): number | undefined {
    return this.#named.get(keyOf(memberId, clientOrderId));
  }

  add({ id, memberId, clientOrderId }: Order, book: Book): void {
    this.#books.set(id, book);
    if (clientOrderId !== null) this.#named.set(keyOf(memberId, clientOrderId), id);
  }

  remove({ id, memberId, clientOrderId }: Order): void {
    this.#books.delete(id);
    if (clientOrderId !== null) this.#named.delete(keyOf(memberId, clientOrderId));
  }
}
