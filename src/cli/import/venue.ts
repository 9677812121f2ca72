import { z } from 'zod';
import type { Instant } from '../../exchange/values/time.ts';
import { INSTANT, literal } from '../api-values.ts';
import type { Client } from '../client.ts';

const REJECTION = z.object({ code: z.string(), rule: z.string().nullable(), message: z.string() });
const PAYLOAD = z.object({ rejection: REJECTION.nullable() });
const REJECTION_FIELDS = 'rejection { code rule message }';

export type Rejected = z.infer<typeof REJECTION>;
/** What came of one entry: null if it was accepted. */
export type Answer = Rejected | null;

const USER = z.object({
  id: z.string(),
  role: z.string(),
  member: z.object({ id: z.string(), roles: z.array(z.string()) }).nullable(),
});
const USER_FIELDS = 'id role member { id roles }';

/** What an import asks of the public API. All of it may be sent twice. */
export class Venue {
  constructor(private readonly client: Client) {}

  /** The value of one root field, given with its arguments and selection. */
  async get<T>(shape: z.ZodType<T>, field: string): Promise<T> {
    return (await this.client.insist(z.object({ value: shape }), `{ value: ${field} }`, {})).value;
  }

  all<T>(shape: z.ZodType<T>, list: string, filter: string, selection: string): Promise<T[]> {
    return this.client.all(shape, list, filter, selection);
  }

  now(): Promise<Instant> {
    return this.get(
      z.object({ now: INSTANT }).transform(({ now }) => now),
      'clock { now }',
    );
  }

  me() {
    return this.get(USER, `me { ${USER_FIELDS} }`);
  }

  user(id: string) {
    return this.get(USER.nullable(), `user(id: ${literal(id)}) { ${USER_FIELDS} }`);
  }

  /** One request that calls a mutation for each input in turn. Each needs a `requestId`. */
  async mutateEach(name: string, type: string, inputs: readonly object[]): Promise<Answer[]> {
    const variables = Object.fromEntries(inputs.map((input, index) => [`entry${index}`, input]));
    const names = Object.keys(variables);
    const parameters = names.map((each) => `$${each}: ${type}!`).join(' ');
    const calls = names.map((each) => `${each}: ${name}(input: $${each}) { ${REJECTION_FIELDS} }`).join(' ');
    const shape = z.record(z.string(), PAYLOAD);
    const payloads = await this.client.insist(shape, `mutation (${parameters}) { ${calls} }`, variables);
    return names.map((each) => PAYLOAD.parse(payloads[each]).rejection);
  }

  /** There is no `requestId`, which would make a rejection final. Each trade needs its `brokerReference`. */
  async registerBrokerTrades(trades: readonly object[]): Promise<Answer[]> {
    const shape = z.object({ batch: PAYLOAD.extend({ results: z.array(PAYLOAD) }) });
    const mutation = `mutation ($trades: [RegisterBrokerTradeInput!]!) {
      batch: registerBrokerTrades(input: { trades: $trades }) { results { ${REJECTION_FIELDS} } ${REJECTION_FIELDS} }
    }`;
    const { batch } = await this.client.insist(shape, mutation, { trades });
    if (batch.rejection) throw new Error(batch.rejection.message);
    return batch.results.map(({ rejection }) => rejection);
  }
}
