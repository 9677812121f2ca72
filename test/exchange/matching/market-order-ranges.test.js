import { toPrice } from '../../../src/exchange/values/price.ts';
import { alpha, beta, delta, gamma, IMMEDIATE_OR_CANCEL, openCurve, openMarket } from '../../support/floor.js';
import { CORRIDORS, halt, openSpot, PERIODS } from '../support/older.js';

const OLDER = ['R0028A', 'R2013'];
const GUARDED = { selfMatchPrevention: 'CANCEL_INCOMING' };
const EARLY = '2026-03-02 07:40';

/** APR with a range of 5, and a settlement price of 80. */
const open = (release, start, terms) =>
  openMarket({ start, product: { release, marketOrderRange: '5', ...terms }, instrument: { settlementPrice: '80' } });

function traded(release, terms) {
  const apr = open(release, undefined, terms);
  apr.trade(gamma, 1, '80', delta);
  return apr;
}

describe.each(['R0072A', ...OLDER])('under %s a market order', (release) => {
  /** One lot crosses at 80. */
  function collect(apr, far) {
    apr.enter(alpha, 'B 50');
    apr.enter(beta, `S 100@${far}, S 1@80`);
    apr.enter(gamma, 'B 1@80');
  }

  test.each([
    ['85', '50 @ 85'],
    ['85.01', '1 @ 80'],
  ])('§ 26(4) keeps its range in the opening auction: with an ask at %s, %s trade', (far, result) => {
    const apr = open(release, EARLY);
    collect(apr, far);
    expect(apr.indicative).toBe(result);
    const { trades } = apr.floor.moveTo('08:00');
    expect(trades).toEqual(
      far === '85' ? ['alpha buys 1 @ 85 from beta', 'alpha buys 49 @ 85 from beta'] : ['alpha buys 1 @ 80 from beta'],
    );
  });

  test('§ 26(1) keeps its range when trading reopens', () => {
    const apr = traded(release);
    halt(apr)();
    collect(apr, '500');
    expect(apr.floor.moveTo('11:00').trades).toEqual(['alpha buys 1 @ 80 from beta']);
  });

  test('§ 26(4) is not filled at a lone ask far from the market', () => {
    const apr = open(release, EARLY);
    apr.enter(alpha, 'B 5');
    apr.enter(beta, 'S 5@500');
    expect([apr.indicative, apr.floor.moveTo('08:00').trades]).toEqual([null, []]);
  });

  test('§ 25(5) stays ahead of the limits after the first auction', () => {
    const apr = open(release, EARLY);
    apr.enter(alpha, 'B 10');
    apr.enter(gamma, 'B 5@80');
    apr.enter(beta, 'S 5@80');
    apr.floor.moveTo('08:00');
    expect(apr.enter(beta, 'S 5@80').trades).toEqual(['alpha buys 5 @ 80 from beta']);
  });

  test.each([
    ['§ 27(2) cannot rest', 'B 1@499', IMMEDIATE_OR_CANCEL],
    ['§ 26(1) self-match prevention deletes', 'B 1@500', GUARDED],
  ])('gets no range from an order that %s', (_, order, terms) => {
    const apr = traded(release);
    apr.enter(alpha, 'B 10');
    apr.enter(beta, 'S 20@500');
    expect(apr.enter(beta, order, terms).trades).toEqual([]);
  });

  test('§ 28(1) keeps its range as a triggered stop', () => {
    const apr = traded(release);
    apr.enter(alpha, 'B 10 stop 81');
    apr.enter(beta, 'S 1@81, S 2@85, S 20@500');
    expect(apr.enter(gamma, 'B 1@80, B 1@81').trades).toEqual([
      'gamma buys 1 @ 81 from beta',
      'alpha buys 2 @ 85 from beta',
    ]);
  });

  describe('§ 26(2) in an option', () => {
    test('goes no further in an auction than the worst quote', () => {
      const call = open(release, EARLY).floor.listCall({}, { release });
      call.enter(alpha, 'B 50');
      call.enter(beta, 'S 100@500');
      expect(call.indicative).toBeNull();
      call.quote(gamma, '5@2 5@3').accepted();
      expect(call.floor.moveTo('08:00').trades).toEqual(['alpha buys 5 @ 3 from gamma']);
    });

    test('gets no price from two limits that may not trade with each other', () => {
      const call = open(release).floor.listCall({}, { release });
      call.enter(alpha, 'B 10');
      call.enter(beta, 'S 20@500');
      expect(call.enter(beta, 'B 1@500', GUARDED).trades).toEqual([]);
    });
  });
});

