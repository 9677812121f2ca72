import { randomInt } from 'node:crypto';
import { addDays, HOUR, instantAt, MINUTE, type Day, type Instant } from '../../exchange/calendar/time.ts';
import { formatPrice, PRICE_UNIT, toPrice } from '../../exchange/numbers/price.ts';
import type { Desk } from './desk.ts';
import { ALLOWANCES, HOURS } from './products.ts';
import { pick, type Troupe } from './troupe.ts';
import { AUCTIONEERS, exchangeDayFrom, TAKER_BOTS } from './venue.ts';

const INSTRUMENT = 'EUA-SPOT';
const LOT = 500;
const SECONDARY_EVERY = 10 * MINUTE;
const SECONDARY_CALL = 3 * MINUTE;

/** A primary auction each morning, a short secondary one every ten minutes, and bidders in both. */
export class AuctionBots implements Troupe {
  #calls: { readonly id: number; readonly opensAt: Instant; readonly closesAt: Instant }[] = [];
  #nextSecondary = 0;

  constructor(private readonly desk: Desk) {}

  /** Delivery is due on the day before, so each day prepares the next. */
  async prepare(day: Day): Promise<void> {
    const listing = {
      id: INSTRUMENT,
      product: ALLOWANCES.id,
      contractVolume: '1',
      expiresAt: instantAt('2999-12-31', '00:00'),
    };
    await this.desk.once(INSTRUMENT, 'listInstrument', listing);
    const opensAt = instantAt(day, HOURS.trading);
    const offers = AUCTIONEERS.map((auctioneer, index) => ({ auctioneer, volume: (index + 1) * 1000 * LOT }));
    const { auction } = await this.desk.once(day, 'scheduleAuction', {
      instrument: INSTRUMENT,
      opensAt,
      closesAt: opensAt + 2 * HOUR,
      offers,
    });
    for (const auctioneer of AUCTIONEERS) {
      await this.desk.once(`${day} ${auctioneer}`, 'confirmDelivery', { auction: String(auction.id), auctioneer });
    }
  }

  async beginDay(today: Day): Promise<void> {
    await this.prepare(exchangeDayFrom(addDays(today, 1)));
    this.#calls = await this.desk.runningAuctions();
  }

  async act(now: Instant): Promise<void> {
    if (now >= this.#nextSecondary) await this.#scheduleSecondary(now);
    const open = this.#calls.filter(({ opensAt, closesAt }) => opensAt <= now && now < closesAt);
    if (open.length === 0 || randomInt(8) > 0) return;
    const price = formatPrice(toPrice(ALLOWANCES.startPrice) + (randomInt(-150, 100) * PRICE_UNIT) / 100);
    await this.desk.send(pick(TAKER_BOTS), 'placeBid', {
      auction: String(pick(open).id),
      price,
      quantity: randomInt(1, 40) * LOT,
      account: 'P1',
    });
  }

  async #scheduleSecondary(now: Instant): Promise<void> {
    this.#nextSecondary = now + SECONDARY_EVERY;
    const times = { opensAt: now, closesAt: now + SECONDARY_CALL };
    const offers = [{ auctioneer: 'MAKER', volume: 50 * LOT }];
    await this.desk.send('supervision', 'scheduleAuction', {
      instrument: INSTRUMENT,
      market: 'SECONDARY',
      ...times,
      offers,
    });
    this.#calls = await this.desk.runningAuctions();
  }
}
