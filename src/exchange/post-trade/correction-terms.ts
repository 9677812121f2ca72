import { activeFills } from '../accounts/fills.ts';
import { findActiveTrade, linkedTrades } from '../accounts/trades.ts';
import type { Correction, Newcomer } from '../records/objection.ts';
import type { Trade } from '../records/trade.ts';
import { findTradingMember } from '../reference/members.ts';
import { findMarket, productOf, readLimit } from '../reference/products.ts';
import { checkRegistrable } from '../risk/registration-price.ts';
import type { State } from '../state/state.ts';
import { checkReason, type Optional } from '../values/input.ts';
import { formatPrice } from '../values/price.ts';
import { checkQuantity } from '../values/quantity.ts';
import { allOrRejection, invalid, reject, Rejection } from '../values/rejection.ts';
import { opposite } from '../values/side.ts';

export interface ReplacementInput {
  readonly trade: string;
  readonly price?: Optional<string>;
  readonly quantity?: Optional<number>;
  readonly reason: string;
}

export interface CorrectionInput extends ReplacementInput {
  readonly instrument?: Optional<string>;
  readonly counterparty?: Optional<string>;
  readonly duplicateOf?: Optional<string>;
}

type CorrectionTerms = Pick<Correction, 'price' | 'quantity' | 'instrumentId' | 'newcomer' | 'duplicateOfId'>;

export function ruleFor({ settlementDay }: Trade): string {
  return settlementDay === null ? '§ 28d(4)' : '§ 28c(3)';
}

export function holdersOf(state: State, trade: Trade): string[] {
  return linkedTrades(state, trade).flatMap((each) => activeFills(state, each).map(({ memberId }) => memberId));
}

export function findRegisteredTrade(state: State, input: ReplacementInput): Trade | Rejection {
  const trade = checkReason(input) ?? findActiveTrade(state, input.trade);
  if (trade instanceof Rejection || trade.kind === 'REGISTERED') return trade;
  return reject('NOT_PERMITTED', ruleFor(trade), `Only a registered trade can be changed; this one is ${trade.kind}.`);
}

/** Both must suit the contract that the trade is to be in. */
export function readPriceAndQuantity(state: State, trade: Trade, input: ReplacementInput, instrumentId: string) {
  const text = input.price ?? (instrumentId === trade.instrumentId ? null : formatPrice(trade.price));
  const prices = allOrRejection(
    linkedTrades(state, trade).map((each) => {
      const product = productOf(state, each.id === trade.id ? instrumentId : each.instrumentId);
      return text === null ? each.price : readLimit('price', text, product);
    }),
  );
  if (prices instanceof Rejection) return prices;
  const [price = trade.price] = prices;
  const quantity = input.quantity ?? trade.quantity;
  return checkQuantity(quantity, productOf(state, instrumentId).lotSize) ?? { price, quantity };
}

/** § 28c(3), § 28d(4): the trade that would have come about without the mistake, which may be none. */
export function readCorrectionTerms(
  state: State,
  trade: Trade,
  input: CorrectionInput,
  memberId: string,
): CorrectionTerms | Rejection {
  if (input.duplicateOf != null) return readDuplicate(state, trade, input, input.duplicateOf, memberId);
  const instrumentId = readOtherContract(state, trade, input.instrument ?? trade.instrumentId);
  if (instrumentId instanceof Rejection) return instrumentId;
  const newcomer = input.counterparty == null ? null : readNewcomer(state, trade, input.counterparty, memberId);
  if (newcomer instanceof Rejection) return newcomer;
  const read = readPriceAndQuantity(state, trade, input, instrumentId ?? trade.instrumentId);
  if (read instanceof Rejection) return read;
  if (read.price === trade.price && read.quantity === trade.quantity && instrumentId === null && newcomer === null)
    return invalid('Give another price, quantity, instrument or counterparty, or duplicateOf.');
  return { ...read, instrumentId, newcomer, duplicateOfId: null };
}

function readOtherContract(state: State, trade: Trade, id: string): string | null | Rejection {
  if (id === trade.instrumentId) return null;
  const market = findMarket(state, id);
  if (market instanceof Rejection) return market;
  const { kind } = productOf(state, trade.instrumentId);
  if (market.product.kind !== kind) return invalid(`${id} is ${market.product.kind}, and the trade is in a ${kind}.`);
  if (linkedTrades(state, trade).some(({ instrumentId }) => instrumentId === id))
    return invalid(`${id} is in this combined registration already.`);
  return checkRegistrable(market) ?? id;
}

function readNewcomer(state: State, trade: Trade, id: string, memberId: string): Newcomer | Rejection {
  const member = findTradingMember(state, id);
  if (member instanceof Rejection) return member;
  if (id === memberId) return reject('NOT_PERMITTED', '§ 28a(1)', 'The counterparty must be another member.');
  const fills = linkedTrades(state, trade).flatMap((each) => activeFills(state, each));
  const [own, another] = new Set(fills.filter((fill) => fill.memberId === memberId).map(({ side }) => side));
  if (own === undefined || another !== undefined)
    return invalid(`${memberId} holds both sides of the trade ${trade.id}, so it has no counterparty.`);
  // Who has taken a side up is not for the other to learn, nor for a taker who concluded the trade.
  const known = trade.disclosedTo.includes(memberId) ? (own === 'BUY' ? trade.sellerId : trade.buyerId) : null;
  if (id === known) return invalid(`${id} is the counterparty already.`);
  return { memberId: id, side: opposite(own), booking: null };
}

function readDuplicate(state: State, trade: Trade, input: CorrectionInput, id: string, memberId: string) {
  if ((input.price ?? input.quantity ?? input.instrument ?? input.counterparty) != null)
    return invalid('A duplicate is removed as it is; give no other terms with duplicateOf.');
  const original = findActiveTrade(state, id);
  if (original instanceof Rejection) return original;
  if (!holdersOf(state, original).includes(memberId))
    return reject('NOT_PERMITTED', ruleFor(trade), `${memberId} holds no part of the trade ${original.id}.`);
  const { price, quantity } = trade;
  const terms = { price, quantity, instrumentId: null, newcomer: null, duplicateOfId: original.id };
  return checkDuplicate(state, trade, original) ?? terms;
}

/** The other still stands, comes of another registration, and has the same terms and parties. */
export function checkDuplicate(state: State, trade: Trade, original: Trade): Rejection | undefined {
  const termsOf = (whole: Trade): string =>
    linkedTrades(state, whole)
      .map((each) =>
        [each.kind, each.status, each.instrumentId, each.price, each.quantity, each.buyerId, each.sellerId].join(' '),
      )
      .sort()
      .join();
  if (original.registrationId !== trade.registrationId && termsOf(original) === termsOf(trade)) return undefined;
  return reject(
    'NOT_PERMITTED',
    ruleFor(trade),
    `The trade ${trade.id} does not repeat a standing trade ${original.id}.`,
  );
}
