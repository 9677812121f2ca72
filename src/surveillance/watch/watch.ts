import type { Event, EventOf } from '../../exchange/records/events.ts';
import type { Phase } from '../../exchange/records/instrument.ts';
import type { Trade } from '../../exchange/records/trade.ts';
import type { JournalEntry } from '../../exchange/state/journal.ts';
import { invariant, present } from '../../exchange/values/invariant.ts';
import type { Instant } from '../../exchange/values/time.ts';
import { DETECTORS } from '../detectors/all.ts';
import type { Hooks, Moment, Observations } from '../detectors/detector.ts';
import type { Placed } from '../market/book.ts';
import { aggressorOf, partiesOf, type Party } from '../market/execution.ts';
import { OrderIndex } from '../market/order-index.ts';
import { newSettings, Settings, type SettingsState, type Tuning } from '../market/settings.ts';
import { WatchedInstrument, type InstrumentState } from '../market/watched-instrument.ts';
import { Episodes, type Episode } from './episodes.ts';
import { pack, unpack, type Snapshot } from './snapshot.ts';

/** What is known of the venue as a whole. */
interface VenueState {
  lastTradeId: number;
  readonly settings: SettingsState;
  readonly episodes: Map<string, Episode>;
}

/** Is shown each event before it takes effect. */
export type Observer = (event: Event, position: number, entry: JournalEntry, openOrders: OrderIndex) => void;

const CLOSING_PHASES: readonly Phase[] = ['POST_TRADING', 'POST_TRADING_RESTRICTED', 'CLOSED', 'EXPIRED'];
/** The day may end with an auction. */
const OPEN_PHASES: readonly Phase[] = ['TRADING', 'AUCTION_CALL', 'MARKET_BALANCING'];

/**
 * Surveillance as a fold over the journal: deterministic, without I/O or clock. The watcher, a trial of thresholds
 * and the benchmark all run this one.
 */
export class Watch {
  /** Of the last event that it has seen. */
  position: number;
  #now: Instant = 0;
  readonly #venue: VenueState;
  readonly #settings: Settings;
  readonly #episodes: Episodes;
  readonly #instruments = new Map<string, WatchedInstrument>();
  readonly #changed = new Set<WatchedInstrument>();
  readonly #openOrders = new OrderIndex();
  /** The registered trades of the present entry, by what links them. */
  readonly #registered = new Map<number, Trade[]>();

  constructor(snapshot?: Snapshot, tune?: Tuning) {
    this.position = snapshot?.position ?? 0;
    this.#venue = snapshot
      ? (unpack(snapshot.state) as VenueState)
      : { lastTradeId: 0, settings: newSettings(), episodes: new Map() };
    this.#settings = new Settings(this.#venue.settings, tune);
    this.#episodes = new Episodes(this.#venue.episodes);
    for (const { instrumentId, state, book } of snapshot?.instruments ?? []) {
      const placed = JSON.parse(book) as Placed[];
      const instrument = new WatchedInstrument(unpack(state) as InstrumentState, placed);
      this.#instruments.set(instrumentId, instrument);
      for (const { order } of placed) this.#openOrders.add(order, instrument.book);
    }
  }

  get openOrderCount(): number {
    return this.#openOrders.size;
  }

  apply(entry: JournalEntry, observe?: Observer): void {
    invariant(entry.position === this.position + 1, 'the journal has no gap');
    this.position = entry.position;
    this.#now = entry.at;
    for (const [index, event] of entry.events.entries()) {
      this.position++;
      observe?.(event, this.position, entry, this.#openOrders);
      if (event.kind === 'TradeChanged') this.#trade(event.trade, entry.events, index);
      else this.#take(event);
    }
    if (this.#registered.size > 0) this.#showRegistrations();
  }

  takeEpisodes(): Episode[] {
    return this.#episodes.takeChanged();
  }

  takeSnapshot(): Snapshot {
    this.#episodes.forgetEnded(this.#now);
    const instruments = [...this.#changed].map(({ state, book }) => ({
      instrumentId: state.id,
      book: JSON.stringify(book.placed),
      state: pack(state),
    }));
    this.#changed.clear();
    const instrumentIds = [...this.#instruments.keys()];
    return { position: this.position, instrumentIds, state: pack(this.#venue), instruments };
  }

  #take(event: Event): void {
    if (event.kind === 'OrderChanged') this.#changeOrder(event);
    else if (event.kind === 'InstrumentListed') this.#list(event);
    else if (event.kind === 'PhaseChanged') this.#changePhase(event);
    else if (event.kind === 'SettlementPriceSet') this.#noteSettlementPrice(event);
    else if (event.kind === 'AuctionChanged') this.#changeAuction(event);
    else if (event.kind === 'CrossRequested') this.#announce(event);
    else this.#settings.apply(event);
  }

  #list({ instrument }: EventOf<'InstrumentListed'>): void {
    const watched = WatchedInstrument.listed(instrument);
    this.#instruments.set(instrument.id, watched);
    this.#changed.add(watched);
  }

  #announce({ crossRequest }: EventOf<'CrossRequested'>): void {
    this.#instrument(crossRequest.instrumentId).announce(crossRequest);
  }

