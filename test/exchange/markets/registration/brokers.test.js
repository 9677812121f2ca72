import { alpha, beta, gamma, operator } from '../../../support/floor.js';
import { agent, broker, OPEN_ON_P1, openDesk, refusalsOf, SPOT, stpOf } from '../../support/desk.js';

const WITH_CLIENTS = ['alpha P1 +10', 'beta P1 -10'];
const NO_MANDATE = 'NOT_PERMITTED § 28e(3)';
let desk, floor;
function open(product) {
  desk = openDesk({ product });
  ({ floor } = desk);
}
beforeEach(() => open());
const party = (member, terms) => ({ member, ...OPEN_ON_P1, ...terms });
const takeUpAll = () => floor.rows('giveUps').map((giveUp) => desk.takeUp(giveUp).accepted());
const buyerOnly = (user, terms) => desk.offer(user, { giveUpTo: alpha, ...terms });
const sellerOnly = (user) => desk.confirm(user, desk.offer(alpha, { counterparty: broker }), { giveUpTo: beta });

describe('§ 28e(1), (4) by hand', () => {
  test.each([
    ['GIVE_UP', ['broker A1 +10 -10'], () => desk.enter(broker, 'GIVE_UP')],
    ['BUYER_ONLY', ['beta P1 -10', 'broker A1 +10'], () => desk.confirm(beta, buyerOnly(broker, { account: 'A1' }))],
    ['SELLER_ONLY', ['alpha P1 +10', 'broker P1 -10'], () => sellerOnly(broker)],
  ])('on the route %s the broker holds the position until it is taken up', (route, held, register) => {
    expect(register().registration).toMatchObject({ route, status: 'CONCLUDED' });
    expect(desk.held()).toEqual(held);
    takeUpAll();
    expect(desk.held()).toEqual(WITH_CLIENTS);
  });

  test('two brokers make a give-up trade between them', () => {
    const other = floor.admit('other', { roles: ['TRADING_BROKER'] });
    desk.authorize(beta, other).accepted();
    const confirmed = desk.confirm(other, buyerOnly(broker, { counterparty: other }), { giveUpTo: beta });
    expect([confirmed.registration.route, confirmed.trades]).toEqual(['GIVE_UP', ['broker buys 10 @ 80 from other']]);
    takeUpAll();
    expect(desk.held()).toEqual(WITH_CLIENTS);
  });

  test.each([broker, agent])('a direct trade by the %s needs the approval of both, in any order', (user) => {
    const entered = desk.enter(user, 'DIRECT');
    expect(refusalsOf(desk.confirm(user, entered), desk.confirm(beta, entered, { giveUpTo: gamma }))).toEqual([
      'NOT_PERMITTED § 28a(1)',
      'NOT_PERMITTED § 28e(4)',
    ]);
    expect(desk.confirm(beta, entered).trades).toEqual([]);
    expect(desk.confirm(alpha, entered).trades).toEqual(['alpha buys 10 @ 80 from beta']);
    expect([desk.held(), floor.rows('giveUps')]).toEqual([WITH_CLIENTS, []]);
  });

  test('either party declines a direct trade, and the broker withdraws it', () => {
    desk.answer('decline', alpha, desk.enter(agent, 'DIRECT'));
    desk.answer('withdraw', agent, desk.enter(agent, 'DIRECT'));
    expect(desk.statuses('registrations')).toEqual(['DECLINED', 'WITHDRAWN']);
  });

  test('a broker may be one side of a direct trade, but not both', () => {
    const own = party(broker);
    expect(desk.confirm(beta, desk.enter(broker, 'DIRECT', { buyer: own })).trades).toEqual([
      'broker buys 10 @ 80 from beta',
    ]);
    expect(desk.enter(broker, 'DIRECT', { buyer: own, seller: own }).refusal).toBe('NOT_PERMITTED § 28a(1)');
  });

  test('the routes that are offered and confirmed cannot be entered at once', () => {
    expect(desk.enter(broker, 'BUYER_ONLY').refusal).toBe('NOT_PERMITTED § 28e(4)');
  });
});