describe.each(OLDER)('0028a § 40(1), § 44(2) under %s a market order', (release) => {
  test('keeps its range in the closing auction', () => {
    const apr = traded(release, { hours: PERIODS });
    apr.floor.moveTo('17:50');
    apr.enter(alpha, 'B 50');
    apr.enter(beta, 'S 100@500, S 1@80');
    apr.enter(gamma, 'B 1@80');
    expect(apr.floor.moveTo('18:00').trades).toEqual(['alpha buys 1 @ 80 from beta']);
  });

  test('does not move the contract price in an auction', () => {
    const apr = open(release, EARLY);
    apr.enter(alpha, 'B 50');
    apr.enter(beta, 'S 1@80, S 10@84, S 100@89');
    apr.enter(gamma, 'B 1@80');
    apr.floor.moveTo('08:00');
    expect([apr.instrument.lastContractPrice, apr.asks]).toEqual([toPrice('80'), ['100 @ 89']]);
  });

  test('takes the bids in its range behind one that is not', () => {
    const apr = traded(release);
    apr.enter(beta, 'B 1@86, B 5@84');
    expect(apr.enter(alpha, 'S 5').trades).toEqual(['beta buys 5 @ 84 from alpha']);
  });

  test('is not passed over because one before it may not meet the incoming order', () => {
    const apr = open(release);
    apr.enter(alpha, 'S 3', { selfMatchPrevention: 'CANCEL_RESTING' });
    apr.enter(beta, 'S 3');
    apr.enter(gamma, 'S 3@80');
    expect(apr.enter(alpha, 'B 2@81').trades).toEqual(['alpha buys 2 @ 80 from beta']);
  });

  test('goes first at each price that an incoming limit reaches', () => {
    const apr = open(release);
    apr.enter(alpha, 'B 10');
    apr.enter(beta, 'S 5@81, S 5@89');
    expect(apr.enter(gamma, 'B 5@90').trades).toEqual(['alpha buys 5 @ 81 from beta', 'alpha buys 5 @ 89 from beta']);
  });

  test.each([
    ['sells', 'B 5@80', 'S 5@78', 'S 5@2'],
    ['buys', 'S 5@80', 'B 5@78', 'B 5@2'],
  ])('goes first where a spread %s in its leg', (_, near, far, combined) => {
    const { apr, may, spread } = openCurve({ product: { release, marketOrderRange: '1' } });
    const waiting = apr.enter(alpha, 'B 5');
    apr.enter(beta, near);
    may.enter(gamma, far);
    spread.enter(delta, combined);
    expect([apr.order(waiting).filledQuantity, apr.instrument.lastContractPrice]).toEqual([5, toPrice('80')]);
  });
});

test('§ 25(5) a waiting market order goes before a path, at its price', () => {
  const { apr, may, spread } = openCurve({ product: { marketOrderRange: '5' } });
  apr.trade(gamma, 1, '80', delta);
  apr.enter(alpha, 'B 1@79, B 5');
  may.enter(gamma, 'B 5@78');
  spread.enter(delta, 'B 5@2');
  expect(apr.enter(beta, 'S 5@79').trades).toEqual(['alpha buys 5 @ 80 from beta']);
});

test('0028a § 27(3) an order that self-match prevention deletes interrupts nothing', () => {
  const spot = openSpot('10:00', { priceCorridors: CORRIDORS });
  spot.enter(beta, 'S 1@120');
  expect([spot.enter(beta, 'B 1@120', GUARDED).order.cancelReason, spot.phase]).toEqual(['SELF_MATCH', 'TRADING']);
});
