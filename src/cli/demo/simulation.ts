import { OPERATOR } from '../../exchange/records/user.ts';
import { addDays, dayOf, instantAt, MINUTE, SECOND, type Day, type Instant } from '../../exchange/values/time.ts';
import { AuctionBots } from './auction-bots.ts';
import type { Bots } from './bots.ts';
import { BrokerBot } from './broker-bot.ts';
import type { Desk } from './desk.ts';
import { FuturesBots } from './futures-bots.ts';
import { GasBots } from './gas-bots.ts';
import { OlderBots } from './older-bots.ts';
import { HOURS } from './products.ts';
import { RogueBots } from './rogue-bots.ts';
import { SpreadBots } from './spread-bots.ts';
import { SupervisionBots } from './supervision-bots.ts';
import { UtilityBot } from './utility-bot.ts';
import { exchangeDayFrom } from './venue.ts';

export const STEP_MILLISECONDS = 250;
/** The simulated clock runs this much faster than the real one, so a trading day takes an hour. */
const SPEED = 10;
const LEAD_IN_MILLISECONDS = 10 * SECOND;
/** Of the first day, which are played at once so that a guest finds a market with a past. */
const RUSHED_MINUTES = 40;

/** A new demo's clock starts on the day before its first, in time for the delivery to that day's auction. */
export function eveOf(day: Day): Instant {
  return instantAt(addDays(exchangeDayFrom(day), -1), '12:00');
}

/** Moves the clock and the bots, and skips nights and weekends. */
export class Simulation {
  readonly #auctions: AuctionBots;
  readonly #markets: readonly Bots[];
  /** They go by the prices that the markets have just made, and rest outside the trading phase. */
  readonly #followers: readonly Bots[];
  #day: Day | undefined;

  constructor(private readonly desk: Desk) {
    this.#auctions = new AuctionBots(desk);
    this.#markets = [new FuturesBots(desk), new GasBots(desk), new OlderBots(desk)];
    const followers = [SpreadBots, BrokerBot, UtilityBot, RogueBots, SupervisionBots].map((Bots) => new Bots(desk));
    this.#followers = [this.#auctions, ...followers];
  }

  /** For a venue that has just been founded. */
  async open(): Promise<void> {
    const firstDay = exchangeDayFrom(addDays(dayOf(await this.desk.now()), 1));
    await this.#auctions.open(firstDay);
    await this.#skipTo(firstDay);
    for (let minute = 0; minute < RUSHED_MINUTES; minute++) await this.step(MINUTE);
  }

  async step(milliseconds = STEP_MILLISECONDS * SPEED): Promise<void> {
    const now = await this.desk.now();
    const today = dayOf(now);
    const everyone = [...this.#markets, ...this.#followers];
    if (today !== this.#day) {
      for (const bots of everyone) await bots.beginDay?.(today);
      this.#day = today;
    }
    if (now >= instantAt(today, HOURS.postTrading)) {
      for (const bots of everyone) await bots.endDay?.();
      return this.#skipTo(exchangeDayFrom(addDays(today, 1)));
    }
    const next = now + milliseconds;
    const act = (some: readonly Bots[]) => Promise.all(some.map((bots) => bots.act(next, milliseconds >= MINUTE)));
    await this.desk.send(OPERATOR.id, 'advanceClock', { to: next });
    await act(this.#markets);
    if (next >= instantAt(today, HOURS.trading)) await act(this.#followers);
  }

  /** To shortly before trading opens. */
  async #skipTo(day: Day): Promise<void> {
    await this.desk.send(OPERATOR.id, 'advanceClock', { to: instantAt(day, HOURS.trading) - LEAD_IN_MILLISECONDS });
  }
}
