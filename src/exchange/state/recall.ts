import { instrumentOfEntry } from '../book/entry-id.ts';
import { isId, isStorable, MAX_REFERENCE_LENGTH, serialOf } from '../values/input.ts';
import type { Key } from '../values/keys.ts';
import type { Records, Rows, TableName, Tables } from './tables.ts';

/** The records of a table whose `field` has one of these values. */
export interface Lookup {
  readonly link: LinkName;
  readonly table: TableName;
  readonly field: string;
  readonly values: readonly Key[];
}

type LinkName =
  | 'instrument'
  | 'positionsIn'
  | 'order'
  | 'trade'
  | 'linkedTrades'
  | 'earlierTrade'
  | 'fill'
  | 'fillsOf'
  | 'giveUp'
  | 'giveUpsOf'
  | 'objection'
  | 'objectionsOf'
  | 'confirmationObjection'
  | 'correction'
  | 'correctionsOf'
  | 'registration'
  | 'referenced'
  | 'alert'
  | 'case'
  | 'volumeAuction'
  | 'volumeBid'
  | 'auction'
  | 'secretOf'
  | 'clearedAuction'
  | 'bidsOf'
  | 'bid';

type Need = readonly [link: LinkName, value: Key | null];

interface Link {
  readonly table: TableName;
  readonly field: string;
  /** What the records found lead to. */
  readonly follow: (rows: Rows) => Need[];
}

function link<T extends TableName>(
  table: T,
  field: keyof Records[T] & string,
  next: (record: Records[T]) => Need[] = () => [],
): Link {
  return { table, field, follow: (rows) => rows[table]?.flatMap(next) ?? [] };
}

const itsTrade = ({ tradeId }: { readonly tradeId: number }): Need[] => [['trade', tradeId]];

const itsInstrument = ({ instrumentId }: { readonly instrumentId: string }): Need[] => [['instrument', instrumentId]];

/** Whatever touches a trade gets all that hangs on it, however old it is. */
const LINKS: Readonly<Record<LinkName, Link>> = {
  instrument: link('instruments', 'id', ({ id, cascadedInto }) => [
    ['positionsIn', id],
    ...cascadedInto.map((each): Need => ['instrument', each]),
  ]),
  positionsIn: link('positions', 'instrumentId'),
  order: link('orders', 'id'),
  trade: link('trades', 'id', ({ id, instrumentId, linkId, previousLastTradeId, registrationId }) => [
    ['instrument', instrumentId],
    ['linkedTrades', linkId],
    ['earlierTrade', previousLastTradeId],
    ['registration', registrationId],
    ['fillsOf', id],
    ['giveUpsOf', id],
    ['objectionsOf', id],
    ['correctionsOf', id],
  ]),
  linkedTrades: link('trades', 'linkId', ({ id }) => [['trade', id]]),
  earlierTrade: link('trades', 'id', ({ status, previousLastTradeId }) =>
    status === 'CANCELLED' ? [['earlierTrade', previousLastTradeId]] : [],
  ),
  fill: link('fills', 'id', (fill) => [...itsTrade(fill), ['confirmationObjection', fill.confirmationId]]),
  fillsOf: link('fills', 'tradeId'),
  giveUp: link('giveUps', 'id', itsTrade),
  giveUpsOf: link('giveUps', 'tradeId'),
  objection: link('objections', 'id', itsTrade),
  objectionsOf: link('objections', 'tradeId'),
  confirmationObjection: link('confirmationObjections', 'id'),
  correction: link('corrections', 'id', itsTrade),
  correctionsOf: link('corrections', 'tradeId'),
  registration: link('registrations', 'id'),
  referenced: link('registrations', 'brokerReference'),
  alert: link('alerts', 'id'),
  case: link('cases', 'id'),
  volumeAuction: link('volumeAuctions', 'id'),
  volumeBid: link('volumeBids', 'id'),
  auction: link('auctions', 'id', (auction) => [...itsInstrument(auction), ['secretOf', auction.id]]),
  secretOf: link('auctionSecrets', 'id'),
  clearedAuction: link('auctions', 'id', (auction) => [...itsInstrument(auction), ['bidsOf', auction.id]]),
  bidsOf: link('bids', 'auctionId', ({ tradeIds }) => tradeIds.map((id) => ['trade', id])),
  bid: link('bids', 'id'),
};

