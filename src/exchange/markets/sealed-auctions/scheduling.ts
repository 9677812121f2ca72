import type { Market } from '../../book/market.ts';
import { volumeOf, type Auction, type AuctionOffer } from '../../records/auction.ts';
import { isCleared, mayTrade } from '../../records/member.ts';
import type { Caller } from '../../records/user.ts';
import { findMember } from '../../reference/members.ts';
import { findMarket } from '../../reference/products.ts';
import { auctionRulesOf } from '../../releases/auction-procedures.ts';
import { auctionProcedureOf } from '../../releases/releases.ts';
import { notify } from '../../state/announcements.ts';
import type { State } from '../../state/state.ts';
import { checkCount, checkReason, hasRepeats, type Optional } from '../../values/input.ts';
import { present } from '../../values/invariant.ts';
import { checkQuantity } from '../../values/quantity.ts';
import { invalid, notFound, reject, Rejection } from '../../values/rejection.ts';
import { formatInstant, type Instant } from '../../values/time.ts';
import { canStillDeliver, findRunningAuction, needsDelivery, saveAuction, secretOf } from './auction.ts';
import { placeCarryOvers, withoutShare } from './carry-over.ts';
import { advanceAuction } from './phases.ts';
import { checkPlan, tooLateToDeliver } from './plan.ts';
import { hashOf } from './pricing.ts';
import { checkOwed, findReplaced, inPlaceOf, markReplaced } from './replacement.ts';
import { readAuctionTerms, readReserve, type AuctionTermsInput } from './terms.ts';

interface OfferInput {
  readonly auctioneer: string;
  readonly volume: number;
}

export interface ScheduleAuctionInput extends AuctionTermsInput {
  readonly instrument: string;
  readonly opensAt: Instant;
  readonly closesAt: Instant;
  readonly offers: readonly OfferInput[];
  readonly reservePrice?: Optional<string>;
  readonly replaces?: Optional<string>;
}

type Form = Pick<Auction, 'procedure' | 'market'>;

const PENDING = { seed: null, result: null, cancellation: null, endedAt: null, replaceBy: null, replacedById: null };

/** § 37(1). The caller's secret is the seed of the tie-break. */
export function scheduleAuction(state: State, input: ScheduleAuctionInput, { secret }: Caller) {
  const book = findMarket(state, input.instrument);
  if (book instanceof Rejection) return book;
  const procedure =
    book.isCombination || book.product.partnerExchange !== null ? undefined : auctionProcedureOf(book.product);
  if (procedure === undefined)
    return reject('NOT_PERMITTED', '§ 36(2)', `${book.id} is not traded in sealed auctions.`);
  const terms = readAuctionTerms(book, { procedure }, input);
  if (terms instanceof Rejection) return terms;
  const { opensAt, closesAt } = input;
  const offers = withVolumes(terms, [], input.offers);
  const replaced = checkOffers(state, book, terms, input.offers) ?? findReplaced(state, input.replaces, book);
  if (replaced instanceof Rejection) return replaced;
  const id = state.journal.next;
  const plan = {
    id,
    ...terms,
    opensAt,
    closesAt,
    offers,
    ...inPlaceOf(replaced),
  };
  const reservePrice =
    checkOwed(offers, { ...plan, offers: replaced?.offers ?? [] }) ??
    checkOpening(state, opensAt) ??
    checkPlan(state, book, plan) ??
    readReserve(terms, input.reservePrice);
  if (reservePrice instanceof Rejection) return reservePrice;

  const seed = present(secret, 'a seed');
  state.tables.auctionSecrets.save({ id, seed, reservePrice, sellLimit: null, excludedIds: [], bidderLimits: null });
  if (replaced) markReplaced(state, replaced, id);
  return applyPlan(state, {
    ...plan,
    instrumentId: book.id,
    status: 'SCHEDULED',
    seedCommitment: hashOf(seed),
    ...PENDING,
  });
}

