import fc from 'fast-check';
import { HOUR, MINUTE } from '../../../src/exchange/values/time.ts';
import { copy } from '../../../src/memory/store.ts';
import { north, offersOf, openRoom, south } from '../../exchange/support/auction-room.js';
import { alpha, operator, TRADERS } from '../../support/floor.js';
import { indexes, members, pick, rarely, record } from '../support/scene.js';

const quantities = fc.constantFrom(500, 1000, 1000, 1500, 2500, 4000);
const prices = fc.constantFrom('69.99', '70', '70', '70.01', '71.37');
const volumes = fc.dictionary(fc.constantFrom(north, south), quantities, { minKeys: 1, noNullPrototype: true });
const reason = 'A reason.';

const auctionsIn = (floor, ...statuses) => floor.rows('auctions').filter(({ status }) => statuses.includes(status));
const running = (floor) => auctionsIn(floor, 'SCHEDULED', 'CALL', 'PRICING');
const supervise = (input) => ({ userId: operator, input: { reason, ...input } });

/** A step on one of the auctions or bids that `among` finds. With `stray`, it is on any of them, however old. */
function stepOn(table, field, among) {
  return (weight, choices, command) => ({
    weight,
    choices: { index: indexes, stray: rarely(fc.constant(true), 10), ...choices },
    command({ index, stray, ...chosen }, floor) {
      const row = pick(stray ? floor.rows(table) : among(floor), index);
      return row && command({ [field]: String(row.id), ...chosen }, row, floor);
    },
  });
}

const onAuction = (...statuses) => stepOn('auctions', 'auction', (floor) => auctionsIn(floor, ...statuses));
const onBid = (status, isWanted = () => true) =>
  stepOn('bids', 'bid', (floor) =>
    floor
      .rows('bids')
      .filter((bid) => bid.status === 'LIVE' && floor.store.row('auctions', bid.auctionId).status === status)
      .filter(isWanted),
  );
const asBidder = (input, { memberId }) => ({ userId: memberId, input: { reason, ...input } });

/** By the name of the command that each makes. */
const STEPS = {
  scheduleAuction: {
    weight: 7,
    choices: {
      // Some overlap, some span midnight, and some come too late for delivery.
      hours: fc.constantFrom(27, 40, 47, 47, 48, 61),
      volumes,
      market: rarely(fc.constant('SECONDARY')),
      reservePrice: rarely(prices, 5),
      tieBreak: rarely(fc.constant('TIME')),
    },
    command({ hours, volumes, ...terms }, { now }) {
      const opensAt = now + hours * HOUR;
      return supervise({
        instrument: 'EUA',
        opensAt,
        closesAt: opensAt + 2 * HOUR,
        offers: offersOf(volumes),
        ...terms,
      });
    },
  },
  confirmDelivery: stepOn('auctions', 'auction', (floor) =>
    running(floor).filter(({ offers }) => offers.some(({ undelivered }) => undelivered > 0)),
  )(24, {}, (input, { offers }) =>
    supervise({ ...input, auctioneer: offers.find(({ undelivered }) => undelivered > 0)?.auctioneerId ?? north }),
  ),
  adjustAuction: onAuction('SCHEDULED', 'CALL')(
    3,
    { volumes: rarely(volumes, 2), hours: fc.constantFrom(1, 24) },
    ({ auction, volumes, hours }, { status, opensAt, closesAt }) => {
      const moved = status === 'SCHEDULED' && { opensAt: opensAt + hours * HOUR, offers: volumes && offersOf(volumes) };
      return supervise({ auction, closesAt: closesAt + hours * HOUR, ...moved });
    },
  ),
  setReservePrice: onAuction('CALL', 'PRICING')(2, { reservePrice: rarely(prices, 2) }, supervise),
  cancelAuction: onAuction('SCHEDULED', 'CALL', 'PRICING')(1, {}, supervise),
  excludeBidder: onAuction('CALL', 'PRICING')(1, { member: members }, supervise),
  placeBid: onAuction('CALL')(
    70,
    { user: fc.constantFrom(...TRADERS, operator), quantity: quantities, price: prices },
    ({ user, ...input }) => ({
      userId: user,
      input: {
        ...input,
        openClose: 'OPEN',
        ...(user === operator ? { onBehalfOf: 'agent', account: 'A1', client: 'mill' } : { account: 'P1' }),
      },
    }),
  ),
  modifyBid: onBid('CALL')(8, { quantity: rarely(quantities, 2), price: rarely(prices, 2) }, asBidder),
  cancelBid: onBid('CALL')(3, {}, asBidder),
  requestBidWithdrawal: onBid('PRICING')(8, {}, asBidder),
  decideBidWithdrawal: onBid('PRICING', ({ withdrawal }) => withdrawal === 'REQUESTED')(
    8,
    { grant: fc.boolean() },
    supervise,
  ),
  setRepresentative: {
    weight: 2,
    choices: { user: fc.constant('agent'), representative: fc.boolean() },
    command: supervise,
  },
  setCashLimit: {
    weight: 2,
    choices: {
      member: members,
      scope: fc.constant('AUCTIONS'),
      amount: rarely(fc.constant('300000'), 2),
      isForTrader: fc.boolean(),
    },
    command: ({ isForTrader, ...input }, floor) =>
      isForTrader ? { userId: floor.riskOf(input.member), input: { ...input, user: input.member } } : supervise(input),
  },
  setKillSwitch: {
    weight: 1,
    choices: { member: members, engaged: fc.constantFrom(true, false, false) },
    command: supervise,
  },
  /** To the next instant at which an auction changes its phase. */
  advanceClock: {
    weight: 12,
    choices: {},
    command(_, floor) {
      const instants = running(floor).flatMap(({ opensAt, closesAt }) => [opensAt, closesAt, closesAt + 2 * MINUTE]);
      const ahead = instants.filter((instant) => instant > floor.now);
      return ahead.length > 0 && supervise({ to: Math.min(...ahead) });
    },
  },
};

