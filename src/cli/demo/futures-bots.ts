import { randomInt } from 'node:crypto';
import { OPERATOR } from '../../exchange/records/user.ts';
import { isRegularBusinessDay } from '../../exchange/values/holidays.ts';
import { SIDES } from '../../exchange/values/side.ts';
import { addDays, type Day, type Instant } from '../../exchange/values/time.ts';
import { FairPrice, pick, pickSome, pickTaker, TAKING, type Bots } from './bots.ts';
import type { Desk } from './desk.ts';
import { DERIVATIVES } from './products.ts';
import { MAKER_BOT } from './venue.ts';

const QUOTE_TICKS = 3;
const DEEPER_TICKS = [5, 8, 12];
const HISTORY_DAYS = 14;
const TICKS_A_DAY = 40;

/** A market maker in every future and option, and others who trade with it. */
export class FuturesBots implements Bots {
  #contracts: FairPrice[] = [];
  #frontMonth: FairPrice[] = [];

  constructor(private readonly desk: Desk) {}

  async beginDay(today: Day): Promise<void> {
    await this.#listOptions();
    const instruments = await this.desk.contractsOf(DERIVATIVES.map(({ id }) => id));
    this.#contracts = instruments.map((instrument) => new FairPrice(instrument));
    const front = instruments.findIndex(({ productId }) => productId === 'DE-MONTH');
    this.#frontMonth = this.#contracts.filter((_, index) => index === front);
    await this.#makeUpHistory(
      this.#contracts.filter((_, index) => instruments[index]?.settlementPrice === null),
      today,
    );
    await Promise.all(this.#contracts.map((contract) => this.#makeMarket(contract)));
  }

  /** The nearest power month is the busiest. */
  async act(_: Instant, isRushed: boolean): Promise<void> {
    const front = isRushed || randomInt(4) === 0 ? this.#frontMonth : [];
    const busy = [...new Set([...front, ...pickSome(this.#contracts, isRushed ? 10 : 1)])];
    for (const contract of busy) contract.wander();
    await Promise.all(busy.flatMap((contract) => [this.#makeMarket(contract), this.#take(contract)]));
  }

  endDay(): Promise<void> {
    return this.#setSettlementPrices(this.#contracts);
  }

  async #makeUpHistory(contracts: readonly FairPrice[], today: Day): Promise<void> {
    const days = Array.from({ length: HISTORY_DAYS }, (_, index) => addDays(today, index - HISTORY_DAYS));
    for (const day of days.filter((each) => isRegularBusinessDay('GENERAL', each))) {
      for (const contract of contracts) contract.wander(TICKS_A_DAY);
      await this.#setSettlementPrices(contracts, day);
    }
  }

  async #setSettlementPrices(contracts: readonly FairPrice[], date?: Day): Promise<void> {
    await Promise.all(
      contracts.map(({ id, text }) =>
        this.desk.send(OPERATOR.id, 'setSettlementPrice', { instrument: id, price: text, date }),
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
    const { price, quantity } = contract.limit(side, randomInt(-4, 10));
    const stop = { type: 'STOP', stopPrice: contract.limit(side, 10).price } as const;
    const terms = pick([{ price }, { price }, { price }, { price }, { type: 'MARKET' } as const, stop]);
    await this.desk.send(pickTaker(), 'placeOrder', {
      ...TAKING,
      instrument: contract.id,
      side,
      quantity,
      ...terms,
    });
  }
}
