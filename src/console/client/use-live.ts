import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { Operation } from './connection.ts';
import { useSession, type Topic } from './session.ts';

interface Liveness {
  readonly on?: readonly Topic[];
  /** For what no stream announces. */
  readonly everySeconds?: number;
  /** Shows the last reply while that to new variables is on its way. Never for another instrument's prices. */
  readonly keepsLast?: boolean;
}

export interface Live<Result> {
  readonly data: Result | undefined;
  readonly error: Error | null;
  /** When the last reply came. */
  readonly readAt: number;
}

/** A query that keeps itself current. */
export function useLive<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  { on = [], everySeconds, keepsLast = false }: Liveness = {},
): Live<Result> {
  const { connection } = useSession();
  const {
    data,
    error,
    dataUpdatedAt: readAt,
  } = useQuery({
    queryKey: [operation.toString(), variables],
    queryFn: ({ signal }) => connection.request(operation, variables, signal),
    meta: { topics: on },
    refetchInterval: everySeconds === undefined ? false : 1000 * everySeconds,
    placeholderData: keepsLast ? keepPreviousData : undefined,
    gcTime: 0,
  });
  return { data, error, readAt };
}
