import { saveRegistration } from '../../accounts/registrations.ts';
import type { Booking } from '../../records/position.ts';
import { awaitedSides, type Commitment, type Registration } from '../../records/registration.ts';
import { findTradingMember } from '../../reference/members.ts';
import { closeOfDay } from '../../reference/phases.ts';
import type { OnBehalf, Trader } from '../../reference/traders.ts';
import { checkMandate, checkTradingBroker } from '../../risk/authority.ts';
import type { State } from '../../state/state.ts';
import { checkText, MAX_REFERENCE_LENGTH, type Optional } from '../../values/input.ts';
import { formatPrice, parsePrice } from '../../values/price.ts';
import { quoted, reject, Rejection } from '../../values/rejection.ts';
import { SIDES, type Side } from '../../values/side.ts';
import { concludeRegistration } from './conclusion.ts';
import { checkBrokerable, isStraightThrough } from './mandates.ts';
import { firstMarket, type RegistrationTerms, type RegistrationTermsInput } from './terms.ts';
import { enterVolumeBid, openVolumeAuction, readAuctionEnd } from './volume-auction.ts';

export interface InitiationInput extends RegistrationTermsInput, OnBehalf {
  readonly brokerReference?: Optional<string>;
}

type Registered = { readonly registration: Registration } | Rejection;

/** A reference that the member has used before: the same trade gets its registration back, another is refused. */
export function findResent(state: State, { member }: Trader, input: InitiationInput): Registered | undefined {
  const { brokerReference } = input;
  if (brokerReference == null) return undefined;
  const registration = state.tables.registrations
    .group(brokerReference)
    .find(({ initiatorId }) => initiatorId === member.id);
  if (registration === undefined) return checkText('brokerReference', brokerReference, MAX_REFERENCE_LENGTH);
  if (registration.fingerprint === fingerprintOf(input)) return { registration };
  const message = `The brokerReference ${quoted(brokerReference)} belongs to the registration ${registration.id}, which has other terms.`;
  return reject('REQUEST_ID_REUSED', null, message);
}

/** Who sends it, under which requestId, and how defaults and zeros are spelt make no difference. */
function fingerprintOf(input: InitiationInput): string {
  const price = parsePrice(input.price);
  const terms = {
    ...input,
    price: price === undefined ? input.price : formatPrice(price),
    requestId: null,
    onBehalfOf: null,
    responsibleTrader: null,
  };
  return JSON.stringify(terms, (_, value: unknown) => {
    if (value === null || value === false || (Array.isArray(value) && value.length === 0)) return undefined;
    if (typeof value !== 'object' || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)));
  });
}

/** Records the initiating entry. It is concluded at once if both sides are confirmed, unless an auction comes first. */
export function initiate(
  state: State,
  trader: Trader,
  input: InitiationInput,
  terms: RegistrationTerms,
  { route, sides }: Pick<Registration, 'route' | 'sides'>,
): Registered {
  const auctionEndsAt = readAuctionEnd(state, firstMarket(terms), trader);
  if (auctionEndsAt instanceof Rejection) return auctionEndsAt;

  const brokerReference = input.brokerReference ?? null;
  const registration = saveRegistration(state, {
    id: state.journal.next,
    route,
    status: auctionEndsAt === null ? 'PENDING' : 'IN_AUCTION',
    initiatorId: trader.member.id,
    userId: trader.user.id,
    brokerReference,
    fingerprint: brokerReference === null ? null : fingerprintOf(input),
    isStp: isForDailyCheck(trader, route !== 'BILATERAL'),
    hedge: input.hedge ?? false,
    price: terms.price,
    items: terms.items.map(({ market, quantity }) => ({ instrumentId: market.id, quantity })),
    sides,
    enteredAt: state.now,
    expiresAt:
      auctionEndsAt ??
      closeOfDay(
        state,
        terms.items.map(({ market }) => market),
      ),
    volumeAuctionId: auctionEndsAt === null ? null : state.journal.next,
  });
  state.wakeAt(registration.expiresAt);
  if (auctionEndsAt !== null) openVolumeAuction(state, registration);
  return { registration: afterConfirmation(state, registration, SIDES) };
}

/** § 28f(3), (5): what the exchange enters for a broker is auto-confirmed as by STP, and so is checked as such. */
export function isForDailyCheck(trader: Trader, isForClient: boolean): boolean {
  return isForClient ? isStraightThrough(trader) : trader.user.role === 'STP';
}

/** What follows once sides have been confirmed. */
export function afterConfirmation(state: State, registration: Registration, confirmed: readonly Side[]): Registration {
  if (registration.status === 'PENDING') {
    return awaitedSides(registration).length === 0 ? concludeRegistration(state, registration) : registration;
  }
  // 0067a § 28h(3)(a): the entry and its confirmation are the auction's first bids.
  const brokerId = registration.route === 'DIRECT' ? registration.initiatorId : null;
  for (const side of confirmed) {
    const { commitment } = registration.sides[side];
    const [item] = registration.items;
    if (commitment && item)
      enterVolumeBid(state, registration.id, {
        ...commitment,
        side,
        quantity: item.quantity,
        isInitial: true,
        brokerId,
      });
  }
  return registration;
}

/** § 28e(1): until it is given up, the broker holds the position for the account of a third party. */
export const BROKER_BOOKING: Booking = { account: 'A1', openClose: 'OPEN', client: null };

/** § 28e(1), (3)-(5): a trading broker with a mandate may take a derivative in its own name, to give it up. */
export function readGiveUp(
  state: State,
  broker: Trader,
  terms: RegistrationTerms,
  clientId: string,
  booking: Booking,
): Commitment['giveUp'] | Rejection {
  const rejection = checkTradingBroker(broker.member);
  if (rejection) return rejection;
  if (firstMarket(terms).product.kind === 'SPOT') {
    return reject('NOT_PERMITTED', '§ 28e(5)', 'A broker registers a spot trade as a DIRECT trade only.');
  }
  const client = checkBrokerable(broker.member, terms) ?? findTradingMember(state, clientId);
  if (client instanceof Rejection) return client;
  return (
    checkMandate(state, 'BROKER', client.id, broker.member.id) ?? {
      toId: client.id,
      booking: isStraightThrough(broker) ? booking : null,
    }
  );
}
