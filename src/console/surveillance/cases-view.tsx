import { useLive } from '../client/use-live.ts';
import { CaseDocument, CasesDocument } from '../generated/operations.ts';
import { INSTRUMENT, STATUS } from '../ui/columns.tsx';
import { dateTime, words } from '../ui/format.ts';
import { Missing, Note, Panel } from '../ui/panel.tsx';
import { goTo, linkTo, useKeptInAddress, useRoute } from '../ui/route.ts';
import { openFirst, Table } from '../ui/table.tsx';
import { Updating } from './case-forms.tsx';

/** Cases have no stream. */
const LIVENESS = { everySeconds: 5 };

export function CasesView() {
  const { data, error } = useLive(CasesDocument, {}, LIVENESS);
  const page = openFirst(data);
  const id = useRoute().case ?? page?.nodes[0]?.id;
  // Chosen once, so that a colleague's new case does not take the place of the one that is being read.
  useKeptInAddress({ view: 'cases', case: id });
  return (
    <main className="cases">
      <Panel title="Cases" area="cases">
        <Table
          page={page}
          error={error}
          empty="There is no case. Open one from an alert."
          selectedId={id}
          onSelect={(filed) => goTo({ view: 'cases', case: filed.id })}
          columns={[
            ['Opened', ({ openedAt }) => dateTime(openedAt)],
            ['Title', ({ title }) => title, 'prose'],
            ['Assignee', ({ assignee }) => assignee?.id],
            STATUS,
            ['Outcome', ({ outcome }) => words(outcome)],
          ]}
        />
      </Panel>
      {id === undefined ? (
        <Panel title="Steps" area="steps">
          <Note>Choose a case.</Note>
        </Panel>
      ) : (
        <CasePanels key={id} id={id} />
      )}
    </main>
  );
}

function CasePanels({ id }: { readonly id: string }) {
  const live = useLive(CaseDocument, { id }, LIVENESS);
  const filed = live.data?.case;
  if (!filed) return <Missing what="case" area="steps" live={live} />;
  return (
    <>
      <Panel title={filed.title} area="steps" tools={<Updating filed={filed} />}>
        <Table
          page={{ nodes: filed.steps }}
          empty="Nothing has been recorded."
          columns={[
            ['Time', ({ at }) => dateTime(at)],
            ['By', ({ user }) => user.id],
            ['Note', ({ note }) => note, 'prose'],
            ['Assignee', ({ assignee }) => assignee?.id],
            STATUS,
            ['Outcome', ({ outcome }) => words(outcome)],
          ]}
        />
      </Panel>
      <Panel title="Its alerts" area="alerts">
        <Table
          page={{ nodes: filed.alerts }}
          empty="It has no alert."
          columns={[
            ['Raised', ({ raisedAt }) => dateTime(raisedAt)],
            ['Kind', (alert) => <a href={linkTo({ view: 'alerts', alert: alert.id })}>{words(alert.kind)}</a>],
            INSTRUMENT,
            ['Explanation', ({ explanation }) => explanation, 'prose'],
          ]}
        />
      </Panel>
    </>
  );
}
