import { randomInt } from 'node:crypto';
import { SIDES } from '../../exchange/values/side.ts';
import { SECOND, type Instant } from '../../exchange/values/time.ts';
import { FairPrice, pick, pickTaker, Rhythm, type Bots } from './bots.ts';
import type { Desk } from './desk.ts';
import { OLDER } from './products.ts';
import { MAKER_BOT } from './venue.ts';

/** Orders of the kinds that only the older releases have: icebergs that are matched, and orders for auctions. */
export class OlderBots implements Bots {
  readonly #orders = new Rhythm(10 * SECOND);
  #contracts: FairPrice[] = [];

  constructor(private readonly desk: Desk) {}

  async beginDay(): Promise<void> {
    const instruments = await this.desk.contractsOf(OLDER.map(({ id }) => id));
    this.#contracts = instruments.map((instrument) => new FairPrice(instrument));
  }

  async act(now: Instant): Promise<void> {
    if (!this.#orders.isDue(now)) return;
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
      this.desk.send(pickTaker(), 'placeOrder', {
        instrument,
        side,
        ...contract.limit(side, randomInt(-4, 8)),
        ...terms,
        account: 'P1',
        selfMatchPrevention: 'CANCEL_RESTING',
      }),
    ]);
  }
}
