import type { Price } from '../numbers/price.ts';
import type { Instrument } from './instruments.ts';

/** 0028a § 28: the first reference price of a single contract. */
export function referencePriceOf({ definedReferencePrice, lastPrice, settlementPrice }: Instrument): Price | null {
  return definedReferencePrice ?? lastPrice ?? settlementPrice;
}

export function secondReferencePriceOf({ secondReferencePrice, settlementPrice }: Instrument): Price | null {
  return secondReferencePrice ?? settlementPrice;
}
