import { alpha, at, bank, beta, delta, gamma, stopAt } from '../../../support/floor.js';
import { agent, openDesk, refusalsOf, SPOT } from '../../support/desk.js';

const TRADE = ['alpha buys 10 @ 80 from beta'];
let desk, floor, market;
function open(options) {
  desk = openDesk(options);
  ({ floor, market } = desk);
}
beforeEach(() => open());

describe('§ 18(8), § 28a(1) offer and acceptance', () => {
  test('an offer makes no trade, and is not in the book', () => {
    const offered = desk.offer(alpha);
    expect(offered.trades).toEqual([]);
    expect(offered.registration).toMatchObject({ status: 'PENDING', route: 'BILATERAL' });
    expect([market.bids, desk.held()]).toEqual([[], []]);
  });

  test('§ 28d(2), (3) the confirmation concludes it, and each side books as it chooses', () => {
    market.trade(beta, 4, '80', gamma, { buy: { account: 'A1' } });
    const confirmed = desk.confirm(beta, desk.offer(alpha, { account: 'P2' }), { account: 'A1', openClose: 'CLOSE' });
    expect([confirmed.registration.status, confirmed.trades]).toEqual(['CONCLUDED', TRADE]);
    expect(desk.held()).toEqual(['alpha P2 +10', 'beta A1 -6', 'gamma P1 -4']);
  });

  test.each([
    ['confirm', beta, 'CONCLUDED'],
    ['decline', beta, 'DECLINED'],
    ['withdraw', alpha, 'WITHDRAWN'],
  ])('once it is met with %s by %s, it is %s for good', (verb, user, status) => {
    const offered = desk.offer(alpha);
    expect(desk.answer(verb, user, offered, { account: 'M1' }).registration.status).toBe(status);
    expect(refusalsOf(desk.confirm(beta, offered), desk.answer('withdraw', alpha, offered))).toEqual(
      Array(2).fill('NO_LONGER_OPEN § 28a(1)'),
    );
  });

  test.each([
    ['confirm', alpha, 'NOT_PERMITTED § 28a(1)'],
    ['decline', alpha, 'NOT_PERMITTED § 28a(1)'],
    ['withdraw', beta, 'NOT_PERMITTED § 28a(1)'],
    ['confirm', gamma, 'NOT_FOUND'],
    ['withdraw', gamma, 'NOT_FOUND'],
  ])('it is not to %s for %s', (verb, user, refusal) => {
    expect(desk.answer(verb, user, desk.offer(alpha), { account: 'M1' }).refusal).toBe(refusal);
  });
});

test.each([
  ['§ 28d(1) a seller of derivatives', { side: 'SELL' }, 'NOT_PERMITTED § 28d(1)'],
  ['§ 28d(2) a missing open or close', { openClose: null }, 'INVALID_INPUT § 20(3)'],
  ['§ 28a(1) a trade with oneself', { counterparty: alpha }, 'NOT_PERMITTED § 28a(1)'],
  ['§ 28e(2) a non-trading broker as a party', { counterparty: agent }, 'NOT_PERMITTED § 4(1)'],
  ['§ 4(1) a party that only clears', { counterparty: bank }, 'NOT_PERMITTED § 4(1)'],
  ['§ 28d(2) an unknown seller', { counterparty: 'nobody' }, 'NOT_FOUND'],
  ['§ 28d(2) an unknown contract', { instrument: 'NONE' }, 'NOT_FOUND'],
  ['§ 28a(2) a price off the tick', { price: '80.001' }, 'INVALID_PRICE § 24(1)'],
  ['§ 28d(2) a quantity of zero', { quantity: 0 }, expect.stringMatching(/^INVALID_QUANTITY/)],
])('%s is refused', (_, terms, refusal) => {
  expect(desk.offer(alpha, terms).refusal).toEqual(refusal);
});

test.each([
  ['BUY', 'alpha buys 10 @ 80 from beta'],
  ['SELL', 'beta buys 10 @ 80 from alpha'],
])('§ 28c(1), (2) in spot, the %s side may initiate, without open or close', (side, trade) => {
  open({ product: SPOT });
  const offered = desk.offer(alpha, { side, openClose: null });
  expect([desk.confirm(beta, offered, { openClose: null }).trades, desk.held()]).toEqual([[trade], []]);
});

