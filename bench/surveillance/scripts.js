// The episodes and their labels were written by a model, from the descriptions of the practices. None is a real case.
// A script yields the seconds for which it waits, and returns false if the market spoilt it before it came to anything.
import { MEMBERS } from './stage.js';

/** A script has this long, and a settlement price is fixed when that time is over. */
export const SLOT_SECONDS = 150;
export const AUCTION_LOTS = 400;

function* meetSoon(cast, taker, maker, quantity) {
  for (let attempt = 0; attempt < 5; attempt++) {
    if (yield* cast.meet(taker, maker, quantity, cast.dice.between(0.01, 2))) return true;
  }
  return false;
}

/** By the kind of alert that each should raise. */
export const ABUSES = {
  CROSS_TRADE: (cast) => meetSoon(cast, cast.culprit, cast.culprit, cast.size(0.2, 20)),

  /** One large trade, or several small ones. */
  *PRE_ARRANGED_TRADE(cast) {
    const { dice, culprit, partner } = cast;
    if (dice.below(2) === 0) return yield* meetSoon(cast, culprit, partner, cast.size(4, 40));
    for (let left = dice.whole(3, 6); left > 0; left--) {
      if (!(yield* meetSoon(cast, culprit, partner, cast.size(0.5, 3)))) return false;
      yield dice.between(2, 20);
    }
    return true;
  },

  /** Round trips, or now and then one trade between affiliates. */
  *WASH_TRADE(cast) {
    const { dice, culprit, partner } = cast;
    if (dice.below(4) === 0) {
      cast.affiliate('group');
      const hasMet = yield* meetSoon(cast, culprit, partner, cast.size(0.5, 10));
      cast.affiliate(null);
      return hasMet;
    }
    for (let left = dice.whole(1, 3); left > 0; left--) {
      const quantity = cast.size(3, 20);
      if (!(yield* meetSoon(cast, culprit, partner, quantity))) return false;
      yield dice.between(2, 30);
      if (!(yield* meetSoon(cast, partner, culprit, quantity))) return false;
    }
    return true;
  },

  *SPOOFING(cast) {
    const { dice, culprit, side } = cast;
    yield* cast.room();
    const [layers, total, best] = [dice.whole(1, 6), cast.size(8, 60), cast.best(side)];
    const bait = Array.from({ length: layers }, () =>
      cast.place(culprit, side, Math.ceil(total / layers), cast.beyond(best, -dice.between(0.5, 2.5))),
    );
    yield dice.between(0.5, 20);
    const hasTraded = yield* cast.meet(cast.partner, culprit, cast.size(0.5, 3), 0);
    yield dice.between(0.1, 10);
    return 2 * bait.reduce((open, order) => open + cast.cancel(order), 0) > total && hasTraded;
  },

  *QUOTE_STUFFING(cast) {
    const { dice, culprit, side } = cast;
    yield* cast.room();
    const [perSecond, price] = [dice.between(15, 300), cast.beyond(cast.best(side), -dice.between(1, 5))];
    for (let left = perSecond * dice.between(3, 15); left > 0; left--) {
      const order = cast.place(culprit, side, cast.size(0.1, 1), price);
      yield 1 / perSecond;
      cast.cancel(order);
    }
    return true;
  },

  /** A recorded flow follows nobody, so the partner plays the crowd that does. */
  *MOMENTUM_IGNITION(cast) {
    const { dice, culprit, partner, side, otherSide } = cast;
    const { quantity, to } = yield* cast.push(dice.between(2, 6), dice.whole(2, 8), dice.between(1, 20));
    yield dice.between(1, 40);
    if (quantity === 0) return false;
    const crowd = cast.place(partner, side, cast.size(400, 400) + quantity, to);
    const unwound = cast.take(culprit, otherSide, Math.ceil(quantity * dice.between(0.6, 1)), to);
    cast.cancel(crowd);
    return unwound > 0;
  },

  /** A recorded flow returns to its own prices, so the culprit must hold the price until the close. */
  *MARKING_THE_CLOSE(cast) {
    const { dice, stage, culprit, side } = cast;
    const close = stage.now + 1000 * SLOT_SECONDS;
    const seconds = dice.between(2, 90);
    yield SLOT_SECONDS - seconds;
    const { quantity, to } = yield* cast.push(dice.between(2, 6), dice.whole(1, 8), seconds / 2);
    for (const pause = dice.between(0.2, 2); stage.now + 1000 * pause < close;) {
      yield pause;
      cast.take(culprit, side, cast.size(200, 200), to);
    }
    return quantity > 0;
  },

  *FRONT_RUNNING(cast) {
    const { dice, culprit, side, otherSide } = cast;
    yield* cast.room();
    const limit = cast.beyond(cast.best(otherSide), 30);
    const own = cast.take(culprit, side, cast.size(1, 8), limit);
    yield dice.between(0.2, 25);
    return own > 0 && cast.take(culprit, side, cast.size(8, 60), limit, { account: 'A1', client: 'fund' }) > 0;
  },

  *OFF_MARKET_REGISTRATION(cast) {
    yield* cast.register(cast.dice.between(1, 10));
    return true;
  },

  /** One bidder, or two affiliates, outbid the rest for 55 to 95 percent. */
  *AUCTION_CONCENTRATION(cast, { riggedId }) {
    const { dice, culprit, partner } = cast;
    const bidders = dice.pick([[culprit], [culprit, partner]]);
    yield 1;
    bidHonestly(cast, riggedId);
    const lots = Math.ceil((AUCTION_LOTS * dice.between(0.55, 0.95)) / bidders.length);
    for (const bidder of bidders) cast.bid(bidder, riggedId, lots, true);
    yield 130;
    if (bidders.length > 1) cast.affiliate('group');
    const before = cast.stage.exchange.venue.lastTradeId;
    yield 15;
    for (let id = before + 1; id <= cast.stage.exchange.venue.lastTradeId; id++) cast.tradeIds.add(id);
    cast.affiliate(null);
    return true;
  },
};

/** From 8 to 25 bidders of very different sizes ask for about twice the volume. */
function bidHonestly(cast, auctionId) {
  const bidders = cast.dice.pickSeveral(MEMBERS, cast.dice.whole(8, 25));
  const weights = bidders.map(() => cast.dice.between(1, 20));
  const total = weights.reduce((sum, weight) => sum + weight);
  for (const [index, bidder] of bidders.entries()) {
    cast.bid(bidder, auctionId, Math.ceil((2 * AUCTION_LOTS * weights[index]) / total));
  }
}

/** What an order flow lacks, in every slot of every run: an auction, and a registration near the market. */
export function* honestBusiness(cast, { honestId }) {
  yield 1;
  bidHonestly(cast, honestId);
  yield* cast.register(cast.dice.between(0.01, 0.5));
}
