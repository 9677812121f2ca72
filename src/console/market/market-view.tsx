import { useRef, useState } from 'react';
import { Fills } from '../account/fills.tsx';
import { Limits } from '../account/limits.tsx';
import { Notices } from '../account/notices.tsx';
import { Orders } from '../account/orders.tsx';
import { Positions } from '../account/positions.tsx';
import { useRights } from '../client/rights.ts';
import { useLive } from '../client/use-live.ts';
import { OrderMenuDocument, type ListedFragment, type ProductsQuery } from '../generated/operations.ts';
import { price } from '../ui/format.ts';
import { Status } from '../ui/marks.tsx';
import { Note, Panel, TabbedPanel } from '../ui/panel.tsx';
import { goTo, useKeptInAddress, useRoute } from '../ui/route.ts';
import { Table } from '../ui/table.tsx';
import { Depth, GasEntries } from './depth.tsx';
import { ForwardCurve } from './forward-curve.tsx';
import { useInstruments, useProducts } from './instruments.ts';
import { PriceChart } from './price-chart.tsx';
import { Tape } from './tape.tsx';
import { Ticket, type Draft } from './ticket.tsx';

type Products = ProductsQuery['products']['nodes'];

export function MarketView() {
  const route = useRoute();
  const { memberId, trades } = useRights();
  const products = useProducts() ?? [];
  const usual = products.find(({ kind, marketModel }) => kind === 'FUTURE' && marketModel === 'CONTINUOUS');
  const product = route.product ?? (usual ?? products[0])?.id ?? '';
  const { page, error } = useInstruments(product);
  const wanted = route.instrument ?? page?.nodes[0]?.id;
  const instrument = page?.nodes.find(({ id }) => id === wanted);
  // The choice is made once, so that an instrument that expires does not hand the ticket to another.
  useKeptInAddress({ view: 'market', product: product || undefined, instrument: wanted });

  return (
    <main className={trades ? 'market with-ticket' : 'market'}>
      <Panel title="Instruments" area="instruments" tools={<ProductChoice products={products} product={product} />}>
        <Table
          page={page}
          error={error}
          empty="No instrument is listed."
          selectedId={instrument?.id}
          onSelect={({ id }) => goTo({ view: 'market', product, instrument: id })}
          columns={[
            ['Instrument', ({ id }) => id],
            ['Last', (row) => price(row.lastPrice, row), 'number'],
            ['Settled', (row) => price(row.settlementPrice, row), 'number'],
            ['Phase', ({ phase }) => <Status of={phase} />],
          ]}
        />
      </Panel>
      <Panel title="Forward curve" area="curve">
        {page && <ForwardCurve key={product} instruments={page.nodes} />}
      </Panel>
      {instrument ? (
        <InstrumentPanels key={instrument.id} instrument={instrument} />
      ) : (
        <Panel title="Chart" area="chart">
          {page && (
            <Note>{wanted === undefined ? 'Choose an instrument.' : `${wanted} has expired, or is not listed.`}</Note>
          )}
        </Panel>
      )}
      <TabbedPanel
        area={memberId ? 'blotter' : 'blotter / blotter / risk / risk'}
        tabs={memberId ? { Orders: <Orders />, Fills: <Fills />, Notices: <Notices /> } : { Notices: <Notices /> }}
      />
      {memberId && <TabbedPanel area="risk" tabs={{ Positions: <Positions />, Limits: <Limits /> }} />}
    </main>
  );
}

function ProductChoice({ products, product }: { readonly products: Products; readonly product: string }) {
  const groups = [...new Set(products.map(({ group }) => group))];
  return (
    <select
      aria-label="Product"
      value={product}
      onChange={({ target }) => goTo({ view: 'market', product: target.value })}
    >
      {!products.some(({ id }) => id === product) && <option>{product}</option>}
      {groups.map((group) => (
        <optgroup key={group} label={group}>
          {products
            .filter((each) => each.group === group)
            .map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
        </optgroup>
      ))}
    </select>
  );
}

function InstrumentPanels({ instrument }: { readonly instrument: ListedFragment }) {
  const { trades } = useRights();
  const menu = useLive(OrderMenuDocument, { instrument: instrument.id }, { on: ['phases'] }).data?.instrument
    ?.orderMenu;
  const [draft, setDraft] = useState<Draft>({ side: 'BUY', type: 'LIMIT', price: '' });
  const quantityField = useRef<HTMLInputElement>(null);
  function pick(picked: Draft): void {
    setDraft(picked);
    quantityField.current?.focus();
  }
  return (
    <>
      <PriceChart instrument={instrument} />
      <Panel title="Depth" area="depth">
        {menu &&
          (menu.isAggressed ? (
            <GasEntries instrument={instrument} />
          ) : (
            <Depth instrument={instrument} onPick={trades ? pick : undefined} />
          ))}
      </Panel>
      <Panel title="Tape" area="tape">
        {instrument.legs ? <Note>Its trades are on the tapes of its legs.</Note> : <Tape instrument={instrument} />}
      </Panel>
      {trades && (
        <Panel title="Order ticket" area="ticket">
          {menu && (
            <Ticket
              instrument={instrument}
              menu={menu}
              draft={draft}
              onDraft={setDraft}
              quantityField={quantityField}
            />
          )}
        </Panel>
      )}
    </>
  );
}
