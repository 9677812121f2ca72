import { useMemo, useState } from 'react';
import type { AlertQuery } from '../generated/operations.ts';
import { QUANTITY, SIDE, STATUS } from '../ui/columns.tsx';
import { amount, fullTime, price, words } from '../ui/format.ts';
import { When } from '../ui/marks.tsx';
import { Facts, Panel, TabbedPanel } from '../ui/panel.tsx';
import { linkTo } from '../ui/route.ts';
import { Table } from '../ui/table.tsx';
import { Filing } from './case-forms.tsx';
import { EvidenceChart } from './evidence-chart.tsx';
import { Replay, spanOf, type Alert } from './replay.tsx';

export function Evidence({ alert, cases }: { readonly alert: Alert; readonly cases: AlertQuery['cases']['nodes'] }) {
  const { id, kind, instrument, members } = alert;
  const span = useMemo(() => spanOf(alert), [alert]);
  const [at, setAt] = useState(span.start);
  const orders = (
    <Table
      page={{ nodes: alert.orders }}
      empty="The alert rests on no order."
      onSelect={({ enteredAt }) => setAt(Date.parse(enteredAt))}
      columns={[
        ['Entered', ({ enteredAt }) => <When at={enteredAt} />],
        ['User', ({ user }) => user.id],
        SIDE,
        QUANTITY,
        ['Price', (order) => price(order.price, instrument), 'number'],
        ['Filled', ({ filledQuantity }) => amount(filledQuantity), 'number'],
        STATUS,
      ]}
    />
  );
  const trades = (
    <Table
      page={{ nodes: alert.trades }}
      empty="The alert rests on no trade."
      onSelect={({ executedAt }) => setAt(Date.parse(executedAt))}
      columns={[
        ['Time', ({ executedAt }) => <When at={executedAt} />],
        ['Trade', (trade) => trade.id, 'number'],
        ['Buyer', ({ buyer }) => buyer?.id],
        ['Seller', ({ seller }) => seller?.id],
        QUANTITY,
        ['Price', (trade) => price(trade.price, instrument), 'number'],
      ]}
    />
  );
  const caseLinks = cases.map((each) => (
    <a key={each.id} href={linkTo({ view: 'cases', case: each.id })}>
      {each.title}
    </a>
  ));
  return (
    <>
      <Panel
        title={`Alert ${id}: ${words(kind).toLowerCase()} in ${instrument.id}`}
        area="evidence"
        tools={<Filing alert={alert} />}
      >
        <p className="explanation">{alert.explanation}</p>
        <Facts
          facts={{
            Members: members.map(({ name }) => name).join(', '),
            Raised: fullTime(alert.raisedAt),
            'Last seen': fullTime(alert.lastSeenAt),
            Findings: alert.findings,
            Cases: cases.length > 0 && caseLinks,
          }}
        />
        <EvidenceChart alert={alert} span={span} at={at} />
      </Panel>
      <TabbedPanel area="records" tabs={{ Orders: orders, Trades: trades }} />
      <Replay alert={alert} span={span} at={at} onMove={setAt} />
    </>
  );
}
