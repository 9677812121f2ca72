import { z } from 'zod';

const MESSAGE = 'must list origins such as https://dashboard.example.com, with commas between and no path, or be *';

/** As a browser writes it: in lower case, without a slash or a default port. Undefined if it is more than an origin. */
function originOf(text: string): string | undefined {
  if (text === '*') return text;
  const url = /^[a-z][a-z\d+.-]*:\/\/[^/?#@*\s\\]+\/?$/i.test(text) ? URL.parse(text) : null;
  return url ? `${url.protocol}//${url.host}` : undefined;
}

/** The setting KONTOR_ALLOWED_ORIGINS. */
export const allowedOrigins = z
  .string()
  .transform((text) => (text.match(/[^,\s]+/g) ?? []).map(originOf))
  .refine((origins): origins is string[] => !origins.includes(undefined), MESSAGE);
