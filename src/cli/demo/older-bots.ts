import { randomInt } from 'node:crypto';
import { SIDES } from '../../exchange/book/order.ts';
import { DAY, startOf, type Day } from '../../exchange/calendar/time.ts';
import type { Desk } from './desk.ts';
import { OLDER } from './products.ts';
import { FairPrice, pick, type Troupe } from './troupe.ts';
import { MAKER_BOT, TAKER_BOTS } from './venue.ts';

const LIFE_MILLISECONDS = 800 * DAY;
const STEPS_PER_ORDER = 4;

/** Orders of the kinds that only the older releases have: icebergs that are matched, and orders for auctions. */
export class OlderBots implements Troupe {
  #steps = 0;
  #contracts: FairPrice[] = [];

  constructor(private readonly desk: Desk) {}

  async beginDay(today: Day): Promise<void> {
    for (const { id: product, startPrice: settlementPrice } of OLDER) {
      if ((await this.desk.contractsOf([product])).length > 0) continue;
      const id = `${product}-${today}`;
      const expiresAt = startOf(today) + LIFE_MILLISECONDS;
      await this.desk.once(id, 'listInstrument', { id, product, expiresAt, contractVolume: '1000', settlementPrice });
    }
    const instruments = await this.desk.contractsOf(OLDER.map(({ id }) => id));
    this.#contracts = instruments.map((instrument) => new FairPrice(instrument));
  }

  async act(): Promise<void> {
    if (this.#steps++ % STEPS_PER_ORDER !== 0) return;
    const contract = pick(this.#contracts);
    contract.wander();
    const instrument = contract.id;
    const icebergs = SIDES.map((side) => ({
      place: {
        instrument,
        side,
        price: contract.limit(side, -3).price,
        quantity: 100,
        peakQuantity: 10,
        account: 'M1' as const,
      },
    }));
    const side = pick(SIDES);
    const terms = pick([{}, { condition: 'FILL_OR_KILL' }, { validity: 'AUCTION_ONLY' }] as const);
    await Promise.all([
      this.desk.send(MAKER_BOT, 'cancelOrders', { instrument }),
      this.desk.send(MAKER_BOT, 'submitOrders', { instructions: icebergs }),
      this.desk.send(pick(TAKER_BOTS), 'placeOrder', {
        instrument,
        side,
        ...contract.limit(side, randomInt(-4, 8)),
        ...terms,
        account: 'P1',
      }),
    ]);
  }
}
