import { startVenue } from '../../support/local-venue.js';
import { HOURS, instrument, product } from '../../support/venue.js';

export const OWN = { account: 'P1', openClose: 'OPEN' };

/**
 * A furnished venue on which POWER, the spot product EUA and the volume-auctioned OPEN can be registered.
 * BROKER is a trading broker that GAMMA clears for, and AGENT a non-trading one. Each has an STP user of its name
 * in lower case, and mandates from ALPHA, BETA and GAMMA; GAMMA alone has turned auto-confirmation off.
 */
export async function startBrokeredVenue(options) {
  const venue = await startVenue(options);
  const { operator } = venue;
  const registrationPriceRange = '10';
  await operator.must('amendProduct', { product: 'POWER', registrationPriceRange });
  const terms = { hours: HOURS, registrationPriceRange };
  await operator.must('defineProduct', product('EUA', { ...terms, commodity: 'EMISSIONS', kind: 'SPOT' }));
  await operator.must('defineProduct', product('OPEN', { ...terms, release: 'R0067A', volumeAuctionSeconds: 60 }));
  for (const member of [
    { id: 'BROKER', roles: ['TRADING_BROKER'], clearingMember: 'GAMMA' },
    { id: 'AGENT', roles: ['NON_TRADING_BROKER'] },
  ]) {
    await operator.must('admitMember', { name: member.id, ...member });
    await venue.addUser(member.id.toLowerCase(), 'STP', member.id);
    for (const user of ['alpha', 'beta', 'gamma']) {
      await venue.as(user).must('authorizeBroker', { broker: member.id, autoConfirm: user !== 'gamma' });
    }
  }
  return venue;
}

let listed = 0;

/** Lists a contract that no other test uses, with a settlement price of 80. Returns its id. */
export async function listContract(venue, terms) {
  const id = `CONTRACT-${++listed}`;
  await venue.operator.must('listInstrument', instrument(id, { settlementPrice: '80', ...terms }));
  return id;
}

/** The input of `registerBrokerTrade`. Unless `terms` differ, it is a direct trade of 10 at 80. */
export function brokerTrade(instrument, buyer, seller, terms) {
  const sides = { buyer: { member: buyer, ...OWN }, seller: { member: seller, ...OWN } };
  return { route: 'DIRECT', instrument, quantity: 10, price: '80', ...sides, ...terms };
}

/** The input of `offerRegistration`. Unless `terms` differ, it offers to buy 10 at 80. */
export function offer(instrument, counterparty, terms) {
  return { side: 'BUY', counterparty, instrument, quantity: 10, price: '80', ...OWN, ...terms };
}

/** Makes a mutation that must be accepted, and returns the id of the `record` in its payload. */
export async function idFrom(caller, name, input, record) {
  return (await caller.must(name, input, `${record} { id }`))[record].id;
}

/** A trade that the first user offers and the second confirms. Returns its id. */
export async function registerBetween(venue, buyer, seller, instrument, terms) {
  const input = offer(instrument, seller.toUpperCase(), terms);
  const registration = await idFrom(venue.as(buyer), 'offerRegistration', input, 'registration');
  const confirmed = await venue
    .as(seller)
    .must('confirmRegistration', { registration, ...OWN }, 'registration { trades { id } }');
  return confirmed.registration.trades[0].id;
}

/** Offers the user's latest fill to a member. Returns the give-up's id. */
export async function giveUpLatest(venue, user, to, terms) {
  const [{ id: fill }] = await venue.as(user).list('fills(status: [ACTIVE], newestFirst: true, first: 1)');
  return idFrom(venue.as(user), 'giveUpTrade', { fill, to, ...terms }, 'giveUp');
}

export async function advanceBy(venue, seconds) {
  const { now } = await venue.operator.get('clock { now }');
  await venue.advanceTo(new Date(Date.parse(now) + seconds * 1000).toISOString());
}
