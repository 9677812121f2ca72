import type { Market } from '../../book/market.ts';
import { isGasSpot } from '../../records/product.ts';
import type { Registration } from '../../records/registration.ts';
import { findMarket, readLimit } from '../../reference/products.ts';
import { checkPriceRange } from '../../risk/registration-price.ts';
import type { State } from '../../state/state.ts';
import { checkCount, hasRepeats, type Optional } from '../../values/input.ts';
import { present } from '../../values/invariant.ts';
import type { Price } from '../../values/price.ts';
import { checkQuantity } from '../../values/quantity.ts';
import { allOrRejection, invalid, reject, Rejection } from '../../values/rejection.ts';

interface ItemInput {
  readonly instrument: string;
  readonly quantity: number;
}

export interface RegistrationTermsInput extends ItemInput {
  readonly price: string;
  readonly hedge?: Optional<boolean>;
  readonly combinedWith?: Optional<readonly ItemInput[]>;
}

export interface MarketItem {
  readonly market: Market;
  readonly quantity: number;
}

/** What is to be traded. */
export interface RegistrationTerms {
  readonly items: readonly MarketItem[];
  readonly price: Price;
}

const MAX_FURTHER_ITEMS = 119;

/** § 28a(2): the contracts are admitted to registration, and the price is permitted. */
export function readRegistrationTerms(state: State, input: RegistrationTermsInput): RegistrationTerms | Rejection {
  const further = input.combinedWith ?? [];
  const items =
    checkCount('combinedWith', further, MAX_FURTHER_ITEMS) ??
    allOrRejection([input, ...further].map((item) => readItem(state, item)));
  if (items instanceof Rejection) return items;
  const prices =
    checkCombination(items, input.hedge ?? false) ??
    allOrRejection(items.map(({ market }) => readLimit('price', input.price, market)));
  if (prices instanceof Rejection) return prices;
  const price = present(prices[0], 'the price of the first item');
  const weighed = items.map(({ market, quantity }) => ({ instrument: market.instrument, quantity }));
  return checkPriceRange(state, weighed, price) ?? { items, price };
}

function readItem(state: State, { instrument, quantity }: ItemInput): MarketItem | Rejection {
  const market = findMarket(state, instrument);
  if (market instanceof Rejection) return market;
  return (
    checkRegistrable(market) ??
    checkTradingPhase(market) ??
    checkQuantity(quantity, market.lotSize) ?? { market, quantity }
  );
}

function checkRegistrable({ id, product, isCombination }: Market): Rejection | undefined {
  if (isCombination) return reject('NOT_PERMITTED', '§ 28a(2)', `${id} is a combination; register its legs.`);
  if (isGasSpot(product))
    return reject('NOT_PERMITTED', '§ 28c(4)', `${id} is gas spot, which is excluded from registration.`);
  if (product.marketModel === 'SEALED_AUCTION')
    return reject('NOT_PERMITTED', '§ 28c(4)', `${id} is auctioned, and so excluded from registration.`);
  if (product.registrationPriceRange !== null) return undefined;
  return reject('NOT_PERMITTED', '§ 3(2)', `The product ${product.id} is not admitted to registration.`);
}

function checkTradingPhase({ id, phase }: Market): Rejection | undefined {
  if (phase === 'TRADING') return undefined;
  return reject('WRONG_PHASE', '§ 28b(1)', `A registration is entered in the trading phase; ${id} is in ${phase}.`);
}

/** § 28g(1): several contracts at one price, for hedges alone. */
function checkCombination(items: readonly MarketItem[], hedge: boolean): Rejection | undefined {
  if (items.length === 1) return undefined;
  if (!hedge)
    return reject('NOT_PERMITTED', '§ 28g(1)', 'A combined registration is permitted for hedges only; set hedge.');
  if (hasRepeats(items, ({ market }) => market)) return invalid('A contract is named twice.');
  if (new Set(items.map(({ market }) => market.product.kind)).size > 1) {
    return invalid('A combined registration is all futures, all options or all spot contracts.');
  }
  const auctioned = items.find(({ market }) => market.product.volumeAuctionSeconds !== null);
  return (
    auctioned &&
    reject(
      'NOT_PERMITTED',
      '0067a § 28h(3)',
      `${auctioned.market.id} goes through a volume auction of its own, and cannot be combined.`,
    )
  );
}

export function termsOf(state: State, { items, price }: Registration): RegistrationTerms {
  return {
    price,
    items: items.map(({ instrumentId, quantity }) => ({ market: state.market(instrumentId), quantity })),
  };
}

/** All items are of one kind, so the first stands for them. */
export function firstMarket({ items }: RegistrationTerms): Market {
  return present(items[0], 'a first item').market;
}
