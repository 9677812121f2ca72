import { alpha, beta, gamma } from '../../../support/floor.js';
import { agent, broker, idOf, OPEN_ON_P1, openDesk, refusalsOf, stpOf } from '../../support/desk.js';

const AUCTIONED = { release: 'R0067A', volumeAuctionSeconds: 60 };
let desk, floor;
function open(product) {
  desk = openDesk({ product });
  ({ floor } = desk);
}
beforeEach(() => open());
const revoke = (member, from) => desk.authorize(member, from, { authorized: false }).accepted();
const setRoles = (member, roles) => desk.supervise('amendMember', { member, roles }).accepted();
const told = ({ notices }) => notices.map(({ memberId }) => memberId).sort();
const bid = (user, { registration }, side, quantity) =>
  desk.send(user, 'bidInVolumeAuction', { auction: idOf(registration), side, quantity, ...OPEN_ON_P1 }).accepted();
const endAuction = ({ registration }) => floor.moveTo(registration.expiresAt);

describe('§ 28e(3) what a broker has entered ends', () => {
  const ends = [
    ['its mandate', () => revoke(alpha, broker)],
    ['its role', () => setRoles(broker, ['PARTICIPANT'])],
    ["its client's role", () => setRoles(alpha, ['CLIENT'])],
  ];

  test.each(ends)('with %s, in an offer on either route', (_, end) => {
    const offers = [desk.enter(broker, 'DIRECT'), desk.offer(broker, { giveUpTo: alpha })];
    desk.confirm(alpha, offers[0]).accepted();
    expect(told(end())).toEqual([alpha, alpha, beta, beta, broker, broker]);
    expect(offers.map((offer) => desk.confirm(beta, offer).rejection.code)).toEqual(Array(2).fill('NO_LONGER_OPEN'));
    expect(desk.statuses('registrations')).toEqual(['WITHDRAWN', 'WITHDRAWN']);
  });

  test.each(ends)('with %s, in a give-up', (_, end) => {
    desk.confirm(beta, desk.offer(broker, { giveUpTo: alpha })).accepted();
    expect([told(end()), desk.statuses('giveUps')]).toEqual([[alpha, broker], ['CANCELLED']]);
  });

  test.each(ends.flatMap((each) => ['DIRECT', 'GIVE_UP'].map((route) => [route, ...each])))(
    'on the route %s with %s, in a volume auction',
    (route, _, end) => {
      open(AUCTIONED);
      const entered = desk.enter(stpOf(broker), route).accepted();
      expect(told(end())).toEqual(expect.arrayContaining([alpha, broker]));
      endAuction(entered);
      expect(desk.held()).toEqual([]);
    },
  );

  test('§ 10(2) and the client can still object to it', () => {
    const { firstTrade } = desk.enter(broker, 'GIVE_UP');
    revoke(alpha, broker);
    expect(desk.object(alpha, firstTrade, 'WITHOUT_MANDATE').refusal).toBeNull();
  });

  test("but not with another broker's mandate, and a member's own give-up needs none", () => {
    const entered = desk.enter(agent, 'DIRECT');
    desk.administer(alpha, 'giveUpTrade', desk.register(), { to: broker }).accepted();
    expect(told(revoke(alpha, broker))).toEqual([]);
    expect([desk.current('registrations', entered.registration).status, ...desk.statuses('giveUps')]).toEqual([
      'PENDING',
      'PENDING',
    ]);
  });
});

describe('§ 28a(3) a client', () => {
  const authorize = (authorized) => desk.send(beta, 'authorizeClient', { client: gamma, authorized }).accepted();

  test('that has lost its mandate sees no more of an offer, which its member can still confirm', () => {
    authorize(true);
    const offered = desk.offer(alpha, { counterpartyClient: gamma });
    authorize(false);
    expect(desk.confirm(beta, offered).firstTrade.disclosedTo).toEqual([alpha, beta]);
  });

  test('leaves no bid behind when its mandate ends', () => {
    open(AUCTIONED);
    floor.addUser(stpOf(alpha), 'STP', alpha);
    authorize(true);
    desk.confirm(gamma, desk.offer(stpOf(alpha), { counterpartyClient: gamma }), { account: 'A1' }).accepted();
    expect([told(authorize(false)), desk.statuses('volumeBids')]).toEqual([
      [beta, gamma],
      ['OPEN', 'CANCELLED'],
    ]);
  });
});

describe('§ 28a(2) an offer', () => {
  test.each([{ registrationPriceRange: null }, { volumeAuctionSeconds: 60 }])('does not outlive %j', (terms) => {
    open({ release: 'R0067A' });
    desk.offer(alpha).accepted();
    expect([told(desk.amend(terms)), desk.statuses('registrations')]).toEqual([[alpha, beta], ['WITHDRAWN']]);
  });

  test('in a volume auction ends with the admission too', () => {
    open(AUCTIONED);
    const entered = desk.enter(stpOf(agent), 'DIRECT').accepted();
    desk.amend({ registrationPriceRange: null, volumeAuctionSeconds: null });
    endAuction(entered);
    expect([desk.held(), desk.statuses('registrations')]).toEqual([[], ['EXPIRED']]);
  });

  test("is held to its member's limit again when it is confirmed", () => {
    const offered = desk.offer(alpha);
    desk.limit(alpha, 9);
    expect(desk.confirm(beta, offered).rejection.message).not.toMatch(/\d/);
    desk.limit(alpha, 10);
    expect(desk.confirm(beta, offered).trades).toEqual(['alpha buys 10 @ 80 from beta']);
  });

  test("§ 28b(3) a volume auction leaves out a member's newest bids until the rest fit", () => {
    open(AUCTIONED);
    const entered = desk.enter(stpOf(agent), 'DIRECT').accepted();
    bid(alpha, entered, 'BUY', 5);
    bid(gamma, entered, 'SELL', 5);
    desk.limit(alpha, 12);
    endAuction(entered);
    expect(desk.held()).toEqual(['alpha P1 +10', 'beta P1 -10']);
  });

  test("tells a broker nothing of one client's limit while the other has given no mandate", () => {
    desk.limit(alpha, 1);
    expect(desk.enter(stpOf(agent), 'DIRECT', { seller: { member: gamma, ...OPEN_ON_P1 } }).refusal).toBe(
      'NOT_PERMITTED § 28e(3)',
    );
  });
});

test('§ 11(4), § 18(8) an algo account without an address names its trader in every entry', () => {
  const algos = [alpha, beta].map((member) => `${member}-algo`);
  [alpha, beta].forEach((member, index) => floor.addUser(algos[index], 'ALGO', member));
  const [buyer, seller] = algos;
  const offered = desk.offer(buyer, { responsibleTrader: alpha }).accepted();
  const unconfirmed = desk.confirm(seller, offered);
  const trade = desk.confirm(seller, offered, { responsibleTrader: beta }).firstTrade;
  const { giveUp } = desk.administer(alpha, 'giveUpTrade', trade, { to: beta });
  expect(
    refusalsOf(
      desk.offer(buyer),
      unconfirmed,
      desk.request(buyer, trade, { quantity: 11 }),
      desk.takeUp(giveUp, {}, seller),
    ),
  ).toEqual(Array(4).fill('NOT_PERMITTED § 11(4)'));
});
