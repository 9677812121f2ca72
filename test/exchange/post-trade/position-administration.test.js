import { alpha, beta, delta, gamma } from '../../support/floor.js';
import { idOf, openDesk, refusalsOf } from '../support/desk.js';

const WRONG_SIZE = 'INVALID_QUANTITY § 43(4)';
let desk, floor, market, trade;
beforeEach(() => {
  desk = openDesk();
  ({ floor, market } = desk);
  trade = market.trade(alpha, 10, '80', beta).firstTrade;
});
const administer = (kind, terms) => desk.administer(alpha, kind, trade, terms);
const giveUp = (terms) => administer('giveUpTrade', { to: gamma, ...terms });
const onPosition = (kind, terms) => desk.send(alpha, kind, { instrument: 'APR', account: 'P1', ...terms });
const sell = (quantity, terms) => market.trade(delta, quantity, '80', alpha, { sell: terms }).firstTrade;

describe('§ 43(4) a give-up', () => {
  test('moves the position only when it is taken up, and leaves the trade as it was', () => {
    const offered = giveUp();
    expect(offered.bookings).toEqual([]);
    expect(desk.takeUp(offered.giveUp, { account: 'A1' }).bookings).toEqual([
      'GIVE_UP alpha P1 -10/0',
      'TAKE_UP gamma A1 10/0',
    ]);
    expect(desk.current('trades', trade)).toEqual(trade);
  });

  test('may be of a part, and may be passed on, a month later too', () => {
    desk.pass(alpha, trade, gamma, 4);
    floor.moveTo('2026-04-07 20:00');
    desk.pass(gamma, trade, delta, 1);
    expect(desk.held()).toEqual(['alpha P1 +6', 'beta P1 -10', 'delta P1 +1', 'gamma P1 +3']);
  });

  test.each([
    ['declineGiveUp', gamma, alpha, 'DECLINED'],
    ['withdrawGiveUp', alpha, gamma, 'CANCELLED'],
  ])('ends with %s by %s, not by %s, and frees the fill', (kind, user, other, status) => {
    const offered = giveUp().giveUp;
    const send = (sender) => desk.send(sender, kind, { giveUp: idOf(offered) });
    expect(refusalsOf(send(other), send(delta), giveUp())).toEqual([
      'NOT_PERMITTED § 43(4)',
      'NOT_FOUND',
      'NOT_PERMITTED § 43(4)',
    ]);
    expect(send(user).giveUp.status).toBe(status);
    expect(refusalsOf(desk.takeUp(offered), giveUp())).toEqual(['NO_LONGER_OPEN § 43(4)', null]);
  });

  test.each([
    [{ quantity: 11 }, WRONG_SIZE],
    [{ quantity: 0 }, WRONG_SIZE],
    [{ to: alpha }, 'INVALID_INPUT'],
    [{ to: 'nobody' }, 'NOT_FOUND'],
  ])('with %j is refused', (terms, refusal) => {
    expect(giveUp(terms).refusal).toBe(refusal);
  });

  test("is of one's own active fill", () => {
    const [own, other] = floor.rows('fills').map(idOf);
    desk.pass(alpha, trade, gamma);
    expect(refusalsOf(...[own, other].map((fill) => desk.send(alpha, 'giveUpTrade', { fill, to: delta })))).toEqual([
      'NO_LONGER_OPEN § 43(4)',
      'NOT_FOUND',
    ]);
  });

  test("meets the taker's limits as they are at the take-up, and moves their use", () => {
    const offered = giveUp().giveUp;
    desk.limit(gamma, 9, 'ORDER_BOOK');
    expect(desk.takeUp(offered).refusal).toBe('POSITION_LIMIT_EXCEEDED § 23(5)');
    desk.limit(gamma, 10, 'ORDER_BOOK');
    desk.takeUp(offered).accepted();
    expect([alpha, gamma].map((member) => floor.exchange.limits(member).positionUse)).toMatchObject([
      [],
      [{ bought: 10 }],
    ]);
  });

  test('of a purchase that has since been closed leaves the giver short', () => {
    sell(4, { openClose: 'CLOSE' });
    desk.pass(alpha, trade, gamma);
    expect(market.position(alpha)).toMatchObject({ long: 0, short: 4 });
  });

  test('takes the premium along', () => {
    const call = floor.listCall({ contractVolume: '100' });
    desk.pass(alpha, call.trade(alpha, 10, '1.5', beta).firstTrade, gamma, 4);
    expect([alpha, gamma, beta].map((member) => call.position(member).premium)).toEqual(['-900', '-600', '1500']);
  });
});

