import { openAuction, openRoom } from '../../exchange/support/auction-room.js';
import { alpha, beta, delta, gamma, IMMEDIATE_OR_CANCEL } from '../../support/floor.js';
import { alertsOf, openUsualMarket, raised, wait } from '../support/watching.js';

let market;
let floor;
beforeEach(
  () =>
    ({ market, floor } = openUsualMarket({
      product: { registrationPriceRange: '10' },
      instrument: { settlementPrice: '80' },
    })),
);

const explanations = () => alertsOf(floor).map(({ explanation }) => explanation);
const cancelAll = (user) => floor.send(user, 'cancelOrders', {}).accepted();

function register(terms) {
  const booking = { account: 'P1', openClose: 'OPEN' };
  const offer = { side: 'BUY', counterparty: beta, ...booking, ...terms };
  const { registration } = floor.send(alpha, 'offerRegistration', offer).accepted();
  floor.send(beta, 'confirmRegistration', { registration: String(registration.id), ...booking }).accepted();
}

describe('spoofing', () => {
  const LAYERS = 'B 40@79.9, B 40@79.8, B 40@79.7';

  /** Alpha shows `orders`, sells 10 to beta, and does `afterwards` so many seconds later. */
  function sellBehind(orders, seconds = 2, afterwards = () => cancelAll(alpha)) {
    const placed = market.enter(alpha, orders);
    market.enter(alpha, 'S 10@80.05');
    wait(floor, 10);
    market.enter(beta, 'B 10@80.05');
    wait(floor, seconds);
    afterwards(placed);
  }

  test('layers that go once the other side has traded make one alert', () => {
    sellBehind(LAYERS);
    expect(alertsOf(floor)).toMatchObject([{ kind: 'SPOOFING', orderIds: [25, 26, 28, 27], tradeIds: [1] }]);
    expect(explanations()).toEqual([
      'alpha showed 80 to buy, 8 times the usual order of 10, sold 10 meanwhile, and withdrew what it had shown 2 s later.',
    ]);
  });

  test.each([{ quantity: 1 }, { price: '70' }])('so does one large order that is changed to %j', (change) => {
    sellBehind('B 200@79.8', 2, (placed) => market.modify(placed, change).accepted());
    expect(raised(floor)).toEqual(['SPOOFING alpha']);
  });

  test('but not a market maker who shows as much on both sides, and moves both', () => {
    sellBehind(`${LAYERS}, S 40@80.1, S 40@80.2, S 40@80.3`);
    expect(raised(floor)).toEqual([]);
  });

  test("nor a client's orders, while the member trades for itself", () => {
    const placed = market.enter(alpha, 'B 200@79.8', { account: 'A1', client: 'mill' });
    sellBehind('B 1@79', 2, () => market.cancel(placed).accepted());
    expect(raised(floor)).toEqual([]);
  });

  test('nor one who replaces its orders, trades, and replaces them again, all in one instant', () => {
    market.enter(alpha, 'B 40@79.9');
    cancelAll(alpha);
    market.enter(alpha, 'B 40@79.9, S 10@80.05');
    market.enter(beta, 'B 10@80.05');
    cancelAll(alpha);
    expect(raised(floor)).toEqual([]);
  });

  test('nor one who requotes after a fill', () => {
    market.quote(alpha, '200@79.95 10@80.05').accepted();
    market.enter(beta, 'B 5@80.05');
    market.quote(alpha, '200@79.96 10@80.06').accepted();
    expect(raised(floor)).toEqual([]);
  });

  test('nor a large order that is worked honestly, and whose rest is cancelled', () => {
    market.enter(alpha, 'B 200@80');
    market.enter(beta, 'S 30@80');
    cancelAll(alpha);
    expect(raised(floor)).toEqual([]);
  });

  test.each([
    ['stay long after the trade', LAYERS, 16],
    ['lie far from the best price', 'B 200@70', 2],
  ])('nor orders that %s', (_, orders, seconds) => {
    sellBehind(orders, seconds);
    expect(raised(floor)).toEqual([]);
  });

  test('nor the same orders in an instrument where such sizes are usual', () => {
    for (let count = 0; count < 26; count++) market.enter(gamma, 'B 40@75');
    sellBehind(LAYERS);
    expect(raised(floor)).toEqual([]);
  });

  describe('with one order of a large size', () => {
    /** Beta and gamma each do that first. */
    function alertsAfter(act) {
      for (const member of [beta, gamma]) act(member);
      sellBehind('B 200@79.8');
      return raised(floor).filter((alert) => alert.startsWith('SPOOFING'));
    }
    const show = (member) => market.enter(member, 'B 200@79.5');
    const showFor = (seconds) => (member) => {
      show(member);
      wait(floor, seconds);
      cancelAll(member);
    };

    test.each([
      ['show it too', show],
      ['have shown it for a while', showFor(1)],
    ])('is not suspected where other members %s', (_, act) => {
      expect(alertsAfter(act)).toEqual([]);
    });

    test.each([
      ['stops', (member) => market.enter(member, 'B 200 stop 200')],
      ['orders far from the best price', (member) => market.enter(member, 'B 200@75')],
      ['orders that go at once', showFor(0.2)],
      ['orders that never rest', (member) => market.enter(member, 'B 200@79.5', IMMEDIATE_OR_CANCEL)],
    ])("is not hidden by others' %s", (_, act) => {
      expect(alertsAfter(act)).toEqual(['SPOOFING alpha']);
    });

    test.each([
      [alpha, beta],
      [beta, gamma],
    ])('is not hidden where %s and %s are affiliates', (...members) => {
      for (const member of members) floor.supervise('setAffiliation', { member, group: 'g' }).accepted();
      expect(alertsAfter(show)).toEqual(['SPOOFING alpha']);
    });
  });

  test("nor, from then on, what lies below its product's own threshold", () => {
    const thresholds = [{ name: 'SPOOFING_SIZE_MULTIPLE', value: 12.5 }];
    floor.supervise('setThresholds', { product: 'POWER', thresholds }).accepted();
    sellBehind(LAYERS);
    expect(raised(floor)).toEqual([]);
  });
});

