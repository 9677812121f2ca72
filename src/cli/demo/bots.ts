import { randomInt } from 'node:crypto';
import type { Side } from '../../exchange/book/order.ts';
import { present } from '../../exchange/invariant.ts';
import { formatPrice, roundDownToTick, toPrice, type Price } from '../../exchange/numbers/price.ts';
import type { Instrument } from '../../exchange/reference/instruments.ts';
import type { Desk } from './desk.ts';
import { MAKER_BOT, TAKER_BOTS } from './venue.ts';

const MAKER_LEVELS = [3, 7, 12];
const LOWEST_TICKS = 100;

export function pick<T>(items: readonly T[]): T {
  return present(items[randomInt(items.length)], 'something to pick');
}

/** The bots of one contract: a market maker around a price that wanders, and others who trade with it. */
export class Bots {
  readonly id: string;
  readonly #tick: Price;
  #fair: Price;

  constructor(
    private readonly desk: Desk,
    instrument: Instrument,
    tickSize: string,
  ) {
    this.id = instrument.id;
    this.#tick = toPrice(tickSize);
    this.#fair = roundDownToTick(instrument.lastPrice ?? instrument.settlementPrice ?? 0, this.#tick);
  }

  get fairPrice(): string {
    return formatPrice(this.#fair);
  }

  async act(): Promise<void> {
    this.#fair = Math.max(this.#fair + randomInt(-4, 5) * this.#tick, LOWEST_TICKS * this.#tick);
    await Promise.all([this.#makeMarket(), this.#take()]);
  }

  async #makeMarket(): Promise<void> {
    const instructions = (['BUY', 'SELL'] as const).flatMap((side) =>
      MAKER_LEVELS.map((ticks) => ({
        place: { ...this.#order(side, -ticks, randomInt(5, 26)), account: 'M1' as const },
      })),
    );
    await Promise.all([
      this.desk.send(MAKER_BOT, 'cancelOrders', { instrument: this.id }),
      this.desk.send(MAKER_BOT, 'submitOrders', { instructions }),
    ]);
  }

  async #take(): Promise<void> {
    const order = this.#order(pick(['BUY', 'SELL']), randomInt(-8, 10), randomInt(1, 11));
    await this.desk.send(pick(TAKER_BOTS), 'placeOrder', { ...order, account: 'P1', openClose: 'CLOSE' });
  }

  /** `ticks` is how far beyond the fair price the order is willing to go. */
  #order(side: Side, ticks: number, quantity: number) {
    const price = formatPrice(this.#fair + (side === 'BUY' ? ticks : -ticks) * this.#tick);
    return { instrument: this.id, side, quantity, price };
  }
}
