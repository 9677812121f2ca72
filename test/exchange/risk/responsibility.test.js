import { alpha, beta, openCurve, operator } from '../../support/floor.js';

let floor, apr;
beforeEach(() => {
  ({ floor, apr } = openCurve());
});
const openOrders = () => floor.rows('orders').filter(({ status }) => status === 'OPEN');

describe('§ 11(4), (5)', () => {
  const REFUSED = 'NOT_PERMITTED § 11(4)';
  beforeEach(() => {
    floor.addUser('algo', 'ALGO', alpha);
    floor.addUser('reachable', 'ALGO', alpha, { email: 'desk@alpha.example' });
    floor.addUser('colleague', 'TRADER', alpha);
    floor.supervise('disableUser', { user: floor.addUser('former', 'TRADER', alpha) });
  });

  test.each([
    ['algo', alpha, null],
    ['reachable', null, null],
    ['algo', null, REFUSED],
    ['algo', beta, REFUSED],
    ['algo', 'former', REFUSED],
    ['algo', 'reachable', REFUSED],
    ['algo', 'nobody', REFUSED],
    [alpha, alpha, 'INVALID_INPUT § 11(4)'],
  ])('an order or a quote from %s that names %s', (user, responsibleTrader, refusal) => {
    const replies = [
      apr.buy(user, 1, '70', { responsibleTrader }),
      apr.quote(user, '1@79 1@81', { responsibleTrader }),
    ];
    expect(replies.map((reply) => reply.refusal)).toEqual([refusal, refusal]);
    expect(openOrders().map((order) => order.responsibleTraderId)).toEqual(
      refusal ? [] : Array(3).fill(responsibleTrader),
    );
  });

  test('a change keeps the trader unless it names another, and a deletion needs none', () => {
    const placed = apr.buy('algo', 1, '70', { responsibleTrader: alpha });
    expect(apr.modify(placed, { quantity: 2 }).order.responsibleTraderId).toBe(alpha);
    expect(apr.modify(placed, { quantity: 3, responsibleTrader: 'colleague' }).order.responsibleTraderId).toBe(
      'colleague',
    );
    expect(apr.cancel(placed).refusal).toBeNull();
  });

  test.each([
    ['colleague', 'modifyQuotes', { quantity: 1 }, 'colleague'],
    ['colleague', 'modifyQuotes', { bidShift: '-1' }, 'colleague'],
    ['colleague', 'reactivateQuotes', {}, 'colleague'],
    ['reachable', 'modifyQuotes', { quantity: 1 }, alpha],
  ])("after %s has sent %s with %j, an algo account's quote names %s", (user, kind, input, responsibleTraderId) => {
    apr.quote('algo', '2@79 2@81', { responsibleTrader: alpha });
    if (kind === 'reactivateQuotes') floor.send('algo', 'suspendQuotes', {});
    floor.send(user, kind, input);
    expect(openOrders()).toMatchObject(Array(2).fill({ userId: 'algo', responsibleTraderId }));
  });

  test('gas spot is exempt', () => {
    const day = floor.list(
      'DAY',
      floor.define('GAS', { commodity: 'NATURAL_GAS', kind: 'SPOT', marketModel: 'CLICK_TO_TRADE' }),
      {
        settlementPrice: '30',
      },
    );
    const markets = [day, floor.market('APR')];
    expect(markets.map((market) => market.buy('algo', 1, '1').refusal)).toEqual([null, REFUSED]);
  });
});

describe('§ 13(1)', () => {
  const INPUTS = {
    placeOrder: (terms) => apr.orderInput('BUY', 1, '70', terms),
    modifyOrder: (terms) => ({ order: '1', quantity: 9, ...terms }),
    cancelOrder: (terms) => ({ order: '1', ...terms }),
    cancelOrders: (terms) => terms,
    submitOrders: (terms) => ({ instructions: [{ cancel: { order: '1', ...terms } }] }),
    enterQuote: (terms) => apr.quoteInput('1@78 1@82', terms),
    enterQuotes: (terms) => ({ quotes: [apr.quoteInput('1@78 1@82', terms)] }),
    modifyQuotes: (terms) => ({ quantity: 9, ...terms }),
    cancelQuotes: (terms) => terms,
    suspendQuotes: (terms) => terms,
    reactivateQuotes: (terms) => terms,
  };

  test.each(Object.keys(INPUTS))(
    '%s needs an instruction, and the journal names who gave it and who entered it',
    (kind) => {
      apr.quote(alpha, '2@79 2@81');
      if (kind === 'reactivateQuotes') floor.send(alpha, 'suspendQuotes', {});
      expect(floor.supervise(kind, INPUTS[kind]({})).events).toMatchObject([
        { kind: 'Rejected', rejection: { rule: '§ 13(1)' } },
      ]);
      const reply = floor.supervise(kind, INPUTS[kind]({ onBehalfOf: alpha }));
      expect(reply.eventsOf('OrderChanged')).not.toEqual([]);
      expect(reply.changes.entries).toMatchObject([{ kind, userId: operator, onBehalfOfId: alpha, memberId: alpha }]);
    },
  );

  test('both sides of a quote show both users', () => {
    apr.quote(operator, '1@79 1@81', { onBehalfOf: alpha });
    expect(openOrders()).toMatchObject(Array(2).fill({ userId: alpha, enteredById: operator }));
  });

  test('an algo account gives no instruction', () => {
    const onBehalfOf = floor.addUser('algo', 'ALGO', alpha, { email: 'desk@alpha.example' });
    expect(apr.buy(operator, 1, '70', { onBehalfOf }).refusal).toBe('NOT_PERMITTED § 13(1)');
  });
});
