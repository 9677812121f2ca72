import { dayOf, type Instant } from '../../../exchange/values/time.ts';
import { groupBy } from '../../lists.ts';
import type { Catalogue, ListedInstrument, ListedMember } from '../catalogue.ts';
import { Unreadable } from '../faults.ts';
import type { Row } from '../table.ts';
import { DATE, MOMENT, NAME, oneOf, optional, PRICE, QUANTITY, required } from '../values/columns.ts';
import { instantOf, isSummerTime, type Moment } from '../values/dates.ts';
import { CURRENCY, STATUS_COLUMNS, TIME_ZONE, UNIT_OF_AUCTIONS, ZONE } from '../values/qualifiers.ts';
import type { Findings } from './kind.ts';

export const AUCTION_COLUMNS = {
  instrument: required(NAME, "the contract's id", 'contract'),
  date: optional(DATE, 'the day, if the next two columns hold times alone', 'day', 'auction date'),
  opensAt: required(MOMENT, 'when the call phase begins', 'opens', 'start'),
  closesAt: required(MOMENT, 'when it ends', 'closes', 'end'),
  auctioneer: required(NAME, "the selling member's id; an auction has a row for each"),
  volume: required(QUANTITY, 'what that member offers, in contracts or allowances', 'quantity'),
  market: optional(oneOf('PRIMARY', 'SECONDARY'), 'PRIMARY (the default) or SECONDARY'),
  reservePrice: optional(PRICE, 'the confidential reserve price, the same in each row of an auction', 'reserve'),
  ...STATUS_COLUMNS,
  currency: CURRENCY,
  unit: UNIT_OF_AUCTIONS,
  timeZone: TIME_ZONE,
  zone: ZONE,
};

type AuctionRow = Row<typeof AUCTION_COLUMNS>;
export type AuctionFindings = Findings<typeof AUCTION_COLUMNS>;

export interface AuctionTerms {
  readonly instrument: string;
  readonly market: string;
  readonly opensAt: Instant;
  readonly closesAt: Instant;
  readonly reservePrice: string | undefined;
  readonly offers: readonly { readonly auctioneer: string; readonly volume: number }[];
}

/** An auction as the file has it. `row` is its first. */
export interface WrittenAuction extends AuctionTerms {
  readonly row: number;
  readonly listed: ListedInstrument;
  readonly rows: readonly { readonly row: number; readonly member: ListedMember; readonly volume: number }[];
}

/** What makes rows one auction, and an auction the same in two files. */
export function slotOf({ instrument, market, opensAt }: Pick<AuctionTerms, 'instrument' | 'market' | 'opensAt'>) {
  return `${instrument} ${market} ${opensAt}`;
}

/** The file's auctions in order of time, so that the order of its rows cannot affect where carried volume goes. */
export function gatherAuctions(
  rows: readonly AuctionRow[],
  instruments: Catalogue<ListedInstrument>,
  members: Catalogue<ListedMember>,
  findings: AuctionFindings,
): WrittenAuction[] {
  const offers = rows.flatMap((row) => {
    const listed = findings.accept(row, 'instrument', instruments.find(row.instrument));
    const member = findings.accept(row, 'auctioneer', members.find(row.auctioneer));
    const opensAt = findings.accept(row, 'opensAt', readOpening(row));
    const closesAt = findings.accept(row, 'closesAt', instantIn(row, row.closesAt));
    if (!listed || !member || opensAt === undefined || closesAt === undefined) return [];
    const saysCet = row.opensAt.zone === 'CET' || row.closesAt.zone === 'CET';
    return [
      { ...row, instrument: listed.id, market: row.market ?? 'PRIMARY', listed, member, opensAt, closesAt, saysCet },
    ];
  });
  const inSummer = offers.find(({ saysCet, opensAt }) => saysCet && isSummerTime(opensAt));
  if (inSummer)
    findings.note(inSummer, 'CET is read as exchange time, which in summer is +02:00. If not, write +01:00.');
  const auctions = [...groupBy(offers, slotOf).values()].map((own): WrittenAuction => {
    const [first] = own;
    const other = `Row ${first.row} is of the same auction, and has another`;
    for (const offer of own) {
      findings.fault(offer, 'closesAt', offer.closesAt !== first.closesAt && `${other} end.`);
      findings.fault(offer, 'reservePrice', offer.reservePrice !== first.reservePrice && `${other} reserve price.`);
    }
    for (const [{ row, member }, ...again] of groupBy(own, ({ member }) => member.id).values())
      for (const offer of again)
        findings.fault(offer, 'auctioneer', `Row ${row} has ${member.id} in this auction too.`);
    const sorted = own.toSorted((one, other) => (one.member.id < other.member.id ? -1 : 1));
    return { ...first, rows: own, offers: sorted.map(({ member, volume }) => ({ auctioneer: member.id, volume })) };
  });
  return auctions.sort((one, other) => one.opensAt - other.opensAt || (slotOf(one) < slotOf(other) ? -1 : 1));
}

function readOpening(row: AuctionRow): Instant | Unreadable {
  const opensAt = instantIn(row, row.opensAt);
  if (opensAt instanceof Unreadable || row.date === undefined || row.date === dayOf(opensAt)) return opensAt;
  return new Unreadable(`This is on ${dayOf(opensAt)}, but the row's date is ${row.date}.`);
}

/** A time alone lies on the row's date, or else on the day of its opening. */
function instantIn({ date, opensAt }: AuctionRow, moment: Moment): Instant | Unreadable {
  const day = moment.day ?? date ?? opensAt.day;
  if (day === undefined) return new Unreadable('The time has no day. Add one, or a column "date".');
  return instantOf(day, moment);
}
