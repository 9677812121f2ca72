import { Decimal } from 'decimal.js';
import { useLive } from '../client/use-live.ts';
import { LimitsDocument, type LimitsQuery } from '../generated/operations.ts';
import { amount, words } from '../ui/format.ts';
import { Table } from '../ui/table.tsx';

type MemberLimits = NonNullable<LimitsQuery['limits']>;

interface Row {
  readonly what: readonly (string | false | null | undefined)[];
  readonly holder: string;
  readonly most: string | number | null | undefined;
  /** An order limit has none. */
  readonly used?: string | undefined;
}

export function Limits() {
  const { data, error } = useLive(
    LimitsDocument,
    {},
    { on: ['orders', 'fills', 'postTrade', 'notices'], everySeconds: 5 },
  );
  const limits = data?.limits;
  return (
    <Table
      page={limits ? { nodes: rowsOf(limits).map((row, index) => ({ ...row, id: String(index) })) } : undefined}
      error={error}
      empty="No limit is set."
      columns={[
        ['Limit', ({ what }) => what.filter(Boolean).join(', '), 'prose'],
        ['Set by', ({ holder }) => (holder === 'CLEARING_MEMBER' ? 'Clearer' : words(holder))],
        ['Used', ({ used }) => amount(used), 'number'],
        ['Of', ({ most }) => amount(most), 'number'],
        [
          'Use',
          ({ used, most }) => used && <meter value={used} max={most ?? 0} high={0.8 * Number(most)} optimum={0} />,
        ],
      ]}
    />
  );
}

function rowsOf({
  cashLimits,
  cashUse,
  positionLimits,
  positionUse,
  traderUse,
  orderLimits,
  exceptions,
}: MemberLimits): Row[] {
  const registered = (tradingType: string) => tradingType === 'REGISTRATION' && 'registered';
  return [
    ...cashLimits.map(({ holder, scope, user, amount: most }) => {
      const used = cashUse.find((use) => use.scope === scope && use.user === user)?.exposure;
      return { what: ['Cash', words(scope).toLowerCase(), user], holder, most, used };
    }),
    ...positionLimits.map(({ holder, user, product, tradingType, maxQuantity: most }) => {
      const use = [...positionUse, ...traderUse].find(
        (each) => each.user === user && each.product.id === product.id && each.tradingType === tradingType,
      );
      const used = Decimal.max(0, use?.buyUse ?? 0, use?.sellUse ?? 0).toFixed();
      return { what: ['Position', product.id, registered(tradingType), user], holder, most, used };
    }),
    ...orderLimits.map(({ holder, productGroup, product, tradingType, timeSpreads, userGroup, maxQuantity: most }) => ({
      what: ['Order', product?.id ?? productGroup, registered(tradingType), timeSpreads && 'time spreads', userGroup],
      holder,
      most,
    })),
    ...exceptions.map(({ user, product, tradingType, maxQuantity: most }) => ({
      what: ['Order', product.id, registered(tradingType), user],
      holder: 'MEMBER',
      most,
    })),
  ];
}
