import { useClock } from '../client/clock.tsx';
import { useRights } from '../client/rights.ts';
import { useCommand } from '../client/use-command.ts';
import { useLive } from '../client/use-live.ts';
import { DecideObjectionDocument, ObjectionsDocument, type RaisedFragment } from '../generated/operations.ts';
import { STATUS } from '../ui/columns.tsx';
import { ReasonInput, type Entries } from '../ui/fields.tsx';
import { Ask } from '../ui/form.tsx';
import { amount, dateTime, price, timeLeft, words } from '../ui/format.ts';
import { Status } from '../ui/marks.tsx';
import { openFirst, Table } from '../ui/table.tsx';

/** § 10: the pending ones in the order of their deadlines. A member sees those against its own trades. */
export function Objections() {
  const { data, error } = useLive(ObjectionsDocument, {}, { on: ['postTrade'] });
  const { supervises } = useRights();
  const now = useClock()?.now;
  const left = ({ decideBy }: RaisedFragment) =>
    now && now > decideBy ? <Status of="OVERDUE" /> : timeLeft(decideBy, now);
  return (
    <Table
      page={openFirst(data)}
      error={error}
      empty="No objection has been raised."
      columns={[
        ['Decide by', ({ decideBy }) => dateTime(decideBy)],
        ['Time left', (objection) => objection.status === 'PENDING' && left(objection), 'number'],
        [
          'Trade',
          ({ trade }) =>
            `${trade.id}: ${amount(trade.quantity)} × ${trade.instrument.id} at ${price(trade.price, trade.instrument)}`,
        ],
        ['Raised by', ({ raisedBy }) => raisedBy?.name],
        ['Ground', ({ ground }) => words(ground)],
        [
          'Reason',
          ({ reason, decision }) => (
            <>
              {reason} <span className="muted">{decision}</span>
            </>
          ),
          'prose',
        ],
        STATUS,
        supervises && [
          '',
          (objection) => objection.status === 'PENDING' && <Deciding objection={objection} />,
          'actions',
        ],
      ]}
    />
  );
}

function Deciding({ objection: { id, trade } }: { readonly objection: RaisedFragment }) {
  const send = useCommand();
  const decide = (uphold: boolean) => (entries: Entries) =>
    send(
      DecideObjectionDocument,
      { objection: id, uphold, reason: entries.text('reason') },
      `Trade ${trade.id} ${uphold ? 'is cancelled' : 'stands'}.`,
    );
  return (
    <>
      <Ask verb="Uphold" title={`Uphold the objection, and cancel trade ${trade.id}`} onSubmit={decide(true)}>
        <ReasonInput />
      </Ask>
      <Ask verb="Dismiss" title={`Dismiss the objection to trade ${trade.id}`} onSubmit={decide(false)}>
        <ReasonInput />
      </Ask>
    </>
  );
}
