import { randomInt } from 'node:crypto';
import { formatPrice, toPrice } from '../../exchange/values/price.ts';
import { opposite, SIDES, type Side } from '../../exchange/values/side.ts';
import { SECOND, type Instant } from '../../exchange/values/time.ts';
import { pick, pickTaker, Rhythm, TAKING, type Bots } from './bots.ts';
import type { Desk } from './desk.ts';

const SPREADER = 'spreader-bot';
const IMPROVEMENT = toPrice('0.01');

/** A trader whose orders in spreads imply prices in the legs, and others who trade spreads. */
export class SpreadBots implements Bots {
  readonly #rounds = new Rhythm(20 * SECOND);
  #spreadIds: string[] = [];

  constructor(private readonly desk: Desk) {}

  /** The two nearest power months against each other, and the nearest against the gas it takes to make it. */
  async beginDay(): Promise<void> {
    const [near, far] = await this.desk.contractsOf(['DE-MONTH']);
    const [gas] = await this.desk.contractsOf(['TTF-MONTH']);
    if (!near || !far || !gas) return;
    const month = near.id.slice(-7);
    this.#spreadIds = await Promise.all([
      this.desk.spread(`DE-TIME-SPREAD-${month}`, near, far, -1),
      this.desk.spread(`DE-SPARK-SPREAD-${month}`, near, gas, -2),
    ]);
  }

  async act(now: Instant): Promise<void> {
    if (this.#spreadIds.length === 0 || !this.#rounds.isDue(now)) return;
    await Promise.all([this.desk.send(SPREADER, 'cancelOrders', {}), this.#take(pick(this.#spreadIds), pick(SIDES))]);
    await Promise.all(this.#spreadIds.flatMap((instrument) => SIDES.map((side) => this.#improve(instrument, side))));
  }

  /** Pays what the legs ask. */
  async #take(instrument: string, side: Side): Promise<void> {
    const implied = (await this.desk.facing(instrument, side))?.implied;
    if (!implied) return;
    const order = { instrument, side, price: formatPrice(implied.price), quantity: randomInt(1, 6) };
    await this.desk.send(pickTaker(), 'placeOrder', { ...TAKING, ...order, condition: 'IMMEDIATE_OR_CANCEL' });
  }

  /** Rests a little inside what the legs offer on that side. */
  async #improve(instrument: string, side: Side): Promise<void> {
    const implied = (await this.desk.facing(instrument, opposite(side)))?.implied;
    if (!implied) return;
    const price = formatPrice(implied.price + (side === 'BUY' ? IMPROVEMENT : -IMPROVEMENT));
    await this.desk.send(SPREADER, 'placeOrder', { ...TAKING, instrument, side, price, quantity: randomInt(5, 16) });
  }
}
