import type { Market } from '../book/market.ts';
import { runningAuctions } from '../markets/sealed-auctions/auction.ts';
import { pricesAt } from '../records/auction.ts';
import type { Delisting } from '../records/instrument.ts';
import { findMarket } from '../reference/products.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { checkCount, checkReason, type Optional } from '../values/input.ts';
import { Money } from '../values/money.ts';
import { formatPrice, readOptionalPrice } from '../values/price.ts';
import { allOrRejection, invalid, reject, Rejection } from '../values/rejection.ts';
import { formatInstant, type Instant } from '../values/time.ts';

export interface DelistInstrumentInput {
  readonly instrument: string;
  readonly at: Instant;
  readonly price?: Optional<string>;
  readonly into?: Optional<readonly string[]>;
  readonly reason: string;
}

const MAX_SUCCESSORS = 50;

/** § 6(2): brings an instrument's expiry forward, and says what then becomes of its positions. */
export function delistInstrument(state: State, input: DelistInstrumentInput) {
  const { at } = input;
  const market = checkReason(input) ?? findMarket(state, input.instrument);
  if (market instanceof Rejection) return market;
  const ending = endingWith(state, market, at);
  const delisting =
    checkTime(state, market, at) ?? checkNotNeeded(state, ending, at) ?? readTerms(state, market, input);
  if (delisting instanceof Rejection) return delisting;

  market.instrument.delisting = delisting;
  for (const { instrument } of ending) {
    instrument.expiresAt = at;
    instrument.delisting ??= { price: null, intoIds: [], reason: delisting.reason };
    state.tables.instruments.save(instrument);
  }
  for (const link of state.tables.transportCapacities.values()) {
    if (link.expiresAt > at && [link.fromId, link.toId].includes(market.id))
      state.tables.transportCapacities.save({ ...link, expiresAt: at });
  }
  // Paths rank by their nearest expiry.
  state.forgetPaths();
  notify(state, null, 'ANNOUNCEMENT', announcementOf(market, ending, delisting), delisting.reason);
  return { instrument: { ...market.instrument } };
}

/** No option outlives its underlying, and no combination a leg. */
function endingWith(state: State, market: Market, at: Instant): Market[] {
  const ends = (each: Market): boolean => each === market || each.instrument.underlyingId === market.id;
  return state
    .sortedMarkets()
    .filter((each) => each === market || (each.instrument.expiresAt > at && each.legs.some((leg) => ends(leg.market))));
}

/** With a day's notice, every offer and correction that is pending runs its course. */
function checkTime(state: State, { id, instrument }: Market, at: Instant): Rejection | undefined {
  if (at < state.midnight) {
    const message = `at is ${formatInstant(at)}; notice runs at least until ${formatInstant(state.midnight)}. A halt stops trading at once.`;
    return reject('INVALID_INPUT', '§ 6(2)', message);
  }
  if (at <= instrument.expiresAt) return undefined;
  return invalid(`at is ${formatInstant(at)}, but ${id} expires at ${formatInstant(instrument.expiresAt)}.`);
}

function checkNotNeeded(state: State, ending: readonly Market[], at: Instant): Rejection | undefined {
  const ids = ending.map(({ id }) => id);
  const auction = runningAuctions(state).find((each) => ids.includes(each.instrumentId) && pricesAt(each) >= at);
  if (auction)
    return reject(
      'NOT_PERMITTED',
      '§ 6(2)',
      `The auction ${auction.id} would not have ended by then; cancel it first.`,
    );
  const source = state
    .sortedMarkets()
    .find(
      ({ instrument }) => instrument.expiresAt >= at && instrument.delisting?.intoIds.some((id) => ids.includes(id)),
    );
  return source && reject('NOT_PERMITTED', '§ 6(2)', `The positions in ${source.id} have yet to move into it.`);
}

function readTerms(state: State, market: Market, input: DelistInstrumentInput): Delisting | Rejection {
  const price = readOptionalPrice('price', input.price);
  if (price instanceof Rejection) return price;
  if (price !== null && (market.isCombination || market.product.kind === 'SPOT'))
    return invalid(`${market.id} makes no positions; leave out price.`);
  const intoIds = input.into ?? [];
  const delisting = { price, intoIds: [...intoIds], reason: input.reason };
  if (intoIds.length === 0) return delisting;
  if (price === null) return invalid('Give the price at which the positions move.');
  const successors =
    checkCount('into', intoIds, MAX_SUCCESSORS) ?? allOrRejection(intoIds.map((id) => findMarket(state, id)));
  return successors instanceof Rejection ? successors : (checkSuccessors(market, successors, input.at) ?? delisting);
}

/** A position goes on in each of them, so together they must amount to what it was. */
function checkSuccessors(market: Market, successors: readonly Market[], at: Instant): Rejection | undefined {
  const other = [market, ...successors].find(
    ({ isCombination, product }) => isCombination || product.kind !== 'FUTURE',
  );
  if (other) return invalid(`Positions move between single futures, and ${other.id} is none.`);
  if (new Set([market, ...successors]).size <= successors.length)
    return invalid(`into must name other contracts than ${market.id}, and each once.`);
  const foreign = successors.find(({ product }) => product.partnerExchange !== market.product.partnerExchange);
  if (foreign) return invalid(`Another exchange lists ${foreign.id}.`);
  const early = successors.find(({ instrument }) => instrument.expiresAt <= at);
  if (early) return invalid(`${early.id} will have expired by then.`);
  const coarse = successors.find(({ lotSize }) => market.lotSize % lotSize !== 0);
  if (coarse) return invalid(`A lot of ${market.id} makes no whole lots of ${coarse.id}.`);
  const volume = Money.sum(...successors.map(({ instrument }) => instrument.contractVolume ?? 0));
  const own = market.instrument.contractVolume ?? '0';
  return volume.eq(own)
    ? undefined
    : invalid(`The contracts in into have a volume of ${volume.toFixed()} together, and ${market.id} has ${own}.`);
}

function announcementOf(market: Market, ending: readonly Market[], { price, intoIds }: Delisting): string {
  const others = ending.length - 1;
  const fate = intoIds.length > 0 ? `move to ${intoIds.join(', ')}` : 'are closed';
  return [
    `${market.id} is delisted, and expires at ${formatInstant(market.instrument.expiresAt)}.`,
    ...(others > 0 ? ['Its options and combinations end with it.'] : []),
    ...(price === null ? [] : [`Its positions then ${fate} at ${formatPrice(price)}.`]),
  ].join(' ');
}
