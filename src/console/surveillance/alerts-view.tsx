import { useLive } from '../client/use-live.ts';
import { AlertDocument, AlertKind, AlertsDocument } from '../generated/operations.ts';
import { INSTRUMENT } from '../ui/columns.tsx';
import { amount, words } from '../ui/format.ts';
import { When } from '../ui/marks.tsx';
import { Missing, Note, Panel } from '../ui/panel.tsx';
import { goTo, useRoute } from '../ui/route.ts';
import { Table } from '../ui/table.tsx';
import { Evidence } from './evidence.tsx';

/** An alert is streamed when it is raised, but not when it grows. */
const LIVENESS = { on: ['alerts'], everySeconds: 5 } as const;

export function AlertsView() {
  const { alert: id, kind: wanted } = useRoute();
  const kind = Object.values(AlertKind).find((each) => each === wanted);
  const { data, error } = useLive(AlertsDocument, { kind }, LIVENESS);
  const backlog = data?.surveillanceStatus.backlog ?? 0;
  const filter = (
    <select
      aria-label="Kind"
      value={kind ?? ''}
      onChange={({ target }) => goTo({ view: 'alerts', kind: target.value || undefined, alert: id })}
    >
      <option value="">All kinds</option>
      {Object.values(AlertKind).map((each) => (
        <option key={each} value={each}>
          {words(each)}
        </option>
      ))}
    </select>
  );
  return (
    <main className="alerts">
      <Panel title="Alert queue" area="queue" tools={filter}>
        {backlog > 10_000 && <Note>Surveillance has {amount(backlog)} journal positions still to read.</Note>}
        <Table
          page={data?.alerts}
          error={error}
          empty="No alert has been raised."
          selectedId={id}
          onSelect={(alert) => goTo({ view: 'alerts', kind, alert: alert.id })}
          columns={[
            ['Raised', ({ raisedAt }) => <When at={raisedAt} />],
            ['Kind', (alert) => words(alert.kind)],
            INSTRUMENT,
            ['Members', ({ members }) => members.map((member) => member.id).join(', '), 'prose'],
          ]}
        />
      </Panel>
      {id === undefined ? (
        <Panel title="Evidence" area="evidence / evidence / replay / replay">
          <Note>Choose an alert.</Note>
        </Panel>
      ) : (
        <Chosen key={id} id={id} />
      )}
    </main>
  );
}

function Chosen({ id }: { readonly id: string }) {
  const live = useLive(AlertDocument, { id }, LIVENESS);
  if (!live.data?.alert) return <Missing what="alert" area="evidence" live={live} />;
  return <Evidence alert={live.data.alert} cases={live.data.cases.nodes} />;
}
