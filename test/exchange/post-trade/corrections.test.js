import { alpha, at, beta, delta, gamma } from '../../support/floor.js';
import { agent, idOf, OPEN_ON_P1, openDesk, refusalsOf, SPOT, stpOf } from '../support/desk.js';
import { openStrip, STRIP } from '../support/strip.js';

let desk, floor, trade;
function use(opened) {
  desk = opened;
  ({ floor } = desk);
  trade = desk.register();
}
beforeEach(() => use(openDesk()));
const request = (changes = { price: '81' }, user = alpha) => desk.request(user, trade, changes);

describe.each([
  ['§ 28c(3)', SPOT],
  ['§ 28d(4)', {}],
])('%s a correction', (rule, product) => {
  beforeEach(() => use(openDesk({ product })));

  test('needs both parties, and links the old trade to the new', () => {
    const requested = request({ price: '81', quantity: 12 });
    expect([requested.trades, desk.agree(alpha, requested).trades]).toEqual([[], []]);
    expect(desk.agree(beta, requested).notices.map(({ memberId }) => memberId)).toEqual([alpha, beta]);
    expect(floor.rows('trades')).toMatchObject([
      { id: 1, status: 'CANCELLED', price: 80e6, quantity: 10, replacedById: 2 },
      { id: 2, status: 'ACTIVE', kind: 'REGISTERED', price: 81e6, quantity: 12, replacesId: 1, buyerId: alpha },
    ]);
  });

  test('can be asked for and agreed until the day closes', () => {
    floor.moveTo(at('2026-03-02 18:30') - 1);
    const requested = request().accepted();
    floor.restart();
    floor.moveTo('18:30');
    expect(desk.statuses('corrections')).toEqual(['EXPIRED']);
    expect(refusalsOf(desk.agree(beta, requested), request())).toEqual([
      `NO_LONGER_OPEN ${rule}`,
      `WRONG_PHASE ${rule}`,
    ]);
    floor.moveTo('2026-03-03 10:00');
    expect(request().refusal).toBe(`WRONG_PHASE ${rule}`);
  });

  test("does not become possible again through supervision's adjustment on a later day", () => {
    floor.moveTo('2026-03-03 10:00');
    ({ trade } = desk.adjust(trade, { price: '82' }));
    expect(request().refusal).toBe(`WRONG_PHASE ${rule}`);
  });
});

