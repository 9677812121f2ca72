import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql';
import { EXPORTS } from '../../src/api/exports/route.ts';
import { codesOf } from '../support/clients.js';
import { ROOT_FIELDS } from '../support/root-fields.js';
import { order } from '../support/venue.js';
import { download, enter, june, schedule, startAuctionVenue } from './support/auctions.js';

// Two venues differ in ALPHA's bids, the seed and the reserve, and in nothing else: wherever ALPHA bids in the one,
// it sends an order that is rejected in the other. Whatever tells them apart is a leak.

const UNLIMITED = { limits: { cost: Infinity, documentFields: Infinity, documentTokens: Infinity } };
const SCALARS = {
  ID: 'unknown',
  String: 'text',
  Int: 500,
  Boolean: true,
  Decimal: '70',
  Date: '2027-06-02',
  DateTime: june(2, '09:00'),
  LocalTime: '08:00',
};

let bidding;
let silent;
let start;
/** The value for an argument or input field of each name. */
let targets;

beforeAll(async () => {
  [bidding, silent] = await Promise.all([startAuctionVenue(UNLIMITED), startAuctionVenue(UNLIMITED)]);
  for (const venue of [bidding, silent]) start = await venue.operator.get('streamCursor');
  const auction = await schedule(bidding, 2, { NORTH: 3000 }, { reservePrice: '66.66' });
  expect(await schedule(silent, 2, { NORTH: 3000 })).toBe(auction);
  for (const venue of [bidding, silent]) await venue.advanceTo(june(2, '09:30'));

  const [bid, deleted] = await enter(bidding, auction, 'alpha 2000@71.5, alpha 500@60');
  await enter(bidding, auction, 'alpha 4000@70', { account: 'A1', client: 'mill' });
  await bidding.as('alpha').must('modifyBid', { bid, price: '72' });
  await bidding.as('alpha').must('cancelBid', { bid: deleted });
  for (let count = 0; count < 5; count++) await silent.as('alpha').mutate('placeOrder', order('BUY', 0, '80'));
  targets = { auction, bid, instrument: 'EUA', product: 'ALLOWANCES', member: 'ALPHA', user: 'alpha' };
});

/** Every field of a type, `depth` records deep. */
function selectionOf(type, depth) {
  if (isLeafType(type)) return '';
  const fields = Object.values(type.getFields()).flatMap(({ name, type: wrapped }) => {
    const inner = getNamedType(wrapped);
    if (depth === 0 && !isLeafType(inner)) return [];
    return `${name} ${selectionOf(inner, name === 'nodes' ? depth : depth - 1)}`;
  });
  return `{ __typename ${fields.join(' ')} }`;
}

/** Values for the fields that are required, and for those that `aims` names. */
function valuesFor(fields, aims) {
  const values = fields.map(({ name, type }) => {
    const aimed = isLeafType(getNullableType(type)) ? (isNonNullType(type) ? { ...targets, ...aims } : aims) : {};
    return [name, aimed[name] ?? (isNonNullType(type) ? valueOf(type, aims) : undefined)];
  });
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}

function valueOf(wrapped, aims) {
  const type = getNullableType(wrapped);
  if (isListType(type)) return [valueOf(type.ofType, aims)];
  if (isEnumType(type)) return type.getValues()[0].name;
  if (!isInputObjectType(type)) return SCALARS[type.name];
  const fields = Object.values(type.getFields());
  return type.isOneOf ? { [fields[0].name]: valueOf(fields[0].type, aims) } : valuesFor(fields, aims);
}

/** The distinct calls of a root field: bare, with each target as a filter or as the id, and with all of them. */
function callsOf({ root, name, field }) {
  const each = Object.entries(targets).flatMap(([key, id]) => [{ [key]: id }, { id }]);
  const from = root === 'Subscription' && { after: start };
  const variants = [{}, targets, ...each].map((aims) => valuesFor(field.args, { ...aims, ...from }));
  return [...new Map(variants.map((variables) => [JSON.stringify(variables), variables]))].map(([label, variables]) => {
    const given = field.args.filter((argument) => argument.name in variables);
    const list = (write) => (given.length > 0 ? `(${given.map(write).join(', ')})` : '');
    const selection = selectionOf(getNamedType(field.type), root === 'Mutation' ? 1 : 2);
    return {
      label: `${root} ${name} ${label}`,
      variables,
      declarations: list((argument) => `$${argument.name}: ${argument.type}`),
      call: `${name}${list((argument) => `${argument.name}: $${argument.name}`)} ${selection}`,
    };
  });
}

const callsIn = (wanted) => ROOT_FIELDS.filter(({ root }) => root === wanted).flatMap(callsOf);

/** By label, the reply to every query or mutation. A socket keeps the order of its mutations. */
async function ask(socket, root) {
  const replies = callsIn(root).map(async ({ label, call, variables, declarations }) => [
    label,
    await socket.send(`${root.toLowerCase()} ${declarations} { ${call} }`, variables),
  ]);
  return Object.fromEntries(await Promise.all(replies));
}

