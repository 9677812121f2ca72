import type { OrderInstruction } from '../../exchange/markets/orders/submit-orders.ts';
import { formatPrice, roundDownToTick, toPrice, type Price } from '../../exchange/values/price.ts';
import type { Side } from '../../exchange/values/side.ts';
import { MINUTE, type Instant } from '../../exchange/values/time.ts';
import { OPENING, Rhythm, type Bots } from './bots.ts';
import type { Desk } from './desk.ts';

const [ROGUE, ACCOMPLICE] = ['rogue-bot', 'accomplice-bot'];
const TICK = toPrice('0.01');
const FOR_A_CLIENT = { account: 'A1', client: 'a pension fund' } as const;

/** Two members who abuse the nearest power month, one practice after another, for surveillance to find. */
export class RogueBots implements Bots {
  /** The detectors first have to learn what is usual. */
  readonly #episodes = new Rhythm(4 * MINUTE, 10 * MINUTE);
  #played = 0;
  #isDue = false;
  #isBaiting = false;
  #instrument = '';

  /** Each is given a free price inside the spread. */
  readonly #practices: readonly ((price: Price) => Promise<void>)[] = [
    (price) => this.#meet(ROGUE, ROGUE, 5, price),
    (price) => this.#showBait(price),
    (price) => this.#meet(ACCOMPLICE, ROGUE, 8, price),
    (price) => this.#wash(price),
    (price) => this.#stuff(price),
    (price) => this.#runAhead(price),
    (price) => this.#registerOffMarket(price),
  ];

  constructor(private readonly desk: Desk) {}

  async beginDay(): Promise<void> {
    this.#instrument = (await this.desk.contractsOf(['DE-MONTH']))[0]?.id ?? '';
  }

  async act(now: Instant): Promise<void> {
    this.#isDue ||= this.#episodes.isDue(now);
    const price = this.#isDue ? await this.#freePrice() : undefined;
    if (price === undefined) return;
    await this.#practices[this.#played++ % this.#practices.length]?.(price);
    this.#isDue = this.#isBaiting;
    this.#isBaiting = false;
    // Bait stands until the next step, so that a replay of the book shows it.
    if (this.#isDue) return;
    await Promise.all([ROGUE, ACCOMPLICE].map((bot) => this.desk.send(bot, 'cancelOrders', {})));
  }

  async #freePrice(): Promise<Price | undefined> {
    const best = async (side: Side) => (await this.desk.facing(this.#instrument, side))?.entries[0]?.price;
    const [ask, bid] = await Promise.all([best('BUY'), best('SELL')]);
    return ask === undefined || bid === undefined || ask - bid < 2 * TICK
      ? undefined
      : roundDownToTick((ask + bid) / 2, TICK);
  }

  async #showBait(price: Price): Promise<void> {
    await this.#send(
      ROGUE,
      [8, 9, 10, 11].map((ticks) => this.#order('BUY', 70, price - ticks * TICK)),
    );
    this.#isBaiting = true;
  }

  /** Each way is also a pre-arranged trade. */
  async #wash(price: Price): Promise<void> {
    await this.#meet(ROGUE, ACCOMPLICE, 90, price);
    await this.#meet(ACCOMPLICE, ROGUE, 90, price);
  }

  #stuff(price: Price): Promise<void> {
    const clientOrderId = 'flicker';
    const flicker = [this.#order('BUY', 10, price, { clientOrderId }), { cancel: { clientOrderId } }];
    return this.#send(ROGUE, Array.from({ length: 45 }, () => flicker).flat());
  }

  async #runAhead(price: Price): Promise<void> {
    await this.#meet(ROGUE, ACCOMPLICE, 20, price);
    await this.#send(ROGUE, [this.#order('BUY', 150, price + 10 * TICK, FOR_A_CLIENT)]);
  }

  async #registerOffMarket(price: Price): Promise<void> {
    const terms = { instrument: this.#instrument, quantity: 25, price: formatPrice(price + 400 * TICK), ...OPENING };
    const outcome = await this.desk.send(ROGUE, 'offerRegistration', {
      side: 'BUY',
      counterparty: 'ACCOMPLICE',
      ...terms,
    });
    if ('rejection' in outcome) return;
    await this.desk.send(ACCOMPLICE, 'confirmRegistration', {
      registration: String(outcome.registration.id),
      ...OPENING,
    });
  }

  async #meet(buyer: string, seller: string, quantity: number, price: Price): Promise<void> {
    await Promise.all([
      this.#send(seller, [this.#order('SELL', quantity, price)]),
      this.#send(buyer, [this.#order('BUY', quantity, price)]),
    ]);
  }

  #order(side: Side, quantity: number, price: Price, terms?: object): OrderInstruction {
    return { place: { instrument: this.#instrument, side, quantity, price: formatPrice(price), ...OPENING, ...terms } };
  }

  async #send(bot: string, instructions: readonly OrderInstruction[]): Promise<void> {
    await this.desk.send(bot, 'submitOrders', { instructions });
  }
}