describe('§ 28d(4) a correction', () => {
  test.each([alpha, beta])('ends when %s declines it, and another may follow', (user) => {
    const requested = request();
    expect(refusalsOf(request({ price: '82' }, beta), desk.agree(gamma, requested))).toEqual([
      'INVALID_INPUT',
      'NOT_FOUND',
    ]);
    expect(desk.agree(user, requested, false).correction.status).toBe('DECLINED');
    expect([desk.statuses('trades'), request().refusal]).toEqual([['ACTIVE'], null]);
  });

  test.each([
    [{ price: '80' }, alpha, 'INVALID_INPUT'],
    [{ price: '85.01' }, alpha, 'PRICE_OUT_OF_RANGE § 28g(1)'],
    [{ price: '80.001' }, alpha, 'INVALID_PRICE § 24(1)'],
    [{ quantity: 0 }, alpha, expect.stringMatching(/^INVALID_QUANTITY/)],
    [{ price: '81' }, gamma, 'NOT_PERMITTED § 28d(4)'],
  ])('to %j by %s is refused', (changes, user, refusal) => {
    expect(request(changes, user).refusal).toEqual(refusal);
  });

  test('is not for a trade in the book, nor is an adjustment', () => {
    trade = desk.market.trade(alpha, 1, '80', beta).firstTrade;
    expect(refusalsOf(request(), desk.adjust(trade, { price: '81' }))).toEqual(Array(2).fill('NOT_PERMITTED § 28d(4)'));
  });

  test('needs whoever has taken up a part in the meantime', () => {
    const requested = request();
    desk.pass(alpha, trade, gamma, 4);
    expect([beta, gamma].map((user) => desk.agree(user, requested).correction.status)).toEqual(['PENDING', 'APPLIED']);
    expect(desk.held()).toEqual(['alpha P1 +6', 'beta P1 -10', 'gamma P1 +4']);
  });

  test('§ 28b(3) meets the limits of each holder, whom it does not name', () => {
    desk.pass(alpha, trade, gamma);
    desk.limit(gamma, 12);
    const requested = request({ quantity: 13 }, beta).accepted();
    expect(desk.agree(gamma, requested).refusal).toBe('POSITION_LIMIT_EXCEEDED § 23(5)');
    desk.agree(gamma, requested, false).accepted();
    const again = request({ quantity: 12 }, gamma).accepted();
    desk.limit(gamma, 11);
    const refused = desk.agree(beta, again);
    expect(refused.refusal).toBe('POSITION_LIMIT_EXCEEDED § 23(5)');
    expect(refused.rejection.message).not.toContain(gamma);
  });

  test('needs the price range to add contracts, but not to take some away', () => {
    desk.supervise('setSettlementPrice', { instrument: desk.market.id, price: '90' }).accepted();
    expect(refusalsOf(request({ quantity: 11 }), request({ quantity: 9 }))).toEqual([
      'PRICE_OUT_OF_RANGE § 28g(1)',
      null,
    ]);
  });

  test('0067a § 28h(3) can only reduce the trade of a volume auction', () => {
    desk = openDesk({ product: { release: 'R0067A', volumeAuctionSeconds: 60 } });
    desk.floor.moveTo(desk.enter(stpOf(agent), 'DIRECT').registration.expiresAt);
    [trade] = desk.floor.rows('trades');
    const replies = [{ quantity: 11 }, { price: '81' }, { counterparty: gamma }, { quantity: 9 }].map((each) =>
      request(each),
    );
    expect(refusalsOf(...replies)).toEqual([...Array(3).fill('NOT_PERMITTED 0067a § 28h(3)'), null]);
  });

  test('§ 10(3) ends no objection, and nor does an adjustment', () => {
    const objected = desk.object(alpha, trade);
    desk.agree(beta, request()).accepted();
    const adjusted = desk.adjust(floor.rows('trades')[1], { price: '82' }).trade;
    expect(floor.rows('objections')).toMatchObject([{ status: 'PENDING', tradeId: adjusted.id }]);
    desk.decide(objected, true).accepted();
    expect(desk.held()).toEqual([]);
  });

  test('§ 28b(3) does not get round an order limit by a separation', () => {
    desk.supervise('setOrderLimit', {
      productGroup: 'ENERGY',
      tradingType: 'REGISTRATION',
      member: alpha,
      maxQuantity: 11,
    });
    desk.administer(alpha, 'separateTrade', trade, { parts: [{ quantity: 5 }, { quantity: 5 }] }).accepted();
    expect([12, 11].map((quantity) => request({ quantity }).rejection?.code)).toEqual([
      'ORDER_LIMIT_EXCEEDED',
      undefined,
    ]);
  });

  test('is moot once the trade is cancelled', () => {
    request();
    desk.cancel(trade);
    expect(desk.statuses('corrections')).toEqual(['MOOT']);
  });
});