describe('quote stuffing', () => {
  /** Enters and cancels so many orders in one command. */
  function flicker(user, count) {
    const pair = [
      { place: market.orderInput('BUY', 10, '79', { clientOrderId: 'x' }) },
      { cancel: { clientOrderId: 'x' } },
    ];
    floor.send(user, 'submitOrders', { instructions: Array(count).fill(pair).flat() }).accepted();
  }

  function requote(seconds, perSecond) {
    for (let second = 0; second < seconds; second++) {
      const quotes = Array.from({ length: perSecond }, (_, index) => market.quoteInput(`10@79.${50 + index} 10@80.5`));
      floor.turn(quotes.map((input) => ({ kind: 'enterQuote', input, userId: beta })));
      floor.last.accepted();
      wait(floor, 1);
    }
  }

  test('a flood of orders that are cancelled at once makes one alert', () => {
    for (let second = 0; second < 4; second++) {
      flicker(alpha, 30);
      wait(floor, 1);
    }
    expect(explanations()).toEqual([
      'In 5 s, alpha changed or cancelled 40 orders within 1 s of placing them and had 0 executed; the usual number for all members together is 0.',
    ]);
  });

  test('but not a market maker who requotes steadily, until its own rate leaps', () => {
    requote(75, 5);
    expect(raised(floor)).toEqual([]);
    requote(2, 40);
    expect(raised(floor)).toEqual(['QUOTE_STUFFING beta']);
  });

  test('nor a member who cancels many orders that have rested', () => {
    market.enter(alpha, Array(50).fill('B 10@79').join(', '));
    wait(floor, 2);
    cancelAll(alpha);
    expect(raised(floor)).toEqual([]);
  });
});