describe('§ 28b(1), § 28c(1), § 28d(1) the day of an offer', () => {
  test.each([
    ['07:59', 'WRONG_PHASE § 28b(1)'],
    ['08:00', null],
    ['17:59', null],
    ['18:00', 'WRONG_PHASE § 28b(1)'],
    ['18:30', 'WRONG_PHASE § 28b(1)'],
  ])('an entry at %s gives %s', (time, refusal) => {
    floor.moveTo(`2026-03-03 ${time}`);
    expect(desk.offer(alpha).refusal).toBe(refusal);
  });

  test.each([
    ['the close', {}, '2026-03-02 18:30'],
    ['midnight, without hours', { product: { hours: null } }, '2026-03-03 00:00'],
    ["the contract's expiry", { product: SPOT, instrument: { expiresAt: at('2026-03-02 12:00') } }, '2026-03-02 12:00'],
  ])('it can be confirmed until %s, and then expires', (_, options, end) => {
    open(options);
    const [first, second] = [desk.offer(alpha), desk.offer(alpha)];
    floor.moveTo(at(end) - 1);
    expect(desk.confirm(beta, first).trades).toEqual(TRADE);
    floor.restart();
    expect(floor.moveTo(end).eventsOf('RegistrationChanged')).toMatchObject([{ registration: { status: 'EXPIRED' } }]);
    expect(desk.confirm(beta, second).refusal).toBe('NO_LONGER_OPEN § 28a(1)');
  });

  test('§ 14(1) in a halt it can only be withdrawn or declined', () => {
    const offered = desk.offer(alpha);
    desk.halt('INSTRUMENT', 'APR');
    expect(refusalsOf(desk.offer(alpha), desk.confirm(beta, offered), desk.answer('withdraw', alpha, offered))).toEqual(
      ['WRONG_PHASE § 28b(1)', 'WRONG_PHASE § 14(1)', null],
    );
  });
});

describe('§ 28a(2) admitted contracts', () => {
  test.each([
    ['§ 3(2) a product without a range', { registrationPriceRange: null }, 'NOT_PERMITTED § 3(2)'],
    [
      '§ 28c(4) an auctioned product',
      { ...SPOT, marketModel: 'SEALED_AUCTION', lotSize: 500 },
      'NOT_PERMITTED § 28c(4)',
    ],
    [
      '§ 28c(4) gas spot',
      { commodity: 'NATURAL_GAS', kind: 'SPOT', marketModel: 'CLICK_TO_TRADE' },
      'NOT_PERMITTED § 28c(4)',
    ],
  ])('%s is excluded', (_, product, refusal) => {
    open({ product });
    expect(desk.offer(alpha).refusal).toBe(refusal);
  });

  test('a combination is registered by its legs', () => {
    floor.list('MAY', 'POWER', { settlementPrice: '78' });
    const spread = floor.combine({ APR: 1, MAY: -1 });
    expect(desk.offer(alpha, { instrument: spread.id, price: '2' }).refusal).toBe('NOT_PERMITTED § 28a(2)');
  });

  test('§ 3(3) a registration-only product takes no orders and no quotes', () => {
    open({ product: { marketModel: 'REGISTRATION_ONLY' } });
    expect(refusalsOf(market.buy(alpha, 1, '80'), market.quote(alpha, '1@79 1@81'))).toEqual(
      Array(2).fill('ORDER_TYPE_NOT_ALLOWED § 3(3)'),
    );
    expect(desk.register()).toMatchObject({ quantity: 10 });
  });

  test('the pre-trade controls do not apply', () => {
    desk.amend({ priceBand: '1', maxOrderValue: '1' });
    expect(desk.offer(alpha, { price: '85' }).refusal).toBeNull();
  });
});

describe('§ 28a(3) a client', () => {
  const client = 'client';
  const authorize = (authorized) => desk.send(beta, 'authorizeClient', { client, authorized }).accepted();
  const offer = () => desk.offer(alpha, { counterpartyClient: client });
  beforeEach(() => floor.admit(client, { roles: ['CLIENT'], clearingMember: null }) && authorize(true));

  test("confirms for its member, on that member's agent account alone", () => {
    const offered = offer();
    expect(desk.confirm(client, offered).refusal).toBe('INVALID_INPUT § 43(2)');
    const confirmed = desk.confirm(client, offered, { account: 'A1' });
    expect(confirmed.trades).toEqual(TRADE);
    expect(confirmed.fills[1]).toMatchObject({ memberId: beta, account: 'A1', client });
  });

  test('leaves the member free to confirm itself', () => {
    expect(desk.confirm(beta, offer()).trades).toEqual(TRADE);
  });

  test('cannot see an offer that does not name it, nor make one', () => {
    expect(refusalsOf(desk.confirm(client, desk.offer(alpha), { account: 'A1' }), desk.offer(client))).toEqual([
      'NOT_FOUND',
      'NOT_PERMITTED § 12(2)',
    ]);
  });

  test('needs its authority both at the offer and at the confirmation', () => {
    const offered = offer();
    authorize(false);
    const unauthorized = offer().accepted();
    authorize(true);
    expect([offered, unauthorized].map((each) => desk.confirm(client, each, { account: 'A1' }).refusal)).toEqual([
      'NOT_FOUND',
      'NOT_FOUND',
    ]);
  });

  test("is bound by the member's limits", () => {
    desk.limit(beta, 9);
    expect(desk.confirm(client, offer(), { account: 'A1' }).refusal).toBe('POSITION_LIMIT_EXCEEDED § 23(5)');
  });

  test('§ 14(1) confirms nothing while it is halted', () => {
    desk.halt('MEMBER', client);
    expect(desk.confirm(client, offer(), { account: 'A1' }).refusal).toBe('NOT_PERMITTED § 14(1)');
  });
});

