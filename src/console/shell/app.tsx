import { QueryClientProvider } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { ClockProvider } from '../client/clock.tsx';
import { Session, SessionContext } from '../client/session.ts';
import { goTo } from '../ui/route.ts';
import { SignIn } from './sign-in.tsx';
import { Workspace } from './workspace.tsx';

/** In session storage, a token outlives a reload but not its tab, and each tab can be somebody else. */
const TOKEN = 'kontor-token';

export function App() {
  const [token, setToken] = useState(() => sessionStorage.getItem(TOKEN));
  const [session, setSession] = useState<Session>();
  const [problem, setProblem] = useState<string>();

  function signOut(cause?: string): void {
    sessionStorage.removeItem(TOKEN);
    setToken(null);
    setSession(undefined);
    setProblem(cause);
  }

  /** The next user begins on a view of its own. */
  function leave(): void {
    goTo({});
    signOut();
  }

  useEffect(() => {
    if (token === null) return undefined;
    const opening = Session.open(token).then(
      (opened) => {
        const { connection } = opened;
        connection.onChange(() => connection.state() === 'refused' && signOut('The token is no longer valid.'));
        sessionStorage.setItem(TOKEN, token);
        setSession(opened);
        return opened;
      },
      (error: unknown) => signOut((error as Error).message),
    );
    return () => void opening.then((opened) => opened?.close());
  }, [token]);

  if (session === undefined) return <SignIn isBusy={token !== null} problem={problem} onToken={setToken} />;
  return (
    <SessionContext value={session}>
      <QueryClientProvider client={session.queries}>
        <ClockProvider>
          <Workspace onSignOut={leave} />
        </ClockProvider>
      </QueryClientProvider>
    </SessionContext>
  );
}