export interface AdjustAuctionInput {
  readonly auction: string;
  readonly opensAt?: Optional<Instant>;
  readonly closesAt?: Optional<Instant>;
  readonly offers?: Optional<readonly OfferInput[]>;
  readonly reason: string;
}

/** § 37(3) before the call phase; in it, § 41(1) allows only that it be made longer. */
export function adjustAuction(state: State, input: AdjustAuctionInput) {
  const current = checkReason(input) ?? findRunningAuction(state, input.auction);
  if (current instanceof Rejection) return current;
  const book = state.market(current.instrumentId);
  const auction = {
    ...current,
    opensAt: input.opensAt ?? current.opensAt,
    closesAt: input.closesAt ?? current.closesAt,
    offers: input.offers ? withVolumes(current, current.offers, input.offers) : current.offers,
  };
  const rejection =
    checkAdjustable(current, input) ??
    (input.offers ? checkOffers(state, book, current, input.offers) : undefined) ??
    (input.opensAt == null ? undefined : checkOpening(state, input.opensAt)) ??
    checkOwed(auction.offers, current) ??
    checkPlan(state, book, auction);
  if (rejection) return rejection;

  notify(state, null, 'ANNOUNCEMENT', `The auction ${auction.id} of ${book.id} has been adjusted.`, input.reason);
  return applyPlan(state, auction);
}

/** 0028a § 29(4), 2013 § 46(5): an auction of the calendar becomes the replacement date, and gets the volume on top. */
export function chooseReplacement(
  state: State,
  input: { readonly auction: string; readonly replaces: string; readonly reason: string },
) {
  const current = checkReason(input) ?? findRunningAuction(state, input.auction);
  if (current instanceof Rejection) return current;
  const { id, status, replacesId } = current;
  const book = state.market(current.instrumentId);
  const replaced = findReplaced(state, input.replaces, book) ?? notFound('auction', input.replaces);
  if (replaced instanceof Rejection) return replaced;
  const { form } = auctionRulesOf(current).cite;
  if (status !== 'SCHEDULED') return reject('WRONG_PHASE', form, `The auction ${id} is ${status}.`);
  if (replacesId !== null)
    return reject('NO_LONGER_OPEN', form, `The auction ${id} replaces the auction ${replacesId} already.`);
  const [offer] = withoutShare(state, current, replaced).offers;
  if (offer === undefined || offer.auctioneerId !== replaced.offers[0]?.auctioneerId)
    return invalid(`The auctions ${id} and ${replaced.id} have different auctioneers.`);
  const volume = offer.volume + volumeOf(replaced);
  const auction = { ...current, ...inPlaceOf(replaced), offers: [{ ...offer, volume }] };
  const rejection = checkQuantity(volume, book.lotSize) ?? checkPlan(state, book, auction);
  if (rejection) return rejection;

  notify(
    state,
    null,
    'ANNOUNCEMENT',
    `The auction ${id} of ${book.id} replaces the auction ${replaced.id}.`,
    input.reason,
  );
  markReplaced(state, replaced, id);
  return applyPlan(state, auction);
}

/** § 40(6): the reserve follows the market, so it can be set until the last moment. Nobody is told. */
export function setReservePrice(
  state: State,
  input: { readonly auction: string; readonly reservePrice?: Optional<string> },
) {
  const auction = findRunningAuction(state, input.auction);
  if (auction instanceof Rejection) return auction;
  const reservePrice = readReserve(auction, input.reservePrice);
  if (reservePrice instanceof Rejection) return reservePrice;

  state.tables.auctionSecrets.save({ ...secretOf(state, auction), reservePrice });
  return { auction };
}

/** § 36(3): the auctioneer's allowances have reached the delivery account. */
export function confirmDelivery(state: State, input: { readonly auction: string; readonly auctioneer: string }) {
  const auction = findRunningAuction(state, input.auction);
  if (auction instanceof Rejection) return auction;
  const isNamed = ({ auctioneerId }: AuctionOffer): boolean => auctioneerId === input.auctioneer;
  if (!auction.offers.some(isNamed)) return notFound('offer by the auctioneer', input.auctioneer);
  if (needsDelivery(auction) && !canStillDeliver(state, auction)) return tooLateToDeliver(auction);

  const offers = auction.offers.map((offer) =>
    isNamed(offer) ? { ...offer, undelivered: 0, carriedUndelivered: 0 } : offer,
  );
  return { auction: saveAuction(state, { ...auction, offers }) };
}

