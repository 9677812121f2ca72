import { Money } from '../../exchange/values/money.ts';
import { quoted } from '../../exchange/values/rejection.ts';
import type { Fault } from './faults.ts';
import type { DeclaredEntry } from './sections.ts';
import { isList, isTerms, type Terms, type Value } from './terms.ts';

// To much of Europe, 500.000 is half a million. A cash limit of 500 in its place would stop a member's trading.

/** An entry with its terms as the file spells them. */
export interface WrittenEntry extends DeclaredEntry {
  readonly written: Terms;
}

const IN_DOUBT = /^-?[1-9]\d{0,2}\.\d{3}$/;
const AMOUNTS = ['amount', 'maxOrderValue', 'marginPerContract', 'contractVolume'];
const PRICES = ['tickSize', 'marketOrderRange', 'priceBand', 'registrationPriceRange', 'settlementPrice', 'strike'];

/** A price's third decimal explains itself unless it is a zero, and then a tick of three decimals does. */
export function checkThousands(entries: readonly WrittenEntry[]): Fault[] {
  const products = entries.filter(({ section }) => section.name === 'products');
  const ticks = new Map(products.map(({ terms }) => [terms.id, terms.tickSize]));
  return entries.flatMap(({ written, terms, line, lines }) => {
    const tick = terms.tickSize ?? ticks.get(terms.product);
    const hasFineTick = typeof tick === 'string' && new Money(tick).decimalPlaces() >= 3;
    const isInDoubt = ([name, text]: readonly [string, string]): boolean =>
      IN_DOUBT.test(text) && (AMOUNTS.includes(name) || (PRICES.includes(name) && text.endsWith('0') && !hasFineTick));
    return Object.entries(written).flatMap(([term, value]) =>
      textsIn(term, value)
        .filter(isInDoubt)
        .map(([name, text]) => ({ line: lines.get(term) ?? line, message: explain(name, text) })),
    );
  });
}

function textsIn(name: string, value: Value | undefined): [name: string, text: string][] {
  if (isList(value)) return value.flatMap((item) => textsIn(name, item));
  if (isTerms(value)) return Object.entries(value).flatMap(([inner, each]) => textsIn(inner, each));
  return typeof value === 'string' ? [[name, value]] : [];
}

function explain(name: string, text: string): string {
  const fraction = text.endsWith('0') ? new Money(text).toFixed() : `${text}0`;
  return `${name} is ${quoted(text)}, whose point may mark thousands. Write ${text.replace('.', '')} or ${fraction}.`;
}
