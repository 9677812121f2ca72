import type { Market } from '../../book/market.ts';
import type { Auction, AuctionFallback, AuctionMarket, PriceRange, TieBreak } from '../../records/auction.ts';
import { readLimit } from '../../reference/products.ts';
import { auctionRulesOf, type AuctionOption } from '../../releases/auction-procedures.ts';
import type { Optional } from '../../values/input.ts';
import { readOptionalPrice, type Price } from '../../values/price.ts';
import { checkQuantity } from '../../values/quantity.ts';
import { invalid, reject, Rejection } from '../../values/rejection.ts';

export interface AuctionTermsInput {
  readonly market?: Optional<AuctionMarket>;
  readonly tieBreak?: Optional<TieBreak>;
  readonly fallback?: Optional<AuctionFallback>;
  readonly showsIndication?: Optional<boolean>;
  readonly priceRange?: Optional<{ readonly lowest: string; readonly highest: string }>;
  readonly orderLimit?: Optional<number>;
}

type Procedural = Pick<Auction, 'procedure'>;
type AuctionTerms = Procedural & Pick<Auction, keyof AuctionTermsInput>;

/** What supervision chooses for one auction, among what its procedure provides for. */
export function readAuctionTerms(
  book: Market,
  { procedure }: Procedural,
  input: AuctionTermsInput,
): AuctionTerms | Rejection {
  const { cite, tieBreaks, fallbacks } = auctionRulesOf({ procedure });
  const terms = {
    procedure,
    market: input.market ?? 'PRIMARY',
    tieBreak: input.tieBreak ?? tieBreaks[0],
    fallback: input.fallback ?? fallbacks[0],
    showsIndication: input.showsIndication ?? false,
    orderLimit: input.orderLimit ?? null,
  };
  const chosen: (AuctionOption | false)[] = [
    terms.market === 'SECONDARY' && 'secondary market',
    terms.showsIndication && 'display',
    input.priceRange != null && 'price range',
    terms.orderLimit !== null && 'order limit',
  ];
  const priceRange =
    chosen.map((option) => (option ? checkOption(terms, option) : undefined)).find(Boolean) ??
    checkChoice('tieBreak', terms.tieBreak, tieBreaks, cite.pricing) ??
    checkChoice('fallback', terms.fallback, fallbacks, cite.form) ??
    (terms.orderLimit === null ? undefined : checkQuantity(terms.orderLimit, book.lotSize)) ??
    readPriceRange(book, input);
  return priceRange instanceof Rejection ? priceRange : { ...terms, priceRange };
}

export function checkOption(auction: Procedural, option: AuctionOption): Rejection | undefined {
  const { options, cite } = auctionRulesOf(auction);
  if (options.includes(option)) return undefined;
  return reject('INVALID_INPUT', cite.form, `Such an auction has no ${option}. It has: ${options.join(', ')}.`);
}

export function readReserve(
  auction: Pick<Auction, 'procedure' | 'market'>,
  text: Optional<string>,
): Price | null | Rejection {
  if (text == null) return null;
  if (auction.market === 'SECONDARY')
    return reject('INVALID_INPUT', '§ 42', 'A secondary auction has no reserve price.');
  return checkOption(auction, 'reserve price') ?? readOptionalPrice('reservePrice', text);
}

function checkChoice(field: string, value: string, choices: readonly string[], rule: string): Rejection | undefined {
  if (choices.includes(value)) return undefined;
  return reject('INVALID_INPUT', rule, `${field} is ${value}; in such an auction it must be ${choices.join(' or ')}.`);
}

function readPriceRange(book: Market, { priceRange }: AuctionTermsInput): PriceRange | null | Rejection {
  if (priceRange == null) return null;
  const lowest = readLimit('lowest', priceRange.lowest, book);
  if (lowest instanceof Rejection) return lowest;
  const highest = readLimit('highest', priceRange.highest, book);
  if (highest instanceof Rejection) return highest;
  return lowest <= highest ? { lowest, highest } : invalid('In priceRange, lowest must not be above highest.');
}
