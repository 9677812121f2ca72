import { randomInt } from 'node:crypto';
import { formatPrice } from '../../exchange/values/price.ts';
import { opposite, SIDES, type Side } from '../../exchange/values/side.ts';
import { HOUR, MINUTE, type Instant } from '../../exchange/values/time.ts';
import { OPENING, pick, Rhythm, TAKING, type Bots } from './bots.ts';
import type { Contract, Desk } from './desk.ts';
import { UTILITY_BOT } from './venue.ts';

/** How long a guest has for a registration or a give-up: six minutes of real time. */
const PATIENCE_MILLISECONDS = HOUR;
const RESTING_TICKS = 40;

/** The guests' colleague. It gives the utility orders and fills, and takes on what they have left undone. */
export class UtilityBot implements Bots {
  readonly #rounds = new Rhythm(10 * MINUTE);
  #contracts: Contract[] = [];

  constructor(private readonly desk: Desk) {}

  async beginDay(): Promise<void> {
    const curves = await Promise.all(['DE-MONTH', 'DE-YEAR', 'TTF-MONTH'].map((id) => this.desk.contractsOf([id])));
    this.#contracts = curves.flatMap((curve) => curve.slice(0, 1));
  }

  async act(now: Instant): Promise<void> {
    if (!this.#rounds.isDue(now)) return;
    await this.desk.send(UTILITY_BOT, 'cancelOrders', { user: UTILITY_BOT });
    await Promise.all([
      ...this.#contracts.map((contract) => this.#trade(contract, pick(SIDES))),
      this.#catchUp(new Date(now - PATIENCE_MILLISECONDS)),
    ]);
  }

  /** Takes the best price, and leaves an order on each side. */
  async #trade({ id: instrument, tickSize }: Contract, taking: Side): Promise<void> {
    const price = await this.desk.best(instrument, opposite(taking));
    if (price === undefined) return;
    const place = (side: Side, ticks: number) => {
      const limit = formatPrice(price + (side === 'BUY' ? ticks : -ticks) * tickSize);
      return { place: { ...TAKING, instrument, side, price: limit, quantity: 5 * randomInt(1, 4) } };
    };
    const instructions = [place(taking, 0), ...SIDES.map((side) => place(side, -RESTING_TICKS))];
    await this.desk.send(UTILITY_BOT, 'submitOrders', { instructions });
  }

  async #catchUp(lt: Date): Promise<void> {
    const { registration, giveUp } = this.desk.db;
    const [registrations, giveUps] = await Promise.all([
      registration.findMany({ where: { status: 'PENDING', initiatorId: 'BROKER', enteredAt: { lt } } }),
      giveUp.findMany({ where: { decidedAt: null, toId: 'UTILITY', offeredAt: { lt } } }),
    ]);
    await Promise.all([
      ...registrations.map(({ id }) =>
        this.desk.send(UTILITY_BOT, 'confirmRegistration', { registration: String(id), ...OPENING }),
      ),
      ...giveUps.map(({ id }) => this.desk.send(UTILITY_BOT, 'acceptGiveUp', { giveUp: String(id), ...OPENING })),
    ]);
  }
}
