import { alpha, at, beta, delta, gamma, openMarket } from '../../support/floor.js';
import { FILL_OR_KILL, halt, resumeAt } from '../support/older.js';

const AGAINST_LEGS = { ...FILL_OR_KILL, againstLegs: true };

function openCallSpread(release) {
  const { floor } = openMarket({ product: { release } });
  const call = floor.listCall({ settlementPrice: '5' }, { release });
  const option = { type: 'CALL', strike: '90', underlying: 'APR' };
  const high = floor.list('HIGH', 'OPTIONS', { option, settlementPrice: '2', expiresAt: at('2199-01-01 00:00') });
  return { floor, call, high, spread: floor.combine({ CALL: 1, HIGH: -1 }) };
}

describe.each(['R0028A', 'R2013'])('under %s', (release) => {
  test('0028a § 40(2) a fill-or-kill combination counts only on what the market orders in its legs leave', () => {
    const { call, high, spread } = openCallSpread(release);
    call.enter(beta, 'S 3@5, S 3@6');
    high.enter(beta, 'B 9@2');
    call.enter(gamma, 'B 4');
    expect(spread.buy(alpha, 3, '4', AGAINST_LEGS).refusal).toMatch('INSUFFICIENT_LIQUIDITY');
    expect(spread.buy(alpha, 2, '3', AGAINST_LEGS).refusal).toMatch('INSUFFICIENT_LIQUIDITY');
    expect(spread.buy(alpha, 2, '4', AGAINST_LEGS).legs).toEqual([
      'CALL: gamma buys 3 @ 5 from beta',
      'CALL: gamma buys 1 @ 6 from beta',
      'CALL: alpha buys 2 @ 6 from beta',
      'HIGH: beta buys 2 @ 2 from alpha',
    ]);
  });

  test('0028a § 40(2) it is killed whole if a market order before it has the rest deleted', () => {
    const { call, high, spread } = openCallSpread(release);
    call.enter(beta, 'S 5@5');
    high.enter(delta, 'B 5@2');
    call.enter(beta, 'B 1', { selfMatchPrevention: 'CANCEL_RESTING' });
    const { order, trades } = spread.buy(alpha, 2, '3', AGAINST_LEGS);
    expect([order.status, order.cancelReason, trades]).toEqual(['CANCELLED', 'EXECUTION_CONDITION', []]);
  });

  test('0028a § 42(3) a combination quote is deleted when post-trading ends, or at midnight if halted', () => {
    for (const end of ['18:30', '2026-03-03 00:00']) {
      const { floor, call, spread } = openCallSpread(release);
      spread.quote(alpha, '5@2 5@3').accepted();
      if (end !== '18:30') halt(call);
      const statuses = () => [...floor.rows('orders'), ...floor.rows('quotes')].map(({ status }) => status);
      resumeAt(spread, '18:29');
      expect(statuses()).toEqual(['OPEN', 'OPEN', 'ACTIVE']);
      resumeAt(spread, end);
      expect(statuses()).toEqual(['EXPIRED', 'EXPIRED', 'ENDED']);
    }
  });
});
