import { alpha, beta, gamma, GOOD_TILL_CANCELLED, openCurve, openMarket, operator } from '../support/floor.js';
import { setScene } from './support/scene.js';

// Faults that are easier to see in one small case than in a script. APR settled at 80, MAY at 78 and JUN at 76.

test('§ 25(3) two combinations of the same legs imply a price in each leg', () => {
  const { floor, apr, spread } = openCurve();
  spread.sell(alpha, 2, '3');
  floor.combine({ APR: 1, MAY: -2 }, 'RATIO').buy(beta, 1, '-76');
  expect(apr.implied).toEqual([null, '1 @ 82']);
  expect(apr.buy(gamma, 1, '85').legs).toEqual([
    'APR: beta buys 1 @ 82 from alpha',
    'APR: gamma buys 1 @ 82 from alpha',
    'MAY: alpha buys 2 @ 79 from beta',
  ]);
});

test('§ 25(3) all earlier legs rise together to keep the last from going below zero', () => {
  const { floor, spread } = openCurve();
  spread.sell(alpha, 1, '2');
  floor.combine({ MAY: 1, JUN: -1 }).sell(beta, 1, '100');
  expect(floor.combine({ APR: 1, JUN: -1 }).buy(gamma, 1, '102').legs).toEqual([
    'APR: gamma buys 1 @ 178 from alpha',
    'MAY: alpha buys 1 @ 176 from beta',
    'JUN: beta buys 1 @ 76 from gamma',
  ]);
});

test('§ 25(3) two legs share a fall that neither can make alone', () => {
  const { floor, may } = openCurve();
  may.sell(alpha, 1, '10');
  floor.combine({ APR: 1, MAY: -2, JUN: 1 }, 'BUTTERFLY').sell(beta, 1, '0');
  expect(floor.combine({ APR: 1, MAY: -1, JUN: 1 }).buy(gamma, 1, '10').legs).toEqual([
    'MAY: beta buys 1 @ 10 from alpha',
    'MAY: beta buys 1 @ 10 from gamma',
    'APR: gamma buys 1 @ 20 from beta',
    'JUN: gamma buys 1 @ 0 from beta',
  ]);
});

test("§ 25(3) an earlier combination's legs move by millionths, so that a later one needs no rounding", () => {
  const { floor, spread } = openCurve();
  spread.sell(alpha, 2, '2');
  floor.combine({ MAY: 2, JUN: -3 }).sell(beta, 1, '-73');
  expect(floor.combine({ APR: 2, JUN: -3 }).buy(gamma, 1, '-69').legs).toEqual([
    'APR: gamma buys 2 @ 80.000001 from alpha',
    'MAY: alpha buys 2 @ 78.000001 from beta',
    'JUN: beta buys 3 @ 76.333334 from gamma',
  ]);
});

test('§ 25(3) a crossed path trades at once, even if rounding keeps the incoming order from taking it', () => {
  const { floor, apr } = openCurve();
  apr.buy(alpha, 1, '80');
  floor.combine({ APR: 2, MAY: -3 }, 'WIDE').sell(beta, 2, '-74.02');
  expect(floor.combine({ APR: 1, MAY: -2 }, 'RATIO').buy(gamma, 3, '-76.01').legs).toEqual([
    'APR: alpha buys 1 @ 80 from beta',
    'APR: gamma buys 3 @ 80 from beta',
    'MAY: beta buys 6 @ 78.005 from gamma',
  ]);
});

test('§ 28(1) a one-cancels-other order is triggered by the market orders that its own limit sets free', () => {
  const { apr } = openCurve();
  apr.trade(alpha, 1, '80', beta);
  apr.enter(alpha, 'S 3@83');
  apr.enter(beta, 'B 1');
  expect(apr.enter(gamma, 'B 2@79 stop 82').order).toMatchObject({ type: 'MARKET', price: null });
});

test('ending a connection that is named twice deletes its orders once', () => {
  const { floor, apr } = openCurve();
  floor.turn([{ userId: alpha, sessionId: 'one', kind: 'placeOrder', input: apr.orderInput('BUY', 1, '80') }]);
  expect(floor.send(operator, 'endSessions', { sessions: ['one', 'one'] }).cancelledCount).toBe(1);
});

const reason = 'A mistake.';
const CLOSE = { openClose: 'CLOSE' };

/** A contract that can be registered, with `register(buyer, quantity, seller)` by a broker's STP system. */
function openRegistration(product) {
  const apr = openMarket({
    product: { registrationPriceRange: '5', ...product },
    instrument: { settlementPrice: '80' },
  });
  const { floor } = apr;
  floor.admit('broker', { roles: ['NON_TRADING_BROKER'], clearingMember: null });
  floor.addUser('stp', 'STP', 'broker');
  for (const member of [alpha, beta]) floor.send(member, 'authorizeBroker', { broker: 'broker' }).accepted();
  const party = (member, terms) => ({ member, account: 'P1', openClose: 'OPEN', ...terms });
  function register(buyer, quantity, seller, terms) {
    const input = { route: 'DIRECT', instrument: 'APR', price: '80', quantity };
    floor
      .send('stp', 'registerBrokerTrade', { ...input, buyer: party(buyer, terms), seller: party(seller, terms) })
      .accepted();
    return floor.rows('trades').at(-1);
  }
  const adjust = ({ id }, change) =>
    floor.supervise('adjustTrade', { trade: String(id), reason, ...change }).accepted().trade;
  return { floor, apr, register, adjust };
}

