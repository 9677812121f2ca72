// What the other members, taken together, are entitled to know of a turn. It imports nothing.

/** § 24(2), § 40(1), § 43: a member's orders, bids, fills, positions and notices are its own. */
const OWNED = ['order', 'bid', 'fill', 'entry', 'notice'];

/** Fields of a registration that decide who may read or confirm it. The schema has neither. */
const UNPUBLISHED = ['confirmerId', 'partyIds'];

/** § 10(3): the other parties learn of an objection and of its end, but not what was said. */
function withoutWords(event, hidden) {
  if (event.objection?.memberId !== hidden) return event;
  return { ...event, objection: { ...event.objection, reason: null, decision: null } };
}

/** All but what belongs to the member `hidden`, as text. `actor` is the member that gave the command, if one did. */
export function seenByStrangers(floor, reply, actor, hidden) {
  const isPrivy = actor === hidden || actor === null;
  const events = reply.events
    .filter((event) => event.kind !== 'Rejected' && OWNED.every((field) => event[field]?.memberId !== hidden))
    .map((event) => withoutWords(event, hidden));
  const books = reply.rejection
    ? []
    : floor.rows('instruments').map(({ id }) => floor.exchange.orderBook(id, Infinity));
  const own = isPrivy ? null : { outcome: reply.outcome, limits: floor.exchange.limits(actor) };
  return JSON.stringify({ own, events, books }, (name, value) => (UNPUBLISHED.includes(name) ? undefined : value));
}