describe('§ 28b(3) limits', () => {
  const EXCEEDED = 'POSITION_LIMIT_EXCEEDED § 23(5)';
  const limitOrders = (member, tradingType) =>
    desk.supervise('setOrderLimit', { member, productGroup: 'ENERGY', tradingType, maxQuantity: 9 }).accepted();

  test("§ 23(1) each side's order limit for registration binds at its own entry", () => {
    limitOrders(alpha, 'ORDER_BOOK');
    limitOrders(beta, 'REGISTRATION');
    const refusals = refusalsOf(desk.confirm(beta, desk.offer(alpha)), desk.offer(beta, { counterparty: delta }));
    expect(refusals).toEqual(Array(2).fill(expect.stringMatching(/^ORDER_LIMIT_EXCEEDED § 23/)));
    expect(desk.statuses('registrations')).toEqual(['PENDING']);
  });

  test.each([
    ['a pending offer', 5, () => desk.offer(alpha)],
    ['a registered purchase', 5, () => desk.register()],
    ['a withdrawn offer', 15, () => desk.answer('withdraw', alpha, desk.offer(alpha))],
    ['an expired offer', 15, () => desk.offer(alpha) && floor.moveTo('2026-03-03 10:00')],
    ['a purchase in the book', 15, () => market.trade(alpha, 10, '80', beta)],
    ['an offer that it has not confirmed', 15, () => desk.offer(beta, { counterparty: alpha })],
    ['a registered sale', 25, () => desk.confirm(alpha, desk.offer(beta, { counterparty: alpha }))],
  ])('§ 23(4) after %s, a position limit of 15 leaves room to buy %i', (_, quantity, act) => {
    desk.limit(alpha, 15);
    act();
    expect(refusalsOf(desk.offer(alpha, { quantity: quantity + 1 }), desk.offer(alpha, { quantity }))).toEqual([
      EXCEEDED,
      null,
    ]);
  });

  test('§ 23(6) a member over its cash limit can only reduce its position', () => {
    desk.amend({ marginPerContract: '100' });
    desk.register();
    desk.supervise('setCashLimit', { member: alpha, scope: 'DERIVATIVES', amount: '999' }).accepted();
    expect(refusalsOf(desk.offer(alpha), desk.confirm(alpha, desk.offer(beta, { counterparty: alpha })))).toEqual([
      'CASH_LIMIT_EXCEEDED § 23(6)',
      null,
    ]);
  });

  test('§ 23(3) a kill switch keeps an earlier offer from becoming a trade', () => {
    const offered = desk.offer(alpha);
    desk.send(floor.riskOf(alpha), 'setKillSwitch', { member: alpha, engaged: true }).accepted();
    expect(desk.confirm(beta, offered).refusal).toBe('NOT_PERMITTED');
  });
});

test('§ 28i(1), (2) the trade is marked as registered, and disclosed to its parties', () => {
  expect(desk.register()).toMatchObject({ kind: 'REGISTERED', disclosedTo: [alpha, beta] });
  expect(market.trade(alpha, 1, '80', beta).firstTrade).toMatchObject({ kind: 'ORDER_BOOK', disclosedTo: [] });
});

test('§ 28(1) a registered trade fires no stop, meets no order and is no last price', () => {
  market.buy(gamma, 1, null, stopAt('82')).accepted();
  market.sell(delta, 1, '81').accepted();
  const confirmed = desk.confirm(beta, desk.offer(alpha, { price: '85' }));
  expect([confirmed.eventsOf('OrderChanged'), confirmed.trades.length, market.instrument.lastPrice]).toEqual([
    [],
    1,
    null,
  ]);
});
