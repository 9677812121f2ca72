import { total } from '../../exchange/values/integers.ts';
import { Money } from '../../exchange/values/money.ts';
import { formatPrice, type Price } from '../../exchange/values/price.ts';
import { NOTHING, type Detector, type RegisteredItem } from './detector.ts';
import { times } from './wording.ts';

/**
 * A trade is registered far from the market, which moves money from one party to the other or sends a false signal
 * (Regulation (EU) 596/2014, Article 12(1)(a)). The range of § 28g lies around the settlement price and may be wide or
 * waived; this compares with the market at that moment. A strip has one price, so it is judged as a whole.
 */
export const offMarketRegistration: Detector<null> = {
  kind: 'OFF_MARKET_REGISTRATION',
  newMemory: () => null,

  onRegistration(items, { thresholds, usualSpread }) {
    const trades = items.map(({ trade }) => trade);
    const [first] = trades;
    if (first === undefined || items.some(({ marketPrice }) => marketPrice === null)) return NOTHING;
    const market = weightedMarketPrice(items);
    const distance = Math.abs(first.price - market);
    if (distance <= thresholds.OFF_MARKET_SPREAD_MULTIPLE * usualSpread) return NOTHING;
    if (100 * distance <= thresholds.OFF_MARKET_PERCENT * Math.abs(market)) return NOTHING;

    const memberIds = [...new Set(trades.flatMap(({ buyerId, sellerId }) => [buyerId ?? [], sellerId ?? []].flat()))];
    const explanation =
      `${memberIds.join(' and ')} registered ${total(trades, ({ quantity }) => quantity)} at ` +
      `${formatPrice(first.price)} with the market at ${formatPrice(market)}: ${formatPrice(distance)} away, ` +
      `${times(distance, usualSpread)} the usual spread.`;
    return [{ memberIds, explanation, orderIds: [], tradeIds: trades.map(({ id }) => id) }];
  },
};

function weightedMarketPrice(items: readonly RegisteredItem[]): Price {
  const volumeOf = ({ trade }: RegisteredItem): Money => new Money(trade.contractVolume).times(trade.quantity);
  const value = Money.sum(...items.map((item) => volumeOf(item).times(item.marketPrice ?? 0)));
  return value.divToInt(Money.sum(...items.map(volumeOf))).toNumber();
}
