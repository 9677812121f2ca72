import { instrumentOfEntry } from '../book/entry-id.ts';
import { hasMade } from '../records/auction.ts';
import { isId, isStorable, MAX_REFERENCE_LENGTH, serialOf } from '../values/input.ts';
import type { Key } from '../values/keys.ts';
import { addDays } from '../values/time.ts';
import type { State } from './state.ts';
import type { Records, Rows, TableName } from './tables.ts';
import { WantedHistories } from './wanted-histories.ts';

/** The records of a table whose `field` has one of these values. */
export interface Lookup {
  readonly link: LinkName;
  readonly table: TableName;
  readonly field: string;
  readonly values: readonly Key[];
  /** What other fields must be. */
  readonly where?: Readonly<Record<string, Key | null>>;
  /** The values are days. */
  readonly isByDay?: boolean;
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
  | 'fillsIn'
  | 'entriesIn'
  | 'obligationsOf'
  | 'obligationsDue'
  | 'bidsDue'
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
  | 'auctionsIn'
  | 'secretOf'
  | 'carryOversOf'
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

const earlierTrades = (ids: readonly (number | null | undefined)[]): Need[] =>
  ids.map((id) => ['earlierTrade', id ?? null]);

/** The trades whose prices come back if this one is cancelled. */
function displacedBy({
  previousLastTradeId,
  priceTrail,
}: Pick<Records['trades'], 'previousLastTradeId' | 'priceTrail'>): Need[] {
  const { previousDeterminingId, previousSecondId, combinations = [] } = priceTrail ?? {};
  return earlierTrades([
    previousLastTradeId,
    previousDeterminingId,
    previousSecondId,
    ...combinations.map(({ previousId }) => previousId),
  ]);
}

/** Whatever touches a trade gets all that hangs on it, however old it is. */
const LINKS: Readonly<Record<LinkName, Link>> = {
  instrument: link('instruments', 'id', ({ id, cascadedInto }) => [
    ['positionsIn', id],
    ...cascadedInto.map((each): Need => ['instrument', each]),
  ]),
  positionsIn: link('positions', 'instrumentId'),
  order: link('orders', 'id'),
  trade: link('trades', 'id', ({ id, instrumentId, linkId, registrationId, settlementDay, ...trade }) => [
    ['instrument', instrumentId],
    ['linkedTrades', linkId],
    ...displacedBy(trade),
    ...(trade.priceTrail?.combinations ?? []).map((each): Need => ['instrument', each.id]),
    ['registration', registrationId],
    ['auctionsIn', trade.kind === 'SEALED_AUCTION' ? instrumentId : null],
    ['fillsOf', id],
    ['obligationsOf', settlementDay === null ? null : id],
    ['giveUpsOf', id],
    ['objectionsOf', id],
    ['correctionsOf', id],
  ]),
  linkedTrades: link('trades', 'linkId', ({ id }) => [['trade', id]]),
  earlierTrade: link('trades', 'id', (trade) => (trade.status === 'CANCELLED' ? displacedBy(trade) : [])),
  fill: link('fills', 'id', (fill) => [...itsTrade(fill), ['confirmationObjection', fill.confirmationId]]),
  fillsOf: link('fills', 'tradeId'),
  fillsIn: link('fills', 'instrumentId'),
  entriesIn: link('ledger', 'instrumentId'),
  obligationsOf: link('obligations', 'tradeId'),
  obligationsDue: link('obligations', 'settlementDay'),
  bidsDue: link('bids', 'dueOn'),
  giveUp: link('giveUps', 'id', itsTrade),
  giveUpsOf: link('giveUps', 'tradeId'),
  objection: link('objections', 'id', itsTrade),
  objectionsOf: link('objections', 'tradeId'),
  confirmationObjection: link('confirmationObjections', 'id'),
  correction: link('corrections', 'id', (correction) => [...itsTrade(correction), ['trade', correction.duplicateOfId]]),
  correctionsOf: link('corrections', 'tradeId'),
  registration: link('registrations', 'id'),
  referenced: link('registrations', 'brokerReference'),
  alert: link('alerts', 'id'),
  case: link('cases', 'id'),
  volumeAuction: link('volumeAuctions', 'id'),
  volumeBid: link('volumeBids', 'id'),
  auction: link('auctions', 'id', (auction) => [
    ...itsInstrument(auction),
    ['secretOf', auction.id],
    ['carryOversOf', auction.id],
  ]),
  carryOversOf: link('carryOvers', 'auctionId'),
  auctionsIn: link('auctions', 'instrumentId', ({ id }) => [['secretOf', id]]),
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
  ['into', named],
  ['from', named],
  ['to', named],
  ['entry', (text) => named(instrumentOfEntry(text))],
  ['order', numbered('order')],
  ['trade', numbered('trade')],
  ['duplicateOf', numbered('trade')],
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

/** Nothing is due further ahead. */
const DAYS_AHEAD = 400;

const lookupOf = (name: LinkName, values: readonly Key[]): Lookup => ({
  link: name,
  table: LINKS[name].table,
  field: LINKS[name].field,
  values,
});

/** Works out, round by round, which closed records a turn needs. Most turns need none. */
export class Recall {
  readonly #asked = new Set<string>();

  readonly #holders: WantedHistories;

  constructor(private readonly state: State) {
    this.#holders = new WantedHistories(state);
  }

  forInputs(inputs: readonly unknown[]): Lookup[] {
    const needs: Need[] = [];
    const due: Lookup[] = [];
    const visit = (field: string, value: unknown): void => {
      if (typeof value === 'string') {
        if (field === 'to' && isId(value)) this.#holders.noteTaker(value);
        if (field === 'calendar' && value === 'SETTLEMENT' && due.length === 0) due.push(...this.#allThatIsDue());
        const needsOf = INPUT_FIELDS.get(field);
        if (needsOf) needs.push(...needsOf(value));
      } else if (Array.isArray(value)) {
        for (const item of value) visit(field, item);
      } else if (typeof value === 'object' && value !== null) {
        for (const name in value) visit(name, (value as Record<string, unknown>)[name]);
      }
    };
    visit('', inputs);
    return [...this.#lookups(needs), ...due];
  }

  /** It moves with the settlement calendar. */
  #allThatIsDue(): Lookup[] {
    const days = Array.from({ length: DAYS_AHEAD }, (_, index) => addDays(this.state.today, index + 1));
    return [lookupOf('obligationsDue', days), lookupOf('bidsDue', days)].map((each) => ({ ...each, isByDay: true }));
  }

  /** What the answer to a lookup calls for in turn. */
  after({ link: name, values }: Lookup, rows: Rows): Lookup[] {
    const mayBeMadeNow = name === 'clearedAuction' || (name === 'trade' && (rows.trades?.length ?? 0) < values.length);
    if (name === 'fillsOf' || name === 'giveUpsOf') this.#holders.noteHolders(rows);
    if (name === 'giveUp' && (rows.giveUps?.length ?? 0) < values.length) this.#holders.expectTakeUps();
    const { byMember, missingInstruments } = this.#holders.take();
    const histories = [...byMember].flatMap(([memberId, instrumentIds]): Lookup[] => [
      { ...lookupOf('fillsIn', instrumentIds), where: { memberId, status: 'ACTIVE' } },
      { ...lookupOf('entriesIn', instrumentIds), where: { memberId, fillId: null } },
    ]);
    const needs = [...LINKS[name].follow(rows), ...missingInstruments.map((id): Need => ['instrument', id])];
    if (name === 'trade' || name === 'secretOf') needs.push(...this.#limitedAllocations());
    return [...this.#lookups([...needs, ...(mayBeMadeNow ? this.#lastTrades() : [])]), ...histories];
  }

  endTurn(): void {
    this.#asked.clear();
    this.#holders.clear();
  }

  /** An auction's order limit holds for all that a taker has of it, in whichever trades. */
  #limitedAllocations(): Need[] {
    const { auctions, auctionSecrets, trades } = this.state.tables;
    return auctions
      .values()
      .filter(({ id, orderLimit }) => orderLimit !== null || (auctionSecrets.get(id)?.bidderLimits ?? []).length > 0)
      .filter((auction) => trades.values().some((trade) => hasMade(auction, trade)))
      .map(({ id }) => ['bidsOf', id]);
  }

  /** A trade that the turn itself makes and cancels may be in any contract, whose prices must then go back. */
  #lastTrades(): Need[] {
    return this.state.tables.instruments
      .values()
      .flatMap((each) => earlierTrades([each.lastTradeId, each.determiningTradeId, each.secondReferenceTradeId]));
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
    return [...wanted].map(([name, values]) => lookupOf(name, values));
  }

  /** Other records are looked up even while they are open, for the sake of what they lead to. */
  #isAtHand(name: LinkName, key: Key): boolean {
    const { instruments, orders, auctions, volumeAuctions, bids } = this.state.tables;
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