test('§ 43(4) a trade transfer moves a fill to another account', () => {
  expect(administer('transferTrade', { account: 'P1', openClose: 'OPEN' }).refusal).toBe('INVALID_INPUT');
  const moved = administer('transferTrade', { account: 'A1', openClose: 'OPEN', client: 'mill' });
  expect(moved.bookings).toEqual(['TRADE_TRANSFER alpha P1 -10/0', 'TRADE_TRANSFER alpha A1 10/0']);
  expect(moved.outcome.fills).toMatchObject([{ client: 'mill', quantity: 10, tradeId: trade.id }]);
});

describe('§ 43(4) a trade separation', () => {
  test('puts parts on their accounts', () => {
    const { outcome } = administer('separateTrade', {
      parts: [{ quantity: 5 }, { quantity: 3, account: 'A1' }, { quantity: 2, account: 'M1' }],
    });
    expect(outcome.fills.map(({ quantity, origin }) => `${origin} ${quantity}`)).toEqual(
      [5, 3, 2].map((size) => `TRADE_SEPARATION ${size}`),
    );
    expect(desk.held()).toEqual(['alpha A1 +3', 'alpha M1 +2', 'alpha P1 +5', 'beta P1 -10']);
  });

  test.each([[[10]], [[4, 5]], [[6, 5]], [[10, 0]], [[11, -1]]])('into %j is refused', (sizes) => {
    expect(administer('separateTrade', { parts: sizes.map((quantity) => ({ quantity })) }).refusal).toBe(WRONG_SIZE);
  });
});

test('§ 43(4) an opening trade is adjusted to a closing one, and back', () => {
  const sale = sell(4);
  const adjust = (openClose, adjusted = sale) => desk.administer(alpha, 'adjustOpenClose', adjusted, { openClose });
  expect(adjust('CLOSE').bookings).toEqual([
    'OPEN_CLOSE_ADJUSTMENT alpha P1 0/-4',
    'OPEN_CLOSE_ADJUSTMENT alpha P1 -4/0',
  ]);
  expect(refusalsOf(adjust('CLOSE'), adjust('OPEN'), adjust('OPEN', sell(1, { account: 'M1' })))).toEqual([
    'INVALID_INPUT',
    null,
    'INVALID_INPUT § 20(3)',
  ]);
  expect(market.position(alpha)).toMatchObject({ long: 10, short: 4 });
});

describe('§ 43(4) with 10 long and 4 short', () => {
  beforeEach(() => sell(4));

  test.each([
    ['A1', 'POSITION_TRANSFER alpha A1 6/1'],
    ['M1', 'POSITION_TRANSFER alpha M1 5/0'],
  ])('a position transfer to %s is kept as that account is', (toAccount, booking) => {
    expect(onPosition('transferPosition', { toAccount, long: 6, short: 1 }).bookings).toEqual([
      'POSITION_TRANSFER alpha P1 -6/-1',
      booking,
    ]);
  });

  test('closing out sets long against short', () => {
    expect(onPosition('closeOutPosition', { quantity: 4 }).bookings).toEqual(['CLOSING_OUT alpha P1 -4/-4']);
  });

  test.each([
    ['transferPosition', { toAccount: 'A1', long: 11 }, WRONG_SIZE],
    ['transferPosition', { toAccount: 'A1', long: 2, short: -1 }, WRONG_SIZE],
    ['transferPosition', { toAccount: 'A1' }, WRONG_SIZE],
    ['transferPosition', { toAccount: 'P1', long: 1 }, 'INVALID_INPUT'],
    ['closeOutPosition', { quantity: 5 }, WRONG_SIZE],
    ['closeOutPosition', { quantity: 0 }, WRONG_SIZE],
  ])('%s with %j is refused', (kind, terms, refusal) => {
    expect(onPosition(kind, terms).refusal).toBe(refusal);
  });
});
