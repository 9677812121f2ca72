import assert from 'node:assert/strict';
import { Exchange, newVenue } from '../../dist/exchange/exchange.js';
import { toPrice } from '../../dist/exchange/values/price.js';
import { INSTRUMENT, MEMBER, PRODUCT } from '../support/venue.js';

/** Each names a member, and also its trader. */
export const MEMBERS = Array.from({ length: 40 }, (_, index) => `M${index}`);
export const OPENING = Date.parse('2027-06-01T08:00:00Z');
export const CENT = toPrice('0.01');

const EVE = OPENING - 24 * 3_600_000;
const ALLOWANCES = { commodity: 'EMISSIONS', kind: 'SPOT', marketModel: 'SEALED_AUCTION', lotSize: 500 };

/** The pure exchange on the day before the opening, with 40 members, these futures, and the allowances EUA. */
export class Stage {
  exchange = new Exchange(newVenue(EVE, true));
  now = EVE;
  #secrets = 0;

  constructor(futureIds) {
    const terms = { ...INSTRUMENT, expiresAt: Date.parse(INSTRUMENT.expiresAt) };
    this.supervise('defineProduct', { ...PRODUCT, registrationPriceRange: '100000' });
    this.supervise('defineProduct', { ...PRODUCT, id: 'ALLOWANCES', ...ALLOWANCES });
    for (const id of futureIds) this.supervise('listInstrument', { ...terms, id, settlementPrice: '80' });
    this.supervise('listInstrument', { ...terms, id: 'EUA', product: 'ALLOWANCES' });
    this.supervise('admitMember', { id: 'STATE', name: 'State', roles: ['AUCTIONEER'] });
    for (const id of MEMBERS) {
      this.supervise('admitMember', { ...MEMBER, id, roles: [...MEMBER.roles, 'AUCTION_BIDDER'] });
      this.supervise('createUser', { id, role: 'TRADER', member: id });
    }
  }

  send(userId, kind, input) {
    return this.exchange.apply({ kind, input, userId, secret: `secret-${++this.#secrets}` }, this.now).outcome;
  }

  must(userId, kind, input) {
    const outcome = this.send(userId, kind, input);
    assert(!outcome.rejection, `${kind}: ${outcome.rejection?.message}`);
    return outcome;
  }

  supervise(kind, input) {
    return this.must('operator', kind, input);
  }
}
