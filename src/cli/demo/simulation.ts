import { addDays, dayOf, instantAt, SECOND, type Day, type Instant } from '../../exchange/calendar/time.ts';
import { OPERATOR } from '../../exchange/reference/users.ts';
import { AuctionBots } from './auction-bots.ts';
import type { Desk } from './desk.ts';
import { FuturesBots } from './futures-bots.ts';
import { GasBots } from './gas-bots.ts';
import { OlderBots } from './older-bots.ts';
import { HOURS } from './products.ts';
import { RogueBots } from './rogue-bots.ts';
import type { Troupe } from './troupe.ts';
import { exchangeDayFrom } from './venue.ts';

export const STEP_MILLISECONDS = 250;
/** The simulated clock runs this much faster than the real one, so a trading day takes an hour. */
const SPEED = 10;
const LEAD_IN_MILLISECONDS = 10 * SECOND;

/** A new demo's clock starts on the day before its first, in time for the delivery to that day's auction. */
export function eveOf(day: Day): Instant {
  return instantAt(addDays(exchangeDayFrom(day), -1), '12:00');
}

/** Moves the clock and the bots, and skips nights and weekends. */
export class Simulation {
  readonly #auctions: AuctionBots;
  readonly #troupes: readonly Troupe[];
  #day: Day | undefined;

  constructor(private readonly desk: Desk) {
    this.#auctions = new AuctionBots(desk);
    this.#troupes = [
      new FuturesBots(desk),
      new GasBots(desk),
      new OlderBots(desk),
      this.#auctions,
      new RogueBots(desk),
    ];
  }

  /** For a venue that has just been founded. */
  async open(): Promise<void> {
    const firstDay = exchangeDayFrom(addDays(dayOf(await this.desk.now()), 1));
    await this.#auctions.prepare(firstDay);
    await this.#skipTo(firstDay);
  }

  async step(): Promise<void> {
    const now = await this.desk.now();
    const today = dayOf(now);
    if (today !== this.#day) {
      for (const troupe of this.#troupes) await troupe.beginDay(today);
      this.#day = today;
    }
    if (now >= instantAt(today, HOURS.postTrading)) {
      for (const troupe of this.#troupes) await troupe.endDay?.();
      await this.#skipTo(exchangeDayFrom(addDays(today, 1)));
    } else {
      const next = now + STEP_MILLISECONDS * SPEED;
      await this.desk.send(OPERATOR.id, 'advanceClock', { to: next });
      await Promise.all(this.#troupes.map((troupe) => troupe.act(next)));
    }
  }

  /** To shortly before trading opens. */
  async #skipTo(day: Day): Promise<void> {
    await this.desk.send(OPERATOR.id, 'advanceClock', { to: instantAt(day, HOURS.trading) - LEAD_IN_MILLISECONDS });
  }
}
