import { cameToPricing, type Auction } from '../../records/auction.ts';
import type { Caller } from '../../records/user.ts';
import { readLimit } from '../../reference/products.ts';
import { findTrader, type OnBehalf } from '../../reference/traders.ts';
import { auctionRulesOf } from '../../releases/auction-procedures.ts';
import { notify } from '../../state/announcements.ts';
import type { State } from '../../state/state.ts';
import { checkReason, serialOf, type Optional } from '../../values/input.ts';
import { formatPrice } from '../../values/price.ts';
import { invalid, reject, Rejection } from '../../values/rejection.ts';
import { formatInstant, type Instant } from '../../values/time.ts';
import { findRunningAuction, saveAuction, secretOf } from './auction.ts';
import { checkPlan } from './plan.ts';
import { scheduleAuction } from './scheduling.ts';
import { checkOption } from './terms.ts';

/** 0028a § 30(1), § 49(1); 2013 § 46(3): the auctioneer's sell order is unlimited until it sets a limit. */
export function setSellLimit(
  state: State,
  input: OnBehalf & { readonly auction: string; readonly sellLimit?: Optional<string> },
  caller: Caller,
) {
  const auction = findRunningAuction(state, input.auction);
  if (auction instanceof Rejection) return auction;
  const trader = checkOption(auction, 'sell limit') ?? findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const { cite } = auctionRulesOf(auction);
  if (!auction.offers.some(({ auctioneerId }) => auctioneerId === trader.member.id))
    return reject('NOT_PERMITTED', cite.bidders, `${trader.member.id} is not the auctioneer of this auction.`);
  if (auction.status !== 'CALL')
    return reject('WRONG_PHASE', cite.call, `The limit is set in the call phase; the auction is ${auction.status}.`);
  const sellLimit =
    input.sellLimit == null ? null : readLimit('sellLimit', input.sellLimit, state.market(auction.instrumentId));
  if (sellLimit instanceof Rejection) return sellLimit;

  state.tables.auctionSecrets.save({ ...secretOf(state, auction), sellLimit });
  return { auction };
}

interface RepeatCallInput {
  readonly auction: string;
  readonly closesAt: Instant;
  readonly reason: string;
}

/** 0028a § 32c(1), § 50c(1): another call phase in the place of pricing. The bids stay, and keep their time. */
export function repeatCall(state: State, input: RepeatCallInput, caller: Caller) {
  const known = checkReason(input) ?? state.tables.auctions.get(serialOf(input.auction));
  if (known instanceof Rejection) return known;
  if (known?.status === 'CANCELLED' && cameToPricing(known)) return callAfresh(state, known, input, caller);
  const closed = findRunningAuction(state, input.auction);
  if (closed instanceof Rejection) return closed;
  const { id, status, instrumentId } = closed;
  const auction = { ...closed, status: 'CALL', closesAt: input.closesAt } as const;
  const until = formatInstant(auction.closesAt);
  const rejection =
    checkOption(closed, 'repeated call') ??
    (status === 'PRICING'
      ? undefined
      : reject('WRONG_PHASE', '0028a § 32c(1)', `The call phase has not ended; the auction ${id} is ${status}.`)) ??
    (auction.closesAt > state.now ? undefined : invalid(`closesAt is ${until}, which has passed.`)) ??
    checkPlan(state, state.market(instrumentId), auction);
  if (rejection) return rejection;

  notify(state, null, 'ANNOUNCEMENT', `The auction ${id} has another call phase, until ${until}.`, input.reason);
  return { auction: saveAuction(state, auction) };
}

/**
 * Once pricing has failed or was not possible, the bids have lapsed and the seed may be known. So the call is that of
 * a replacement, which differs in nothing but its times and its seed.
 */
function callAfresh(state: State, failed: Auction, { closesAt, reason }: RepeatCallInput, caller: Caller) {
  const { id, instrumentId, tieBreak, showsIndication, orderLimit, priceRange } = failed;
  const replacement = {
    instrument: instrumentId,
    replaces: String(id),
    opensAt: state.now,
    closesAt,
    offers: failed.offers.map(({ auctioneerId, volume }) => ({ auctioneer: auctioneerId, volume })),
    tieBreak,
    showsIndication,
    orderLimit,
    priceRange: priceRange && { lowest: formatPrice(priceRange.lowest), highest: formatPrice(priceRange.highest) },
  };
  const outcome = checkOption(failed, 'repeated call') ?? scheduleAuction(state, replacement, caller);
  if (outcome instanceof Rejection) return outcome;

  const { auction } = outcome;
  state.tables.auctionSecrets.save({ ...secretOf(state, failed), id: auction.id, seed: secretOf(state, auction).seed });
  const text = `The auction ${id} is called again as the auction ${auction.id}, until ${formatInstant(closesAt)}.`;
  notify(state, null, 'ANNOUNCEMENT', text, reason);
  return outcome;
}
