import { z } from 'zod';
import { isNetAccount } from '../../../exchange/records/position.ts';
import { readLimit } from '../../../exchange/reference/products.ts';
import { formatPrice, toPrice } from '../../../exchange/values/price.ts';
import { checkQuantity } from '../../../exchange/values/quantity.ts';
import { quoted, Rejection } from '../../../exchange/values/rejection.ts';
import { dayOf, type Day, type Instant } from '../../../exchange/values/time.ts';
import { ID_OF, literal } from '../../api-values.ts';
import { explain } from '../../wording.ts';
import type { ListedInstrument } from '../catalogue.ts';
import type { Venue } from '../venue.ts';
import type { Findings, KindFlags } from './kind.ts';
import { checkScale, referenceOf } from './price-scale.ts';
import { PARTIES, type Party, type TRADE_COLUMNS, type TradeRow } from './trade-columns.ts';

// What the venue would reject, as far as its queries tell. The venue has the last word.

type TradeFindings = Findings<typeof TRADE_COLUMNS>;

export interface Broker {
  readonly id: string;
  readonly isTrading: boolean;
  /** The members whose mandate it holds. */
  readonly clientIds: ReadonlySet<string>;
}

interface Circumstances {
  readonly broker: Broker;
  readonly now: Instant;
  readonly flags: KindFlags;
  readonly findings: TradeFindings;
}

const REGISTRARS = ['TRADER', 'ALGO', 'STP'];
/** § 13(1): who can instruct the exchange. */
const INSTRUCTORS = ['TRADER', 'STP'];

export async function findBroker(venue: Venue, onBehalfOf: string | undefined): Promise<Broker> {
  const me = await venue.me();
  if ((me.role === 'SUPERVISION') !== (onBehalfOf !== undefined))
    throw new Error("Use a broker's token, or supervision's with --on-behalf-of and a user of the broker.");
  const user = onBehalfOf === undefined ? me : await venue.user(onBehalfOf);
  if (user === null) throw new Error(`The venue has no user ${quoted(onBehalfOf ?? '')}.`);
  const roles = user === me ? REGISTRARS : INSTRUCTORS;
  if (user.member === null || !roles.includes(user.role))
    throw new Error(`${user.id} is ${user.role}; this import needs ${roles.join(' or ')}.`);
  const { id, roles: admissions } = user.member;
  const isTrading = admissions.includes('TRADING_BROKER');
  if (!isTrading && !admissions.includes('NON_TRADING_BROKER')) throw new Error(`${id} is not admitted as a broker.`);

  const shape = z.object({ member: ID_OF, agent: ID_OF });
  const mandates = await venue.all(
    shape,
    'mandates',
    `kind: BROKER, member: ${literal(id)}`,
    'member { id } agent { id }',
  );
  return {
    id,
    isTrading,
    clientIds: new Set(mandates.filter(({ agent }) => agent === id).map(({ member }) => member)),
  };
}

export function checkTrade(
  row: TradeRow,
  instrument: ListedInstrument,
  { broker, now, flags, findings }: Circumstances,
): void {
  const { product } = instrument;
  const unfit = checkInstrument(instrument, now);
  const offLot = checkQuantity(row.quantity, product.lotSize);
  findings.fault(row, 'instrument', unfit);
  findings.fault(row, 'quantity', offLot && explain(offLot));
  const offPrice = checkTick(row.price, instrument) ?? (!unfit && checkRange(row.price, instrument, now));
  if (offPrice) findings.fault(row, 'price', offPrice);
  else checkScale(row, 'price', row.price, referenceOf(instrument), { flags, findings });
  const dated = row.tradeDate === undefined ? 'date' : 'tradeDate';
  findings.fault(row, dated, checkDate(row[dated], now));
  if (row.route === 'GIVE_UP' && (!broker.isTrading || product.kind === 'SPOT'))
    findings.fault(row, 'route', 'Only a trading broker gives up, and only derivatives. (§ 28e)');
  if (row.buyer === broker.id && row.seller === broker.id)
    findings.fault(row, 'seller', 'At least one side must be another member. (§ 28a(1))');
  for (const party of PARTIES) {
    const isOwn = row[party] === broker.id && row.route !== 'GIVE_UP';
    if (!isOwn && !broker.clientIds.has(row[party]))
      findings.fault(row, party, `${row[party]} has given ${broker.id} no mandate. (§ 28e(3))`);
    checkBooking(row, party, instrument, findings);
  }
}

function checkInstrument({ id, legs, phase, expiresAt, product }: ListedInstrument, now: Instant): string | undefined {
  if (expiresAt <= now) return `${id} has expired.`;
  if (legs) return `${id} is a combination; register its legs. (§ 28a(2))`;
  if (product.registrationPriceRange === null) return `${id} is not admitted to registration. (§ 3(2))`;
  return phase === 'TRADING' ? undefined : `${id} is in ${phase}, not in the trading phase. (§ 28b(1))`;
}

function checkDate(tradeDate: Day | undefined, now: Instant): string | undefined {
  if (tradeDate === undefined || tradeDate === dayOf(now)) return undefined;
  return `The trade is of ${tradeDate}, but would be registered as one of today, ${dayOf(now)}. If it is to be, name the column with --ignore. If the month comes first, give --date-order mdy.`;
}

function checkTick(price: string, { product }: ListedInstrument): string | undefined {
  const limit = readLimit('The price', price, product);
  return limit instanceof Rejection ? explain(limit) : undefined;
}

function checkRange(price: string, { id, settlementPrice, product }: ListedInstrument, now: Instant) {
  const { registrationPriceRange: range, priceRangeWaivedUntil: waivedUntil } = product;
  if (range === null || (waivedUntil !== null && now < waivedUntil)) return undefined;
  if (settlementPrice === null) return `${id} has no settlement price, so no price is permitted. (§ 28g(1))`;
  if (Math.abs(toPrice(price) - settlementPrice) <= range) return undefined;
  return `${price} is more than ${formatPrice(range)} from the settlement price ${formatPrice(settlementPrice)}. (§ 28g(1))`;
}

function checkBooking(row: TradeRow, party: Party, { product }: ListedInstrument, findings: TradeFindings): void {
  const account = row[`${party}Account`];
  if (product.kind !== 'SPOT' && !isNetAccount(account) && row[`${party}OpenClose`] === undefined) {
    const text = `${account} is a gross account, so "${party} open close" must be OPEN or CLOSE. (§ 20(3))`;
    findings.fault(row, `${party}Account`, text);
  }
  if (account !== 'A1' && row[`${party}Client`] !== undefined)
    findings.fault(row, `${party}Client`, `A client's business belongs on A1, not on ${account}. (§ 43(2))`);
}
