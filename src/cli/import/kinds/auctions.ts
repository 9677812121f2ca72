import { dayOf, formatInstant } from '../../../exchange/values/time.ts';
import { groupBy } from '../../lists.ts';
import { membersOf } from '../catalogue.ts';
import { formatLocal } from '../values/dates.ts';
import { checkAuction, checkExchangeDay } from './auction-checks.ts';
import { attemptsToSchedule, standingAuctions, type StandingAuction } from './auction-record.ts';
import {
  AUCTION_COLUMNS,
  gatherAuctions,
  slotOf,
  type AuctionFindings,
  type AuctionTerms,
  type WrittenAuction,
} from './auction-rows.ts';
import { requireSupervision, type Entry, type Kind } from './kind.ts';
import { checkScale, referenceOf } from './price-scale.ts';

export const AUCTIONS: Kind<typeof AUCTION_COLUMNS> = {
  name: 'auctions',
  description: 'schedule the auctions of a calendar, as supervision',
  noun: 'auction',
  columns: AUCTION_COLUMNS,
  options: [],
  repetition:
    'An auction is known by its contract, market and opening, and scheduled once, even if it has since been moved\n' +
    'or cancelled. Other terms for a known auction are refused.',
  unknowable:
    'whether delivery can still be in time, whether another auctioneer holds the date, ' +
    "who may sell in a secondary auction, and what else the product's release demands",
  batchSize: 20,

  async plan({ rows }, context) {
    const { venue, instruments, findings, terminal } = context;
    await requireSupervision(venue);
    const written = gatherAuctions(rows, instruments, await membersOf(venue), findings);
    const attempts = groupBy(await attemptsToSchedule(venue), slotOf);
    const calendar = await standingAuctions(venue);
    const standing = groupBy(calendar, slotOf);
    const slots = new Set(written.map(slotOf));
    const unlisted = calendar.filter((each) => each.status === 'SCHEDULED' && !slots.has(slotOf(each)));
    const now = await venue.now();

    const entries: Entry[] = [];
    for (const [index, auction] of written.entries()) {
      const tried = attempts.get(slotOf(auction)) ?? [];
      const accepted = tried.filter(({ wasAccepted }) => wasAccepted);
      const current = standing.get(slotOf(auction)) ?? [];
      if (accepted.length + current.length > 0) {
        compare(auction, current, accepted, findings);
      } else {
        checkAuction(auction, now, findings);
        if (auction.reservePrice !== undefined)
          checkScale(auction, 'reservePrice', auction.reservePrice, referenceOf(auction.listed), context);
        checkNotMoved(auction, unlisted, findings);
        await checkExchangeDay(auction, venue, findings);
        entries.push(entryOf(auction, tried.length));
      }
      terminal.progress('Checking', index + 1, written.length);
    }
    if (entries.length > 0) noteUnlisted(written, unlisted, findings);
    return { entries, known: written.length - entries.length };
  },

  book: (venue, inputs) => venue.mutateEach('scheduleAuction', 'ScheduleAuctionInput', inputs),
};

/** The file may have the auction as it stands, or as it was first scheduled. */
function compare(
  auction: WrittenAuction,
  current: readonly StandingAuction[],
  original: readonly AuctionTerms[],
  findings: AuctionFindings,
): void {
  const isSame = (other: AuctionTerms): boolean => differences(auction, other).length === 0;
  const same = current.filter(isSame);
  if (same.some(({ status }) => status !== 'CANCELLED')) return;
  if (same.length > 0 || original.some(isSame)) {
    findings.note(auction, `This auction has since been ${same.length > 0 ? 'cancelled' : 'adjusted'}, and stays so.`);
    return;
  }
  for (const [key, term] of differences(auction, current.at(-1) ?? original.at(-1) ?? auction))
    findings.fault(auction, key, `This auction is known, with ${term}. An import does not adjust an auction.`);
}

/** The terms in which `other` differs, and what it has there. The reserve price is confidential, so not for a log. */
function differences(auction: AuctionTerms, other: AuctionTerms) {
  const offersOf = ({ offers }: AuctionTerms): string =>
    offers
      .map(({ auctioneer, volume }) => `${volume} from ${auctioneer}`)
      .sort()
      .join(' and ');
  const terms = [
    ['closesAt', auction.closesAt !== other.closesAt && `the end ${formatLocal(other.closesAt)}`],
    ['volume', offersOf(auction) !== offersOf(other) && offersOf(other)],
    [
      'reservePrice',
      auction.reservePrice !== other.reservePrice && `${other.reservePrice ? 'another' : 'no'} reserve price`,
    ],
  ] as const;
  return terms.flatMap(([key, term]) => (term ? [[key, term] as const] : []));
}

function sharesSeller(one: AuctionTerms, other: AuctionTerms): boolean {
  const isShared = one.offers.some(({ auctioneer }) => other.offers.some((offer) => offer.auctioneer === auctioneer));
  return isShared && one.instrument === other.instrument && one.market === other.market;
}

/** A time that was changed in the file would sell the same volume twice. */
function checkNotMoved(auction: WrittenAuction, unlisted: readonly StandingAuction[], findings: AuctionFindings): void {
  const day = dayOf(auction.opensAt);
  const twin = unlisted.find((other) => sharesSeller(auction, other) && dayOf(other.opensAt) === day);
  if (twin === undefined) return;
  const text = `The auction ${twin.id}, of the same auctioneer, opens at ${formatLocal(twin.opensAt)}`;
  findings.fault(auction, 'opensAt', `${text}. If this is that auction, adjust it; if not, list both in the file.`);
}

/** A row moved to another day cannot be told from a new one, but it leaves an auction behind. */
function noteUnlisted(
  written: readonly WrittenAuction[],
  unlisted: readonly StandingAuction[],
  findings: AuctionFindings,
) {
  const [from = 0, to = 0] = [written[0]?.opensAt, written.at(-1)?.opensAt];
  for (const other of unlisted) {
    if (other.opensAt < from || other.opensAt > to || !written.some((each) => sharesSeller(each, other))) continue;
    const name = `The auction ${other.id} of ${other.instrument} at ${formatLocal(other.opensAt)}`;
    findings.notes.push({ text: `${name} is not in the file, and stays scheduled.` });
  }
}

/**
 * Two runs at once, or a run and a request that an interrupted one left on its way, come to the same `requestId`.
 * A rejection uses its id up, so the id counts the attempts.
 */
function entryOf(auction: WrittenAuction, attempts: number): Entry {
  const { row, instrument, market, reservePrice, offers } = auction;
  const times = { opensAt: formatInstant(auction.opensAt), closesAt: formatInstant(auction.closesAt) };
  const requestId = `import ${slotOf(auction)} ${attempts}`;
  return { row, input: { requestId, instrument, market, ...times, reservePrice, offers } };
}
