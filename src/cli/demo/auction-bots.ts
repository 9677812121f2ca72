import { randomInt } from 'node:crypto';
import type { Auction } from '../../exchange/records/auction.ts';
import { OPERATOR } from '../../exchange/records/user.ts';
import { total } from '../../exchange/values/integers.ts';
import { formatPrice, toPrice } from '../../exchange/values/price.ts';
import { addDays, HOUR, instantAt, MINUTE, type Day, type Instant } from '../../exchange/values/time.ts';
import { Rhythm, type Bots } from './bots.ts';
import type { Desk } from './desk.ts';
import { ALLOWANCES, HOURS } from './products.ts';
import { AUCTIONEERS, exchangeDayFrom, TAKER_BOTS, UTILITY_BOT } from './venue.ts';

const INSTRUMENT = 'EUA-SPOT';
const LOT = 500;
const CENT = toPrice('0.01');
const CALENDAR_DAYS = 5;
const SECONDARY_CALL = 30 * MINUTE;
/** The cents above the start price at which each bidder bids, for about an eighth of the volume each time. */
const RUNGS = [60, 20, -20, -60];

/** A primary auction each morning, secondary ones whose call phases overlap, and bidders in both. */
export class AuctionBots implements Bots {
  readonly #secondaries = new Rhythm(20 * MINUTE);
  #awaitingBids: Auction[] = [];

  constructor(private readonly desk: Desk) {}

  /** On the eve of the first day. An auction before dawn gives the demo a result from the start. */
  async open(firstDay: Day): Promise<void> {
    const dawn = instantAt(firstDay, '05:00');
    await this.#schedulePrimary(dawn);
    await this.#schedulePrimary(instantAt(firstDay, HOURS.trading));
    await this.desk.send(OPERATOR.id, 'advanceClock', { to: dawn });
    await this.#readCalendar();
    await this.#bidInCalls(dawn);
  }

  /** Delivery is due on the day before, so today's auction is in the calendar already. */
  async beginDay(today: Day): Promise<void> {
    for (let count = 0, day = today; count < CALENDAR_DAYS; count++) {
      day = exchangeDayFrom(addDays(day, 1));
      await this.#schedulePrimary(instantAt(day, HOURS.trading));
    }
    await this.#readCalendar();
  }

  async act(now: Instant): Promise<void> {
    if (this.#secondaries.isDue(now)) {
      const times = { opensAt: now, closesAt: now + SECONDARY_CALL };
      const offers = [{ auctioneer: 'MAKER', volume: 100 * LOT }];
      await this.desk.send(OPERATOR.id, 'scheduleAuction', {
        instrument: INSTRUMENT,
        market: 'SECONDARY',
        ...times,
        offers,
      });
      await this.#readCalendar();
    }
    await this.#bidInCalls(now);
  }

  /** Once, however often it is asked for. A guest may have made the day a holiday. */
  async #schedulePrimary(opensAt: Instant): Promise<void> {
    const outcome = await this.desk.send(OPERATOR.id, 'scheduleAuction', {
      requestId: `scheduleAuction ${opensAt}`,
      instrument: INSTRUMENT,
      opensAt,
      closesAt: opensAt + 2 * HOUR,
      offers: AUCTIONEERS.map((auctioneer, index) => ({ auctioneer, volume: (index + 1) * 1000 * LOT })),
    });
    if ('rejection' in outcome) return;
    const auction = String(outcome.auction.id);
    const confirm = (auctioneer: string) =>
      this.desk.once(`${auction} ${auctioneer}`, 'confirmDelivery', { auction, auctioneer });
    await Promise.all(AUCTIONEERS.map(confirm));
  }

  async #readCalendar(): Promise<void> {
    const auctions = await this.desk.runningAuctions();
    const where = { auctionId: { in: auctions.map(({ id }) => id) }, userId: UTILITY_BOT };
    const served = new Set((await this.desk.db.bid.findMany({ where })).map(({ auctionId }) => Number(auctionId)));
    this.#awaitingBids = auctions.filter(({ id }) => !served.has(id));
  }

  async #bidInCalls(now: Instant): Promise<void> {
    const calls = this.#awaitingBids.filter(({ opensAt }) => opensAt <= now);
    this.#awaitingBids = this.#awaitingBids.filter(({ opensAt }) => opensAt > now);
    await Promise.all(calls.map((auction) => this.#bid(auction)));
  }

  async #bid({ id, offers }: Auction): Promise<void> {
    const share = Math.ceil(total(offers, ({ volume }) => volume) / LOT / 8);
    const bid = (bot: string, cents: number) =>
      this.desk.send(bot, 'placeBid', {
        auction: String(id),
        price: formatPrice(toPrice(ALLOWANCES.startPrice) + (cents + randomInt(-15, 16)) * CENT),
        quantity: (share + randomInt(-2, 3)) * LOT,
        account: 'P1',
      });
    await Promise.all([UTILITY_BOT, ...TAKER_BOTS].flatMap((bot) => RUNGS.map((cents) => bid(bot, cents))));
  }
}
