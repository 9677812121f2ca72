import { referencePriceOf } from '../../../src/exchange/records/instrument.ts';
import { formatPrice } from '../../../src/exchange/values/price.ts';
import { alpha, beta, delta, gamma, openCurve, openMarket, operator } from '../../support/floor.js';
import { aggress, entryOf, openHub, PRICE_VOLUME } from '../support/gas.js';
import { measure, openSpot } from '../support/older.js';

const shown = (price) => (price === null ? null : formatPrice(price));
const referenceOf = ({ instrument }) => shown(referencePriceOf(instrument));
const trade = (market, price) => market.trade(alpha, 1, price, beta).firstTrade;
const settle = ({ floor, id }, price, date) =>
  floor.supervise('setSettlementPrice', { instrument: id, price, date }).accepted();
const define = (market, price) => measure(market, 'setReferencePrice', { price }).accepted();
const cancellation = ({ id }) => ({ trade: String(id), reason: 'A mistake' });

/** Memory is dropped first, so the trades before it must be recalled. */
function cancel({ floor }, ...trades) {
  for (const each of trades) {
    floor.restart();
    floor.supervise('cancelTrade', cancellation(each)).accepted();
  }
}

describe('the reference price', () => {
  test('is the newest of a trade, a settlement price and what supervision has set', () => {
    const apr = openMarket({ instrument: { settlementPrice: '70' } });
    const steps = [trade, settle, define, settle, trade, define, trade];
    const seen = steps.map((step, index) => {
      step(apr, String(80 + index));
      return referenceOf(apr);
    });
    expect(seen).toEqual(['80', '81', '82', '83', '84', '85', '86']);
  });

  test("§ 9 is not yesterday's settlement price while a trade of today stands", () => {
    const apr = openMarket();
    trade(apr, '70');
    apr.floor.moveTo('2026-03-03 10:00');
    const today = trade(apr, '80');
    settle(apr, '75', '2026-03-02');
    expect(referenceOf(apr)).toBe('80');
    cancel(apr, today);
    expect(referenceOf(apr)).toBe('75');
  });

  test("§ 9 is supervision's again once the trades after it are cancelled", () => {
    const apr = openMarket();
    trade(apr, '70');
    define(apr, '90');
    settle(apr, '60', '2026-03-01');
    cancel(apr, trade(apr, '500'));
    expect(referenceOf(apr)).toBe('90');
  });

  test('§ 24(1), § 25(1) moves the band, and breaks the tie of an auction', () => {
    const apr = openMarket({ product: { priceBand: '10' } });
    trade(apr, '80');
    settle(apr, '104');
    apr.floor.moveTo('2026-03-03 07:30');
    expect(apr.sell(beta, 1, '80').refusal).toBe('PRICE_OUT_OF_RANGE § 24(1)');
    apr.enter(alpha, 'B 1@110, S 1@100');
    expect(apr.indicative).toBe('1 @ 104');
  });

  test('0028a § 28 stays the last price when a settlement price follows', () => {
    const spot = openSpot('10:00');
    trade(spot, '101');
    settle(spot, '90');
    expect(referenceOf(spot)).toBe('101');
  });

  test('§ 22(1) cannot be set for a combination', () => {
    expect(measure(openCurve().spread, 'setReferencePrice', { price: '1' }).refusal).toBe('INVALID_INPUT');
  });
});