test('§ 28e(6) a new price does not reopen a position that has been closed since', () => {
  const { apr, register, adjust } = openRegistration();
  const opening = register(alpha, 5, beta);
  register(beta, 5, alpha, CLOSE);
  adjust(opening, { price: '81' });
  expect(apr.position(alpha)).toMatchObject({ long: 0, short: 0 });
});

test('§ 28e(6) a new price does not close a position that has been opened since', () => {
  const { apr, register, adjust } = openRegistration();
  const closingNothing = register(alpha, 5, beta, CLOSE);
  register(beta, 3, alpha);
  adjust(closingNothing, { price: '81' });
  expect(apr.position(alpha)).toMatchObject({ long: 5, short: 3 });
});

test('§ 43(4) naming the client of a trade does not reopen a position that has been closed since', () => {
  const { floor, apr, register } = openRegistration();
  register(alpha, 5, beta, { account: 'A1' });
  const fill = String(floor.last.fills[0].id);
  register(beta, 5, alpha, { account: 'A1', ...CLOSE });
  floor.send(alpha, 'transferTrade', { fill, account: 'A1', openClose: 'OPEN', client: 'fund' }).accepted();
  expect(apr.position(alpha, 'A1')).toMatchObject({ long: 0, short: 0 });
});

test('§ 28f(5) an STP trade can be objected to until the next trading day, even once it is adjusted', () => {
  const { register, adjust } = openRegistration();
  const trade = register(alpha, 5, beta);
  expect(adjust(trade, { price: '81' }).objectionDeadline).toBe(trade.objectionDeadline);
});

test('§ 28e(6) an adjusted spot trade is not delivered a second time, on a new day', () => {
  const { floor, register, adjust } = openRegistration({ group: 'EMISSIONS', commodity: 'EMISSIONS', kind: 'SPOT' });
  const trade = register(alpha, 5, beta);
  floor.moveTo('2026-03-10 10:00');
  expect(adjust(trade, { price: '81' }).settlementDay).toBe('2026-03-03');
});

test('§ 9 the last price goes back when a trade is cancelled in the turn that made it', () => {
  const { floor, apr } = openCurve();
  apr.trade(alpha, 1, '79', beta);
  apr.sell(beta, 1, '90');
  floor.turn([
    { userId: alpha, kind: 'placeOrder', input: apr.orderInput('BUY', 1, '90') },
    { userId: operator, kind: 'cancelTrade', input: { trade: '2', reason } },
  ]);
  expect(apr.instrument).toMatchObject({ lastTradeId: 1, lastPrice: 79_000_000 });
});

test("§ 9 a cancelled trade does not stay a combination's last price", () => {
  const { floor, spread } = openCurve();
  spread.trade(alpha, 1, '30', beta);
  floor.supervise('cancelTrade', { trade: '1', reason });
  expect(spread.instrument.lastPrice).toBeNull();
});

test('§ 3(4) the lot size cannot change under an offer that is still to be confirmed', () => {
  const { floor } = openRegistration();
  const offer = { instrument: 'APR', side: 'BUY', quantity: 3, price: '80', counterparty: beta, account: 'M1' };
  floor.send(alpha, 'offerRegistration', offer);
  expect(floor.supervise('amendProduct', { product: 'POWER', lotSize: 2 }).refusal).toBe('NOT_PERMITTED § 3(4)');
});

test('2013 § 38(1) a combined order that is held overnight cannot be aggressed under its old entry', () => {
  const { floor, spread } = openCurve({ product: { release: 'R2013', marketModel: 'CLICK_TO_TRADE' } });
  spread.enter(alpha, 'B 2@2', GOOD_TILL_CANCELLED);
  const [{ id: entry }] = spread.book.bids.entries;
  floor.moveTo('2026-03-03 10:00');
  const aggression = { entry, price: '2', quantity: 2, account: 'M1' };
  expect(floor.send(beta, 'aggressOrder', aggression).refusal).toBe('NO_LONGER_OPEN § 34(1)');
});

test('0028a § 27(3) stops that come in after market balancing, and interrupt trading, are in the book once each', () => {
  const floor = setScene('everyStage');
  const spot = floor.market('SPOT');
  spot.enter(alpha, 'B 2@1, S 1@1, S 1@1.3');
  for (const price of ['1.3', '0.9']) spot.buy(beta, 1, price, { type: 'STOP_LIMIT', stopPrice: '1' }).accepted();
  floor.moveTo('08:01');
  expect(spot.instrument.call).toMatchObject({ kind: 'VOLATILITY' });
  expect(spot.book.bids.levels.map(({ quantity }) => quantity)).toEqual([1, 1, 1]);
  expect([spot.bids, spot.indicative]).toEqual([['1 @ 1.3', '1 @ 1', '1 @ 0.9'], '1 @ 1.3']);
});

test('0028a § 26(1) a call changes the depth in the same order, whether or not memory was reloaded', () => {
  const [steady, reloaded] = [false, true].map((reloads) => {
    const floor = setScene('fewStages');
    const spot = floor.market('SPOT');
    const first = spot.enter(alpha, 'B 1@0.9');
    spot.enter(alpha, 'B 1@0.8');
    spot.modify(first, { quantity: 2 }).accepted();
    spot.enter(beta, 'B 1@0.7', { validity: 'CLOSING_AUCTION_ONLY' });
    if (reloads) floor.restart();
    return floor.moveTo('18:00').events;
  });
  expect(reloaded).toEqual(steady);
});
