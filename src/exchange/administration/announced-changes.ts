import { deleteOrder } from '../matching/order-life.ts';
import { SPECIFICATION, type AnnouncedChange, type Product } from '../records/product.ts';
import { findProduct } from '../reference/products.ts';
import { notify } from '../state/announcements.ts';
import type { State, Timer } from '../state/state.ts';
import { checkReason, checkText, MAX_PROSE_LENGTH } from '../values/input.ts';
import { sortedById } from '../values/keys.ts';
import { invalid, reject, Rejection } from '../values/rejection.ts';
import { dayOf, type Day } from '../values/time.ts';
import { checkProduct } from './product-checks.ts';
import { readProductTerms, type ProductTermsInput } from './product-terms.ts';
import { changeProduct, saveProduct } from './products.ts';
import { GRID } from './specification.ts';

const RULE = '§ 3(4)';
const TRADABLE_YEARS = 4;
const NOTICE_MONTHS = 6;

export interface AnnounceProductChangeInput extends Pick<ProductTermsInput, (typeof SPECIFICATION)[number]> {
  readonly product: string;
  readonly effectiveOn: Day;
  readonly considerations: string;
}

/** § 3(4): on six months' notice, the specification of a long-dated derivative changes under open positions too. */
export function announceProductChange(state: State, input: AnnounceProductChangeInput) {
  const { effectiveOn, considerations } = input;
  const current = checkText('considerations', considerations, MAX_PROSE_LENGTH) ?? findProduct(state, input.product);
  if (current instanceof Rejection) return current;
  const read = checkEligible(state, current) ?? checkNotice(state, effectiveOn) ?? readProductTerms(input, current);
  if (read instanceof Rejection) return read;
  const changed = SPECIFICATION.filter((term) => JSON.stringify(read[term]) !== JSON.stringify(current[term]));
  if (changed.length === 0) return invalid(`Give a new value for one of ${SPECIFICATION.join(', ')}.`);
  const terms: AnnouncedChange['terms'] = Object.fromEntries(changed.map((term) => [term, read[term]]));
  const rejection = checkProduct(state, { ...current, ...terms }) ?? checkWholeLots(current, read.lotSize);
  if (rejection) return rejection;

  const text = `The specification of ${current.id} changes on ${effectiveOn}: ${changed.join(', ')}.`;
  notify(state, null, 'ANNOUNCEMENT', text, considerations);
  const announcedChange = { announcedAt: state.now, effectiveOn, considerations, terms };
  return saveProduct(state, { ...current, announcedChange });
}

export function withdrawProductChange(state: State, input: { readonly product: string; readonly reason: string }) {
  const product = checkReason(input) ?? findProduct(state, input.product);
  if (product instanceof Rejection) return product;
  if (product.announcedChange === null) return reject('NO_LONGER_OPEN', RULE, `${product.id} has no announced change.`);

  const text = `The change to ${product.id} that was announced for ${product.announcedChange.effectiveOn} is withdrawn.`;
  notify(state, null, 'ANNOUNCEMENT', text, input.reason);
  return saveProduct(state, { ...product, announcedChange: null });
}

function checkEligible(state: State, { id, kind, announcedChange }: Product): Rejection | undefined {
  if (announcedChange)
    return reject(
      'NOT_PERMITTED',
      RULE,
      `${id} has a change announced for ${announcedChange.effectiveOn}; withdraw that first.`,
    );
  const year = Number(state.today.slice(0, 4)) + TRADABLE_YEARS;
  const reachesThatFar = state.sortedMarkets().some(({ instrument: { productId, lastDeliveryDay, expiresAt } }) => {
    return productId === id && Number((lastDeliveryDay ?? dayOf(expiresAt)).slice(0, 4)) >= year;
  });
  if (kind !== 'SPOT' && reachesThatFar) return undefined;
  return reject(
    'NOT_PERMITTED',
    RULE,
    `${id} is no derivative with a contract for ${year} or later, so it cannot change on notice.`,
  );
}

/** The day of the announcement does not count, and the period ends with the day of the same number, or with its month. */
function checkNotice({ today }: State, effectiveOn: Day): Rejection | undefined {
  const monthOf = (day: Day): number => Number(day.slice(0, 4)) * 12 + Number(day.slice(5, 7));
  const beyond = monthOf(effectiveOn) - monthOf(today) - NOTICE_MONTHS;
  if (beyond > 0 || (beyond === 0 && effectiveOn.slice(8) > today.slice(8))) return undefined;
  return reject(
    'INVALID_INPUT',
    RULE,
    `effectiveOn is ${effectiveOn}; ${NOTICE_MONTHS} whole months must lie between ${today} and that day.`,
  );
}

/** Otherwise a holder could be left with a part of a lot, which it cannot close. */
function checkWholeLots({ lotSize: current }: Product, lotSize: number): Rejection | undefined {
  if (current % lotSize === 0) return undefined;
  return reject(
    'NOT_PERMITTED',
    RULE,
    `lotSize is ${lotSize}; under open positions it must divide the present ${current}.`,
  );
}

/** Changes take effect at midnight, when every timer fires. */
export const announcedChanges: Timer = {
  deadlines: () => [],

  fire(state: State): void {
    for (const product of sortedById(state.tables.products.values())) {
      const change = product.announcedChange;
      if (change !== null && change.effectiveOn <= state.today) putIntoForce(state, product, change);
    }
  },
};

function putIntoForce(state: State, current: Product, { terms, considerations }: AnnouncedChange): void {
  const product = { ...current, ...terms, announcedChange: null };
  const isRegridded = GRID.some((term) => product[term] !== current[term]);
  const markets = isRegridded ? state.sortedMarkets().filter((market) => market.involves(product.id)) : [];
  for (const market of markets) for (const order of sortedById(market.orders)) deleteOrder(state, order, 'SUPERVISION');
  const text = `The announced change to ${product.id} is in force${isRegridded ? ', and its open orders are deleted' : ''}.`;
  notify(state, null, 'ANNOUNCEMENT', text, considerations);
  changeProduct(state, current, product);
}