describe('§ 9 after a cancellation', () => {
  test('§ 26(1) market orders wait again if no two limit orders have traded', () => {
    const apr = openMarket();
    const first = trade(apr, '80');
    apr.enter(gamma, 'B 1@79, S 5@81');
    apr.enter(delta, 'B 1');
    cancel(apr, first);
    expect([apr.instrument.isPriceDetermined, apr.enter(delta, 'B 1').trades]).toEqual([false, []]);
  });

  test.each([
    [0, 1],
    [1, 0],
  ])('0028a § 40(1) the last contract price is the one before, in the order %i, %i', (...order) => {
    const apr = openMarket({ product: { release: 'R0028A', marketOrderRange: '5' } });
    trade(apr, '80');
    apr.enter(gamma, 'S 1@82, B 1');
    const mistakes = [trade(apr, '800'), apr.enter(gamma, 'S 1@801, B 1').firstTrade];
    cancel(apr, ...order.map((index) => mistakes[index]));
    expect([apr.instrument.lastContractPrice, apr.instrument.lastPrice].map(shown)).toEqual(['80', '82']);
  });

  test("0028a § 40(1) yesterday's price is no contract price", () => {
    const apr = openMarket({ product: { release: 'R0028A' } });
    trade(apr, '80');
    apr.floor.moveTo('2026-03-03 10:00');
    cancel(apr, trade(apr, '90'));
    expect(apr.instrument).toMatchObject({ lastContractPrice: null, isPriceDetermined: true });
  });

  test("0028a § 28 the second reference price is the auction's before, and then yesterday's last", () => {
    const spot = openSpot('10:00');
    const yesterday = [trade(spot, '98'), trade(spot, '99')];
    const auctions = [
      ['2026-03-03 07:40', '08:00', '101'],
      ['12:00', '12:10', '103'],
    ].map(([call, end, price]) => {
      spot.floor.moveTo(call);
      spot.trade(alpha, 1, price, beta);
      const { firstTrade } = spot.floor.moveTo(end);
      trade(spot, '102');
      return firstTrade;
    });
    const seen = [...yesterday, ...auctions].toReversed().map((each) => {
      cancel(spot, each);
      return shown(spot.instrument.secondReferencePrice);
    });
    expect([seen, referenceOf(spot)]).toEqual([['101', '99', '98', null], '102']);
  });

  test("§ 22(1) a combination's last price is that of its last standing trade", () => {
    const { spread } = openCurve();
    const [first, second, third] = ['1', '2', '3'].map((price) => trade(spread, price));
    cancel(spread, second, third);
    expect(shown(spread.instrument.lastPrice)).toBe('1');
    cancel(spread, first);
    expect(spread.instrument.lastPrice).toBeNull();
  });

  test('prices go back in the turn that made the trade too', () => {
    const apr = openMarket({ product: { release: 'R0028A' } });
    trade(apr, '80');
    const { id } = apr.enter(gamma, 'S 1@82, B 1').firstTrade;
    apr.sell(beta, 1, '90');
    apr.floor.restart();
    apr.floor.turn([
      { kind: 'placeOrder', userId: alpha, input: apr.orderInput('BUY', 1, '90') },
      { kind: 'cancelTrade', userId: operator, input: cancellation({ id: id + 1 }) },
    ]);
    expect([apr.instrument.lastContractPrice, apr.instrument.lastPrice].map(shown)).toEqual(['80', '82']);
  });
});

describe('§ 31(1) where two spreads meet', () => {
  function openSpread() {
    const hub = openHub({ TTF: {}, THE: {} });
    const spread = hub.floor.combine({ TTF: 1, THE: -1 });
    spread.enter(alpha, 'S 5@1');
    return { ...hub, spread };
  }
  const legPrices = (spread) =>
    aggress(beta, spread, 'S 5@1')
      .eventsOf('TradeChanged')
      .map(({ trade }) => `${trade.instrumentId} ${shown(trade.price)}`)
      .sort();

  test('they do not trade while no leg has a price', () => {
    const { floor, spread, ttf } = openSpread();
    ttf.enter(gamma, 'B 1@29');
    expect(floor.send(beta, 'aggressOrder', entryOf(spread, 'S 5@1')).refusal).toBe('INSUFFICIENT_LIQUIDITY § 31(1)');
    expect(spread.buy(beta, 5, '1', PRICE_VOLUME).refusal).toBe('INSUFFICIENT_LIQUIDITY § 30(4)');
  });

  test('a leg without a reference price is priced at the middle of its book', () => {
    const { spread, the } = openSpread();
    the.enter(gamma, 'B 1@29, S 1@31');
    expect(legPrices(spread)).toEqual(['THE 30', 'TTF 31']);
  });

  test('a reference price goes before the middle of a book', () => {
    const { spread, ttf, the } = openSpread();
    ttf.enter(gamma, 'B 1@20, S 1@50');
    settle(the, '30');
    expect(legPrices(spread)).toEqual(['THE 30', 'TTF 31']);
  });

  test('§ 25(2) in a matched book they wait, and trade once a leg has a price', () => {
    const apr = openMarket();
    const may = apr.floor.list('MAY', 'POWER');
    const trades = [trade(apr, '80'), trade(may, '78')];
    const spread = apr.floor.combine({ APR: 1, MAY: -1 });
    cancel(apr, ...trades);
    expect(spread.enter(gamma, 'S 1@2, B 1@3').trades).toEqual([]);
    const prices = settle(may, '70')
      .eventsOf('TradeChanged')
      .map(({ trade }) => shown(trade.price));
    expect(prices.sort()).toEqual(['70', '72']);
  });
});
