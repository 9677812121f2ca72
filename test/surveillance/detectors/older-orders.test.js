import { alpha, beta, delta, gamma, HOURS } from '../../support/floor.js';
import { alertsOf, openUsualMarket, raised, wait } from '../support/watching.js';

const WITH_AUCTIONS = {
  release: 'R0028A',
  commodity: 'EMISSIONS',
  kind: 'SPOT',
  marketModel: 'CONTINUOUS_WITH_AUCTIONS',
  hours: { ...HOURS, closingCall: '17:55' },
};

let market;
let floor;
beforeEach(() => {
  ({ market, floor } = openUsualMarket({ product: WITH_AUCTIONS, instrument: { settlementPrice: '80' } }));
  market.trade(beta, 30, '80', gamma);
  wait(floor, 600);
});

const explanations = () => alertsOf(floor).map(({ explanation }) => explanation);

test.each([
  ['a limit order', {}, ['SPOOFING alpha']],
  ['a stop-limit order', { type: 'STOP_LIMIT', stopPrice: '81' }, []],
  ['an order for the closing auction', { validity: 'CLOSING_AUCTION_ONLY' }, []],
])('0028a § 25 only what the market could see is bait: %s', (_, terms, expected) => {
  const bait = market.enter(alpha, 'B 200@79.9', terms);
  market.trade(beta, 10, '80.05', alpha);
  market.cancel(bait).accepted();
  expect(raised(floor)).toEqual(expected);
});

test.each([
  ['hidden', { peakQuantity: 20 }],
  ['set aside', { validity: 'CLOSING_AUCTION_ONLY' }],
])('0028a § 25 a size that others keep %s is not customary', (_, terms) => {
  for (const member of [beta, gamma]) market.enter(member, 'B 200@79.5', terms);
  wait(floor, 10);
  const bait = market.enter(alpha, 'B 200@79.9');
  market.trade(beta, 10, '80.05', alpha);
  market.cancel(bait).accepted();
  expect(raised(floor)).toEqual(['SPOOFING alpha']);
});

test('0028a § 25 an iceberg that rests does not become the aggressor by showing its next peak', () => {
  market.enter(beta, 'S 100@80.1', { peakQuantity: 10 });
  floor.moveTo('17:00');
  market.enter(alpha, 'B 150@80.5');
  floor.supervise('setSettlementPrice', { instrument: 'APR', price: '80.5' }).accepted();
  expect(explanations()).toEqual([expect.stringContaining('alpha bought 150 aggressively, 100% of the volume')]);
});

test("0028a § 25 whoever runs ahead of a client's stop order is timed against its trigger", () => {
  market.enter(alpha, 'B 90 stop 80.2', { account: 'A1', client: 'mill' });
  wait(floor, 100);
  market.enter(alpha, 'B 10@80.1');
  wait(floor, 8);
  market.enter(beta, 'B 10@80.2');
  expect(explanations()).toEqual([expect.stringContaining("the last at 80.1, 8 s ahead of a client's order for 90")]);
});

describe('0028a § 27(4) the closing auction', () => {
  test('is marked by a member who enters the call to lift its price', () => {
    floor.moveTo('17:56');
    market.enter(alpha, 'B 50@80.5');
    floor.moveTo('18:00');
    expect(explanations()).toEqual([
      'In the last 120 s before the close at 80.5, alpha bought 50 aggressively or in the auction, 100% of the volume against 0% before, and its trades moved the price by 0.5 in all, 2.5 times the usual spread.',
    ]);
  });

  test('but not by one who buys there at about the last price', () => {
    floor.moveTo('17:56');
    market.enter(gamma, 'S 200@80.05');
    market.enter(alpha, 'B 200@80.5');
    floor.moveTo('18:00');
    expect(raised(floor)).toEqual([]);
  });

  test('nor by one whose bid stood in the book before the call', () => {
    floor.send(delta, 'cancelOrders', {}).accepted();
    market.enter(alpha, 'B 50@81');
    floor.moveTo('17:56');
    market.enter(gamma, 'S 50@81');
    expect(floor.moveTo('18:00').trades).toHaveLength(1);
    expect(raised(floor)).toEqual([]);
  });

  test('nor by one who has worked a large order all day', () => {
    for (const hour of [11, 13, 15, 17]) {
      floor.moveTo(`${hour}:00`);
      market.trade(alpha, 40, '80', gamma);
    }
    floor.moveTo('17:56');
    market.enter(alpha, 'B 50@80.5');
    floor.moveTo('18:00');
    expect(raised(floor)).toEqual([]);
  });
});
