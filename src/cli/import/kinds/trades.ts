import { Option } from 'commander';
import { z } from 'zod';
import { formatPrice } from '../../../exchange/values/price.ts';
import { quoted } from '../../../exchange/values/rejection.ts';
import { ID_OF, literal, SCALED_PRICE } from '../../api-values.ts';
import { batchesOf, groupBy } from '../../lists.ts';
import { explain } from '../../wording.ts';
import { membersOf } from '../catalogue.ts';
import type { Venue } from '../venue.ts';
import type { Context, Entry, Kind } from './kind.ts';
import { checkTrade, findBroker } from './trade-checks.ts';
import { PARTIES, TRADE_COLUMNS, type TradeRow } from './trade-columns.ts';

type TradeContext = Context<typeof TRADE_COLUMNS>;

const CLIENT = z
  .object({ member: ID_OF, giveUpTo: ID_OF.nullable() })
  .transform((side) => side.giveUpTo ?? side.member);
const REGISTRATION = z.object({
  id: z.string(),
  brokerReference: z.string().nullable(),
  initiator: ID_OF,
  status: z.string(),
  route: z.string(),
  hedge: z.boolean(),
  price: SCALED_PRICE,
  items: z.array(z.object({ instrument: ID_OF, quantity: z.number() })),
  buyer: CLIENT,
  seller: CLIENT,
});
const SIDE_FIELDS = '{ member { id } giveUpTo { id } }';
const REGISTRATION_FIELDS = `id brokerReference initiator { id } status route hedge price
  items { instrument { id } quantity } buyer ${SIDE_FIELDS} seller ${SIDE_FIELDS}`;

type Registration = z.infer<typeof REGISTRATION>;

const LAPSED = ['WITHDRAWN', 'DECLINED', 'EXPIRED'];
/** A batch holds up everybody's orders for as long as it takes, so it is kept well under the most. */
const BATCH_SIZE = 200;

export const TRADES: Kind<typeof TRADE_COLUMNS> = {
  name: 'trades',
  description: "register a broker's trades",
  noun: 'trade',
  columns: TRADE_COLUMNS,
  options: [new Option('--on-behalf-of <user>', "for supervision: the broker's user who gave the instruction")],
  repetition: 'A trade is known by its reference, and booked once. Other terms under a known reference are refused.',
  unknowable:
    'whether limits, product access and bars on a member allow each trade, whether clients will confirm, ' +
    'and whether a known trade has the same accounts and clients',
  batchSize: BATCH_SIZE,

  async plan({ rows }, context) {
    const { venue, instruments, flags, findings } = context;
    const broker = await findBroker(venue, flags.onBehalfOf);
    const registered = await registrationsOf(venue, broker.id);
    const [now, members] = [await venue.now(), await membersOf(venue)];
    checkUnique(rows, context);

    const fresh: Entry[] = [];
    const known: Entry[] = [];
    for (const written of rows) {
      const instrument = findings.accept(written, 'instrument', instruments.find(written.instrument));
      const [buyer, seller] = PARTIES.map((party) => findings.accept(written, party, members.find(written[party])));
      if (!instrument || !buyer || !seller) continue;
      const row = { ...written, instrument: instrument.id, buyer: buyer.id, seller: seller.id };
      const alike = registered.get(foldReference(row.reference));
      const registration = alike?.find(({ brokerReference }) => brokerReference === row.reference) ?? alike?.[0];
      if (registration) {
        compare(row, registration, context);
        known.push(entryOf({ ...row, reference: registration.brokerReference ?? '' }, flags.onBehalfOf));
      } else {
        checkTrade(row, instrument, { broker, now, flags, findings });
        fresh.push(entryOf(row, flags.onBehalfOf));
      }
    }
    if (!flags.dryRun && findings.faults.length === 0) await resend(known, context);
    return { entries: fresh, known: known.length };
  },

  book: (venue, inputs) => venue.registerBrokerTrades(inputs),
};

/** On its way through a spreadsheet, `ab-1` may become `AB-1`, and `007` becomes 7. It is still the same trade. */
function foldReference(reference: string): string {
  return reference
    .normalize()
    .toUpperCase()
    .trim()
    .replace(/^0+(?=\d+$)/, '');
}

/** The API finds a reference by its exact spelling alone, so all of the broker's are read. */
async function registrationsOf(venue: Venue, brokerId: string): Promise<Map<string, Registration[]>> {
  const all = await venue.all(REGISTRATION, 'registrations', `member: ${literal(brokerId)}`, REGISTRATION_FIELDS);
  const own = all.filter(({ initiator, brokerReference }) => initiator === brokerId && brokerReference !== null);
  return groupBy(own, ({ brokerReference }) => foldReference(brokerReference ?? ''));
}

/** Two rows that agree in everything may be one trade pasted twice, or two trades. Only references can tell. */
function checkUnique(rows: readonly TradeRow[], { findings }: TradeContext): void {
  for (const [first, ...others] of groupBy(rows, ({ reference }) => foldReference(reference)).values()) {
    const text = `Row ${first.row} has the reference ${quoted(first.reference)} too. Each trade needs its own.`;
    for (const row of others) findings.fault(row, 'reference', text);
  }
}

function compare(row: TradeRow, registration: Registration, { findings }: TradeContext): void {
  const { id, status, items, route, price, buyer, seller, hedge } = registration;
  const terms = [
    ['route', row.route ?? 'DIRECT', route],
    ['instrument', row.instrument, items.map(({ instrument }) => instrument).join(' and ')],
    ['quantity', row.quantity, items[0]?.quantity],
    ['price', row.price, formatPrice(price)],
    ['buyer', row.buyer, buyer],
    ['seller', row.seller, seller],
    ['hedge', row.hedge ?? false, hedge],
  ] as const;
  const name = `${quoted(row.reference)} is the registration ${id}`;
  for (const [key, written, booked] of terms.filter(([, one, other]) => one !== other))
    findings.fault(row, key, `${name}, whose ${key} is ${String(booked)}, not ${String(written)}.`);
  if (LAPSED.includes(status))
    findings.note(row, `${name}, which is ${status}. To try again, give it a new reference.`);
}

/** No query shows a registration's accounts. Sending a known reference books nothing, and has all its terms compared. */
async function resend(known: readonly Entry[], { venue, findings, terminal }: TradeContext): Promise<void> {
  let done = 0;
  for (const batch of batchesOf(known, BATCH_SIZE)) {
    const answers = await venue.registerBrokerTrades(batch.map(({ input }) => input));
    batch.forEach((entry, index) => {
      const rejection = answers[index];
      if (rejection) findings.fault(entry, 'reference', explain(rejection));
    });
    terminal.progress('Checking', (done += batch.length), known.length);
  }
}

function entryOf(row: TradeRow, onBehalfOf: string | undefined): Entry {
  const { reference: brokerReference, route = 'DIRECT', instrument, quantity, price, hedge } = row;
  const [buyer, seller] = PARTIES.map((party) => ({
    member: row[party],
    account: row[`${party}Account`],
    openClose: row[`${party}OpenClose`],
    client: row[`${party}Client`],
  }));
  return {
    row: row.row,
    input: { brokerReference, route, instrument, quantity, price, hedge, buyer, seller, onBehalfOf },
  };
}
