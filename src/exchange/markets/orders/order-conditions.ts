import type { Market } from '../../book/market.ts';
import type { NewOrder } from '../../matching/order-life.ts';
import { isRestricted } from '../../records/call.ts';
import { reject, type Rejection } from '../../values/rejection.ts';
import { isWithinLimit, opposite } from '../../values/side.ts';

/** 0028a § 25(4)-(5), § 26(4): what the validity and the condition ask of the order, and of the book as it stands. */
export function checkConditions(market: Market, terms: NewOrder): Rejection | undefined {
  const { validity, condition, stopPrice, peakQuantity } = terms;
  const { rule, validities } = market.rules;
  if (!validities.includes(validity)) {
    return reject('ORDER_TYPE_NOT_ALLOWED', rule, `${market.id} takes no orders that are ${validity}.`);
  }
  if (isRestricted(validity) && (condition ?? stopPrice ?? peakQuantity) !== null) {
    return reject('ORDER_TYPE_NOT_ALLOWED', rule, `An order that is ${validity} has no condition, stop or peak.`);
  }
  if (market.phase === 'MARKET_BALANCING' && validity !== 'ACCEPT_SURPLUS') {
    return reject(
      'WRONG_PHASE',
      '0028a § 26(4)',
      `In market balancing, ${market.id} takes ACCEPT_SURPLUS orders only.`,
    );
  }
  if (condition === 'BOOK_OR_CANCEL' && wouldTrade(market, terms)) {
    return reject('WOULD_CROSS', '0028a § 25(5)', 'The order is BOOK_OR_CANCEL, and would trade at once.');
  }
  return undefined;
}

function wouldTrade(market: Market, { side, price }: NewOrder): boolean {
  const { first } = market.side(opposite(side));
  return first !== undefined && (first.price === null || price === null || isWithinLimit(side, first.price, price));
}
