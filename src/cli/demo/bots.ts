import { randomInt } from 'node:crypto';
import { total } from '../../exchange/values/integers.ts';
import { present } from '../../exchange/values/invariant.ts';
import { formatPrice, roundDownToTick, toPrice, type Price } from '../../exchange/values/price.ts';
import type { Side } from '../../exchange/values/side.ts';
import type { Day, Instant } from '../../exchange/values/time.ts';
import type { Contract } from './desk.ts';
import { PRODUCTS } from './products.ts';
import { TAKER_BOTS, UTILITY_BOT } from './venue.ts';

/** The bots of one market. */
export interface Bots {
  /** Also runs when the demo restarts in the middle of a day. */
  beginDay?(today: Day): Promise<void>;
  /** `isRushed`: the step covers a minute, not a few seconds. */
  act(now: Instant, isRushed: boolean): Promise<void>;
  endDay?(): Promise<void>;
}

export function pick<T>(items: readonly T[]): T {
  return present(items[randomInt(items.length)], 'something to pick');
}

/** Up to `count` different ones. */
export function pickSome<T>(items: readonly T[], count: number): T[] {
  return [...new Set(Array.from({ length: count }, () => pick(items)))];
}

export const OPENING = { account: 'P1', openClose: 'OPEN' } as const;
/** A bot gives way to its member's resting orders, which may be a guest's. */
export const TAKING = { account: 'P1', openClose: 'CLOSE', selfMatchPrevention: 'CANCEL_INCOMING' } as const;

/** The utility seldom, so that a guest can follow its own member's orders and fills. */
export function pickTaker(): string {
  return randomInt(20) === 0 ? UTILITY_BOT : pick(TAKER_BOTS);
}

/** Something that a bot does every so often, by the venue's clock. */
export class Rhythm {
  #next: Instant | undefined;

  constructor(
    private readonly everyMilliseconds: number,
    private readonly firstAfterMilliseconds = 0,
  ) {}

  isDue(now: Instant): boolean {
    this.#next ??= now + this.firstAfterMilliseconds;
    if (now < this.#next) return false;
    this.#next = now + this.everyMilliseconds;
    return true;
  }
}

const LOWEST_TICKS = 100;
/** Of the year's price, by month: energy is dearer in winter. */
const SEASON_PERCENT = [112, 109, 101, 93, 90, 91, 94, 95, 99, 102, 106, 108];

function seasonPercent({ tenor, firstDeliveryDay }: Contract): number {
  const length = tenor === 'MONTH' ? 1 : tenor === 'QUARTER' ? 3 : 0;
  if (length === 0 || firstDeliveryDay === null) return 100;
  const first = Number(firstDeliveryDay.slice(5, 7)) - 1;
  return Math.round(total(SEASON_PERCENT.slice(first, first + length), (percent) => percent) / length);
}

/** What the bots think a contract is worth. It wanders. */
export class FairPrice {
  readonly id: string;
  readonly #tick: Price;
  #price: Price;

  constructor(contract: Contract) {
    const { id, productId, tickSize, lastPrice, settlementPrice } = contract;
    const { startPrice } = present(
      PRODUCTS.find((each) => each.id === productId),
      'a product of the demo',
    );
    const start = (toPrice(startPrice) / 100) * seasonPercent(contract) + randomInt(-60, 60) * tickSize;
    this.id = id;
    this.#tick = tickSize;
    this.#price = roundDownToTick(lastPrice ?? settlementPrice ?? start, tickSize);
  }

  get text(): string {
    return formatPrice(this.#price);
  }

  wander(ticks = 4): void {
    this.#price = Math.max(this.#price + randomInt(-ticks, ticks + 1) * this.#tick, LOWEST_TICKS * this.#tick);
  }

  /** `ticks` is how far beyond the fair price the order is willing to go. */
  limit(side: Side, ticks: number): { price: string; quantity: number } {
    return {
      price: formatPrice(this.#price + (side === 'BUY' ? ticks : -ticks) * this.#tick),
      quantity: randomInt(1, 21),
    };
  }
}