  #changeAuction({ auction: { id, instrumentId, status } }: EventOf<'AuctionChanged'>): void {
    if (status === 'CLEARED') this.#show(this.#instrument(instrumentId), 'onAuction', { auctionId: id });
  }

  #changeOrder(event: EventOf<'OrderChanged'>): void {
    const { change, order } = event;
    const instrument = this.#instrument(order.instrumentId);
    this.#show(instrument, 'onOrder', { change, order, before: instrument.book.get(order.id) });
    instrument.changeOrder(event, this.#now);
    if (change === 'ENTERED') this.#openOrders.add(order, instrument.book);
    else if (order.status !== 'OPEN') this.#openOrders.remove(order);
  }

  #changePhase({ instrumentId, phase }: EventOf<'PhaseChanged'>): void {
    const instrument = this.#instrument(instrumentId);
    if (OPEN_PHASES.includes(instrument.state.phase) && CLOSING_PHASES.includes(phase))
      this.#show(instrument, 'onClose', null);
    if (instrument.state.phase === 'TRADING') instrument.state.tradingStop = this.position;
    instrument.state.phase = phase;
    if (phase === 'EXPIRED') this.#instruments.delete(instrumentId);
  }

  #noteSettlementPrice({ settlementPrice }: EventOf<'SettlementPriceSet'>): void {
    if (!this.#instruments.has(settlementPrice.instrumentId)) return;
    const instrument = this.#instrument(settlementPrice.instrumentId);
    if (instrument.noteSettlementPrice(settlementPrice) && instrument.state.phase === 'TRADING')
      this.#show(instrument, 'onClose', null);
  }

  /** Only a trade that its parties make now: neither a later change to one, nor a mere correction of its terms. */
  #trade(trade: Trade, events: readonly Event[], index: number): void {
    if (trade.id <= this.#venue.lastTradeId) return;
    this.#venue.lastTradeId = trade.id;
    if (trade.replacesId !== null && !isOtherBusiness(trade, events)) return;
    const instrument = this.#instrument(trade.instrumentId);
    const parties = partiesOf(trade, events, index, (id) => this.#openOrders.get(id));
    const isAnnounced = this.#useAnnouncement(instrument, trade, parties);
    this.#show(instrument, 'onTrade', { trade, parties, aggressor: aggressorOf(trade, parties), isAnnounced });
    instrument.noteTrade(trade);
    if (trade.kind !== 'REGISTERED') return;
    const link = trade.linkId ?? trade.id;
    this.#registered.set(link, [...(this.#registered.get(link) ?? []), trade]);
  }

  #useAnnouncement(instrument: WatchedInstrument, trade: Trade, parties: readonly Party[]): boolean {
    const least = this.#settings.thresholdsOf(instrument.state.productId).CROSS_REQUEST_MINIMUM_COUNT;
    return parties.some(
      ({ order }) =>
        order?.side === 'BUY' &&
        order.quantity >= least &&
        this.#instrument(order.instrumentId).useAnnouncement(order.memberId, trade, parties),
    );
  }

  #showRegistrations(): void {
    for (const trades of this.#registered.values()) {
      const items = trades.map((trade) => ({ trade, marketPrice: this.#instrument(trade.instrumentId).marketPrice }));
      this.#show(this.#instrument(present(trades[0], 'a trade').instrumentId), 'onRegistration', items);
    }
    this.#registered.clear();
  }

  #show<S extends keyof Observations>(instrument: WatchedInstrument, hook: S, observed: Observations[S]): void {
    const { id: instrumentId, memories } = instrument.state;
    const moment = this.#momentOf(instrument);
    for (const detector of DETECTORS) {
      const { kind } = detector;
      const detect: Hooks<unknown>[S] = detector[hook];
      if (detect === undefined) continue;
      if (!memories.has(kind)) memories.set(kind, detector.newMemory());
      for (const finding of detect(observed, moment, memories.get(kind))) {
        const gapSeconds = moment.thresholds.EPISODE_GAP_SECONDS;
        this.#episodes.add(finding, { kind, instrumentId, position: this.position, at: this.#now, gapSeconds });
      }
    }
  }

  #momentOf(instrument: WatchedInstrument): Moment {
    const { productId, sizes, spreads, lastPrice, tradingStop } = instrument.state;
    return {
      now: this.#now,
      book: instrument.book,
      thresholds: this.#settings.thresholdsOf(productId),
      relations: this.#venue.settings,
      usualSize: Math.max(sizes.usual, 1),
      usualSpread: Math.max(spreads.usual, this.#settings.tickOf(productId)),
      lastPrice,
      tradingStop,
    };
  }

  /** Whoever asks for an instrument may change it, so it goes into the next snapshot. */
  #instrument(id: string): WatchedInstrument {
    const instrument = present(this.#instruments.get(id), 'an instrument that has not expired');
    this.#changed.add(instrument);
    return instrument;
  }
}

/** A correction to another contract or counterparty makes a trade that no detector has seen. */
function isOtherBusiness({ replacesId, instrumentId, buyerId, sellerId }: Trade, events: readonly Event[]): boolean {
  return events.some((event) => {
    if (event.kind !== 'TradeChanged' || event.trade.id !== replacesId) return false;
    const old = event.trade;
    return old.instrumentId !== instrumentId || old.buyerId !== buyerId || old.sellerId !== sellerId;
  });
}
