import { runningAuctions } from '../markets/sealed-auctions/auction.ts';
import { isMic } from '../records/identifier.ts';
import { isAdmittedTo, type Member } from '../records/member.ts';
import type { Product } from '../records/product.ts';
import { modelRulesOf, releaseOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import { checkCount } from '../values/input.ts';
import { invalid, quoted, reject, type Rejection } from '../values/rejection.ts';

// 2013 § 20(6), § 33(1): a partner exchange's books are kept in this system, so that all legs trade or none.

const RULE = '2013 § 33(1)';
const MAX_PARTNERS = 20;

function checkPartnerMic(state: State, mic: string): Rejection | undefined {
  if (!isMic(mic)) return invalid(`${quoted(mic)} is no MIC, which has four capitals or digits.`);
  const isOwn = state.tables.identifiers.values().some(({ scheme, value }) => scheme === 'MIC' && value === mic);
  return isOwn ? invalid(`${mic} is the MIC of this exchange.`) : undefined;
}

export function checkPartnerProduct(state: State, product: Product): Rejection | undefined {
  const { partnerExchange, registrationPriceRange, cascadesInto } = product;
  const targets = cascadesInto.flatMap((id) => state.tables.products.get(id) ?? []);
  const foreign = targets.find((target) => target.partnerExchange !== partnerExchange);
  if (foreign) return invalid(`${product.id} cannot cascade into ${foreign.id}, which another exchange lists.`);
  if (partnerExchange === null) return undefined;
  if (!releaseOf(product).hasPartnerExchanges)
    return reject('INVALID_INPUT', RULE, `${product.release} has no partner exchanges.`);
  if (modelRulesOf(product)?.orders.LIMIT === undefined || registrationPriceRange !== null)
    return reject('INVALID_INPUT', RULE, "A partner's product has an order book, and is not registered here.");
  return checkPartnerMic(state, partnerExchange);
}

/** An admission cannot go while something rests on it. */
export function checkAdmissions(state: State, member: Member): Rejection | undefined {
  const { id, partnerExchanges, partnerOnly } = member;
  if (partnerOnly && partnerExchanges.length === 0) return invalid('With partnerOnly, name a partner exchange.');
  const rejection =
    checkCount('partnerExchanges', partnerExchanges, MAX_PARTNERS) ??
    partnerExchanges.map((mic) => checkPartnerMic(state, mic)).find(Boolean);
  if (rejection) return rejection;
  const inUse = [
    ...state.openOrders.ofMember(id),
    ...state.tables.positions.group(id).filter(({ long, short }) => long + short > 0),
    ...state.tables.bids.group(id).filter(({ status }) => status === 'LIVE'),
    ...runningAuctions(state).filter(({ offers }) => offers.some(({ auctioneerId }) => auctioneerId === id)),
  ];
  const barred = inUse
    .flatMap(({ instrumentId }) => state.markets.get(instrumentId)?.legs ?? [])
    .find(({ market }) => !isAdmittedTo(member, market.product.partnerExchange));
  return (
    barred &&
    reject(
      'NOT_PERMITTED',
      RULE,
      `${id} has orders or positions in ${barred.market.id}, so it must stay admitted there.`,
    )
  );
}
