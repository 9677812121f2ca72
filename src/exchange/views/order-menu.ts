import { PRICES_OF } from '../markets/orders/order-types.ts';
import type { ExecutionCondition, OrderType, Validity } from '../records/order.ts';
import type { GasCondition, Product } from '../records/product.ts';
import type { ModelRules } from '../releases/market-models.ts';

export interface OrderChoice {
  readonly type: OrderType;
  readonly hasPrice: boolean;
  readonly hasStopPrice: boolean;
  /** Null stands for none. */
  readonly conditions: readonly (ExecutionCondition | null)[];
}

/** The orders that an instrument takes in its trading phase, so that no client has to know the releases. */
export interface OrderMenu {
  readonly orders: readonly OrderChoice[];
  readonly validities: readonly Validity[];
  readonly takesIcebergs: boolean;
  readonly takesHiddenPrice: boolean;
  readonly takesAgainstLegs: boolean;
  readonly isAggressed: boolean;
  readonly executesImplied: boolean;
}

/** `products` are those of a combination's legs, or the one of a single contract. */
export function orderMenuOf(rules: ModelRules, products: readonly Product[]): OrderMenu {
  const barred = products.flatMap(({ barredConditions }) => barredConditions);
  const isTaken = ({ type, hasStopPrice, conditions }: OrderChoice): boolean =>
    conditions.length > 0 &&
    (type === 'LIMIT' || products.length === 1) &&
    !(hasStopPrice && products[0]?.kind === 'OPTION');
  const orders = (Object.keys(rules.orders) as OrderType[])
    .map((type) => ({
      type,
      hasPrice: PRICES_OF[type].price,
      hasStopPrice: PRICES_OF[type].stopPrice,
      conditions: (rules.orders[type] ?? []).filter((each) => !barred.some((bar) => bar === gasNameOf(type, each))),
    }))
    .filter(isTaken);
  const takesIcebergs = rules.icebergs !== 'NONE' && !barred.includes('ICEBERG');
  return {
    orders,
    validities: orders.length > 0 ? rules.validities : [],
    takesIcebergs,
    takesHiddenPrice: takesIcebergs && rules.icebergs === 'TWO_PRICES',
    takesAgainstLegs: rules.paths === 'LEGS_ON_REQUEST',
    isAggressed: orders.length > 0 && !rules.matches,
    executesImplied: products.length > 1 || rules.executesImplied,
  };
}

/** § 30(4). */
function gasNameOf(type: OrderType, condition: ExecutionCondition | null): GasCondition | undefined {
  if (condition === 'FILL_OR_KILL') return type === 'MARKET' ? 'DEAL_VOLUME' : 'PRICE_VOLUME';
  return condition === 'ALL_OR_NONE' ? condition : undefined;
}
