import { concludeTrade, forthwithIn } from '../../accounts/trades.ts';
import { partyOf } from '../../matching/execution.ts';
import type { AuctionCancellation, AuctionResult } from '../../records/auction-result.ts';
import { pricesAt, volumeOf, type Auction } from '../../records/auction.ts';
import { lapsed, type Bid } from '../../records/bid.ts';
import type { Party, Trade } from '../../records/trade.ts';
import { isTradingDay } from '../../reference/business-days.ts';
import { instrumentOf, productOf } from '../../reference/products.ts';
import { auctionRulesOf } from '../../releases/auction-procedures.ts';
import { publish } from '../../state/announcements.ts';
import type { State, Timer } from '../../state/state.ts';
import { present } from '../../values/invariant.ts';
import { valueOf } from '../../values/money.ts';
import type { Instant } from '../../values/time.ts';
import { canStillDeliver, deliveryDeadline, runningAuctions, saveAuction, secretOf } from './auction.ts';
import { deleteBarredBids } from './bid-checks.ts';
import { bidsIn, saveBid } from './bid.ts';
import { carryOver } from './carry-over.ts';
import { decideAuction, type Pricing } from './pricing.ts';
import { lastDayForReplacing } from './replacement.ts';
import { summarize } from './result.ts';

/** § 36(4): moves every sealed auction through its phases. */
export const auctionPhases: Timer = {
  deadlines: (state): Instant[] =>
    // Delivery at 14:00 itself is in time.
    runningAuctions(state).flatMap((auction) => [
      deliveryDeadline(auction) + 1,
      auction.opensAt,
      auction.closesAt,
      pricesAt(auction),
    ]),

  fire(state: State): void {
    // Each is read again, since a cancellation before it may have added to its volume.
    for (const { id } of runningAuctions(state))
      advanceAuction(state, present(state.tables.auctions.get(id), 'a running auction'));
    state.tables.bids.review();
    state.tables.auctions.review();
  },
};

/** Does what is due for one auction. */
export function advanceAuction(state: State, current: Auction): void {
  const auction = leaveOutUndelivered(state, current);
  const { status } = auction;
  if (state.now < auction.opensAt) return;
  if (!isTradingDay(state, productOf(state, auction.instrumentId), state.today)) {
    // § 2(1), (3): supervision has closed the day since it scheduled the auction.
    endCancelled(state, auction, 'SUPERVISION');
  } else if (status === 'SCHEDULED') {
    if (volumeOf(auction) === 0) endCancelled(state, auction, 'NO_VOLUME');
    else saveAuction(state, { ...auction, status: 'CALL' });
  } else if (status === 'CALL' && state.now >= auction.closesAt) {
    saveAuction(state, { ...auction, status: 'PRICING' });
  } else if (status === 'PRICING' && state.now >= pricesAt(auction)) {
    // § 14(1), § 40(6): nothing trades in a halt, and a result cannot wait for its end (§ 40(5)).
    if (state.market(auction.instrumentId).phase === 'HALTED') endCancelled(state, auction, 'SUPERVISION');
    else clear(state, auction);
  }
}

/** § 36(3). */
function leaveOutUndelivered(state: State, auction: Auction): Auction {
  if (auction.offers.every(({ undelivered }) => undelivered === 0) || canStillDeliver(state, auction)) return auction;
  const offers = auction.offers.map((offer) => ({
    ...offer,
    volume: offer.volume - offer.undelivered,
    carriedOver: offer.carriedOver - offer.carriedUndelivered,
    undelivered: 0,
    carriedUndelivered: 0,
    leftOut: offer.leftOut + offer.undelivered,
  }));
  return saveAuction(state, { ...auction, offers });
}

