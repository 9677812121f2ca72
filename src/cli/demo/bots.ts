import { randomInt } from 'node:crypto';
import { SIDES, type Side } from '../../exchange/book/order.ts';
import { present } from '../../exchange/invariant.ts';
import { formatPrice, roundDownToTick, toPrice, type Price } from '../../exchange/numbers/price.ts';
import type { Instrument } from '../../exchange/reference/instruments.ts';
import type { Desk } from './desk.ts';
import { BROKER_BOT, MAKER_BOT, TAKER_BOTS } from './venue.ts';

const QUOTE_TICKS = 3;
const DEEPER_TICKS = [7, 12];
const TAKING = { account: 'P1', openClose: 'CLOSE', selfMatchPrevention: 'CANCEL_RESTING' } as const;
const CLIENTS = ['UTILITY', 'INDUSTRY', 'FUND'];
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

  /** The broker registers a trade between two of its clients, and the market maker joins any volume auction. */
  async broker(): Promise<void> {
    const buyer = pick(CLIENTS);
    const seller = pick(CLIENTS.filter((client) => client !== buyer));
    const outcome = await this.desk.send(BROKER_BOT, 'registerBrokerTrade', {
      route: pick(['DIRECT', 'GIVE_UP'] as const),
      instrument: this.id,
      ...this.#limit('BUY', 0),
      buyer: { member: buyer, account: 'P1', openClose: 'OPEN' },
      seller: { member: seller, account: 'P1', openClose: 'OPEN' },
    });
    const auction = 'registration' in outcome ? outcome.registration.volumeAuctionId : null;
    if (auction === null) return;
    await this.desk.send(MAKER_BOT, 'bidInVolumeAuction', {
      auction: String(auction),
      side: pick(SIDES),
      quantity: 5,
      account: 'M1',
    });
  }

  async #makeMarket(): Promise<void> {
    const [bid, ask] = [this.#limit('BUY', -QUOTE_TICKS), this.#limit('SELL', -QUOTE_TICKS)];
    const instructions = SIDES.flatMap((side) =>
      DEEPER_TICKS.map((ticks) => ({
        place: { instrument: this.id, side, ...this.#limit(side, -ticks), account: 'M1' as const },
      })),
    );
    await Promise.all([
      this.desk.send(MAKER_BOT, 'cancelOrders', { instrument: this.id }),
      this.desk.send(MAKER_BOT, 'enterQuote', { instrument: this.id, bid, ask, account: 'M1' }),
      this.desk.send(MAKER_BOT, 'submitOrders', { instructions }),
    ]);
  }

  /** Mostly limit orders, now and then a market order or a stop. */
  async #take(): Promise<void> {
    const side = pick(SIDES);
    const { price, quantity } = this.#limit(side, randomInt(-8, 10));
    const stop = { type: 'STOP', stopPrice: this.#limit(side, 10).price } as const;
    const terms = pick([{ price }, { price }, { price }, { price }, { type: 'MARKET' } as const, stop]);
    await this.desk.send(pick(TAKER_BOTS), 'placeOrder', { ...TAKING, instrument: this.id, side, quantity, ...terms });
  }

  /** `ticks` is how far beyond the fair price the order is willing to go. */
  #limit(side: Side, ticks: number) {
    return {
      price: formatPrice(this.#fair + (side === 'BUY' ? ticks : -ticks) * this.#tick),
      quantity: randomInt(1, 21),
    };
  }
}

/** Bids for a combination at what its legs ask, or leaves an order a little short of that. */
export async function tradeCombination(desk: Desk, instrument: string): Promise<void> {
  const side = pick(SIDES);
  const implied = await desk.look(
    (exchange) => exchange.orderBook(instrument, 1)?.[side === 'BUY' ? 'asks' : 'bids'].implied,
  );
  if (!implied) return;
  const price = formatPrice(implied.price - (side === 'BUY' ? 1 : -1) * pick([0, toPrice('0.05')]));
  await desk.send(pick(TAKER_BOTS), 'placeOrder', { ...TAKING, instrument, side, price, quantity: randomInt(1, 6) });
}
