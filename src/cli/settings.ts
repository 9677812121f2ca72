import { z } from 'zod';
import { allowedOrigins } from './origins.ts';
import { parseAccessTokenMark } from '../api/security/access-tokens.ts';

const MIN_TOKEN_LENGTH = 32;

/** An empty variable counts as unset, which is how Compose passes one on. */
const optional = <T extends z.ZodType>(schema: T) =>
  z.preprocess((value) => (value === '' ? undefined : value), schema.optional());

const wholeNumber = (message: string) =>
  z
    .string()
    .regex(/^\d{1,9}$/, message)
    .transform(Number);

/** A bare `/`, `?` or `#` in a password makes the rest of it a host or a database, which an error would then print. */
function isWellFormed(text: string): boolean {
  // The driver takes a URL without a host, for a socket.
  const url = URL.parse(text.replace('@/', '@localhost/'));
  return url !== null && !/@|#/.test(url.pathname + url.hash) && !/(^\?|&)[^=]*@/.test(url.search);
}

const postgresUrl = z
  .string()
  .regex(/^postgres(ql)?:\/\//, { error: 'must begin with postgres://', abort: true })
  .refine(isWellFormed, 'must read postgres://user:password@host:port/database, with the password percent-encoded');

const VARIABLES = z.object({
  DATABASE_URL: optional(postgresUrl),
  KONTOR_REPLICA_URL: optional(postgresUrl),
  KONTOR_OIDC_ISSUER: optional(z.string()),
  KONTOR_OIDC_AUDIENCE: optional(z.string()),
  KONTOR_OIDC_KEYS: optional(z.string()),
  KONTOR_OIDC_USER_CLAIM: optional(z.string()),
  KONTOR_OIDC_ACCESS_TOKENS: optional(
    z
      .string()
      .refine(parseAccessTokenMark, 'must be rfc9068, claim:NAME or claim:NAME=VALUE')
      .transform(parseAccessTokenMark),
  ),
  KONTOR_OPERATOR_TOKEN: optional(
    z
      .string()
      .regex(
        new RegExp(`^[!-~]{${MIN_TOKEN_LENGTH},}$`),
        `must be ${MIN_TOKEN_LENGTH} or more ASCII characters without spaces`,
      ),
  ),
  KONTOR_ALLOWED_ORIGINS: optional(allowedOrigins),
  KONTOR_RATE_LIMIT: optional(wholeNumber('must be a whole number of requests a second, or 0 for no limit')),
  KONTOR_LOG_LEVEL: optional(
    z.enum(['debug', 'info', 'warn', 'error', 'silent'], 'must be debug, info, warn, error or silent'),
  ),
});

const OIDC_VARIABLES = ['KONTOR_OIDC_ISSUER', 'KONTOR_OIDC_AUDIENCE', 'KONTOR_OIDC_KEYS'] as const;

const ENVIRONMENT = VARIABLES.superRefine((given, context) => {
  const needs = (name: string, other: string): void =>
    context.addIssue({ code: 'custom', path: [name], message: `must be set, since ${other} is` });
  const oidc = ([...OIDC_VARIABLES, 'KONTOR_OIDC_USER_CLAIM', 'KONTOR_OIDC_ACCESS_TOKENS'] as const).find(
    (name) => given[name],
  );
  if (oidc) OIDC_VARIABLES.filter((name) => !given[name]).forEach((name) => needs(name, oidc));
  if (given.KONTOR_REPLICA_URL && !given.DATABASE_URL) needs('DATABASE_URL', 'KONTOR_REPLICA_URL');
});

const PORT_MESSAGE = 'must be a number from 0 to 65535';

const FLAGS = z.object({
  // An empty host would listen on every address.
  host: z.string().min(1, 'must be an address such as 127.0.0.1'),
  port: wholeNumber(PORT_MESSAGE).refine((port) => port <= 65535, PORT_MESSAGE),
  data: z.string().min(1, 'must name a folder'),
  clock: z.iso
    .datetime({ offset: true, error: 'must be an instant such as 2027-06-01T08:00:00+02:00' })
    .refine((text) => /^(19|2\d)\d\d-/.test(text), 'must lie in the years 1900 to 2999')
    .transform(Date.parse)
    .optional(),
});

export type Settings = z.infer<typeof ENVIRONMENT> & z.infer<typeof FLAGS>;

/** The message names every bad setting, and never a value, which may be a secret. */
export function readSettings(given: unknown, variables = process.env): Settings {
  const environment = ENVIRONMENT.safeParse(variables);
  const flags = FLAGS.safeParse(given);
  if (environment.success && flags.success) return { ...environment.data, ...flags.data };
  throw new Error([...complaints(environment.error, ''), ...complaints(flags.error, '--')].join(' '));
}

/** For a command that needs no other setting. */
export function readDatabaseUrl(): string | undefined {
  const { data, error } = VARIABLES.pick({ DATABASE_URL: true }).safeParse(process.env);
  if (error) throw new Error(complaints(error, '').join(' '));
  return data.DATABASE_URL;
}

function complaints(error: z.ZodError | undefined, prefix: string): string[] {
  return error?.issues.map(({ path, message }) => `${prefix}${path.join('.')} ${message}.`) ?? [];
}
