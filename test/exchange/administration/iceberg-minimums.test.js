import { alpha } from '../../support/floor.js';
import { openSpot } from '../support/older.js';

test.each([{ minimumIcebergQuantity: 15 }, { minimumPeakQuantity: 3 }])(
  '0028a § 20(4) raising %j deletes the icebergs below it',
  (terms) => {
    const market = openSpot('10:00');
    market.enter(alpha, 'S 10@101', { peakQuantity: 2 });
    market.enter(alpha, 'S 15@102', { peakQuantity: 3 });
    market.enter(alpha, 'S 1@103');
    const reply = market.floor.supervise('amendProduct', { product: 'POWER', ...terms });
    expect([reply.cancelReasons, market.asks]).toEqual([['NEW_MINIMUM'], ['3 @ 102', '1 @ 103']]);
  },
);
