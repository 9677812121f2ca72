import { Option, type Command } from 'commander';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { ErrorCode } from '../api/errors.ts';
import { API_LIMITS } from '../api/limits/limits.ts';

export interface ClientFlags {
  readonly url: string;
  /** For a caller in code. Left out: KONTOR_TOKEN. */
  readonly token?: string | undefined;
}

const ERROR = z.object({ message: z.string(), extensions: z.object({ code: z.string().optional() }).optional() });
const REPLY = z.object({ data: z.unknown().optional(), errors: z.array(ERROR).optional() });
const PAGE_INFO = z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullable() });

/** Errors that waiting may cure. */
const PASSING: readonly ErrorCode[] = ['RATE_LIMITED', 'OVERLOADED', 'UNAVAILABLE', 'OUTCOME_UNKNOWN'];
/** About half a minute in all, which outlasts a change of leader. */
const PAUSES_MILLISECONDS = [50, 100, 250, 500, 1000, 1000, 2000, 5000, 10_000, 10_000];

class ApiError extends Error {
  readonly isPassing: boolean;

  constructor({ message, extensions }: z.infer<typeof ERROR>) {
    super(message);
    this.isPassing = PASSING.some((code) => code === extensions?.code);
  }
}

/** For a command that talks to a running venue. The token is no flag, since others can read a command line. */
export function withClientFlags(command: Command): Command {
  const url = new Option('--url <url>', "the venue's address").env('KONTOR_URL').default('http://127.0.0.1:4000');
  return command.addOption(url).addHelpText('after', '\nEnvironment:\n  KONTOR_TOKEN  the token to use');
}

/** The command line's way into a venue: the public API, and nothing else. */
export class Client {
  constructor(private readonly flags: ClientFlags) {}

  async query<T>(shape: z.ZodType<T>, query: string, variables: object): Promise<T> {
    const body = JSON.stringify({ query, variables });
    const response = await this.request('/graphql', { method: 'POST', body });
    const { data, errors } = REPLY.parse(await response.json());
    if (errors?.[0]) throw new ApiError(errors[0]);
    return shape.parse(data);
  }

  /** Like `query`, but waits out a rate limit or an outage. Only for what can be sent twice without harm. */
  async insist<T>(shape: z.ZodType<T>, query: string, variables: object): Promise<T> {
    for (const pause of PAUSES_MILLISECONDS) {
      try {
        return await this.query(shape, query, variables);
      } catch (error) {
        if (!(error instanceof ApiError && error.isPassing)) throw error;
        await sleep(pause);
      }
    }
    return this.query(shape, query, variables);
  }

  /** A list, page by page to its end. `filter` is its other arguments, as GraphQL. */
  async all<T>(shape: z.ZodType<T>, list: string, filter: string, selection: string): Promise<T[]> {
    const reply = z.object({ page: z.object({ nodes: z.array(shape), pageInfo: PAGE_INFO }) });
    const query = `query ($after: String) { page: ${list}(${filter} first: ${API_LIMITS.pageSize}, after: $after) {
      nodes { ${selection} } pageInfo { hasNextPage endCursor } } }`;
    const items: T[] = [];
    for (let after: string | null = null; ;) {
      const { page }: z.infer<typeof reply> = await this.insist(reply, query, { after });
      items.push(...page.nodes);
      if (!page.pageInfo.hasNextPage) return items;
      after = page.pageInfo.endCursor;
    }
  }

  async request(path: string, init: RequestInit = {}): Promise<Response> {
    const token = this.flags.token ?? process.env.KONTOR_TOKEN;
    if (!token) throw new Error('Set KONTOR_TOKEN to the token to use.');
    if (!/^https?:$/.test(URL.parse(this.flags.url)?.protocol ?? ''))
      throw new Error('--url must be an address such as http://127.0.0.1:4000.');
    const url = new URL(path, this.flags.url);
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    const response = await fetch(url, { ...init, headers }).catch((error: unknown) => {
      throw new Error(`${url.origin} is out of reach`, {
        cause: error instanceof Error ? (error.cause ?? error) : error,
      });
    });
    if (response.ok) return response;
    const reply = REPLY.safeParse(await response.json().catch(() => undefined));
    throw new ApiError(reply.data?.errors?.[0] ?? { message: `${url.origin} answered with ${response.status}.` });
  }
}
