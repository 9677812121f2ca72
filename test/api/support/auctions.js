import { startVenue } from '../../support/local-venue.js';
import { instrument, product } from '../../support/venue.js';

/** An instant in June 2027. The venue starts on the 1st at 10:00. */
export const june = (day, time) => `2027-06-0${day}T${time}:00+02:00`;

/** A furnished venue with the instrument EUA, the bidders ALPHA, BETA and GAMMA, and the auctioneers NORTH and SOUTH. */
export async function startAuctionVenue(options) {
  return addAuctions(await startVenue(options));
}

export async function addAuctions(venue) {
  const { operator } = venue;
  for (const member of ['ALPHA', 'BETA', 'GAMMA']) {
    const { roles } = await operator.get(`member(id: "${member}") { roles }`);
    await operator.must('amendMember', { member, roles: [...roles, 'AUCTION_BIDDER'] });
  }
  for (const id of ['NORTH', 'SOUTH']) {
    await operator.must('admitMember', { id, name: id, roles: ['AUCTIONEER'] });
    await venue.addUser(id.toLowerCase(), 'TRADER', id);
  }
  const terms = {
    commodity: 'EMISSIONS',
    kind: 'SPOT',
    marketModel: 'SEALED_AUCTION',
    lotSize: 500,
    settlementDays: 1,
  };
  await operator.must('defineProduct', product('ALLOWANCES', terms));
  await operator.must('listInstrument', instrument('EUA', { product: 'ALLOWANCES', contractVolume: '1' }));
  return venue;
}

/** Schedules an auction from 09:00 to 11:00, confirms its delivery, and returns its id. */
export async function schedule({ operator }, day, volumes, terms) {
  const offers = Object.entries(volumes).map(([auctioneer, volume]) => ({ auctioneer, volume }));
  const input = { instrument: 'EUA', opensAt: june(day, '09:00'), closesAt: june(day, '11:00'), offers, ...terms };
  const { id } = (await operator.must('scheduleAuction', input, 'auction { id }')).auction;
  for (const { auctioneer } of offers) await operator.must('confirmDelivery', { auction: id, auctioneer });
  return id;
}

/** Enters bids such as 'alpha 2000@71.5, beta 500@70', and returns their ids. */
export async function enter(venue, auction, bids, terms) {
  const ids = [];
  for (const [, user, quantity, price] of bids.matchAll(/(\w+) (\d+)@([\d.]+)/g)) {
    const input = { auction, quantity: Number(quantity), price, account: 'P1', ...terms };
    ids.push((await venue.as(user).must('placeBid', input, 'bid { id }')).bid.id);
  }
  return ids;
}

/** The whole reply to a request under /exports/. `text` keeps its byte-order mark. */
export async function download({ server, authorization }, path) {
  const response = await fetch(new URL(`/exports/${path}`, server.url), { headers: { authorization } });
  const text = Buffer.from(await response.arrayBuffer()).toString();
  return { status: response.status, type: response.headers.get('content-type'), text };
}