function clear(state: State, closed: Auction): void {
  const secret = secretOf(state, closed);
  const auction = { ...closed, seed: secret.seed };
  deleteBarredBids(state, auction);
  const bids = bidsIn(state, auction.id, 'LIVE');
  const { pricing, cancellation } = decideAuction(bids, { ...auction, volume: volumeOf(auction) }, secret);
  if (pricing === undefined) {
    endCancelled(state, auction, cancellation);
    return;
  }
  const result = summarize(bids, pricing, auction.offers, instrumentOf(state, auction).contractVolume ?? '0');
  allocate(state, auction, pricing, result);
  end(state, { ...auction, status: 'CLEARED', result }, pricing);
}

/** § 7(3): each allocation is a trade with an auctioneer, or with several. */
function allocate(state: State, auction: Auction, { price, allocations }: Pricing<Bid>, result: AuctionResult): void {
  const { instrument, product, rules } = state.market(auction.instrumentId);
  // 0028a § 50(1): a future's own book goes on undisturbed, with its last price and its stops.
  const setsPrice = !rules.matches;
  // § 10(4) is about primary auctions alone.
  const admitsObjections = auction.market === 'SECONDARY' || auctionRulesOf(auction).admitsObjections;
  const objectionDeadline = admitsObjections ? forthwithIn(state, product) : null;
  // An allocation is a bid's quantity, and the Auctioning Regulation keeps the contents of a bid confidential.
  const isSealed = auction.market === 'PRIMARY' && auctionRulesOf(auction).isRegulated;
  const terms = { instrument, kind: 'SEALED_AUCTION', price, setsPrice, objectionDeadline, isSealed } as const;
  const supply = result.revenueByAuctioneer.map(({ auctioneerId, volume }) => ({ auctioneerId, left: volume }));
  for (const [bid, allocatedQuantity] of allocations) {
    const buyer = partyOf(bid, null);
    const trades: Trade[] = [];
    for (let left = allocatedQuantity; left > 0;) {
      const source = present(
        supply.find((each) => each.left > 0),
        'the volume that was allocated',
      );
      const quantity = Math.min(left, source.left);
      const seller: Party = {
        memberId: source.auctioneerId,
        account: 'P1',
        openClose: 'OPEN',
        client: null,
        orderId: null,
        isEnteredByOther: false,
      };
      trades.push(concludeTrade(state, { ...terms, quantity }, buyer, seller).trade);
      source.left -= quantity;
      left -= quantity;
    }
    const cost = valueOf(price, allocatedQuantity, instrument.contractVolume ?? '0');
    const payment = product.kind === 'SPOT' ? cost.toFixed() : null;
    const allocation = {
      allocatedQuantity,
      tradeIds: trades.map(({ id }) => id),
      payment,
      dueOn: trades[0]?.settlementDay ?? null,
    };
    saveBid(state, { ...lapsed(bid), status: 'ALLOCATED', date: state.today, ...allocation });
  }
}

export function endCancelled(state: State, auction: Auction, cancellation: AuctionCancellation): Auction {
  const replaceBy = lastDayForReplacing(state, auction);
  const cancelled = end(state, { ...auction, status: 'CANCELLED', cancellation, replaceBy });
  if (auction.market === 'PRIMARY' && auction.fallback === 'CARRY_OVER') carryOver(state, cancelled);
  return cancelled;
}

/** § 40(3), and § 40(5) unless § 42 lifts it. */
function end(state: State, changed: Auction, pricing?: Pricing<Bid>): Auction {
  for (const bid of bidsIn(state, changed.id, 'LIVE')) saveBid(state, { ...lapsed(bid), status: 'UNSUCCESSFUL' });
  const auction = saveAuction(state, { ...changed, endedAt: state.now });
  const { id: auctionId, instrumentId, result, cancellation } = auction;
  state.tables.auctionSecrets.review();
  if (auction.market === 'PRIMARY') {
    const kind = result ? 'AUCTION_CLEARED' : 'AUCTION_CANCELLED';
    publish(state, {
      kind,
      auctionId,
      instrumentId,
      price: pricing?.price ?? null,
      volume: volumeOf(auction),
      result,
      cancellation,
    });
  }
  return auction;
}
