import { matchesOf } from './matches.js';

export const commandOf = (reply) => reply.changes.entries[0].kind;
export const tradeWhere = (isWanted) => (reply) => reply.eventsOf('TradeChanged').some(({ trade }) => isWanted(trade));
export const orderWhere = (isWanted) => (reply) => reply.eventsOf('OrderChanged').some(({ order }) => isWanted(order));
export const matchWhere = (isWanted) => (reply) => matchesOf(reply.events).some(isWanted);

const landmarksFor = (names, landmarkOf) =>
  Object.fromEntries(names.split(' ').map((name) => [name, landmarkOf(name)]));

export const rejections = (codes) => landmarksFor(codes, (code) => (reply) => reply.rejection?.code === code);
export const deletions = (reasons) =>
  landmarksFor(reasons, (reason) => orderWhere((order) => order.cancelReason === reason));
export const phases = (names) =>
  landmarksFor(names, (phase) => (reply) => reply.eventsOf('PhaseChanged').some((event) => event.phase === phase));

/** An event whose `field`, such as its `fill` or `giveUp`, passes the test. */
export const eventWhere = (field, isWanted) => (reply) =>
  reply.events.some((event) => event[field] && isWanted(event[field]));

const valuesOf = (field, property, titleOf) => (names) =>
  Object.fromEntries(
    names.split(' ').map((name) => [titleOf(name), eventWhere(field, (each) => each[property] === name)]),
  );

export const statuses = (field, names) => valuesOf(field, 'status', (name) => `the ${field} status ${name}`)(names);
export const ledgerKinds = valuesOf('entry', 'kind', (name) => `the booking ${name}`);
