import { isRegularBusinessDay } from '../../exchange/calendar/holidays.ts';
import { addDays, dayOf, instantAt, SECOND, type Day, type Instant } from '../../exchange/calendar/time.ts';
import { OPERATOR } from '../../exchange/reference/users.ts';
import { Bots, pick, tradeCombination } from './bots.ts';
import { combinationsOf, contractsOn } from './contracts.ts';
import type { Desk } from './desk.ts';
import { HOURS } from './venue.ts';

export const STEP_MILLISECONDS = 250;
/** The simulated clock runs this much faster than the real one, so a trading day takes an hour. */
const SPEED = 10;
const STEPS_PER_BROKER_TRADE = 20;
const LEAD_IN_MILLISECONDS = 10 * SECOND;

/** Shortly before trading opens on the first exchange day from `day`. */
export function firstOpening(day: Day): Instant {
  if (!isRegularBusinessDay('GENERAL', day)) return firstOpening(addDays(day, 1));
  return instantAt(day, HOURS.trading) - LEAD_IN_MILLISECONDS;
}

/** Moves the clock and the bots, skips nights and weekends, and keeps the forward curves listed. */
export class Simulation {
  #steps = 0;
  #day: Day | undefined;
  #bots: Bots[] = [];
  #combinationIds: string[] = [];

  constructor(private readonly desk: Desk) {}

  get instrumentIds(): string[] {
    return [...this.#bots.map(({ id }) => id), ...this.#combinationIds];
  }

  async step(): Promise<void> {
    const now = await this.desk.look(({ venue }) => venue.now);
    const today = dayOf(now);
    if (today !== this.#day) await this.#beginDay(today);
    if (now >= instantAt(today, HOURS.postTrading)) {
      await this.#settle();
      await this.#moveClock(firstOpening(addDays(today, 1)));
    } else {
      await this.#moveClock(Math.max(now + STEP_MILLISECONDS * SPEED, firstOpening(today)));
      const instrument = pick(this.instrumentIds);
      await (this.#bots.find(({ id }) => id === instrument)?.act() ?? tradeCombination(this.desk, instrument));
      if (this.#steps++ % STEPS_PER_BROKER_TRADE === 0) await pick(this.#bots).broker();
    }
  }

  async #beginDay(today: Day): Promise<void> {
    const contracts = contractsOn(today);
    const bots = contracts.map(async ({ listing, tickSize }) => {
      const instrument =
        (await this.desk.findInstrument(listing.id)) ??
        (await this.desk.once(listing.id, 'listInstrument', listing)).instrument;
      return new Bots(this.desk, instrument, tickSize);
    });
    this.#bots = await Promise.all(bots);
    const combinations = combinationsOf(contracts);
    await Promise.all(combinations.map((each) => this.desk.once(each.id, 'listCombination', each)));
    this.#combinationIds = combinations.map(({ id }) => id);
    this.#day = today;
    await Promise.all(this.#bots.map((each) => each.act()));
  }

  async #settle(): Promise<void> {
    const settle = ({ id, fairPrice }: Bots) =>
      this.desk.send(OPERATOR.id, 'setSettlementPrice', { instrument: id, price: fairPrice });
    await Promise.all(this.#bots.map(settle));
  }

  async #moveClock(to: Instant): Promise<void> {
    await this.desk.send(OPERATOR.id, 'advanceClock', { to });
  }
}
