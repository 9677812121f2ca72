import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { OPERATOR } from '../../exchange/records/user.ts';
import { Client } from '../client.ts';
import { count, explain } from '../wording.ts';
import { Holders } from './holders.ts';
import { changesVenue, plan, type Difference, type Step } from './plan.ts';
import { readVenueFile } from './reader.ts';
import { rehearse } from './rehearsal.ts';
import { inputOf, isLimit, keyOf, nameOf, SECTIONS, type DeclaredEntry, type Entry } from './sections.ts';
import { survey } from './survey.ts';
import { show } from './terms.ts';

export interface ApplyOptions {
  readonly url: string;
  /** Supervision's, or a risk manager's for the limits that its member holds. Undefined: KONTOR_TOKEN. */
  readonly token: string | undefined;
  /** Checks and compares, and changes nothing. */
  readonly dryRun?: boolean | undefined;
  /** Hears of each change once it is made, and of a new user's token, which a later failure must not lose. */
  readonly onChange?: (change: Change, token: string | undefined) => void;
}

export interface Change {
  readonly action: Step['action'];
  /** Such as `product DE-MONTH`. */
  readonly subject: string;
  readonly line: number;
  readonly differences: readonly Difference[];
}

export interface Applied {
  /** In the order in which they were made, or would be. */
  readonly changes: readonly Change[];
  /** Of the users that this run created, by id. */
  readonly tokens: Readonly<Record<string, string>>;
  /** Limits that differ, and that only a risk manager of the member `holder` can set. */
  readonly waiting: readonly (Change & { readonly holder: string })[];
  /** What the venue has and the file does not. It is left alone. */
  readonly beyond: readonly string[];
  /** How many entries a risk manager's token could not speak for. */
  readonly passedOver: number;
}

const PAYLOAD = z.object({
  payload: z.object({
    token: z.string().nullish(),
    rejection: z.object({ message: z.string(), rule: z.string().nullable() }).nullable(),
  }),
});

/**
 * Brings a venue in line with the text of a venue file, through the public API. If the file has faults it throws a
 * VenueFileError, and nothing has changed.
 */
export async function applyVenueFile(text: string, { url, token, dryRun, onChange }: ApplyOptions): Promise<Applied> {
  const declared = readVenueFile(text);
  const client = new Client({ url, token });
  const venue = await survey(client, declared);
  const { actingFor } = venue;
  const holders = new Holders(actingFor === null ? [...venue.entries, ...declared] : venue.entries);
  // A limit for a member that does not exist is nobody else's either: it is a fault.
  const isInScope = (entry: Entry): boolean =>
    actingFor === null ||
    holders.of(entry) === actingFor ||
    (holders.of(entry) === undefined && isLimit(entry.section) && !holders.knowsMemberOf(entry));
  const entries = declared.filter(isInScope);
  const steps = rehearse(plan(entries, venue.entries), venue, holders).filter(changesVenue);

  const changes: Change[] = [];
  const tokens: Record<string, string> = {};
  const waiting: Applied['waiting'][number][] = [];
  for (const step of steps) {
    const { action, entry, differences } = step;
    const change = { action, subject: nameOf(entry), line: entry.line, differences };
    const holder = holders.of(entry);
    if (holder != null && holder !== actingFor) {
      waiting.push({ ...change, holder });
      continue;
    }
    const newToken = dryRun ? undefined : await send(client, step, changes.length);
    if (newToken !== undefined) tokens[show(entry.terms.id)] = newToken;
    changes.push(change);
    onChange?.(change, newToken);
  }

  const known = new Set([...declared, { section: SECTIONS.users, terms: { id: OPERATOR.id } }].map(keyOf));
  const beyond = venue.entries.filter((entry) => isInScope(entry) && !known.has(keyOf(entry))).map(nameOf);
  return { changes, tokens, waiting, beyond, passedOver: declared.length - entries.length };
}

/** Returns the token, if the step creates a user. */
async function send(client: Client, step: Step<DeclaredEntry>, made: number): Promise<string | undefined> {
  const { entry, mutation } = step;
  // A new one in each run: the same change may be due again one day.
  const input = { ...step.input, requestId: randomUUID() };
  const selection = `${mutation === 'createUser' ? 'token' : ''} rejection { message rule }`;
  const source = `mutation ($input: ${inputOf(mutation).name}!) { payload: ${mutation}(input: $input) { ${selection} } }`;
  try {
    const { token, rejection } = (await client.insist(PAYLOAD, source, { input })).payload;
    if (rejection) throw new Error(explain(rejection));
    if (token === null) throw new Error('It was created, but the reply with its token was lost. Use rotateToken.');
    return token;
  } catch (cause) {
    throw new Error(`Stopped at the ${nameOf(entry)} on line ${entry.line}, after ${count(made, 'change')}`, { cause });
  }
}
