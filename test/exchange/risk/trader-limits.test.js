import { alpha, bank, beta, GOOD_TILL_CANCELLED, openCurve, operator } from '../../support/floor.js';
import { REASON } from '../support/desk.js';

const EXCEEDED = 'POSITION_LIMIT_EXCEEDED § 23(3)';

let floor, apr, spread, colleague;
const setLimit = (maxQuantity, terms, setter = floor.riskOf(alpha)) =>
  floor.send(setter, 'setPositionLimit', {
    member: alpha,
    user: alpha,
    product: 'POWER',
    tradingType: 'ORDER_BOOK',
    maxQuantity,
    ...terms,
  });
const refusalsOf = (...replies) => replies.map(({ refusal }) => refusal);
const booking = { account: 'P1', openClose: 'OPEN' };
const fillOf = (reply, memberId) => String(reply.fills.find((fill) => fill.memberId === memberId).id);

beforeEach(() => {
  ({ floor, apr, spread } = openCurve({ product: { registrationPriceRange: '5' } }));
  colleague = floor.addUser('colleague', 'TRADER', alpha);
  setLimit(10).accepted();
});

describe("§ 23(3) with a trader's position limit of 10", () => {
  test.each([
    ['nothing', 10, 10, () => {}],
    ['its open order', 6, 10, () => apr.buy(alpha, 4, '70')],
    ['its open time spread', 6, 6, () => spread.buy(alpha, 4, '2')],
    ['its purchase', 6, 14, () => apr.trade(alpha, 4, '80', beta)],
    [
      "a colleague's purchase and order",
      10,
      10,
      () => apr.trade(colleague, 40, '80', beta) && apr.buy(colleague, 40, '70'),
    ],
    [
      'its purchase that was cancelled',
      10,
      10,
      () =>
        floor
          .supervise('cancelTrade', { trade: String(apr.trade(alpha, 4, '80', beta).firstTrade.id), reason: REASON })
          .accepted(),
    ],
    [
      'a purchase that it has taken up',
      6,
      14,
      () => {
        const { giveUp } = floor.send(beta, 'giveUpTrade', {
          fill: fillOf(apr.trade(beta, 4, '80', 'gamma'), beta),
          to: alpha,
        });
        floor.send(alpha, 'acceptGiveUp', { giveUp: String(giveUp.id), ...booking }).accepted();
      },
    ],
    ["yesterday's purchase", 10, 10, () => apr.trade(alpha, 4, '80', beta) && floor.moveTo('2026-03-03 10:00')],
  ])('after %s, it may buy %i and sell %i', (_, buy, sell, act) => {
    act();
    floor.restart();
    expect(refusalsOf(apr.buy(alpha, buy + 1, '60'), apr.buy(alpha, buy, '60'))).toEqual([EXCEEDED, null]);
    expect(refusalsOf(apr.sell(alpha, sell + 1, '99'), apr.sell(alpha, sell, '99'))).toEqual([EXCEEDED, null]);
  });

  test("neither it nor a colleague gets round it by changing the other's order", () => {
    const [own, other] = [apr.buy(alpha, 1, '70'), apr.buy(colleague, 1, '70')];
    expect(
      refusalsOf(apr.modify(own, { quantity: 11 }, colleague), apr.modify(other, { quantity: 10 }, alpha)),
    ).toEqual([EXCEEDED, EXCEEDED]);
  });

  test("it may reprice or reduce a colleague's order, but not raise it, which would never count for itself", () => {
    const other = apr.buy(colleague, 2, '70');
    const changes = [{ quantity: 3 }, { price: '71' }, { quantity: 1 }];
    expect(changes.map((change) => apr.modify(other, change, alpha).refusal)).toEqual([EXCEEDED, null, null]);
    setLimit(null).accepted();
    expect(apr.modify(other, { quantity: 3 }, alpha).refusal).toBeNull();
  });

  test('it cannot give up the sale that its purchase rests on', () => {
    const fill = fillOf(apr.trade(beta, 5, '80', alpha), alpha);
    apr.trade(alpha, 15, '80', beta);
    const { giveUp } = floor.send(alpha, 'giveUpTrade', { fill, to: beta }).accepted();
    expect(floor.send(beta, 'acceptGiveUp', { giveUp: String(giveUp.id), ...booking }).refusal).toBe(EXCEEDED);
  });

  test('its orders are held to it on the next day', () => {
    apr.trade(beta, 5, '80', alpha);
    apr.enter(alpha, 'B 10@70, B 5@71', GOOD_TILL_CANCELLED);
    apr.enter(colleague, 'B 9@72', GOOD_TILL_CANCELLED);
    floor.moveTo('2026-03-03 00:00');
    expect(apr.bids).toEqual(['9 @ 72', '10 @ 70']);
  });

  test("the member's limit binds beside it", () => {
    setLimit(3, { user: null }).accepted();
    expect(apr.buy(alpha, 4, '70').refusal).toBe('POSITION_LIMIT_EXCEEDED § 23(5)');
  });
});

test("§ 23(3) a trader's limit for registration counts its pending offers and its registered trades", () => {
  setLimit(10, { tradingType: 'REGISTRATION' }).accepted();
  const offer = (user, quantity) =>
    floor.send(user, 'offerRegistration', {
      side: 'BUY',
      counterparty: beta,
      instrument: 'APR',
      quantity,
      price: '80',
      ...booking,
    });
  floor
    .send(beta, 'confirmRegistration', { registration: String(offer(alpha, 4).registration.id), ...booking })
    .accepted();
  expect(refusalsOf(offer(colleague, 50), offer(alpha, 4), offer(alpha, 3), offer(alpha, 2))).toEqual([
    null,
    null,
    EXCEEDED,
    null,
  ]);
});

test('§ 23(3) only the member limits a trader, and only one of its own', () => {
  expect(
    refusalsOf(setLimit(1, {}, operator), setLimit(1, {}, floor.riskOf(bank)), setLimit(1, { user: beta })),
  ).toEqual(['NOT_PERMITTED § 23(3)', 'NOT_PERMITTED § 23(3)', 'NOT_FOUND']);
});
