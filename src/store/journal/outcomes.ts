import type { Event } from '../../exchange/records/events.ts';
import type { Order } from '../../exchange/records/order.ts';
import { invariant } from '../../exchange/values/invariant.ts';

// An order in a reply is a copy of the one in its last event. Storing that event's index in its place saves a
// third of the journal.

interface Reply {
  readonly order?: Order;
  readonly orderEvent?: number;
  readonly results?: readonly Reply[];
}

export interface PackedOutcome {
  readonly outcome: string;
  readonly events: string;
}

export function packOutcome(outcome: Reply | undefined, entryPosition: number): Reply | undefined {
  if (outcome?.results)
    return { results: outcome.results.map((result) => packOutcome(result, entryPosition) ?? result) };
  if (outcome?.order && outcome.order.position > entryPosition)
    return { orderEvent: outcome.order.position - entryPosition - 1 };
  return outcome;
}

export function unpackOutcome({ outcome, events }: PackedOutcome): Reply {
  let parsed: readonly Event[] | undefined;
  function unpack(reply: Reply): Reply {
    if (reply.results) return { results: reply.results.map(unpack) };
    if (reply.orderEvent === undefined) return reply;
    const event = (parsed ??= JSON.parse(events) as Event[])[reply.orderEvent];
    invariant(event?.kind === 'OrderChanged', 'a stored reply points at an order');
    return { order: event.order };
  }
  return unpack(JSON.parse(outcome) as Reply);
}
