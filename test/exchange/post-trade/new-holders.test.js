import { alpha, at, beta, gamma, operator } from '../../support/floor.js';
import { broker, idOf, OPEN_ON_P1, openDesk } from '../support/desk.js';
import { openOlderRoom, SPOT_0028A } from '../support/older-auctions.js';

describe('0028a § 30(4) with an order limit of 600 in an auction', () => {
  let floor, auction;
  beforeEach(() => {
    const room = openOlderRoom(SPOT_0028A);
    ({ floor } = room);
    auction = room.plan(3, { north: 1000 }, { orderLimit: 600 }).open();
    auction.enter('alpha 500@70, beta 500@70');
  });

  function pass(from, to, quantity) {
    const fill = floor.rows('fills').find(({ memberId, status }) => memberId === from && status === 'ACTIVE');
    const { giveUp } = floor.send(from, 'giveUpTrade', { fill: idOf(fill), to, quantity }).accepted();
    floor.restart();
    return floor.send(to, 'acceptGiveUp', { giveUp: idOf(giveUp), account: 'P1' }).rejection?.code ?? null;
  }

  test("a take-up counts with the taker's own allocation, on later days too", () => {
    auction.price();
    floor.moveTo('2026-03-04 09:00');
    expect([pass(alpha, beta, 100), pass(alpha, beta, 1)]).toEqual([null, 'ORDER_LIMIT_EXCEEDED']);
  });

  test('take-ups from several bidders count together', () => {
    auction.price();
    expect([pass(alpha, gamma, 500), pass(beta, gamma, 101)]).toEqual([null, 'ORDER_LIMIT_EXCEEDED']);
  });

  test("a taker's own limit takes the place of the auction's", () => {
    floor.supervise('setBidderLimit', { auction: idOf(auction), member: gamma, orderLimit: 10 }).accepted();
    auction.price();
    expect([pass(alpha, gamma, 10), pass(beta, gamma, 1)]).toEqual([null, 'ORDER_LIMIT_EXCEEDED']);
  });
});

test('§ 23(3) a trade that a new counterparty agrees to counts for the trader who agreed', () => {
  const desk = openDesk();
  const limit = { member: gamma, user: gamma, product: 'POWER', tradingType: 'REGISTRATION', maxQuantity: 15 };
  desk.send(desk.floor.riskOf(gamma), 'setPositionLimit', limit).accepted();
  const takeOver = () => {
    const requested = desk.request(alpha, desk.register(), { counterparty: gamma }).accepted();
    desk.agree(beta, requested).accepted();
    return desk.send(gamma, 'answerCorrection', { correction: idOf(requested.correction), agree: true, ...OPEN_ON_P1 });
  };
  expect([takeOver().refusal, takeOver().refusal]).toEqual([null, 'POSITION_LIMIT_EXCEEDED § 23(3)']);
});

describe('a correction to a contract of another product', () => {
  function withOther(terms) {
    const desk = openDesk();
    desk.floor.define('OTHER', { registrationPriceRange: '5', ...terms });
    desk.floor.list('MAY', 'OTHER', { settlementPrice: '80' });
    return desk;
  }

  test("0067a § 28e(3) takes no trading broker's give-ups into a gas derivative", () => {
    const desk = withOther({ commodity: 'NATURAL_GAS', release: 'R0067A' });
    const trade = desk.enter(broker, 'GIVE_UP').firstTrade;
    expect(desk.request(broker, trade, { instrument: 'MAY' }).refusal).toBe('NOT_PERMITTED 0067a § 28e(3)');
  });

  test("§ 28f(5) has a daily check that follows that product's calendar", () => {
    const desk = withOther();
    const requested = desk.request(alpha, desk.enter('broker-stp', 'DIRECT').firstTrade, { instrument: 'MAY' });
    desk.agree(beta, requested).accepted();
    desk.supervise('setTradingDay', { product: 'OTHER', date: '2026-03-03', isTradingDay: false }).accepted();
    desk.floor.moveTo('2026-03-04 07:00');
    expect(desk.object(alpha, desk.floor.rows('trades').at(-1)).refusal).toBeNull();
  });
});

test('§ 28f(5) a further volume bid by STP can be objected to until the next trading day', () => {
  const desk = openDesk({ product: { release: 'R0067A', volumeAuctionSeconds: 60 } });
  const { registration } = desk.offer(operator, { onBehalfOf: alpha }).accepted();
  const bid = { auction: idOf(registration), side: 'SELL', quantity: 4, ...OPEN_ON_P1 };
  desk.send(desk.floor.addUser('gamma-stp', 'STP', gamma), 'bidInVolumeAuction', bid).accepted();
  desk.floor.moveTo('10:01');
  expect(desk.floor.rows('trades')).toMatchObject([{ sellerId: gamma, objectionDeadline: at('2026-03-03 07:30') }]);
});
