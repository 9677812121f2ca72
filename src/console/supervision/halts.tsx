import { useState } from 'react';
import { useCommand } from '../client/use-command.ts';
import { useLive } from '../client/use-live.ts';
import { HaltDocument, HaltScope, HaltsDocument, ResumeDocument, type HaltsQuery } from '../generated/operations.ts';
import { InstrumentFields, ProductSelect } from '../market/instrument-fields.tsx';
import { QuantityInput, ReasonInput, Select, type Entries } from '../ui/fields.tsx';
import { Ask } from '../ui/form.tsx';
import { dateTime, time, words } from '../ui/format.ts';
import { MemberSelect } from '../ui/member-select.tsx';
import { Panel } from '../ui/panel.tsx';
import { Table } from '../ui/table.tsx';

type Halt = HaltsQuery['halts'][number];

const nameOf = (subject: string | null | undefined): string => subject ?? 'the whole venue';

/** § 14. */
export function Halts() {
  const { data, error } = useLive(HaltsDocument, {}, { on: ['notices', 'phases'] });
  const send = useCommand();
  const halt = (entries: Entries) => {
    const scope = entries.choice('scope', HaltScope);
    const subject = entries.optional(scope.toLowerCase());
    return send(HaltDocument, { scope, subject, reason: entries.text('reason') }, `Halted: ${nameOf(subject)}.`);
  };
  const tools = (
    <Ask verb="Halt" title="Halt trading" onSubmit={halt}>
      <SubjectFields />
      <ReasonInput />
    </Ask>
  );
  return (
    <Panel title="Halts" area="halts" tools={tools}>
      <Table
        page={data && { nodes: data.halts.map((each) => ({ ...each, id: `${each.scope} ${nameOf(each.subject)}` })) }}
        error={error}
        empty="Nothing is halted."
        columns={[
          ['Since', ({ since }) => dateTime(since)],
          ['Scope', ({ scope }) => words(scope)],
          ['Subject', ({ subject }) => subject],
          ['Reason', ({ reason }) => reason, 'prose'],
          ['', (each) => (each.endsAt ? `Reopens at ${time(each.endsAt)}` : <Resuming halt={each} />), 'actions'],
        ]}
      />
    </Panel>
  );
}

/** The subject is entered under the name of its scope. */
function SubjectFields() {
  const [scope, setScope] = useState('INSTRUMENT');
  return (
    <>
      <Select
        label="Scope"
        name="scope"
        className="wide"
        options={['INSTRUMENT', 'PRODUCT', 'MEMBER', 'VENUE']}
        onChange={({ target }) => setScope(target.value)}
      />
      {scope === 'INSTRUMENT' && <InstrumentFields />}
      {scope === 'PRODUCT' && <ProductSelect />}
      {scope === 'MEMBER' && <MemberSelect label="Member" name="member" />}
    </>
  );
}

function Resuming({ halt: { scope, subject } }: { readonly halt: Halt }) {
  const send = useCommand();
  const resume = (entries: Entries) =>
    send(
      ResumeDocument,
      { scope, subject, reason: entries.text('reason'), callSeconds: entries.count('callSeconds') },
      `Resumed: ${nameOf(subject)}.`,
    );
  return (
    <Ask verb="Resume" title={`Resume ${nameOf(subject)}`} onSubmit={resume}>
      <ReasonInput />
      {scope !== 'MEMBER' && <QuantityInput label="Call phase, in seconds" name="callSeconds" defaultValue={300} />}
    </Ask>
  );
}
