import { useClock } from '../client/clock.tsx';
import { useRights } from '../client/rights.ts';
import { useCommand } from '../client/use-command.ts';
import { useLive } from '../client/use-live.ts';
import * as api from '../generated/operations.ts';
import { INSTRUMENT, PRICE, QUANTITY, SIDE, STATUS } from '../ui/columns.tsx';
import { QuantityInput, ReasonInput, Select, type Entries } from '../ui/fields.tsx';
import { Ask } from '../ui/form.tsx';
import { fullTime } from '../ui/format.ts';
import { When } from '../ui/marks.tsx';
import { MemberSelect, TRADING_MEMBERS } from '../ui/member-select.tsx';
import { Table } from '../ui/table.tsx';

type Fill = api.FillsQuery['fills']['nodes'][number];

export function Fills() {
  const { data, error } = useLive(api.FillsDocument, {}, { on: ['fills'] });
  const { administers } = useRights();
  return (
    <Table
      page={data?.fills}
      error={error}
      empty="Nothing has traded yet."
      columns={[
        ['Time', ({ executedAt }) => <When at={executedAt} />],
        ['Trade', ({ trade }) => trade.id, 'number'],
        INSTRUMENT,
        SIDE,
        QUANTITY,
        PRICE,
        ['Account', ({ account }) => account],
        STATUS,
        administers && ['', (fill) => fill.status === 'ACTIVE' && <FillActions fill={fill} />, 'actions'],
      ]}
    />
  );
}

function FillActions({ fill: { id, trade, quantity, registered } }: { readonly fill: Fill }) {
  const send = useCommand();
  const giveUp = (entries: Entries) =>
    send(
      api.GiveUpTradeDocument,
      { fill: id, to: entries.text('to'), quantity: entries.count('quantity') },
      `The give-up of trade ${trade.id} is offered.`,
    );
  return (
    <>
      <Objecting trade={trade} isRegistered={registered} />
      <Ask verb="Give up" title={`Give up your side of trade ${trade.id}`} onSubmit={giveUp}>
        <MemberSelect label="To" name="to" roles={TRADING_MEMBERS} />
        <QuantityInput defaultValue={quantity} />
      </Ask>
    </>
  );
}

interface ObjectingProps {
  readonly trade: { readonly id: string; readonly objectionDeadline?: string | null };
  readonly isRegistered: boolean;
}

/** § 10: offered until the trade's deadline. */
export function Objecting({ trade: { id, objectionDeadline }, isRegistered }: ObjectingProps) {
  const send = useCommand();
  const { isBroker } = useRights();
  const now = useClock()?.now;
  if (!objectionDeadline || !now || now > objectionDeadline) return null;
  const grounds = isRegistered
    ? [...(isBroker ? ['BROKER_ERROR'] : []), 'WITHOUT_MANDATE', 'SYSTEM_ERROR']
    : ['ENTRY_MISTAKE', 'SYSTEM_ERROR', 'WITHOUT_MANDATE'];
  const object = (entries: Entries) =>
    send(
      api.RaiseObjectionDocument,
      { trade: id, ground: entries.choice('ground', api.ObjectionGround), reason: entries.text('reason') },
      `The objection to trade ${id} is raised.`,
    );
  return (
    <Ask verb="Object" title={`Object to trade ${id}, until ${fullTime(objectionDeadline)}`} onSubmit={object}>
      <Select label="Ground" name="ground" className="wide" options={grounds} />
      <ReasonInput />
    </Ask>
  );
}
