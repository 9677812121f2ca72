import { GraphiQL, type GraphiQLProps } from 'graphiql';
import 'graphiql/style.css';
import type { ExecutionResult } from 'graphql';
import { useMemo } from 'react';
import { useSession } from '../client/session.ts';

/** One for each role, in a file of the role's name. */
const EXAMPLES = import.meta.glob<string>('./examples/*.gql', { query: '?raw', import: 'default', eager: true });

/** What one user has typed must not wait in the browser for the next. */
const NO_STORAGE = {
  length: 0,
  getItem: () => null,
  setItem: () => undefined,
  removeItem: () => undefined,
  clear: () => undefined,
};

export default function Explorer() {
  const { connection, user } = useSession();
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
        storage={NO_STORAGE}
        forcedTheme="dark"
        isHeadersEditorEnabled={false}
      />
    </main>
  );
}
