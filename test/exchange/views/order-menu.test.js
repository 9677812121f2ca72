import { PRICES_OF } from '../../../src/exchange/markets/orders/order-types.ts';
import { combinationRulesOf, modelRulesOf } from '../../../src/exchange/releases/releases.ts';
import { orderMenuOf } from '../../../src/exchange/views/order-menu.ts';
import { alpha, at, openCurve, openMarket } from '../../support/floor.js';
import { GAS_SPOT } from '../support/gas.js';
import { WITH_AUCTIONS } from '../support/older.js';

const CONDITIONS = [null, 'IMMEDIATE_OR_CANCEL', 'FILL_OR_KILL', 'ALL_OR_NONE', 'BOOK_OR_CANCEL'];

const single = (product) => () => openMarket({ product });
const spread = (product) => () => openCurve({ product }).spread;
const option = () => {
  const { floor } = openMarket();
  floor.define('OPTIONS', { kind: 'OPTION' });
  return floor.list('CALL', 'OPTIONS', {
    expiresAt: at('2026-03-20 18:00'),
    option: { type: 'CALL', strike: '80', underlying: 'APR' },
  });
};

describe.each([
  ['a future', single({})],
  ['a spread', spread({})],
  ['an option', option],
  ['gas spot', single(GAS_SPOT)],
  [
    'gas spot without price volume and icebergs',
    single({ ...GAS_SPOT, barredConditions: ['PRICE_VOLUME', 'ICEBERG'] }),
  ],
  [
    'gas spot without deal volume and all-or-none',
    single({ ...GAS_SPOT, barredConditions: ['DEAL_VOLUME', 'ALL_OR_NONE'] }),
  ],
  ['a future under 0028a', single({ release: 'R0028A' })],
  ['a spread under 0028a', spread({ release: 'R0028A' })],
  ['emissions under 0028a', single(WITH_AUCTIONS)],
  ['an aggressed future under 2013', single({ release: 'R2013', marketModel: 'CLICK_TO_TRADE' })],
  ['a product that is only registered', single({ marketModel: 'REGISTRATION_ONLY', registrationPriceRange: '1' })],
])('§ 20(5), § 30(5) the menu of %s', (_, open) => {
  let market;
  let menu;
  beforeAll(() => {
    market = open();
    const { productId, legs } = market.instrument;
    const product = market.floor.store.row('products', productId);
    menu = orderMenuOf(
      legs ? combinationRulesOf(product) : modelRulesOf(product),
      (legs ?? [null]).map(() => product),
    );
  });

  const isTaken = (price, terms) =>
    !/^(ORDER_TYPE_NOT_ALLOWED|NOT_PERMITTED)/.test(market.buy(alpha, 2, price, terms).refusal);

  test('has exactly the types and conditions that are taken', () => {
    const taken = Object.entries(PRICES_OF).flatMap(([type, { price, stopPrice }]) =>
      CONDITIONS.filter((condition) =>
        isTaken(price ? '1' : undefined, { type, condition, stopPrice: stopPrice ? '90' : undefined }),
      ).map((condition) => `${type} ${condition}`),
    );
    const offered = menu.orders.flatMap(({ type, conditions }) =>
      conditions.map((condition) => `${type} ${condition}`),
    );
    expect(offered.sort()).toEqual(taken.sort());
  });

  test('has icebergs exactly if they are taken', () => {
    const icebergs = [{ peakQuantity: 1 }, { peakQuantity: 1, hiddenPrice: '0.5' }];
    expect([menu.takesIcebergs, menu.takesHiddenPrice]).toEqual(icebergs.map((terms) => isTaken('1', terms)));
  });
});
