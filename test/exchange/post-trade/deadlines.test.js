import { alpha, at, beta } from '../../support/floor.js';
import { agent, broker, openDesk, REASON, stpOf } from '../support/desk.js';

let desk, floor;
function open(product) {
  desk = openDesk({ product });
  ({ floor } = desk);
}
beforeEach(() => open());
const setDay = (date, isBusinessDay) =>
  desk.supervise('setCalendarDay', { calendar: 'GENERAL', date, isBusinessDay }).accepted();
const amendHours = (times) => desk.amend({ hours: { ...desk.current('products', { id: 'POWER' }).hours, ...times } });
const enter = () => desk.enter(stpOf(agent), 'DIRECT').firstTrade;

/** Alpha is just in time at the deadline, and beta too late after it. */
function expectDeadline(deadline, object) {
  floor.moveTo(deadline);
  const inTime = object(alpha);
  floor.moveTo(deadline + 1);
  expect([inTime.refusal, object(beta).rejection?.code]).toEqual([null, 'WRONG_PHASE']);
}

describe('§ 28f(5) the time to check a trade', () => {
  test.each([
    ['a new holiday', () => setDay('2026-03-03', false), '2026-03-04 07:30'],
    ['later hours', () => amendHours({ preTrading: '07:45' }), '2026-03-03 07:45'],
    ['earlier hours', () => amendHours({ preTrading: '06:00' }), '2026-03-03 06:00'],
  ])('follows %s', (_, change, deadline) => {
    const trade = enter();
    change();
    expectDeadline(at(deadline), (user) => desk.object(user, trade));
  });

  test('does not open again once it has passed', () => {
    const trade = enter();
    floor.moveTo('2026-03-03 07:35');
    amendHours({ preTrading: '07:45' });
    expect(desk.object(alpha, trade).refusal).toBe('WRONG_PHASE § 10(3)');
  });

  test('without hours, lasts until the next exchange day', () => {
    open({ hours: null });
    floor.moveTo('2026-03-06 23:55');
    const trade = enter();
    expectDeadline(at('2026-03-09 00:00'), (user) => desk.object(user, trade));
  });

  test('is there for what the exchange has entered for a broker', () => {
    const { registration, firstTrade } = desk.enter('operator', 'DIRECT', { onBehalfOf: broker });
    expect([registration.isStp, firstTrade.objectionDeadline]).toEqual([true, at('2026-03-03 07:30')]);
  });
});

test('0028a § 8 the time to object to a confirmation follows a new holiday', () => {
  open({ release: 'R0028A' });
  const trade = desk.register();
  const [{ approvedAt }] = floor.rows('fills');
  setDay('2026-03-03', false);
  expectDeadline(approvedAt + 86_400_000 - 1, (user) =>
    desk.administer(user, 'objectToConfirmation', trade, { reason: REASON }),
  );
});

describe('§ 28d(1), (4) offers and corrections last until the close', () => {
  const pending = () => [
    desk.offer(alpha).accepted(),
    desk.request(alpha, desk.register(), { price: '81' }).accepted(),
  ];

  test('when it is put off', () => {
    const [offered, requested] = pending();
    amendHours({ closed: '20:00' });
    floor.moveTo('19:59');
    expect([desk.confirm(beta, offered).refusal, desk.agree(beta, requested).refusal]).toEqual([null, null]);
  });

  test.each(['17:00', '18:15'])('when it is brought forward at %s', (time) => {
    pending();
    floor.moveTo(time);
    amendHours({ closed: '18:10' });
    floor.moveTo('18:16');
    expect([desk.statuses('registrations')[0], ...desk.statuses('corrections')]).toEqual(['EXPIRED', 'EXPIRED']);
  });
});
