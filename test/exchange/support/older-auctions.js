import { at, HOURS } from '../../support/floor.js';
import { openRoom } from './auction-room.js';

export const SPOT_0028A = { release: 'R0028A', lotSize: 1 };
export const SPOT_2013 = { release: 'R2013' };
export const FUTURES_0028A = { ...SPOT_0028A, kind: 'FUTURE' };
export const FUTURES_2013 = { ...FUTURES_0028A, release: 'R2013' };
/** Makes a future one that is traded continuously too. */
export const TRADED = { marketModel: 'CONTINUOUS', hours: HOURS };

/** The room for a product of an older release. EUA matures in December, and the bank clears for the auctioneers. */
export function openOlderRoom(product) {
  const room = openRoom(product, { expiresAt: at('2026-12-14 18:00') });
  for (const member of ['north', 'south'])
    room.floor.supervise('amendMember', { member, clearingMember: 'bank' }).accepted();
  return room;
}