/** By label, all that each stream has had since before the auction was scheduled. */
async function listen(venue, socket) {
  const calls = callsIn('Subscription');
  const streams = await Promise.all(
    calls.map((each) => socket.subscribe(each.call, each.variables, each.declarations)),
  );
  const open = streams.filter((stream) => !codesOf(stream).includes('FORBIDDEN'));
  await venue.metricReaches('kontor_waiting_streams', open.length);
  await socket.get('streamCursor');
  for (const stream of streams) stream.stop();
  await venue.metricReaches('kontor_waiting_streams', 0);
  return Object.fromEntries(streams.map(({ items, errors }, index) => [calls[index].label, { items, errors }]));
}

async function read(venue, user) {
  const socket = await venue.as(user).connect();
  const learned = { ...(await ask(socket, 'Query')), ...(await listen(venue, socket)) };
  for (const name of EXPORTS.keys()) learned[name] = await download(venue.as(user), name);
  return learned;
}

/** The labels under which the two venues answer differently. The commitment to the seed is meant to differ. */
async function differences(learn) {
  const learnedIn = async (venue) => {
    const { seedCommitment } = await venue.operator.get(`auction(id: "${targets.auction}") { seedCommitment }`);
    const text = JSON.stringify(await learn(venue));
    // A call that is malformed would prove nothing.
    expect(
      text.match(/.{0,300}(GRAPHQL_|INTERNAL|SOCKET_CLOSED|got invalid value|was not provided)/)?.[0],
    ).toBeUndefined();
    return JSON.parse(text.replaceAll(seedCommitment, 'the commitment'));
  };
  const [one, other] = await Promise.all([bidding, silent].map(learnedIn));
  return Object.keys(one).filter((label) => JSON.stringify(one[label]) !== JSON.stringify(other[label]));
}

const fieldsIn = (labels) => [...new Set(labels.map((label) => label.split(' ')[1]))];

test('§ 40(1) the bidder itself can tell the two venues apart', async () => {
  const labels = await differences(async (venue) => ask(await venue.as('alpha').connect(), 'Query'));
  expect(fieldsIn(labels)).toEqual(expect.arrayContaining(['limits', 'auction', 'auctions', 'bids']));
});

test.each([
  ['a rival bidder', 'beta'],
  ['the auctioneer', 'north'],
])('§ 40(1) no query, stream or export tells %s of a bid, the seed or the reserve', async (_, user) => {
  expect(await differences((venue) => read(venue, user))).toEqual([]);
});

describe("§ 40(1) the bidder's clearing member", () => {
  let fields;
  beforeAll(async () => {
    fields = fieldsIn(await differences((venue) => read(venue, 'bank')));
  });

  test('learns nothing outside the limits', () => expect(fields.filter((name) => name !== 'limits')).toEqual([]));

  test("learns nothing from the bidder's use of its cash limit", () => expect(fields).toEqual([]));
});

test.each(['beta', 'north'])('§ 40(1) no mutation or error text tells %s of them', async (user) => {
  const tryAll = async (venue) => {
    const replies = await ask(await venue.as(user).connect(), 'Mutation');
    // The user's own new bids have random ids.
    const own = await venue.as(user).list('bids');
    return JSON.parse(own.reduce((text, { id }) => text.replaceAll(id, 'its own'), JSON.stringify(replies)));
  };
  expect(await differences(tryAll)).toEqual([]);
});

test('§ 40(1) the metrics and the stream cursor count a bid like any command that was rejected', async () => {
  const count = async (venue) => {
    const lines = (await venue.fetch('/metrics')).text.split('\n');
    const isCount = (line) => !line.startsWith('kontor_turn_seconds');
    return { cursor: await venue.as('beta').get('streamCursor'), metrics: lines.filter(isCount) };
  };
  expect(await differences(count)).toEqual([]);
});

test('§ 40(1) the seed is not in the journal or the log, and the exchange cannot ask for it either', async () => {
  const [{ seed }] = await bidding.sql('SELECT seed FROM auction_secrets');
  const learned = JSON.stringify([await ask(await bidding.operator.connect(), 'Query'), bidding.logs]);
  expect(learned).toContain('scheduleAuction');
  expect(learned).not.toContain(seed);
});

test('§ 40(1) the ids of bids are random, and their rank shows to the exchange alone', async () => {
  const bids = await bidding.as('alpha').list('bids', 'id rank');
  expect(bids).toEqual(Array(3).fill({ id: expect.stringMatching(/^[\da-f]{32}$/), rank: null }));
  expect(new Set(bids.map(({ id }) => id.slice(0, 16))).size).toBe(3);
});

test('§ 38(5) the bids stay sealed between the call phase and pricing, and so does a request to withdraw', async () => {
  for (const venue of [bidding, silent]) {
    await venue.advanceTo(june(2, '11:01'));
    await venue.as('alpha').mutate('requestBidWithdrawal', { bid: targets.bid, reason: 'A typing error.' });
  }
  expect(await bidding.operator.list('bids(withdrawal: REQUESTED)')).toEqual([{ id: targets.bid }]);
  expect(await differences((venue) => read(venue, 'north'))).toEqual([]);
});