describe('§ 28d(4) a correction of', () => {
  const join = (user, { correction }, booking = OPEN_ON_P1) =>
    desk.send(user, 'answerCorrection', { correction: idOf(correction), agree: true, ...booking });

  test('the contract moves the positions, and needs no room under the limit of their product', () => {
    floor.list('MAY', 'POWER', { settlementPrice: '82' });
    floor.list('JUN', 'POWER', { settlementPrice: '90' });
    for (const member of [alpha, beta]) desk.limit(member, 10);
    expect(refusalsOf(request({ instrument: 'JUN' }), request({ instrument: 'MAY', quantity: 11 }))).toEqual([
      'PRICE_OUT_OF_RANGE § 28g(1)',
      'POSITION_LIMIT_EXCEEDED § 23(5)',
    ]);
    desk.agree(beta, request({ instrument: 'MAY' })).accepted();
    expect([desk.held(), desk.held('MAY')]).toEqual([[], ['alpha P1 +10', 'beta P1 -10']]);
  });

  test('the contract keeps its kind', () => {
    const call = floor.listCall({ settlementPrice: '80' }, { registrationPriceRange: '1' });
    expect(request({ instrument: call.id }).refusal).toBe('INVALID_INPUT');
  });

  test('the counterparty needs the old one and the new, on its own account and within its limits', () => {
    desk.pass(beta, trade, delta, 4);
    desk.limit(gamma, 9);
    const requested = request({ counterparty: gamma }).accepted();
    expect(refusalsOf(desk.agree(gamma, requested), join(gamma, requested), join(beta, requested))).toEqual([
      'INVALID_INPUT',
      'POSITION_LIMIT_EXCEEDED § 23(5)',
      'INVALID_INPUT',
    ]);
    desk.limit(gamma, 10);
    const answers = [
      join(gamma, requested, { account: 'M1' }),
      desk.agree(beta, requested),
      desk.agree(delta, requested),
    ];
    expect(answers.map(({ correction }) => correction.status)).toEqual(['PENDING', 'PENDING', 'APPLIED']);
    expect(desk.held()).toEqual(['alpha P1 +10', 'gamma M1 -10']);
    expect(floor.rows('trades')[1]).toMatchObject({ buyerId: alpha, sellerId: gamma, disclosedTo: [alpha, gamma] });
  });

  test.each([alpha, beta, agent])('the counterparty to %s is refused', (counterparty) => {
    expect(request({ counterparty }).refusal).toMatch(/^(NOT_PERMITTED|INVALID_INPUT)/);
  });

  test('a duplicate cancels it, as long as the trade that it repeats still stands', () => {
    const [twin, other] = [desk.register(), desk.register({ quantity: 3 })];
    const naming = (original) => ({ duplicateOf: idOf(original) });
    expect(
      refusalsOf(request(naming(trade)), request(naming(other)), request({ ...naming(twin), price: '81' })),
    ).toEqual(['NOT_PERMITTED § 28d(4)', 'NOT_PERMITTED § 28d(4)', 'INVALID_INPUT']);
    const requests = [request(naming(twin)), desk.request(alpha, twin, naming(trade))];
    expect(refusalsOf(...requests.map((each) => desk.agree(beta, each)))).toEqual([null, 'NOT_PERMITTED § 28d(4)']);
    expect(desk.held()).toEqual(['alpha P1 +13', 'beta P1 -13']);
  });
});

describe('§ 28e(6) an adjustment', () => {
  test('is bound by no range and no limit', () => {
    desk.limit(alpha, 10);
    expect(desk.adjust(trade, { price: '200', quantity: 50 }).trade).toMatchObject({
      price: 200e6,
      replacesId: trade.id,
    });
    expect(desk.held()).toEqual(['alpha P1 +50', 'beta P1 -50']);
  });

  test('upholds the objection that it answers', () => {
    const entered = desk.enter(stpOf(agent), 'DIRECT').firstTrade;
    const changes = { quantity: 1, objection: idOf(desk.object(agent, entered, 'BROKER_ERROR').objection) };
    expect(refusalsOf(desk.adjust(trade, changes), desk.adjust(entered, changes))).toEqual(['INVALID_INPUT', null]);
    expect(floor.rows('objections')).toMatchObject([{ status: 'UPHELD', costsBorneById: agent }]);
  });

  test('books the premium anew, and offers a pending give-up again', () => {
    const call = floor.listCall({ settlementPrice: '2' }, { registrationPriceRange: '1' });
    trade = desk.register({ instrument: call.id, price: '2' });
    desk.administer(alpha, 'giveUpTrade', trade, { to: gamma });
    desk.adjust(trade, { price: '2.5' }).accepted();
    desk.takeUp(floor.rows('giveUps')[1]).accepted();
    expect([alpha, gamma, beta].map((member) => call.position(member).premium)).toEqual(['0', '-25', '25']);
  });

  test('§ 28f(5) does not shorten the time to check an STP trade', () => {
    const entered = desk.enter(stpOf(agent), 'DIRECT').firstTrade;
    expect(desk.adjust(entered, { price: '81' }).trade.objectionDeadline).toBe(at('2026-03-03 07:30'));
  });

  test('does not put off a delivery that is still to come', () => {
    use(openDesk({ product: { ...SPOT, settlementDays: 2 } }));
    floor.moveTo('2026-03-03 10:00');
    expect(desk.adjust(trade, { price: '81' }).trade.settlementDay).toBe('2026-03-04');
  });
});

