import { randomInt } from 'node:crypto';
import { formatPrice } from '../../exchange/values/price.ts';
import { SIDES } from '../../exchange/values/side.ts';
import { MINUTE, type Instant } from '../../exchange/values/time.ts';
import { OPENING, pick, Rhythm, type Bots } from './bots.ts';
import type { Desk } from './desk.ts';
import { BROKER_BOT, MAKER_BOT } from './venue.ts';

const ROUTES = ['DIRECT', 'GIVE_UP'] as const;
/** They confirm automatically. */
const CLIENTS = ['INDUSTRY', 'FUND', 'HOUSE'];

const botOf = (member: string): string => `${member.toLowerCase()}-bot`;

/** A broker on both routes. Its trades for the utility wait for a guest, and those in allowances start volume auctions. */
export class BrokerBot implements Bots {
  readonly #trades = new Rhythm(2 * MINUTE);
  readonly #tradesForUtility = new Rhythm(15 * MINUTE, 5 * MINUTE);
  /** Half the length of an auction, so that one always has time to run. */
  readonly #volumeAuctions = new Rhythm(10 * MINUTE);
  readonly #corrections = new Rhythm(20 * MINUTE, 10 * MINUTE);
  #futureIds: string[] = [];
  #allowanceIds: string[] = [];

  constructor(private readonly desk: Desk) {}

  async beginDay(): Promise<void> {
    const idsOf = async (products: string[]) => (await this.desk.contractsOf(products)).map(({ id }) => id);
    this.#futureIds = await idsOf(['DE-MONTH', 'DE-QUARTER', 'DE-YEAR', 'TTF-MONTH']);
    this.#allowanceIds = await idsOf(['EUA']);
  }

  async act(now: Instant): Promise<void> {
    if (this.#trades.isDue(now)) await this.#register(pick(ROUTES), pick(this.#futureIds), pick(CLIENTS));
    if (this.#tradesForUtility.isDue(now))
      await Promise.all(ROUTES.map((route) => this.#register(route, pick(this.#futureIds), 'UTILITY')));
    if (this.#volumeAuctions.isDue(now)) await this.#register('DIRECT', pick(this.#allowanceIds), pick(CLIENTS));
    if (this.#corrections.isDue(now)) await this.#correct();
  }

  /** § 28d(4): two clients agree that their latest direct trade was one contract smaller. */
  async #correct(): Promise<void> {
    const clients = { in: CLIENTS };
    const where = { kind: 'REGISTERED', status: 'ACTIVE', buyerId: clients, sellerId: clients } as const;
    const trade = await this.desk.db.trade.findFirst({ where, orderBy: { id: 'desc' } });
    if (trade?.buyerId == null || trade.sellerId === null) return;
    const outcome = await this.desk.send(botOf(trade.buyerId), 'requestCorrection', {
      trade: String(trade.id),
      quantity: trade.quantity - 1,
      reason: 'The broker entered one contract too many.',
    });
    if ('rejection' in outcome) return;
    const answer = { correction: String(outcome.correction.id), agree: true };
    await this.desk.send(botOf(trade.sellerId), 'answerCorrection', answer);
  }

  /** The market maker joins any volume auction. */
  async #register(route: (typeof ROUTES)[number], instrument: string, client: string): Promise<void> {
    const price = await this.desk.best(instrument, pick(SIDES));
    if (price === undefined) return;
    const one = { member: client, ...OPENING };
    const other = { member: pick(CLIENTS.filter((each) => each !== client)), ...OPENING };
    const outcome = await this.desk.send(BROKER_BOT, 'registerBrokerTrade', {
      route,
      instrument,
      price: formatPrice(price),
      quantity: 5 * randomInt(1, 6),
      brokerReference: `DEMO-${randomInt(1e9, 1e10)}`,
      ...pick([
        { buyer: one, seller: other },
        { buyer: other, seller: one },
      ]),
    });
    const auction = 'registration' in outcome ? outcome.registration.volumeAuctionId : null;
    if (auction === null) return;
    const bid = { auction: String(auction), side: pick(SIDES), quantity: 5, account: 'M1' } as const;
    await this.desk.send(MAKER_BOT, 'bidInVolumeAuction', bid);
  }
}
