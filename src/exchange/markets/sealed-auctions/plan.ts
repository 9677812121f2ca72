import type { Market } from '../../book/market.ts';
import { holdsItsDate, pricesAt, type Auction } from '../../records/auction.ts';
import { isTradingDay } from '../../reference/business-days.ts';
import { auctionRulesOf } from '../../releases/auction-procedures.ts';
import type { State } from '../../state/state.ts';
import { sortedById } from '../../values/keys.ts';
import { invalid, reject, type Rejection } from '../../values/rejection.ts';
import { addDays, dayOf, formatInstant, HOUR } from '../../values/time.ts';
import { canStillDeliver, deliveryDeadline } from './auction.ts';

type Plan = Pick<Auction, 'id' | 'procedure' | 'market' | 'opensAt' | 'closesAt' | 'offers' | 'latestDay'>;

/** Regulation (EU) 2023/2830, Article 8. */
const SHORTEST_REGULATED_CALL = 2 * HOUR;

/** Whether an auction can be held at these times with these offers. Every change to either passes through here. */
export function checkPlan(state: State, book: Market, plan: Plan): Rejection | undefined {
  const { cite, isRegulated } = auctionRulesOf(plan);
  const length = plan.closesAt - plan.opensAt;
  if (length <= 0) return invalid('closesAt must be after opensAt.');
  if (isRegulated && plan.market === 'PRIMARY' && length < SHORTEST_REGULATED_CALL) {
    return reject('INVALID_INPUT', cite.calendar, 'The call phase of a primary auction lasts at least two hours.');
  }
  if (pricesAt(plan) >= book.instrument.expiresAt)
    return invalid(`${book.id} expires before the auction would be priced.`);
  if (plan.latestDay !== null && dayOf(pricesAt(plan)) > plan.latestDay)
    return reject('INVALID_INPUT', '0028a § 29(4)', `The replacement must be carried out by ${plan.latestDay}.`);
  const awaitsDelivery = plan.offers.some(({ undelivered }) => undelivered > 0);
  if (awaitsDelivery && !canStillDeliver(state, plan)) return tooLateToDeliver(plan);
  return checkExchangeDays(state, book, plan) ?? checkMaturity(book, plan) ?? checkAuctioneers(state, plan);
}

export function tooLateToDeliver(plan: Plan): Rejection {
  const rule = auctionRulesOf(plan).delivery === 'OPENING' ? '2013 § 26(4)' : '§ 36(3)';
  return reject('WRONG_PHASE', rule, `Delivery for this auction was due by ${formatInstant(deliveryDeadline(plan))}.`);
}

function checkMaturity({ id, instrument }: Market, plan: Plan): Rejection | undefined {
  const { maturityRule } = auctionRulesOf(plan);
  // A contract that expires at midnight belongs to the day that ends then.
  const year = dayOf(instrument.expiresAt - 1).slice(0, 4);
  if (maturityRule === null || dayOf(plan.opensAt).startsWith(year)) return undefined;
  return reject('INVALID_INPUT', maturityRule, `${id} matures in ${year}, and is auctioned in that year only.`);
}

/** § 2(1), (3): every day from its opening to its pricing. A day that has passed no longer matters. */
function checkExchangeDays(state: State, { product }: Market, plan: Plan): Rejection | undefined {
  const lastDay = dayOf(pricesAt(plan));
  for (let day = dayOf(Math.max(plan.opensAt, state.now)); day <= lastDay; day = addDays(day, 1))
    if (!isTradingDay(state, product, day)) return reject('INVALID_INPUT', '§ 2(1)', `${day} is no exchange day.`);
  return undefined;
}

function checkAuctioneers(state: State, plan: Plan): Rejection | undefined {
  const { cite, maxAuctioneers, auctioneersApart } = auctionRulesOf(plan);
  if (maxAuctioneers === 1 && plan.offers.length > 1)
    return reject('INVALID_INPUT', cite.calendar, 'Such an auction has one auctioneer.');
  if (auctioneersApart === null) return undefined;
  const coincides = ({ opensAt, closesAt }: Auction): boolean =>
    auctioneersApart === 'DATE'
      ? dayOf(opensAt) <= dayOf(plan.closesAt - 1) && dayOf(plan.opensAt) <= dayOf(closesAt - 1)
      : opensAt < plan.closesAt && plan.opensAt < closesAt;
  const clash = sortedById(state.tables.auctions.values()).find(
    (other) =>
      other.id !== plan.id &&
      other.procedure === plan.procedure &&
      holdsItsDate(other, state.today) &&
      coincides(other) &&
      other.offers[0]?.auctioneerId !== plan.offers[0]?.auctioneerId,
  );
  return (
    clash && reject('INVALID_INPUT', cite.calendar, `The auction ${clash.id}, of another auctioneer, is held then.`)
  );
}
