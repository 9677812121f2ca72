/** Postgres cuts a longer name short, so that two names could mean one schema. */
const MAX_NAME_BYTES = 63;

export const DEFAULT_SCHEMA = 'public';

/** The schema that the URL names, as Prisma's URLs do: with `?schema=`. */
export function namedSchema(url: string): string | undefined {
  const names = new Set(split(url).parameters.getAll('schema'));
  const [name] = names;
  if (names.size > 1) throw new Error('The URL names more than one schema.');
  if (name === undefined || name === '') return undefined;
  if (Buffer.byteLength(name) > MAX_NAME_BYTES) throw new Error(`A schema's name has at most ${MAX_NAME_BYTES} bytes.`);
  if (/\p{Cc}/u.test(name)) throw new Error("A schema's name cannot hold a control character.");
  if (name === '$user' || name.startsWith('pg_')) throw new Error(`Postgres reserves the schema name ${name}.`);
  return name;
}

/** Where the venue's tables are. `locateVenue` writes it into a URL that comes from outside. */
export function schemaOf(url: string): string {
  return namedSchema(url) ?? DEFAULT_SCHEMA;
}

/** The operator's word that the named schema is meant for a venue of its own. */
export function allowsNewVenue(url: string): boolean {
  return split(url).parameters.get('new_venue') === 'true';
}

export function withSchema(url: string, schema: string): string {
  const { address, parameters } = split(url);
  parameters.set('schema', schema);
  return `${address}?${parameters.toString()}`;
}

/** What the driver sends as the startup parameter `options`. */
export function startupOptionsOf(url: string): string {
  return split(url).parameters.get('options') ?? process.env.PGOPTIONS ?? '';
}

export function withoutParameters(url: string, names: readonly string[]): string {
  const { address, parameters } = split(url);
  if (!names.some((name) => parameters.has(name))) return url;
  for (const name of names) parameters.delete(name);
  return `${address}?${parameters.toString()}`;
}

/** Not with `URL`, which refuses the address of a Unix socket: `postgres://user@/db?host=/run/postgresql`. */
function split(url: string): { address: string; parameters: URLSearchParams } {
  const [address = '', ...query] = url.split('?');
  return { address, parameters: new URLSearchParams(query.join('?')) };
}