export const STEP_NAMES = Object.keys(STEPS);

/** In the place of, and on top of, those above: for the auctions that the Auctioning Regulation does not govern. */
const UNREGULATED_STEPS = {
  scheduleAuction: {
    weight: 9,
    choices: {
      ...STEPS.scheduleAuction.choices,
      volumes: record({ north: quantities }),
      priceRange: rarely(fc.constant({ lowest: '70', highest: '70.01' }), 2),
      orderLimit: rarely(quantities),
      fallback: fc.constantFrom('REPLACEMENT', null),
      market: rarely(fc.constant('SECONDARY'), 20),
      reservePrice: rarely(prices, 20),
    },
    command(choices, floor) {
      const { input } = STEPS.scheduleAuction.command(choices, floor);
      const old = auctionsIn(floor, 'CANCELLED').find((each) => each.fallback === 'REPLACEMENT' && !each.replacedById);
      return supervise({
        ...input,
        ...(old && { replaces: String(old.id), offers: offersOf({ north: old.offers[0].volume }) }),
      });
    },
  },
  setSellLimit: onAuction('CALL')(4, { sellLimit: prices }, (input) => ({ userId: north, input })),
  setBidderLimit: onAuction('CALL')(3, { member: members, orderLimit: fc.option(quantities) }, supervise),
  carryOverAuction: onAuction('CANCELLED')(2, {}, supervise),
  chooseReplacement: onAuction('SCHEDULED')(3, { other: indexes }, ({ auction, other }, _, floor) => {
    const cancelled = auctionsIn(floor, 'CANCELLED').filter(({ replacedById }) => !replacedById);
    return cancelled.length > 0 && supervise({ auction, replaces: String(pick(cancelled, other).id) });
  }),
  annulAuction: onAuction('CLEARED')(1, {}, ({ auction }) => supervise({ clearedAuction: auction })),
  repeatCall: onAuction('PRICING')(2, {}, (input, { closesAt }) => supervise({ ...input, closesAt: closesAt + HOUR })),
};

function scriptsOf(table) {
  const steps = Object.entries(table).map(([step, { weight, choices, command }]) => ({
    weight,
    arbitrary: record(choices).map((chosen) => ({ step, chosen, command })),
  }));
  return fc.array(fc.noBias(fc.oneof(...steps)), { minLength: 200, maxLength: 300 });
}

export const scripts = scriptsOf(STEPS);
export const unregulatedScripts = scriptsOf({ ...STEPS, ...UNREGULATED_STEPS });

/** Plays each step that finds something to act on as a turn of its own. The floor keeps the `replies`. */
export function play(script, { floor } = openRoom()) {
  floor.addUser('agent', 'VIEWER', alpha);
  floor.replies = [];
  for (const [index, { step, chosen, command: makeCommand }] of script.entries()) {
    const command = makeCommand(chosen, floor);
    if (!command) continue;
    const [reply] = floor.turn([copy({ kind: step, secret: `secret-${index}`, ...command })]);
    floor.replies.push({ step, input: command.input, reply });
  }
  return floor;
}

/** The volume that the calendar last gave an auctioneer in an auction, plus what had been left out before that. */
export function ownVolume({ replies }, auctionId, auctioneerId) {
  const { input, reply } = replies.findLast((each) => each.input.offers && each.reply.auction?.id === auctionId);
  const leftOut = reply.auction.offers.find((offer) => offer.auctioneerId === auctioneerId)?.leftOut ?? 0;
  return leftOut + (input.offers.find(({ auctioneer }) => auctioneer === auctioneerId)?.volume ?? 0);
}
