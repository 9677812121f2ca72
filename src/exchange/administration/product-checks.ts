import { isGasSpot, type Product } from '../records/product.ts';
import { auctionRulesOf } from '../releases/auction-procedures.ts';
import type { ModelRules } from '../releases/market-models.ts';
import { auctionProcedureOf, describeProvisions, modelRulesOf, releaseOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import type { TradingHours } from '../values/hours.ts';
import { PRICE_UNIT } from '../values/price.ts';
import { invalid, notFound, reject, type Rejection } from '../values/rejection.ts';
import { checkListings } from './listing-schedule.ts';
import { checkPartnerProduct } from './partner-exchanges.ts';

const AUCTION_LOT = 500;
const CENT = PRICE_UNIT / 100;

/** Whether the release has such a market, and the terms suit it. */
export function checkProduct(state: State, product: Product): Rejection | undefined {
  const { marketModel, commodity, kind, release } = product;
  const rules = modelRulesOf(product);
  if (rules === undefined) {
    const message = `${release} has no ${marketModel} market in ${commodity} ${kind}. It has: ${describeProvisions(releaseOf(product))}.`;
    return reject('INVALID_INPUT', '§ 3(1)', message);
  }
  return (
    checkRegistration(product) ??
    checkSealedAuction(product) ??
    checkPartnerProduct(state, product) ??
    checkModelTerms(product, rules) ??
    checkTimetable(product, rules) ??
    checkCascade(state, product) ??
    checkListings(product)
  );
}

function checkRegistration(product: Product): Rejection | undefined {
  if (product.marketModel === 'REGISTRATION_ONLY' && (product.registrationPriceRange === null || isGasSpot(product))) {
    return reject(
      'INVALID_INPUT',
      '§ 3(3)',
      'A REGISTRATION_ONLY product needs a registrationPriceRange, and cannot be gas spot.',
    );
  }
  if (product.volumeAuctionSeconds === null || releaseOf(product).hasVolumeAuctions) return undefined;
  return reject(
    'INVALID_INPUT',
    '0067a § 28h',
    `Volume auctions exist under R0067A only; the release is ${product.release}.`,
  );
}

function checkSealedAuction(product: Product): Rejection | undefined {
  const procedure = auctionProcedureOf(product);
  const rules = procedure && auctionRulesOf({ procedure });
  if (!rules?.isRegulated || (product.lotSize % AUCTION_LOT === 0 && product.tickSize % CENT === 0)) return undefined;
  return reject(
    'INVALID_INPUT',
    rules.cite.quantity,
    `A SEALED_AUCTION product has lots of ${AUCTION_LOT} and prices in whole cents.`,
  );
}

function checkModelTerms(product: Product, rules: ModelRules): Rejection | undefined {
  const hasGasTerms =
    product.onlySystemOperatorsAggress || product.crossingAllowed || product.barredConditions.length > 0;
  if (hasGasTerms && !rules.takesBaskets) {
    return invalid(
      'onlySystemOperatorsAggress, crossingAllowed and barredConditions are terms of CLICK_TO_TRADE products under R0067A and R0072A.',
    );
  }
  const auctionTerm =
    product.priceCorridors ?? product.marketOrderInterruptionSeconds ?? product.marketBalancingSeconds;
  if (auctionTerm !== null && !rules.calls.includes('VOLATILITY')) {
    return invalid(
      'priceCorridors, marketOrderInterruptionSeconds and marketBalancingSeconds are terms of CONTINUOUS_WITH_AUCTIONS products.',
    );
  }
  if ((product.minimumIcebergQuantity ?? product.minimumPeakQuantity) === null || rules.icebergs !== 'NONE')
    return undefined;
  return invalid('minimumIcebergQuantity and minimumPeakQuantity are terms of products that take icebergs.');
}

function checkTimetable(
  { hours, dailyPreTrading, marketModel, release }: Product,
  rules: ModelRules,
): Rejection | undefined {
  const hasOwnOpening = rules.calls.includes('OPENING');
  if (hours === null) {
    return hasOwnOpening
      ? reject('INVALID_INPUT', '0028a § 24(3)', `A ${marketModel} product needs hours.`)
      : undefined;
  }
  if (dailyPreTrading) return invalid('dailyPreTrading is for a product without hours.');
  const hasPeriods = rules.calls.includes('CLOSING') && !hasOwnOpening;
  const isProvided: Partial<Record<keyof TradingHours, boolean>> = {
    preOpening: hasPeriods,
    freeze: hasPeriods,
    intradayCall: rules.calls.includes('INTRADAY'),
    closingCall: rules.calls.includes('CLOSING'),
    postTradingRestricted: hasPeriods,
  };
  const misfit = Object.entries(isProvided).find(([time, provided]) => !provided && time in hours)?.[0];
  return misfit === undefined ? undefined : invalid(`${marketModel} under ${release} has no ${misfit} in its hours.`);
}

function checkCascade(state: State, { id, kind, cascadesInto }: Product): Rejection | undefined {
  if (cascadesInto.length > 0 && kind !== 'FUTURE') return invalid('Only futures cascade.');
  const unfit = cascadesInto.find((target) => target !== id && state.tables.products.get(target)?.kind !== 'FUTURE');
  return unfit === undefined ? undefined : notFound('futures product', unfit);
}