function applyPlan(state: State, { id, ...auction }: Auction) {
  const latest = (): Auction => present(state.tables.auctions.get(id), 'the auction just saved');
  saveAuction(state, { id, ...auction });
  placeCarryOvers(state);
  advanceAuction(state, latest());
  return { auction: latest() };
}

/** The offers once the auctioneers' own volumes are these. What was carried over stays. */
function withVolumes(form: Form, current: readonly AuctionOffer[], wanted: readonly OfferInput[]): AuctionOffer[] {
  const auctioneerIds = new Set([
    ...wanted.map(({ auctioneer }) => auctioneer),
    ...current.map(({ auctioneerId }) => auctioneerId),
  ]);
  const offers = [...auctioneerIds].map((auctioneerId) => {
    const before = current.find((offer) => offer.auctioneerId === auctioneerId);
    const carriedOver = before?.carriedOver ?? 0;
    const volume = carriedOver + (wanted.find(({ auctioneer }) => auctioneer === auctioneerId)?.volume ?? 0);
    const delivered = before ? before.volume - before.undelivered : 0;
    const undelivered = needsDelivery(form) ? Math.max(volume - delivered, 0) : 0;
    const carriedUndelivered = Math.min(before?.carriedUndelivered ?? 0, undelivered);
    return { auctioneerId, volume, carriedOver, undelivered, carriedUndelivered, leftOut: before?.leftOut ?? 0 };
  });
  return offers.filter(({ volume, leftOut }) => volume + leftOut > 0);
}

function checkOffers(state: State, book: Market, form: Form, offers: readonly OfferInput[]): Rejection | undefined {
  if (offers.length === 0) return invalid('An auction needs at least one offer.');
  if (hasRepeats(offers, ({ auctioneer }) => auctioneer)) return invalid('An auctioneer is named twice.');
  const check = ({ auctioneer, volume }: OfferInput): Rejection | undefined => {
    const member = findMember(state, auctioneer);
    if (member instanceof Rejection) return member;
    if (member.partnerOnly) return reject('NOT_PERMITTED', '§ 36(1)', `${member.id} is not admitted to this exchange.`);
    const maySell = member.roles.includes('AUCTIONEER') || (form.market === 'SECONDARY' && mayTrade(member));
    if (maySell && book.product.kind !== 'SPOT' && !isCleared(member))
      return reject('NOT_PERMITTED', '§ 7(2)', `${member.id} needs a clearing member to sell futures.`);
    return maySell
      ? checkQuantity(volume, book.lotSize)
      : reject('NOT_PERMITTED', '§ 36(1)', `${member.id} is not admitted as an auctioneer.`);
  };
  return checkCount('offers', offers, auctionRulesOf(form).maxAuctioneers) ?? offers.map(check).find(Boolean);
}

function checkOpening(state: State, opensAt: Instant): Rejection | undefined {
  return opensAt >= state.now ? undefined : invalid(`opensAt is ${formatInstant(opensAt)}, which has passed.`);
}

function checkAdjustable({ id, status, closesAt }: Auction, input: AdjustAuctionInput): Rejection | undefined {
  if ((input.opensAt ?? input.closesAt ?? input.offers) == null)
    return invalid('Give a new opensAt, closesAt or offers.');
  const isExtension = (input.opensAt ?? input.offers) == null && (input.closesAt ?? closesAt) > closesAt;
  if (status === 'SCHEDULED' || (status === 'CALL' && isExtension)) return undefined;
  return reject('WRONG_PHASE', '§ 37(3)', `The auction ${id} is in ${status}; a call phase can only be made longer.`);
}