describe('momentum ignition', () => {
  beforeEach(() => {
    for (const price of ['80.2', '80.4', '80.6']) {
      market.enter(alpha, `B 20@${price}`);
      wait(floor, 2);
    }
  });

  test('a member drives the price up, and sells to those who follow', () => {
    market.enter(beta, 'B 70@80.6');
    wait(floor, 20);
    market.enter(alpha, 'S 50@80.6');
    expect(explanations()).toEqual([
      'alpha bought 60 aggressively in 4 s and moved the price from 80.1 to 80.6, 2.5 times the usual spread, then sold 50 within 22 s, the last at 80.6.',
    ]);
  });

  test('but not a member whose client sells', () => {
    market.enter(beta, 'B 70@80.6');
    market.enter(alpha, 'S 50@80.6', { account: 'A1', client: 'mill' });
    expect(raised(floor)).toEqual([]);
  });

  test('nor one who takes a small part of what everybody takes', () => {
    market.trade(beta, 200, '80.65', gamma);
    market.enter(alpha, 'B 10@80.7');
    market.enter(beta, 'B 70@80.6');
    market.enter(alpha, 'S 60@80.6');
    expect(raised(floor).filter((alert) => alert.startsWith('MOMENTUM'))).toEqual([]);
  });

  test('nor one who keeps what it has bought, or gives up at a loss', () => {
    market.trade(beta, 20, '80.6', gamma);
    market.enter(alpha, 'S 60@79');
    expect(raised(floor)).toEqual([]);
  });
});

describe('marking the close', () => {
  function liftAt(time) {
    floor.moveTo(time);
    market.enter(alpha, 'B 50@80.5', IMMEDIATE_OR_CANCEL);
  }

  beforeEach(() => market.trade(beta, 30, '80', gamma));

  test('a member lifts the price in the last minute of trading', () => {
    liftAt('17:59');
    floor.moveTo('18:00');
    expect(explanations()).toEqual([
      'In the last 120 s before the close at 80.5, alpha bought 50 aggressively, 100% of the volume against 0% before, and its trades moved the price by 0.5 in all, 2.5 times the usual spread.',
    ]);
  });

  test('or just before a settlement price is fixed', () => {
    liftAt('16:59');
    floor.moveTo('17:00');
    floor.supervise('setSettlementPrice', { instrument: 'APR', price: '80.5' }).accepted();
    floor.moveTo('18:00');
    expect(raised(floor)).toEqual(['MARKING_THE_CLOSE alpha']);
  });

  test('but not one who does so earlier', () => {
    liftAt('17:57');
    floor.moveTo('18:00');
    expect(raised(floor)).toEqual([]);
  });

  test('nor one who has worked a large order all day', () => {
    for (const hour of [11, 13, 15, 17]) {
      floor.moveTo(`${hour}:00`);
      market.trade(alpha, 40, '80', delta);
    }
    liftAt('17:59');
    floor.moveTo('18:00');
    expect(raised(floor)).toEqual([]);
  });
});

describe('front running', () => {
  const FOR_CLIENT = { account: 'A1', client: 'mill' };
  const buyForClient = (user = alpha) => market.enter(user, 'B 90@81.2', FOR_CLIENT);

  test("a member buys for itself just before its client's large order", () => {
    market.enter(alpha, 'B 10@80.1');
    wait(floor, 8);
    buyForClient();
    expect(explanations()).toEqual([
      "alpha bought 10 for itself, the last at 80.1, 8 s ahead of a client's order for 90, 9 times the usual order, which found the market at 80.1 and bought at 80.2.",
    ]);
  });

  test.each([
    ['takes one price level', 'S 100@81, S 10@82', 'B 100@81', 'bought at 81'],
    ['rests', 'S 10@82', 'B 100@81', 'rested at 81'],
    ['takes a little and then rests', 'S 10@80.1, S 10@82', 'B 100@81', 'rested at 81'],
  ])('also where that order %s', (_, asks, order, move) => {
    floor.send(delta, 'cancelOrders', { side: 'SELL' }).accepted();
    market.enter(delta, `S 10@80.1, ${asks}`);
    wait(floor, 10);
    market.enter(alpha, 'B 10@80.1');
    market.enter(alpha, order, FOR_CLIENT);
    expect(explanations()).toEqual([expect.stringContaining(`found the market at 80.1 and ${move}.`)]);
  });

  test.each([
    ['80.5', ['FRONT_RUNNING alpha']],
    ['80.15', []],
  ])('or is registered, if that is away from the market: at %s', (price, expected) => {
    market.enter(alpha, 'B 10@80.1');
    register({ instrument: 'APR', quantity: 100, price, ...FOR_CLIENT });
    expect(raised(floor)).toEqual(expected);
  });

  test('but not where the client only pays the usual spread', () => {
    market.trade(alpha, 10, '79.95', beta);
    market.enter(gamma, 'S 80@80.1');
    buyForClient();
    expect(raised(floor)).toEqual([]);
  });

  test('nor where its order neither trades nor rests', () => {
    market.enter(alpha, 'B 10@80.1');
    cancelAll(delta);
    market.enter(alpha, 'B 90@81', { ...FOR_CLIENT, ...IMMEDIATE_OR_CANCEL });
    expect(raised(floor)).toEqual([]);
  });

  test('nor one that serves its client first', () => {
    buyForClient();
    market.enter(alpha, 'B 10@81.2');
    expect(raised(floor)).toEqual([]);
  });

  test("nor one whose client's order moves nothing, though the market has risen since", () => {
    market.enter(alpha, 'B 10@80.1');
    market.enter(beta, 'B 100@80.5');
    market.enter(gamma, 'S 90@80.55');
    buyForClient();
    expect(raised(floor)).toEqual([]);
  });

  test('nor one whose own trading is at an independent desk', () => {
    const agent = floor.addUser('agent', 'TRADER', alpha);
    for (const user of [alpha, agent]) floor.supervise('assignDesk', { user, desk: user }).accepted();
    market.enter(alpha, 'B 10@80.1');
    buyForClient(agent);
    expect(raised(floor)).toEqual([]);
  });
});

