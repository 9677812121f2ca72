import { randomInt } from 'node:crypto';
import { SIDES } from '../../exchange/book/order.ts';
import { formatPrice, toPrice } from '../../exchange/numbers/price.ts';
import type { Instrument } from '../../exchange/reference/instruments.ts';
import { OPERATOR } from '../../exchange/reference/users.ts';
import type { Desk } from './desk.ts';
import { DERIVATIVES } from './products.ts';
import { FairPrice, pick, type Troupe } from './troupe.ts';
import { BROKER_BOT, MAKER_BOT, TAKER_BOTS } from './venue.ts';

const QUOTE_TICKS = 3;
const DEEPER_TICKS = [7, 12];
const TAKING = { account: 'P1', openClose: 'CLOSE', selfMatchPrevention: 'CANCEL_RESTING' } as const;
const CLIENTS = ['UTILITY', 'INDUSTRY', 'FUND'];
const STEPS_PER_BROKER_TRADE = 20;

/** A market maker in every future and option, others who trade with it and in spreads, and a broker. */
export class FuturesBots implements Troupe {
  #steps = 0;
  #contracts: FairPrice[] = [];
  #combinationIds: string[] = [];

  constructor(private readonly desk: Desk) {}

  async beginDay(): Promise<void> {
    await this.#listOptions();
    const instruments = await this.desk.contractsOf(DERIVATIVES.map(({ id }) => id));
    this.#contracts = instruments.map((instrument) => new FairPrice(instrument));
    await this.#settle(this.#contracts.filter((_, index) => instruments[index]?.settlementPrice === null));
    this.#combinationIds = await this.#listCombinations(instruments);
    await Promise.all(this.#contracts.map((contract) => this.#makeMarket(contract)));
  }

  async act(): Promise<void> {
    const contract = pick(this.#contracts);
    contract.wander();
    await Promise.all([this.#makeMarket(contract), randomInt(6) > 0 ? this.#take(contract) : this.#takeCombination()]);
    if (this.#steps++ % STEPS_PER_BROKER_TRADE === 0) await this.#broker(pick(this.#contracts));
  }

  endDay(): Promise<void> {
    return this.#settle(this.#contracts);
  }

  async #settle(contracts: readonly FairPrice[]): Promise<void> {
    await Promise.all(
      contracts.map(({ id, text }) =>
        this.desk.send(OPERATOR.id, 'setSettlementPrice', { instrument: id, price: text }),
      ),
    );
  }

  /** A call and a put on the furthest allowance future. */
  async #listOptions(): Promise<void> {
    const underlying = (await this.desk.contractsOf(['EUA'])).at(-1);
    if (underlying === undefined) return;
    for (const type of ['CALL', 'PUT'] as const) {
      const id = `EUA-${type}-75-${underlying.id.slice(-4)}`;
      const option = { type, strike: '75', underlying: underlying.id };
      await this.desk.once(id, 'listInstrument', {
        id,
        product: 'EUA-OPTION',
        option,
        expiresAt: underlying.expiresAt,
      });
    }
  }

  /** The two nearest power months against each other, and the nearest against the gas it takes to make it. */
  async #listCombinations(instruments: readonly Instrument[]): Promise<string[]> {
    const [near, far] = instruments.filter(({ productId }) => productId === 'DE-MONTH');
    const gas = instruments.find(({ productId }) => productId === 'TTF-MONTH');
    if (!near || !far || !gas) return [];
    const month = near.id.slice(-7);
    return Promise.all([
      this.desk.spread(`DE-TIME-SPREAD-${month}`, near, far, -1),
      this.desk.spread(`DE-SPARK-SPREAD-${month}`, near, gas, -2),
    ]);
  }

  async #makeMarket(contract: FairPrice): Promise<void> {
    const instrument = contract.id;
    const [bid, ask] = [contract.limit('BUY', -QUOTE_TICKS), contract.limit('SELL', -QUOTE_TICKS)];
    const instructions = SIDES.flatMap((side) =>
      DEEPER_TICKS.map((ticks) => ({
        place: { instrument, side, ...contract.limit(side, -ticks), account: 'M1' as const },
      })),
    );
    await Promise.all([
      this.desk.send(MAKER_BOT, 'cancelOrders', { instrument }),
      this.desk.send(MAKER_BOT, 'enterQuote', { instrument, bid, ask, account: 'M1' }),
      this.desk.send(MAKER_BOT, 'submitOrders', { instructions }),
    ]);
  }

  /** Mostly limit orders, now and then a market order or a stop. */
  async #take(contract: FairPrice): Promise<void> {
    const side = pick(SIDES);
    const { price, quantity } = contract.limit(side, randomInt(-8, 10));
    const stop = { type: 'STOP', stopPrice: contract.limit(side, 10).price } as const;
    const terms = pick([{ price }, { price }, { price }, { price }, { type: 'MARKET' } as const, stop]);
    await this.desk.send(pick(TAKER_BOTS), 'placeOrder', {
      ...TAKING,
      instrument: contract.id,
      side,
      quantity,
      ...terms,
    });
  }

  /** Pays what the legs ask, or leaves an order a little short of that. */
  async #takeCombination(): Promise<void> {
    const [instrument, side] = [pick(this.#combinationIds), pick(SIDES)];
    const implied = (await this.desk.facing(instrument, side))?.implied;
    if (!implied) return;
    const price = formatPrice(implied.price - (side === 'BUY' ? 1 : -1) * pick([0, toPrice('0.05')]));
    await this.desk.send(pick(TAKER_BOTS), 'placeOrder', {
      ...TAKING,
      instrument,
      side,
      price,
      quantity: randomInt(1, 6),
    });
  }

  /** The broker registers a trade between two of its clients, and the market maker joins any volume auction. */
  async #broker(contract: FairPrice): Promise<void> {
    const buyer = pick(CLIENTS);
    const seller = pick(CLIENTS.filter((client) => client !== buyer));
    const outcome = await this.desk.send(BROKER_BOT, 'registerBrokerTrade', {
      route: pick(['DIRECT', 'GIVE_UP'] as const),
      instrument: contract.id,
      ...contract.limit('BUY', 0),
      buyer: { member: buyer, account: 'P1', openClose: 'OPEN' },
      seller: { member: seller, account: 'P1', openClose: 'OPEN' },
    });
    const auction = 'registration' in outcome ? outcome.registration.volumeAuctionId : null;
    if (auction === null) return;
    await this.desk.send(MAKER_BOT, 'bidInVolumeAuction', {
      auction: String(auction),
      side: pick(SIDES),
      quantity: 5,
      account: 'M1',
    });
  }
}
