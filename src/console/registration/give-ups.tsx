import { useRights } from '../client/rights.ts';
import { useCommand } from '../client/use-command.ts';
import { useLive } from '../client/use-live.ts';
import * as api from '../generated/operations.ts';
import { BookingFields, bookingOf } from '../ui/booking.tsx';
import { INSTRUMENT, PRICE, QUANTITY, SIDE, STATUS } from '../ui/columns.tsx';
import type { Entries } from '../ui/fields.tsx';
import { Act, Ask } from '../ui/form.tsx';
import { price } from '../ui/format.ts';
import { When } from '../ui/marks.tsx';
import { openFirst, Table } from '../ui/table.tsx';

export function GiveUps() {
  const { data, error } = useLive(api.GiveUpsDocument, {}, { on: ['postTrade'] });
  const { administers } = useRights();
  return (
    <Table
      page={openFirst(data)}
      error={error}
      empty="Nothing has been given up."
      columns={[
        ['Offered', ({ offeredAt }) => <When at={offeredAt} />],
        ['From', ({ from }) => from.id],
        ['To', ({ to }) => to.id],
        INSTRUMENT,
        SIDE,
        QUANTITY,
        PRICE,
        STATUS,
        administers && ['', (giveUp) => giveUp.status === 'PENDING' && <GiveUpActions giveUp={giveUp} />, 'actions'],
      ]}
    />
  );
}

function GiveUpActions({ giveUp }: { readonly giveUp: api.OfferedFragment }) {
  const { id, to, side, quantity, instrument } = giveUp;
  const send = useCommand();
  if (to.id !== useRights().memberId)
    return (
      <Act
        verb="Withdraw"
        onClick={() => send(api.WithdrawGiveUpDocument, { giveUp: id }, 'The give-up is withdrawn.')}
      />
    );

  const takeUp = (entries: Entries) =>
    send(api.AcceptGiveUpDocument, { giveUp: id, ...bookingOf(entries) }, 'The trade is taken up.');
  const title = `Take up a ${side === 'BUY' ? 'purchase' : 'sale'} of ${quantity} × ${instrument.id} at ${price(giveUp.price, instrument)}`;
  return (
    <>
      <Ask verb="Take up" title={title} onSubmit={takeUp}>
        <BookingFields kind={instrument.product.kind} />
      </Ask>
      <Act verb="Decline" onClick={() => send(api.DeclineGiveUpDocument, { giveUp: id }, 'The give-up is declined.')} />
    </>
  );
}
