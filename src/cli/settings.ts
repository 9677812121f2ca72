import { z } from 'zod';

const MIN_TOKEN_LENGTH = 32;

/** An empty variable counts as unset, which is how Compose passes one on. */
const optional = <T extends z.ZodType>(schema: T) =>
  z.preprocess((value) => (value === '' ? undefined : value), schema.optional());

const wholeNumber = (message: string) =>
  z
    .string()
    .regex(/^\d{1,9}$/, message)
    .transform(Number);

const ENVIRONMENT = z.object({
  DATABASE_URL: optional(z.string().regex(/^postgres(ql)?:\/\//, 'must begin with postgres://')),
  KONTOR_OPERATOR_TOKEN: optional(
    z
      .string()
      .regex(
        new RegExp(`^[!-~]{${MIN_TOKEN_LENGTH},}$`),
        `must be ${MIN_TOKEN_LENGTH} or more ASCII characters without spaces`,
      ),
  ),
  KONTOR_RATE_LIMIT: optional(wholeNumber('must be a whole number of requests a second, or 0 for no limit')),
  KONTOR_LOG_LEVEL: optional(
    z.enum(['debug', 'info', 'warn', 'error', 'silent'], 'must be debug, info, warn, error or silent'),
  ),
});

const PORT_MESSAGE = 'must be a number from 0 to 65535';

const FLAGS = z.object({
  host: z.string(),
  port: wholeNumber(PORT_MESSAGE).refine((port) => port <= 65535, PORT_MESSAGE),
  data: z.string(),
  clock: z.iso
    .datetime({ offset: true, error: 'must be an instant such as 2027-06-01T08:00:00+02:00' })
    .refine((text) => /^(19|2\d)\d\d-/.test(text), 'must lie in the years 1900 to 2999')
    .transform(Date.parse)
    .optional(),
});

export type Settings = z.infer<typeof ENVIRONMENT> & z.infer<typeof FLAGS>;

/** The message names every bad setting, and never a value, which may be a secret. */
export function readSettings(given: unknown): Settings {
  const environment = ENVIRONMENT.safeParse(process.env);
  const flags = FLAGS.safeParse(given);
  if (environment.success && flags.success) return { ...environment.data, ...flags.data };
  throw new Error([...complaints(environment.error, ''), ...complaints(flags.error, '--')].join(' '));
}

function complaints(error: z.ZodError | undefined, prefix: string): string[] {
  return error?.issues.map(({ path, message }) => `${prefix}${path.join('.')} ${message}.`) ?? [];
}
