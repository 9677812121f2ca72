import { OPERATOR } from '../../exchange/records/user.ts';
import { greatest } from '../../exchange/values/integers.ts';
import { HOUR, MINUTE, SECOND, type Instant } from '../../exchange/values/time.ts';
import { Rhythm, type Bots } from './bots.ts';
import type { Desk } from './desk.ts';

/** How long a guest has for an objection: twelve minutes of real time. */
const PATIENCE_MILLISECONDS = 2 * HOUR;
const ALERTS_IN_A_CASE = 3;

/** Work for supervision and surveillance: objections to decide, a halt to lift and a case to pursue. */
export class SupervisionBots implements Bots {
  readonly #objections = new Rhythm(30 * MINUTE, 5 * MINUTE);
  readonly #halts = new Rhythm(HOUR, 30 * MINUTE);
  readonly #cases = new Rhythm(15 * SECOND);

  constructor(private readonly desk: Desk) {}

  async act(now: Instant): Promise<void> {
    if (this.#objections.isDue(now)) await Promise.all([this.#object(), this.#dismiss(now - PATIENCE_MILLISECONDS)]);
    if (this.#halts.isDue(now)) await this.#halt();
    if (this.#cases.isDue(now)) await this.#openCase();
  }

  async #object(): Promise<void> {
    const where = { kind: 'ORDER_BOOK', status: 'ACTIVE', buyerId: 'FUND' } as const;
    const trade = await this.desk.db.trade.findFirst({ where, orderBy: { id: 'desc' } });
    if (trade === null) return;
    const reason = 'The order was meant to sell, and was entered as a purchase.';
    await this.desk.send('fund-bot', 'raiseObjection', { trade: String(trade.id), ground: 'ENTRY_MISTAKE', reason });
  }

  async #dismiss(raisedBefore: Instant): Promise<void> {
    const where = { status: 'PENDING', raisedAt: { lt: new Date(raisedBefore) } } as const;
    const decision = { uphold: false, reason: 'The price was in line with the market.' };
    for (const { id } of await this.desk.db.objection.findMany({ where }))
      await this.desk.send(OPERATOR.id, 'decideObjection', { objection: String(id), ...decision });
  }

  /** Of the put, which nothing else depends on. It lasts until a guest lifts it. */
  async #halt(): Promise<void> {
    const put = (await this.desk.contractsOf(['EUA-OPTION'])).find(({ optionType }) => optionType === 'PUT');
    if (put === undefined) return;
    const reason = 'The settlement price is being checked.';
    await this.desk.send(OPERATOR.id, 'halt', { scope: 'INSTRUMENT', subject: put.id, reason });
  }

  /** On the rogue's latest alerts since those of the last case, whenever none is open. */
  async #openCase(): Promise<void> {
    const cases = await this.desk.db.case.findMany();
    if (cases.some(({ status }) => status !== 'CLOSED')) return;
    const lastInCase = greatest([0, ...cases.flatMap(({ alertIds }) => alertIds.map(Number))]);
    const alerts = await this.desk.db.alert.findMany({
      where: { memberIds: { has: 'ROGUE' }, id: { gt: lastInCase } },
      orderBy: { id: 'desc' },
      take: ALERTS_IN_A_CASE,
    });
    if (alerts.length < ALERTS_IN_A_CASE) return;
    await this.desk.send('surveillance', 'openCase', {
      title: 'ROGUE in the nearest power month',
      alerts: alerts.map(({ id }) => String(id)),
      assignee: 'surveillance',
      note: 'Several alerts on one member in a short time. Replay the book around each.',
    });
  }
}