test('§ 28e(2) a non-trading broker comes to no position', () => {
  const refusals = refusalsOf(
    desk.enter(agent, 'GIVE_UP'),
    buyerOnly(agent),
    desk.enter(agent, 'DIRECT', { buyer: party(agent) }),
    desk.administer(alpha, 'giveUpTrade', desk.register(), { to: agent }),
    desk.market.buy(agent, 1, '80'),
  );
  expect(refusals).toEqual(
    ['§ 28e(2)', '§ 12(2)', '§ 4(1)', '§ 4(1)', '§ 12(2)'].map((rule) => `NOT_PERMITTED ${rule}`),
  );
});

describe('§ 28e(3) authority', () => {
  const onEachRoute = () =>
    refusalsOf(desk.enter(broker, 'GIVE_UP'), buyerOnly(broker), sellerOnly(broker), desk.enter(broker, 'DIRECT'));

  test.each([
    [alpha, [NO_MANDATE, NO_MANDATE, null, NO_MANDATE]],
    [beta, [NO_MANDATE, null, NO_MANDATE, NO_MANDATE]],
  ])('each route that acts for %s needs its mandate', (client, refusals) => {
    desk.authorize(client, broker, { authorized: false }).accepted();
    expect(onEachRoute()).toEqual(refusals);
  });

  test('only a broker gets a mandate or enters for others', () => {
    expect(refusalsOf(desk.authorize(alpha, gamma), desk.enter(gamma, 'DIRECT'))).toEqual([NO_MANDATE, NO_MANDATE]);
  });

  test.each([
    ['NOT_PERMITTED § 14(1)', () => desk.halt('MEMBER', agent)],
    ['NOT_PERMITTED § 23(3)', () => desk.send(floor.riskOf(agent), 'setKillSwitch', { member: agent, engaged: true })],
  ])('a broker that is barred enters nothing for others: %s', (refusal, bar) => {
    bar().accepted();
    expect(desk.enter(stpOf(agent), 'DIRECT').refusal).toBe(refusal);
  });
});

test('§ 28e(5) a broker registers spot by direct trade alone', () => {
  open(SPOT);
  expect(refusalsOf(desk.enter(broker, 'GIVE_UP'), buyerOnly(broker), sellerOnly(broker))).toEqual(
    Array(3).fill('NOT_PERMITTED § 28e(5)'),
  );
  expect(desk.enter(stpOf(broker), 'DIRECT').trades).toEqual(['alpha buys 10 @ 80 from beta']);
});

describe('§ 28f(1), (3) auto-confirmation', () => {
  test.each([
    ['a direct trade', () => desk.enter(stpOf(agent), 'DIRECT')],
    ['a give-up trade', () => desk.enter(stpOf(broker), 'GIVE_UP')],
    ['a buyer-only trade', () => desk.confirm(beta, buyerOnly(stpOf(broker)))],
    ['a seller-only trade', () => sellerOnly(stpOf(broker))],
  ])('§ 28b(2) takes %s to the clients by default', (_, register) => {
    expect([register().registration.isStp, desk.held()]).toEqual([true, WITH_CLIENTS]);
  });

  test.each(['DIRECT', 'GIVE_UP'])('books a %s trade as the broker says', (route) => {
    desk.register();
    desk.enter(stpOf(broker), route, {
      buyer: party(beta, { openClose: 'CLOSE' }),
      seller: party(alpha, { account: 'P2' }),
    });
    expect(desk.held()).toEqual(['alpha P1 +10', 'alpha P2 -10']);
  });

  test.each([
    [agent, 'DIRECT'],
    [broker, 'GIVE_UP'],
  ])('§ 13(4) applies when supervision enters for the %s', (onBehalfOf, route) => {
    const [entry] = desk.enter(operator, route, { onBehalfOf }).changes.entries;
    expect(entry).toMatchObject({ userId: operator, onBehalfOfId: onBehalfOf, memberId: onBehalfOf });
    expect([desk.held(), desk.enter(operator, route).refusal]).toEqual([WITH_CLIENTS, 'NOT_PERMITTED § 13(1)']);
  });

  test("does not confirm a member's own offer for the other side", () => {
    expect(desk.offer(stpOf(broker)).registration.status).toBe('PENDING');
  });

  test("§ 28b(3) a client's limit refuses a direct trade, and keeps its figures from the broker", () => {
    desk.limit(beta, 7);
    const { refusal, rejection } = desk.enter(stpOf(agent), 'DIRECT');
    expect([refusal, /\d/.test(rejection.message)]).toEqual(['POSITION_LIMIT_EXCEEDED § 23(5)', false]);
  });

  test("a client's limit leaves a give-up with the broker", () => {
    desk.limit(beta, 7);
    desk.enter(stpOf(broker), 'GIVE_UP');
    expect([desk.statuses('giveUps'), desk.held()]).toEqual([
      ['ACCEPTED', 'PENDING'],
      ['alpha P1 +10', 'broker A1 -10'],
    ]);
  });
});

