import { Option, type Command } from 'commander';
import { z } from 'zod';

export interface ClientFlags {
  readonly url: string;
  /** For a caller in code. Left out: KONTOR_TOKEN. */
  readonly token?: string | undefined;
}

const REPLY = z.object({ data: z.unknown().optional(), errors: z.array(z.object({ message: z.string() })).optional() });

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
    if (errors?.[0]) throw new Error(errors[0].message);
    return shape.parse(data);
  }

  async request(path: string, init: RequestInit = {}): Promise<Response> {
    const token = this.flags.token ?? process.env.KONTOR_TOKEN;
    if (!token) throw new Error('Set KONTOR_TOKEN to the token to use.');
    if (!URL.canParse(this.flags.url)) throw new Error('--url must be an address such as http://127.0.0.1:4000.');
    const url = new URL(path, this.flags.url);
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    const response = await fetch(url, { ...init, headers }).catch((error: unknown) => {
      throw new Error(`${url.origin} is out of reach`, {
        cause: error instanceof Error ? (error.cause ?? error) : error,
      });
    });
    if (response.ok) return response;
    const reply = REPLY.safeParse(await response.json().catch(() => undefined));
    throw new Error(reply.data?.errors?.[0]?.message ?? `${url.origin} answered with ${response.status}.`);
  }
}
