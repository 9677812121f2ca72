import { randomInt } from 'node:crypto';
import type { Instrument } from '../../exchange/records/instrument.ts';
import { formatPrice } from '../../exchange/values/price.ts';
import { SIDES } from '../../exchange/values/side.ts';
import type { Instant } from '../../exchange/values/time.ts';
import { FairPrice, pick, pickSome, pickTaker, type Bots } from './bots.ts';
import type { Desk } from './desk.ts';
import { GAS_SPOT } from './products.ts';
import { MAKER_BOT } from './venue.ts';

const BORDERS = [
  ['FI', 'LV-EE'],
  ['LV-EE', 'LT'],
] as const;

/** A market maker in every gas spot contract, with icebergs and a location spread, and others who aggress. */
export class GasBots implements Bots {
  #contracts: FairPrice[] = [];

  constructor(private readonly desk: Desk) {}

  async beginDay(): Promise<void> {
    const instruments = await this.desk.contractsOf(GAS_SPOT.map(({ id }) => id));
    this.#contracts = instruments.map((instrument) => new FairPrice(instrument));
    const pairs = (one: string, other: string): [Instrument, Instrument][] =>
      instruments.flatMap((from) => {
        const to = instruments.find(({ productId, tenor }) => productId === other && tenor === from.tenor);
        return from.productId === one && to ? [[from, to]] : [];
      });
    for (const [from, to] of BORDERS.flatMap(([one, other]) => [...pairs(one, other), ...pairs(other, one)])) {
      await this.desk.once(`${from.id} ${to.id}`, 'setTransportCapacity', {
        from: from.id,
        to: to.id,
        capacity: 500,
        fee: '0.1234',
      });
    }
    for (const [dearer, cheaper] of pairs('THE', 'TTF')) {
      const instrument = await this.desk.spread(`THE-TTF-${dearer.id.slice('THE:'.length)}`, dearer, cheaper, -1);
      await this.desk.send(MAKER_BOT, 'placeOrder', {
        instrument,
        side: 'BUY',
        price: '0.6',
        quantity: 50,
        account: 'M1',
      });
    }
    await Promise.all(this.#contracts.map((contract) => this.#makeMarket(contract)));
  }

  async act(_: Instant, isRushed: boolean): Promise<void> {
    await Promise.all(pickSome(this.#contracts, isRushed ? 4 : 1).map((contract) => this.#trade(contract)));
  }

  async #trade(contract: FairPrice): Promise<void> {
    contract.wander();
    await this.#makeMarket(contract);
    const entry = (await this.desk.facing(contract.id, pick(SIDES)))?.entries[0];
    if (entry === undefined) return;
    const quantity = entry.allOrNone ? entry.quantity : randomInt(entry.quantity) + 1;
    await this.desk.send(pickTaker(), 'aggressOrder', {
      entry: entry.id,
      price: formatPrice(entry.price),
      quantity,
      account: 'P1',
    });
  }

  async #makeMarket(contract: FairPrice): Promise<void> {
    const instrument = contract.id;
    const instructions = SIDES.flatMap((side) => [
      { place: { instrument, side, ...contract.limit(side, -10), account: 'M1' as const } },
      {
        place: {
          instrument,
          side,
          ...contract.limit(side, -25),
          quantity: 200,
          peakQuantity: 20,
          account: 'M1' as const,
        },
      },
    ]);
    await Promise.all([
      this.desk.send(MAKER_BOT, 'cancelOrders', { instrument }),
      this.desk.send(MAKER_BOT, 'submitOrders', { instructions }),
    ]);
  }
}
