import { Suspense, useEffect, useState, useSyncExternalStore } from 'react';
import { Restrictions } from '../account/restrictions.tsx';
import { useClock } from '../client/clock.tsx';
import { useSession } from '../client/session.ts';
import { ReportContext, type Outcome } from '../client/use-command.ts';
import { guardAim } from '../ui/aim.ts';
import { AskContext, Dialog, type Question } from '../ui/form.tsx';
import { fullTime, words, zone } from '../ui/format.ts';
import { OutcomeText } from '../ui/marks.tsx';
import { AddressContext, linkTo, routeOf, useAddress } from '../ui/route.ts';
import { VIEWS, VIEWS_OF, type ViewName } from './views.ts';

const MISSED: Outcome = {
  isAccepted: false,
  text: 'The rows moved as you aimed, so the click did nothing. Look again.',
};

/** What every role has around its views: the bar above, the status below, and the one dialog. */
export function Workspace({ onSignOut }: { readonly onSignOut: () => void }) {
  const { user } = useSession();
  const [outcome, setOutcome] = useState<Outcome>();
  const [question, ask] = useState<Question>();
  const names = VIEWS_OF[user.role];
  const address = useAddress();
  const route = routeOf(address);
  const shown = names.find((name) => name === route.view) ?? names[0];
  const View = VIEWS[shown];
  // Each view comes back with what was selected in it.
  const [links, setLinks] = useState<Partial<Record<ViewName, string>>>({});
  const here = linkTo({ ...route, view: shown });
  if (links[shown] !== here) setLinks({ ...links, [shown]: here });
  // A dialog does not outlast its view.
  const [askedIn, setAskedIn] = useState(shown);
  if (askedIn !== shown) {
    setAskedIn(shown);
    ask(undefined);
  }
  useViewKeys();
  useEffect(
    () =>
      guardAim({
        onMiss: () => setOutcome(MISSED),
        onHit: () => setOutcome((last) => (last === MISSED ? undefined : last)),
      }),
    [],
  );

  return (
    <div className="workspace">
      <header className="bar">
        <h1>Kontor</h1>
        <nav>
          {names.map((view, index) => (
            <a
              key={view}
              href={links[view] ?? linkTo({ view })}
              aria-current={view === shown && 'page'}
              title={`Alt+${index + 1}`}
            >
              {view === 'graphiql' ? 'GraphiQL' : words(view.toUpperCase())}
            </a>
          ))}
        </nav>
        <Clock />
        <span className="who">
          {user.id} <span className="muted">{user.member?.name ?? words(user.role)}</span>
        </span>
        <button type="button" onClick={onSignOut}>
          Sign out
        </button>
      </header>
      <ReportContext value={setOutcome}>
        <AskContext value={ask}>
          <Suspense fallback={<main />}>
            <AddressContext value={address}>
              <View />
            </AddressContext>
          </Suspense>
          {question && <Dialog question={question} onClose={() => ask(undefined)} />}
        </AskContext>
      </ReportContext>
      <footer className="bar">
        <p role="status">{outcome && <OutcomeText outcome={outcome} />}</p>
        {user.member && <Restrictions />}
        <Liveness />
      </footer>
    </div>
  );
}

function Clock() {
  const clock = useClock();
  if (clock === undefined) return null;
  return (
    <time dateTime={clock.now}>
      {fullTime(clock.now)}{' '}
      <span className="muted">
        {zone(clock.now)}
        {clock.simulated && ', simulated'}
      </span>
    </time>
  );
}

/** The style sheet greys out the views while this is `stale`. */
function Liveness() {
  const { connection } = useSession();
  const isOpen = useSyncExternalStore(connection.onChange, connection.state) === 'open';
  const isStalled = useClock()?.isStalled;
  if (isOpen && !isStalled) return <span className="live">Live</span>;
  return (
    <span className="stale alarm">
      {isOpen ? 'The venue does not answer' : 'Reconnecting'}: what you see is out of date
    </span>
  );
}

function useViewKeys(): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const links = [...document.querySelectorAll<HTMLAnchorElement>('.bar nav a')];
      const link = links.find((_, index) => event.code === `Digit${index + 1}`);
      // On a Mac, Option and a digit write brackets, which a text needs.
      const isWriting = event.target instanceof HTMLTextAreaElement && !/\d/.test(event.key);
      if (link === undefined || !event.altKey || event.ctrlKey || isWriting) return;
      event.preventDefault();
      link.click();
    }
    // Before an editor can keep the key to itself.
    addEventListener('keydown', onKeyDown, true);
    return () => removeEventListener('keydown', onKeyDown, true);
  }, []);
}