describe('§ 28f(4) a member that has opted out', () => {
  const optOut = (member) => desk.authorize(member, broker, { autoConfirm: false });
  const setPolicy = (mandatory) => desk.supervise('setAutoConfirmPolicy', { mandatory }).accepted();
  const enter = (member = broker) => desk.enter(stpOf(member), 'DIRECT');
  beforeEach(() => optOut(beta).accepted());

  test('confirms by hand, for that broker alone', () => {
    const entered = enter();
    expect([entered.trades, desk.confirm(beta, entered).trades.length, enter(agent).trades.length]).toEqual([[], 1, 1]);
  });

  test('takes up by hand', () => {
    desk.enter(stpOf(broker), 'GIVE_UP');
    expect(desk.statuses('giveUps')).toEqual(['ACCEPTED', 'PENDING']);
  });

  test('is overridden for as long as the exchange forbids it, but may end the mandate', () => {
    setPolicy(true);
    expect([optOut(alpha).refusal, enter().registration.status]).toEqual(['NOT_PERMITTED § 28f(4)', 'CONCLUDED']);
    expect(desk.authorize(alpha, agent, { authorized: false, autoConfirm: false }).refusal).toBeNull();
    setPolicy(false);
    expect(enter().registration.status).toBe('PENDING');
  });
});

describe("§ 28f(1) a broker's reference", () => {
  const enter = (terms, member = agent) => desk.enter(stpOf(member), 'DIRECT', { brokerReference: 'T-1', ...terms });

  test('brings the first registration back, however late and however the price is spelt', () => {
    const { registration } = enter();
    floor.moveTo('2026-04-04 03:00');
    const again = enter({ price: '80.00', hedge: false, requestId: 'other' });
    expect([again.registration, again.trades]).toEqual([registration, []]);
  });

  test.each([{ quantity: 11 }, { price: '81' }, { seller: party(beta, { account: 'P2' }) }])(
    'is refused with %j',
    (terms) => {
      enter().accepted();
      expect(enter(terms).refusal).toBe('REQUEST_ID_REUSED');
    },
  );

  test('belongs to one broker, and is not used up by a refusal', () => {
    expect(enter({ price: '99' }).refusal).toBe('PRICE_OUT_OF_RANGE § 28g(1)');
    expect([...enter().trades, ...enter({}, broker).trades]).toHaveLength(2);
  });

  test('holds within a batch, where each trade has its own result', () => {
    const trades = [
      { brokerReference: 'A' },
      { price: '99' },
      { brokerReference: 'A' },
      { brokerReference: 'A', quantity: 1 },
      { quantity: 2 },
    ];
    const reply = desk.send(stpOf(agent), 'registerBrokerTrades', {
      trades: trades.map((terms) => desk.brokerInput('DIRECT', terms)),
    });
    expect(reply.refusals).toEqual([null, 'PRICE_OUT_OF_RANGE § 28g(1)', null, 'REQUEST_ID_REUSED', null]);
    expect(reply.trades).toEqual(['alpha buys 10 @ 80 from beta', 'alpha buys 2 @ 80 from beta']);
  });
});

test('§ 28e(4) a rejection does not tell a broker which client is barred, or by whom', () => {
  const rejectionIf = (bar) => {
    desk = openDesk();
    bar().accepted();
    return desk.enter(stpOf(agent), 'DIRECT').rejection;
  };
  const halted = rejectionIf(() => desk.halt('MEMBER', alpha));
  const switchedOff = rejectionIf(() =>
    desk.send(desk.floor.riskOf(beta), 'setKillSwitch', { member: beta, engaged: true }),
  );
  expect([halted.code, switchedOff]).toEqual(['NOT_PERMITTED', halted]);
});