describe("last month's trade, which has been split and given up, and whose contract has cascaded", () => {
  const heldInStrip = () => STRIP.map((id) => desk.held(id));
  const inEach = (...held) => STRIP.map(() => held);
  beforeEach(() => {
    use(openStrip({ product: { objectionMinutes: 100_000 } }));
    desk
      .administer(alpha, 'separateTrade', trade, { parts: [{ quantity: 7 }, { quantity: 3, account: 'A1' }] })
      .accepted();
    floor.moveTo('2026-12-02 10:00');
    desk.pass(alpha, trade, gamma, 4);
    desk.pass(beta, trade, delta);
    floor.moveTo('2027-01-12 10:00');
  });

  test.each([
    ['§ 9 is cancelled', () => desk.cancel(trade)],
    ["§ 10(3) is cancelled on a taker's objection", () => desk.decide(desk.object(gamma, trade), true)],
  ])('%s, wherever its parts are', (_, cancel) => {
    expect(heldInStrip()).toEqual(inEach('alpha A1 +3', 'alpha P1 +3', 'delta P1 -10', 'gamma P1 +4'));
    expect(cancel().notices.map(({ memberId }) => memberId)).toEqual([alpha, beta, delta, gamma]);
    expect([desk.held(), desk.held('Q1'), ...heldInStrip()]).toEqual([[], [], ...inEach()]);
    expect([desk.statuses('giveUps'), desk.statuses('fills').includes('ACTIVE')]).toEqual([
      ['CANCELLED', 'CANCELLED'],
      false,
    ]);
  });

  test('§ 9 is cancelled after a month of it was closed, and leaves other trades alone', () => {
    floor.market('Q2').trade(gamma, 2, '80', delta);
    floor.moveTo('2027-02-01 10:00');
    desk.supervise('setFinalPrice', { instrument: 'JAN', price: '91' }).accepted();
    desk.cancel(trade).accepted();
    expect(heldInStrip()).toEqual([[], [], [], ['delta P1 -2', 'gamma P1 +2'], [], []]);
    expect(floor.last.bookings).toContain('FINAL_SETTLEMENT gamma P1 0/-4');
  });

  test.each([
    [{ price: '70' }, ['alpha A1 +3', 'alpha P1 +3', 'delta P1 -10', 'gamma P1 +4']],
    [{ quantity: 12 }, ['alpha A1 +3', 'alpha P1 +3', 'delta P1 -12', 'gamma P1 +6']],
    [{ quantity: 5 }, ['alpha A1 +3', 'alpha P1 +2', 'delta P1 -5']],
  ])('§ 28e(6) is adjusted to %j with those who hold it, the latest part first', (changes, held) => {
    const adjusted = desk.adjust(trade, changes).accepted().trade;
    expect([desk.held(), ...heldInStrip()]).toEqual([[], ...inEach(...held)]);
    desk.cancel(adjusted).accepted();
    expect(heldInStrip()).toEqual(inEach());
  });

  test('§ 28d(4) can no longer be corrected by its parties', () => {
    expect(request().rejection.code).toBe('WRONG_PHASE');
  });
});

describe('§ 43 after a cascade, beside a short position in a month, the gross account stays gross', () => {
  const inJanuary = (strip) => strip.held('JAN').filter((held) => held.startsWith(alpha));
  function cascade(trading) {
    const strip = openStrip();
    strip.floor.market('JAN').trade(gamma, 5, '80', alpha);
    const last = trading(strip);
    strip.floor.moveTo('2027-01-12 10:00');
    return [strip, last];
  }

  test('when a closing trade is cancelled', () => {
    const [strip, closing] = cascade(({ market }) => {
      market.trade(alpha, 5, '80', beta);
      return market.trade(beta, 5, '80', alpha, { sell: { openClose: 'CLOSE' } }).firstTrade;
    });
    strip.cancel(closing).accepted();
    expect(inJanuary(strip)).toEqual(['alpha P1 +5 -5']);
  });

  test('when an opening trade grows', () => {
    const [strip, opening] = cascade((each) => each.register());
    strip.adjust(opening, { quantity: 12 }).accepted();
    expect(inJanuary(strip)).toEqual(['alpha P1 +12 -5']);
  });
});
