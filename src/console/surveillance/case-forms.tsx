import { useState } from 'react';
import { useSession } from '../client/session.ts';
import { useCommand } from '../client/use-command.ts';
import { useLive } from '../client/use-live.ts';
import * as api from '../generated/operations.ts';
import { Input, Select, type Entries } from '../ui/fields.tsx';
import { Ask } from '../ui/form.tsx';
import { words } from '../ui/format.ts';

/** Puts an alert into a new case, or into one that is open. */
export function Filing({ alert: { id, kind, instrument } }: { readonly alert: api.QueuedFragment }) {
  const send = useCommand();
  const { user } = useSession();
  const cases = useLive(api.CasesDocument, {}).data?.open.nodes ?? [];
  const open = (entries: Entries) =>
    send(
      api.OpenCaseDocument,
      { title: entries.text('title'), note: entries.optional('note'), alerts: [id], assignee: user.id },
      (payload) => `Case ${payload.case?.id ?? ''} is open.`,
    );
  const add = (entries: Entries) =>
    send(api.UpdateCaseDocument, { case: entries.text('case'), alerts: [id] }, `Alert ${id} is added.`);
  return (
    <div className="buttons">
      {cases.length > 0 && (
        <Ask verb="Add to a case" title={`Add alert ${id} to a case`} onSubmit={add}>
          <Select label="Case" name="case" className="wide" options={cases.map((each) => [each.id, each.title])} />
        </Ask>
      )}
      <Ask verb="Open a case" title={`Open a case on alert ${id}`} onSubmit={open}>
        <Input label="Title" name="title" className="wide" defaultValue={`${words(kind)} in ${instrument.id}`} />
        <Input label="Note" name="note" className="wide" required={false} />
      </Ask>
    </div>
  );
}

/** Only what was changed is sent, so a note leaves alone what a colleague has changed meanwhile. */
export function Updating({ filed: { id, status, assignee } }: { readonly filed: api.FiledFragment }) {
  const send = useCommand();
  const update = (entries: Entries) =>
    send(
      api.UpdateCaseDocument,
      {
        case: id,
        note: entries.optional('note'),
        status: entries.optionalChoice('status', api.CaseStatus),
        outcome: entries.optionalChoice('outcome', api.CaseOutcome),
        assignee: entries.optional('assignee'),
      },
      `Case ${id} is updated.`,
    );
  return (
    <Ask verb="Record a step" title={`Record a step in case ${id}`} onSubmit={update}>
      <Input label="Note" name="note" className="wide" required={false} />
      <StepFields status={status} assigneeId={assignee?.id} />
    </Ask>
  );
}

function StepFields({
  status,
  assigneeId,
}: {
  readonly status: api.CaseStatus;
  readonly assigneeId: string | undefined;
}) {
  const [isClosing, setClosing] = useState(false);
  const { data } = useLive(api.AnalystsDocument, {});
  const analysts = [...(data?.surveillance.nodes ?? []), ...(data?.supervision.nodes ?? [])].filter(
    ({ id }) => id !== assigneeId,
  );
  const statuses = Object.values(api.CaseStatus).filter((each) => each !== status);
  return (
    <>
      <Select
        label="Assignee"
        name="assignee"
        options={[['', assigneeId ?? 'Nobody'], ...analysts.map(({ id }) => [id, id] as const)]}
      />
      <Select
        label="Status"
        name="status"
        options={[['', words(status)], ...statuses]}
        onChange={({ target }) => setClosing(target.value === 'CLOSED')}
      />
      {isClosing && <Select label="Outcome" name="outcome" options={Object.values(api.CaseOutcome)} />}
    </>
  );
}
