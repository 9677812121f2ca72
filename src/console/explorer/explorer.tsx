import { GraphiQL, type GraphiQLProps } from 'graphiql';
import 'graphiql/style.css';
import type { ExecutionResult } from 'graphql';
import { useMemo } from 'react';
import { useSession, type Session } from '../client/session.ts';

/** One for each role, in a file of the role's name. */
const EXAMPLES = import.meta.glob<string>('./examples/*.gql', { query: '?raw', import: 'default', eager: true });

/** What a user has typed outlives a change of view, but does not wait in the browser for the next user. */
const TYPED = new WeakMap<Session, Map<string, string>>();

function storageOf(session: Session): GraphiQLProps['storage'] {
  const items = TYPED.get(session) ?? new Map<string, string>();
  TYPED.set(session, items);
  return {
    length: 0,
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
    clear: () => items.clear(),
  };
}

export default function Explorer() {
  const session = useSession();
  const { connection, user } = session;
  const storage = useMemo(() => storageOf(session), [session]);
  const fetcher = useMemo(
    (): GraphiQLProps['fetcher'] => (parameters) =>
      connection.client.iterate(parameters) as AsyncIterable<ExecutionResult>,
    [connection],
  );
  const own = `./examples/${user.role.toLowerCase().replace('_', '-')}.gql`;
  const paths = [own, ...Object.keys(EXAMPLES).filter((path) => path !== own)];
  return (
    <main className="explorer">
      <GraphiQL
        fetcher={fetcher}
        defaultTabs={paths.map((path) => ({ query: EXAMPLES[path] ?? null }))}
        storage={storage}
        forcedTheme="dark"
        isHeadersEditorEnabled={false}
      />
    </main>
  );
}
