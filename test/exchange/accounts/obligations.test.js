import { alpha, gamma } from '../../support/floor.js';
import { openAuction } from '../support/auction-room.js';
import { openDesk, SPOT } from '../support/desk.js';

let desk, floor, trade;
beforeEach(() => {
  desk = openDesk({ product: { ...SPOT, settlementDays: 2 } });
  ({ floor } = desk);
  trade = desk.register();
});

const dueBy = (member) =>
  floor
    .rows('obligations')
    .filter(({ memberId, isVoid }) => memberId === member && !isVoid)
    .map(({ settlementDay, side, quantity, price }) => `${settlementDay.slice(5)} ${side} ${quantity}@${price / 1e6}`);
const setDay = (date, isBusinessDay) =>
  desk.supervise('setCalendarDay', { calendar: 'SETTLEMENT', date, isBusinessDay }).accepted();

test('§ 6(1) until its settlement day has ended, an adjustment replaces an obligation', () => {
  floor.moveTo('2026-03-04 17:00');
  desk.adjust(trade, { price: '84' }).accepted();
  expect(dueBy(alpha)).toEqual(['03-04 BUY 10@84']);
});

describe('§ 6(1) once a trade has been settled', () => {
  const SETTLED = '03-04 BUY 10@80';
  beforeEach(() => floor.moveTo('2026-03-06 10:00'));

  test('an adjustment is due on the next settlement day, and the trade cannot be given up', () => {
    const adjusted = desk.adjust(trade, { price: '84' }).outcome.trade;
    expect(dueBy(alpha)).toEqual([SETTLED, '03-09 SELL 10@80', '03-09 BUY 10@84']);
    expect(desk.administer(alpha, 'giveUpTrade', adjusted, { to: gamma }).refusal).toBe('WRONG_PHASE § 43(4)');
    desk.cancel(adjusted);
    expect(dueBy(alpha)).toEqual([SETTLED, '03-09 SELL 10@80']);
  });

  test('a separation makes nothing due, and a cancellation takes its parts back', () => {
    desk.administer(alpha, 'separateTrade', trade, { parts: [{ quantity: 7 }, { quantity: 3 }] }).accepted();
    expect(dueBy(alpha)).toEqual([SETTLED]);
    desk.cancel(trade);
    expect(dueBy(alpha)).toEqual([SETTLED, '03-09 SELL 3@80', '03-09 SELL 7@80']);
  });
});

test.each(['2026-03-03', '2026-03-04'])('§ 2(4) a holiday on %s puts settlement off, until it is lifted', (date) => {
  setDay(date, false);
  setDay(date, false);
  expect(dueBy(alpha)).toEqual(['03-05 BUY 10@80']);
  setDay(date, true);
  expect(dueBy(alpha)).toEqual(['03-04 BUY 10@80']);
});

test('§ 2(4) the payment of an allocation follows the calendar too', () => {
  const auction = openAuction();
  auction.enter('alpha 3000@70');
  auction.price();
  const [{ dueOn: date }] = auction.floor.rows('bids');
  auction.floor.supervise('setCalendarDay', { calendar: 'SETTLEMENT', date, isBusinessDay: false }).accepted();
  const [{ dueOn }] = auction.floor.rows('bids');
  expect([dueOn > date, auction.floor.rows('obligations')[0].settlementDay]).toEqual([true, dueOn]);
});

test('§ 43(4) a pending give-up ends with the settlement day, wherever that has moved', () => {
  desk.administer(alpha, 'giveUpTrade', trade, { to: gamma }).accepted();
  setDay('2026-03-04', false);
  floor.moveTo('2026-03-05 23:59');
  expect(desk.statuses('giveUps')).toEqual(['PENDING']);
  floor.moveTo('2026-03-06 00:00');
  expect(desk.statuses('giveUps')).toEqual(['CANCELLED']);
});