describe('an off-market registration', () => {
  test('lies far from the book', () => {
    register({ instrument: 'APR', quantity: 25, price: '83' });
    expect(explanations()).toEqual([
      'alpha and beta registered 25 at 83 with the market at 80: 3 away, 15 times the usual spread.',
    ]);
  });

  test('is found when a correction moves it there from another contract', () => {
    floor.list('MAY', 'POWER', { settlementPrice: '83' });
    register({ instrument: 'MAY', quantity: 25, price: '83' });
    const input = { trade: String(floor.rows('trades').at(-1).id), instrument: 'APR', reason: 'A mistake' };
    const { correction } = floor.send(alpha, 'requestCorrection', input).accepted();
    floor.send(beta, 'answerCorrection', { correction: String(correction.id), agree: true }).accepted();
    expect(explanations()).toEqual([expect.stringMatching(/registered 25 at 83 with the market at 80/)]);
  });

  test('but not one that follows the market away from the settlement price', () => {
    cancelAll(delta);
    market.enter(delta, 'B 10@82.9, S 10@83.1');
    register({ instrument: 'APR', quantity: 25, price: '83' });
    expect(raised(floor)).toEqual([]);
  });
});

describe('concentration in an auction', () => {
  function clear(bids, auction = openAuction({ north: 4000 })) {
    auction.enter(bids);
    auction.price();
    floor = auction.floor;
  }

  test('one bidder takes most of it, which shows only once it is priced', () => {
    const auction = openAuction({ north: 4000 });
    auction.enter('alpha 3000@72');
    expect(raised(auction.floor)).toEqual([]);
    clear('beta 2000@70', auction);
    expect(explanations()).toEqual([
      `alpha won 3000 of 4000, or 75%, in the auction ${auction.id}, the first of this instrument.`,
    ]);
  });

  test('or two affiliates do', () => {
    const auction = openAuction({ north: 4000 });
    for (const member of [alpha, gamma]) auction.floor.supervise('setAffiliation', { member, group: 'g' }).accepted();
    clear('alpha 1500@72, gamma 1500@72, beta 2000@70', auction);
    expect(raised(floor)).toEqual(['AUCTION_CONCENTRATION alpha gamma']);
  });

  test('but not a bidder who bids for all and wins half', () => {
    clear('alpha 4000@70, beta 1000@71, gamma 1000@71');
    expect(raised(floor)).toEqual([]);
  });

  test('nor one who wins about as much as the largest winner usually does', () => {
    const room = openRoom();
    const [first, second] = [3, 4].map((day) => room.plan(day, { north: 10_000 }));
    clear('alpha 5000@72, beta 5000@70', first.open());
    clear('alpha 5500@72, beta 5000@70', second.open());
    expect(raised(floor)).toEqual([]);
  });
});