const named = (text: string): Need[] => [['instrument', isId(text) ? text : null]];
const numbered =
  (...links: LinkName[]) =>
  (text: string) =>
    links.map((name): Need => [name, serialOf(text) || null]);

/** Inputs name a record by a field called after its kind. `id` is here because a new id must be unused. */
const INPUT_FIELDS = new Map<string, (text: string) => Need[]>([
  ['id', named],
  ['subject', named],
  ['instrument', named],
  ['underlying', named],
  ['from', named],
  ['to', named],
  ['entry', (text) => named(instrumentOfEntry(text))],
  ['order', numbered('order')],
  ['trade', numbered('trade')],
  ['fill', numbered('fill')],
  ['giveUp', numbered('giveUp')],
  ['objection', numbered('objection')],
  ['correction', numbered('correction')],
  ['registration', numbered('registration')],
  ['alerts', numbered('alert')],
  ['case', numbered('case')],
  ['auction', numbered('volumeAuction', 'auction')],
  ['replaces', numbered('auction')],
  ['clearedAuction', numbered('clearedAuction')],
  ['bid', (text) => [...numbered('volumeBid')(text), ['bid', isId(text) ? text : null]]],
  [
    'brokerReference',
    (text) => [['referenced', isStorable(text) && text.length <= MAX_REFERENCE_LENGTH ? text : null]],
  ],
]);

/** Works out, round by round, which closed records a turn needs. Most turns need none. */
export class Recall {
  readonly #asked = new Set<string>();

  constructor(private readonly tables: Tables) {}

  forInputs(inputs: readonly unknown[]): Lookup[] {
    const needs: Need[] = [];
    function visit(field: string, value: unknown): void {
      if (typeof value === 'string') {
        const needsOf = INPUT_FIELDS.get(field);
        if (needsOf) needs.push(...needsOf(value));
      } else if (Array.isArray(value)) {
        for (const item of value) visit(field, item);
      } else if (typeof value === 'object' && value !== null) {
        for (const name in value) visit(name, (value as Record<string, unknown>)[name]);
      }
    }
    visit('', inputs);
    return this.#lookups(needs);
  }

  /** What the answer to a lookup calls for in turn. */
  after({ link: name, values }: Lookup, rows: Rows): Lookup[] {
    const mayBeMadeNow = name === 'clearedAuction' || (name === 'trade' && (rows.trades?.length ?? 0) < values.length);
    return this.#lookups([...LINKS[name].follow(rows), ...(mayBeMadeNow ? this.#lastTrades() : [])]);
  }

  endTurn(): void {
    this.#asked.clear();
  }

  /** A trade that the turn itself makes and cancels may be in any contract, whose last price must then go back. */
  #lastTrades(): Need[] {
    return this.tables.instruments.values().map(({ lastTradeId }) => ['earlierTrade', lastTradeId]);
  }

  #lookups(needs: readonly Need[]): Lookup[] {
    const wanted = new Map<LinkName, Key[]>();
    for (const [name, value] of needs) {
      if (value === null || this.#isAtHand(name, value) || this.#asked.has(`${name} ${value}`)) continue;
      this.#asked.add(`${name} ${value}`);
      const values = wanted.get(name);
      if (values) values.push(value);
      else wanted.set(name, [value]);
    }
    return [...wanted].map(([name, values]) => ({
      link: name,
      table: LINKS[name].table,
      field: LINKS[name].field,
      values,
    }));
  }

  /** Other records are looked up even while they are open, for the sake of what they lead to. */
  #isAtHand(name: LinkName, key: Key): boolean {
    const { instruments, orders, auctions, volumeAuctions, bids } = this.tables;
    switch (name) {
      case 'instrument':
        return instruments.get(key) !== undefined;
      case 'order':
        return orders.get(key) !== undefined;
      case 'bid':
        return bids.get(key) !== undefined;
      case 'auction':
      case 'volumeAuction':
        return auctions.get(key)?.endedAt === null || volumeAuctions.get(key) !== undefined;
      default:
        return false;
    }
  }
}
