import { Notices } from '../account/notices.tsx';
import { Calendar, useCalendar } from '../auctions/calendar.tsx';
import { useCommand } from '../client/use-command.ts';
import { PublishNoticeDocument } from '../generated/operations.ts';
import { Input, type Entries } from '../ui/fields.tsx';
import { Ask } from '../ui/form.tsx';
import { MemberSelect } from '../ui/member-select.tsx';
import { Panel } from '../ui/panel.tsx';
import { goTo } from '../ui/route.ts';
import { Halts } from './halts.tsx';
import { Objections } from './objections.tsx';

export function SupervisionView() {
  return (
    <main className="supervision">
      <Panel title="Objections" area="objections">
        <Objections />
      </Panel>
      <Halts />
      <Calendar {...useCalendar()} leadsAway onSelect={(auction) => goTo({ view: 'auctions', auction })} />
      <Panel title="Notices" area="notices" tools={<Publishing />}>
        <Notices />
      </Panel>
    </main>
  );
}

function Publishing() {
  const send = useCommand();
  const publish = (entries: Entries) =>
    send(
      PublishNoticeDocument,
      { text: entries.text('text'), member: entries.optional('member') },
      'The notice is published.',
    );
  return (
    <Ask verb="Publish" title="Publish a notice" onSubmit={publish}>
      <Input label="Text" name="text" className="wide" />
      <MemberSelect label="Only to" name="member" required={false} />
    </Ask>
  );
}
