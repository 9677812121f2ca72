import type { Market } from '../../book/market.ts';
import type { Registration } from '../../records/registration.ts';
import { findMarket, readLimit } from '../../reference/products.ts';
import type { MarketItem } from '../../risk/intent.ts';
import { checkRegistrable } from '../../risk/registration-price.ts';
import type { AlgoInput } from '../../risk/responsibility.ts';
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

export interface RegistrationTermsInput extends ItemInput, AlgoInput {
  readonly price: string;
  readonly hedge?: Optional<boolean>;
  readonly combinedWith?: Optional<readonly ItemInput[]>;
}

/** What is to be traded. */
export interface RegistrationTerms {
  readonly items: readonly MarketItem[];
  readonly price: Price;
}

const MAX_FURTHER_ITEMS = 119;

/** § 28a(2): contracts that can be registered now, at one price. */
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
  return { items, price: present(prices[0], 'the price of the first item') };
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
