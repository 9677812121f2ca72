import { useRights } from '../client/rights.ts';
import { useCommand } from '../client/use-command.ts';
import * as api from '../generated/operations.ts';
import { InstrumentFields } from '../market/instrument-fields.tsx';
import { BookingFields, bookingOf } from '../ui/booking.tsx';
import { Input, PriceInput, QuantityInput, Select, type Entries } from '../ui/fields.tsx';
import { Form } from '../ui/form.tsx';
import { words } from '../ui/format.ts';
import { MemberSelect, TRADING_MEMBERS } from '../ui/member-select.tsx';

export function describeRegistration({ registration }: api.OfferRegistrationMutation['payload']): string {
  return registration ? `Registration ${registration.id} is ${words(registration.status).toLowerCase()}.` : '';
}

function TermsFields() {
  return (
    <>
      <InstrumentFields fits={({ registrationPriceRange }) => registrationPriceRange != null} />
      <QuantityInput />
      <PriceInput label="Price" name="price" />
      <Input label="Your reference" name="reference" className="wide" required={false} />
    </>
  );
}

const termsOf = (entries: Entries) => ({
  instrument: entries.text('instrument'),
  quantity: entries.count('quantity'),
  price: entries.text('price'),
  brokerReference: entries.optional('reference'),
});

/** § 28e(4): the two routes on which a broker enters both sides. The other two begin with an offer. */
export function BrokerTradeForm() {
  const send = useCommand();
  const { isTradingBroker } = useRights();
  const party = (entries: Entries, name: string) => ({ member: entries.text(name), ...bookingOf(entries, name) });
  const register = (entries: Entries) =>
    send(
      api.RegisterBrokerTradeDocument,
      {
        route: entries.choice('route', api.RegistrationRoute),
        ...termsOf(entries),
        buyer: party(entries, 'Buyer'),
        seller: party(entries, 'Seller'),
      },
      describeRegistration,
    );
  return (
    <Form verb="Register" onSubmit={register}>
      <Select
        label="Route"
        name="route"
        className="wide"
        options={isTradingBroker ? ['DIRECT', 'GIVE_UP'] : ['DIRECT']}
      />
      <TermsFields />
      <MemberSelect label="Buyer" name="Buyer" roles={TRADING_MEMBERS} />
      <BookingFields kind={undefined} party="Buyer" />
      <MemberSelect label="Seller" name="Seller" roles={TRADING_MEMBERS} />
      <BookingFields kind={undefined} party="Seller" />
    </Form>
  );
}

/** § 28a: one member offers, and the other confirms. */
export function OfferForm() {
  const send = useCommand();
  const { isTradingBroker } = useRights();
  const offer = (entries: Entries) =>
    send(
      api.OfferRegistrationDocument,
      {
        side: entries.choice('side', api.Side),
        counterparty: entries.text('counterparty'),
        giveUpTo: entries.optional('giveUpTo'),
        ...termsOf(entries),
        ...bookingOf(entries),
      },
      describeRegistration,
    );
  return (
    <Form verb="Offer" onSubmit={offer}>
      <Select label="Side" name="side" className="wide" options={['BUY', ['SELL', 'Sell (spot only)']]} />
      <TermsFields />
      <MemberSelect label="Counterparty" name="counterparty" roles={TRADING_MEMBERS} />
      {isTradingBroker && <MemberSelect label="Give up to" name="giveUpTo" roles={TRADING_MEMBERS} required={false} />}
      <BookingFields kind={undefined} />
    </Form>
  );
}
