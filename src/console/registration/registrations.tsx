import { Objecting } from '../account/fills.tsx';
import { useClock } from '../client/clock.tsx';
import { useRights } from '../client/rights.ts';
import { useCommand } from '../client/use-command.ts';
import { useLive } from '../client/use-live.ts';
import * as api from '../generated/operations.ts';
import { BookingFields, bookingOf } from '../ui/booking.tsx';
import { STATUS } from '../ui/columns.tsx';
import type { Entries } from '../ui/fields.tsx';
import { Act, Ask } from '../ui/form.tsx';
import { amount, price, timeLeft, words } from '../ui/format.ts';
import { When } from '../ui/marks.tsx';
import { MemberSelect, TRADING_MEMBERS } from '../ui/member-select.tsx';
import { openFirst, Table } from '../ui/table.tsx';
import { describeRegistration } from './entry-forms.tsx';

type Registration = api.FollowedFragment;

const priceOf = ({ price: value, items: [first] }: Registration): string =>
  first ? price(value, first.instrument) : value;
const itemsOf = ({ items }: Registration): string =>
  items.map(({ quantity, instrument }) => `${amount(quantity)} × ${instrument.id}`).join(', ');

export function Registrations() {
  const { data, error } = useLive(api.RegistrationsDocument, {}, { on: ['postTrade', 'notices'] });
  const now = useClock()?.now;
  return (
    <Table
      page={openFirst(data)}
      error={error}
      empty="Nothing has been registered."
      columns={[
        ['Entered', ({ enteredAt }) => <When at={enteredAt} />],
        ['Reference', ({ brokerReference }) => brokerReference],
        ['Route', ({ route }) => words(route)],
        ['Contracts', itemsOf, 'prose'],
        ['Price', priceOf, 'number'],
        ['Buyer', ({ buyer, status }) => <Party side={buyer} status={status} />],
        ['Seller', ({ seller, status }) => <Party side={seller} status={status} />],
        STATUS,
        [
          'Time left',
          ({ status, expiresAt }) => (status === 'PENDING' || status === 'IN_AUCTION') && timeLeft(expiresAt, now),
          'number',
        ],
        ['', (registration) => <RegistrationActions registration={registration} />, 'actions'],
      ]}
    />
  );
}

function Party({
  side: { member, giveUpTo, confirmed },
  status,
}: {
  readonly side: api.RegisteredSideFragment;
  readonly status: string;
}) {
  const name = giveUpTo ? `${member.id} for ${giveUpTo.id}` : member.id;
  return status === 'PENDING' && !confirmed ? <span className="waiting">{name}, to confirm</span> : name;
}

function RegistrationActions({ registration }: { readonly registration: Registration }) {
  const { id, status, initiator, buyer, seller, items, trades } = registration;
  const { memberId, registers, administers, isTradingBroker } = useRights();
  const send = useCommand();
  const trade = trades.find((each) => each.status === 'ACTIVE');
  if (status !== 'PENDING') return administers && trade && <Objecting trade={trade} isRegistered />;
  if (!registers) return null;

  const waits = ({ member, confirmed }: api.RegisteredSideFragment): boolean => member.id === memberId && !confirmed;
  const side = waits(buyer) ? 'BUY' : waits(seller) ? 'SELL' : undefined;
  const confirm = (entries: Entries) =>
    send(
      api.ConfirmRegistrationDocument,
      { registration: id, side, giveUpTo: entries.optional('giveUpTo'), ...bookingOf(entries) },
      describeRegistration,
    );
  return (
    <>
      {side && (
        <>
          <Ask
            verb="Confirm"
            title={`${words(side)} ${itemsOf(registration)} at ${priceOf(registration)}`}
            onSubmit={confirm}
          >
            <BookingFields kind={items[0]?.instrument.product.kind} />
            {isTradingBroker && (
              <MemberSelect label="Give up to" name="giveUpTo" roles={TRADING_MEMBERS} required={false} />
            )}
          </Ask>
          <Act
            verb="Decline"
            onClick={() => send(api.DeclineRegistrationDocument, { registration: id }, describeRegistration)}
          />
        </>
      )}
      {initiator.id === memberId && (
        <Act
          verb="Withdraw"
          onClick={() => send(api.WithdrawRegistrationDocument, { registration: id }, describeRegistration)}
        />
      )}
    </>
  );
}
