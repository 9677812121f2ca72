import { openDeadline } from '../../accounts/deadlines.ts';
import { offerGiveUp, takeUp } from '../../accounts/give-ups.ts';
import { saveRegistration } from '../../accounts/registrations.ts';
import { concludeTrade } from '../../accounts/trades.ts';
import type { Commitment, Registration } from '../../records/registration.ts';
import type { Fill, Party } from '../../records/trade.ts';
import { memberOf } from '../../reference/members.ts';
import type { MarketItem } from '../../risk/intent.ts';
import { checkTakeUp } from '../../risk/take-up.ts';
import type { State } from '../../state/state.ts';
import { present } from '../../values/invariant.ts';
import { SIDES, type Side } from '../../values/side.ts';
import { autoConfirms } from './mandates.ts';
import { termsOf } from './terms.ts';

/** § 28a(1): offer and acceptance are both there. All items are concluded, and stand or fall together. */
export function concludeRegistration(state: State, registration: Registration): Registration {
  const { items } = termsOf(state, registration);
  const linkId = items.length > 1 ? state.lastTradeId + 1 : null;
  const commitmentOn = (side: Side): Commitment => present(registration.sides[side].commitment, 'a confirmed side');
  const concluded = saveRegistration(state, { ...registration, status: 'CONCLUDED' });
  const parties = { BUY: commitmentOn('BUY'), SELL: commitmentOn('SELL') };
  for (const item of items) registerTrade(state, concluded, item, parties, { linkId, disclosedTo: concluded.partyIds });
  return concluded;
}

/** One registered trade, and the give-ups that follow from it (§ 28e(4)). */
export function registerTrade(
  state: State,
  { id, price, isStp }: Registration,
  { market, quantity }: MarketItem,
  parties: Readonly<Record<Side, Commitment>>,
  particulars: { readonly linkId: number | null; readonly disclosedTo: readonly string[] },
): void {
  // § 28f(5): what came by STP can be checked until the next trading day begins.
  const objectionDeadline = isStp ? openDeadline(state, 'DAILY_CHECK', market.product) : undefined;
  const terms = {
    instrument: market.instrument,
    kind: 'REGISTERED',
    price,
    quantity,
    registrationId: id,
    objectionDeadline,
  } as const;
  const concluded = concludeTrade(
    state,
    { ...terms, ...particulars },
    committedParty(parties.BUY),
    committedParty(parties.SELL),
  );
  for (const side of SIDES) giveUp(state, id, concluded.fills[side], parties[side]);
}

function committedParty({ memberId, booking, isEnteredByOther, traderId = null }: Commitment): Party {
  return { memberId, ...booking, isEnteredByOther, traderId, orderId: null };
}

/** § 28f(3): auto-confirmation takes a give-up too. If the client's limits refuse it, it waits for the client. */
function giveUp(state: State, registrationId: number, fill: Fill, commitment: Commitment): void {
  if (commitment.giveUp === null) return;
  const { toId, booking } = commitment.giveUp;
  const offered = offerGiveUp(state, fill, toId, registrationId);
  if (booking === null || !autoConfirms(state, toId, commitment.memberId)) return;
  const client = memberOf(state, toId);
  if (checkTakeUp(state, offered, { member: client, user: null }, booking) === undefined)
    takeUp(state, offered, booking);
}
