import { z } from 'zod';
import { auctionRulesOf } from '../../../exchange/releases/auction-procedures.ts';
import { auctionProcedureOf } from '../../../exchange/releases/releases.ts';
import { checkQuantity } from '../../../exchange/values/quantity.ts';
import { dayOf, HOUR, type Instant } from '../../../exchange/values/time.ts';
import { literal } from '../../api-values.ts';
import { explain } from '../../wording.ts';
import { formatLocal } from '../values/dates.ts';
import type { Venue } from '../venue.ts';
import type { AuctionFindings, WrittenAuction } from './auction-rows.ts';

// What the venue would reject, as far as its queries tell. The venue has the last word.

export function checkAuction(auction: WrittenAuction, now: Instant, findings: AuctionFindings): void {
  const { listed, market, opensAt, reservePrice } = auction;
  const procedure = listed.legs ? undefined : auctionProcedureOf(listed.product);
  if (procedure === undefined) {
    findings.fault(auction, 'instrument', `${listed.id} is not traded in sealed auctions. (§ 36(2))`);
    return;
  }
  const isRegulated = market === 'PRIMARY' && auctionRulesOf({ procedure }).isRegulated;
  findings.fault(auction, 'opensAt', opensAt < now && `${formatLocal(opensAt)} has passed.`);
  findings.fault(auction, 'closesAt', checkEnd(auction, isRegulated));
  if (market === 'SECONDARY' && reservePrice !== undefined)
    findings.fault(auction, 'reservePrice', 'A secondary auction has no reserve price. (§ 42)');
  for (const offer of auction.rows) {
    const offLot = checkQuantity(offer.volume, listed.product.lotSize);
    findings.fault(offer, 'volume', offLot && explain(offLot));
    if (market === 'PRIMARY' && !offer.member.roles.includes('AUCTIONEER'))
      findings.fault(offer, 'auctioneer', `${offer.member.id} is not admitted as an auctioneer. (§ 36(1))`);
  }
}

function checkEnd({ listed, opensAt, closesAt }: WrittenAuction, isRegulated: boolean): string | undefined {
  if (closesAt <= opensAt) return `${formatLocal(closesAt)} is not after the opening.`;
  if (closesAt >= listed.expiresAt) return `${listed.id} expires before that.`;
  const isShort = isRegulated && closesAt - opensAt < 2 * HOUR;
  return isShort ? 'The call phase of a primary auction lasts at least two hours.' : undefined;
}

/** Only a note, since no query shows whether supervision has opened this one product on that day. */
export async function checkExchangeDay(auction: WrittenAuction, venue: Venue, findings: AuctionFindings) {
  const day = dayOf(auction.opensAt);
  const field = `calendarDay(calendar: ${auction.listed.product.calendar}, date: ${literal(day)}) { isBusinessDay }`;
  const { isBusinessDay } = await venue.get(z.object({ isBusinessDay: z.boolean() }), field);
  if (!isBusinessDay) findings.note(auction, `${day} is no business day. Expect the venue to reject it. (§ 2(1))`);
}
