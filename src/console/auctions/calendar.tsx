import { useRights } from '../client/rights.ts';
import { useCommand } from '../client/use-command.ts';
import { useLive } from '../client/use-live.ts';
import { AuctionMarket, AuctionsDocument, ScheduleAuctionDocument } from '../generated/operations.ts';
import { InstrumentFields } from '../market/instrument-fields.tsx';
import { INSTRUMENT, STATUS } from '../ui/columns.tsx';
import { Input, PriceInput, QuantityInput, Select, type Entries } from '../ui/fields.tsx';
import { Ask } from '../ui/form.tsx';
import { amount, dateTime, price, time, words } from '../ui/format.ts';
import { MemberSelect } from '../ui/member-select.tsx';
import { Panel } from '../ui/panel.tsx';
import { openFirst, Table } from '../ui/table.tsx';

/** Only the end of a primary auction is published on a stream. */
export const AUCTION_LIVENESS = { on: ['publications', 'notices'], everySeconds: 1 } as const;

/** Those to come in the order in which they open, and then those that have ended. */
export function useCalendar() {
  const { data, error } = useLive(AuctionsDocument, {}, AUCTION_LIVENESS);
  const sorted = data && {
    ...data,
    open: { ...data.open, nodes: data.open.nodes.toSorted((a, b) => a.opensAt.localeCompare(b.opensAt)) },
  };
  return { page: openFirst(sorted), error };
}

interface CalendarProps extends ReturnType<typeof useCalendar> {
  readonly selectedId?: string | undefined;
  readonly leadsAway?: boolean;
  readonly onSelect: (id: string) => void;
}

export function Calendar({ onSelect, ...table }: CalendarProps) {
  const { supervises } = useRights();
  return (
    <Panel title="Auction calendar" area="calendar" tools={supervises && <Scheduling />}>
      <Table
        {...table}
        empty="No auction is scheduled."
        onSelect={({ id }) => onSelect(id)}
        columns={[
          ['Call phase', ({ opensAt, closesAt }) => `${dateTime(opensAt)} – ${time(closesAt).slice(0, 5)}`],
          INSTRUMENT,
          ['Market', ({ market }) => words(market)],
          ['Volume', ({ volume }) => amount(volume), 'number'],
          ['Price', ({ result, instrument }) => price(result?.clearingPrice, instrument), 'number'],
          STATUS,
        ]}
      />
    </Panel>
  );
}

function Scheduling() {
  const send = useCommand();
  const schedule = (entries: Entries) =>
    send(
      ScheduleAuctionDocument,
      {
        instrument: entries.text('instrument'),
        market: entries.choice('market', AuctionMarket),
        opensAt: entries.instant('opensAt'),
        closesAt: entries.instant('closesAt'),
        offers: [{ auctioneer: entries.text('auctioneer'), volume: entries.count('volume') }],
        reservePrice: entries.optional('reservePrice'),
      },
      ({ auction }) => `Auction ${auction?.id ?? ''} is scheduled.`,
    );
  return (
    <Ask verb="Schedule" title="Schedule an auction" onSubmit={schedule}>
      <InstrumentFields fits={({ marketModel }) => marketModel === 'SEALED_AUCTION'} />
      <Input label="Opens, exchange time" name="opensAt" type="datetime-local" />
      <Input label="Closes, exchange time" name="closesAt" type="datetime-local" />
      <MemberSelect label="Auctioneer" name="auctioneer" roles={['AUCTIONEER', 'PARTICIPANT']} />
      <QuantityInput label="Volume" name="volume" />
      <PriceInput label="Reserve price" name="reservePrice" required={false} />
      <Select label="Market" name="market" options={['PRIMARY', 'SECONDARY']} />
    </Ask>
  );
}
