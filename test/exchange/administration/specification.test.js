import { alpha, at, beta, GOOD_TILL_CANCELLED, openMarket } from '../../support/floor.js';

let apr, floor;
function open(options) {
  apr = openMarket(options);
  floor = apr.floor;
}
beforeEach(() => open());
const amend = (terms, product = 'POWER') => floor.supervise('amendProduct', { product, ...terms });
const REFUSED = 'NOT_PERMITTED § 3(4)';

describe('§ 3(4) under open positions', () => {
  const listings = [{ tenor: 'MONTH', count: 3 }];

  test('nothing changes on the way along which they cascade, though more may be listed', () => {
    floor.define('MONTHS', { loadProfile: 'BASE', listings });
    floor.define('QUARTERS', { cascadesInto: ['MONTHS'] });
    amend({ cascadesInto: ['QUARTERS'] }).accepted();
    apr.trade(alpha, 5, '80', beta);
    const replies = [
      amend({ cascadesInto: [] }),
      amend({ cascadesInto: [] }, 'QUARTERS'),
      amend({ lotSize: 2 }, 'MONTHS'),
      amend({ listings: [] }, 'MONTHS'),
      amend({ listings: [{ tenor: 'MONTH', count: 3, contractVolume: '1' }] }, 'MONTHS'),
    ];
    expect(replies.map(({ refusal }) => refusal)).toEqual(Array(5).fill(REFUSED));
    expect(amend({ listings: [{ tenor: 'MONTH', count: 4 }] }, 'MONTHS').refusal).toBeNull();
    expect(amend({ cascadesInto: ['QUARTERS'] }).refusal).toBeNull();
  });

  test('in an option, its underlying keeps its specification', () => {
    floor.listCall().trade(alpha, 1, '2', beta);
    expect(amend({ tickSize: '0.5' }).refusal).toBe(REFUSED);
  });

  test('the minimum rises only as far as each can still be closed', () => {
    apr.trade(alpha, 5, '80', beta);
    expect([6, 5].map((minimumQuantity) => amend({ minimumQuantity }).refusal)).toEqual([REFUSED, null]);
  });
});

describe('§ 30(2), 2013 § 20(2) the minimum', () => {
  test('deletes the smaller orders when it is raised', () => {
    const small = apr.sell(alpha, 3, '80').accepted();
    apr.sell(alpha, 10, '81').accepted();
    amend({ minimumQuantity: 10 }).accepted();
    expect([apr.order(small).cancelReason, apr.asks]).toEqual(['NEW_MINIMUM', ['10 @ 81']]);
  });

  test('binds what an amendment leaves open, and each side of a quote', () => {
    open({ product: { minimumQuantity: 10 } });
    const placed = apr.sell(alpha, 25, '80').accepted();
    apr.buy(beta, 10, '80').accepted();
    const replies = [
      apr.modify(placed, { quantity: 19 }),
      apr.quote(beta, '9@70 10@90'),
      apr.modify(placed, { quantity: 20 }),
    ];
    expect(replies.map(({ refusal }) => refusal)).toEqual([
      'INVALID_QUANTITY § 30(2)',
      'INVALID_QUANTITY § 30(2)',
      null,
    ]);
  });
});

describe('§ 3(4) a change on notice', () => {
  const announce = (terms) =>
    floor.supervise('announceProductChange', {
      product: 'POWER',
      effectiveOn: '2026-09-03',
      considerations: 'The holders were heard.',
      tickSize: '0.05',
      ...terms,
    });
  const withdraw = () => floor.supervise('withdrawProductChange', { product: 'POWER', reason: 'It is not needed.' });
  const product = () => floor.store.row('products', 'POWER');

  test('of the lot size keeps the lots until then multiples of the announced one', () => {
    const amendLot = (lotSize) => floor.supervise('amendProduct', { product: 'POWER', lotSize }).refusal;
    expect(amendLot(10)).toBeNull();
    announce({ lotSize: 5 }).accepted();
    expect([amendLot(1), amendLot(20)]).toEqual(['NOT_PERMITTED § 3(4)', null]);
  });

  test('is published, and takes effect on its day under open positions, deleting the orders', () => {
    apr.trade(alpha, 5, '80', beta);
    const placed = apr.buy(alpha, 1, '79.99', GOOD_TILL_CANCELLED).accepted();
    announce().accepted();
    expect(floor.rows('notices')).toMatchObject([{ memberId: null, reason: 'The holders were heard.' }]);
    floor.moveTo('2026-09-02 23:59');
    expect([product().tickSize, apr.order(placed).status]).toEqual([10_000, 'OPEN']);
    floor.restart();
    floor.moveTo('2026-09-03 10:00');
    expect(product()).toMatchObject({ tickSize: 50_000, announcedChange: null });
    expect([apr.order(placed).cancelReason, apr.position(alpha).long]).toEqual(['SUPERVISION', 5]);
    expect(apr.buy(alpha, 1, '79.99').refusal).toBe('INVALID_PRICE § 24(1)');
  });

  test.each([
    ['a day less than six months', { effectiveOn: '2026-09-02' }, 'INVALID_INPUT § 3(4)'],
    ['nothing new', { tickSize: '0.01' }, 'INVALID_INPUT'],
    ['no considerations', { considerations: ' ' }, 'INVALID_INPUT'],
    ['a lot that would break up positions', { lotSize: 2 }, REFUSED],
    ['an unknown product to cascade into', { cascadesInto: ['NONE'] }, 'NOT_FOUND'],
  ])('is refused with %s', (_, terms, refusal) => {
    expect(announce(terms).refusal).toBe(refusal);
  });

  test.each([
    [{ instrument: { expiresAt: at('2029-12-31 18:00') } }, REFUSED],
    [{ instrument: { expiresAt: at('2030-01-02 18:00') } }, null],
    [{ product: { kind: 'SPOT' } }, REFUSED],
  ])('needs a derivative that trades four calendar years ahead: %j', (options, refusal) => {
    open(options);
    expect(announce().refusal).toBe(refusal);
  });

  test('is one at a time, and can be withdrawn', () => {
    const replies = [announce(), announce(), withdraw(), withdraw()];
    expect(replies.map(({ refusal }) => refusal)).toEqual([null, REFUSED, null, 'NO_LONGER_OPEN § 3(4)']);
  });
});
