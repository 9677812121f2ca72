// An auditor who has the rulebook and the journal, and nothing else. It imports nothing, and trusts no tally.

const MILLIONTHS = 1_000_000;
const DAY = 86_400_000;
const BERLIN = new Intl.DateTimeFormat('sv-SE', { timeZone: 'Europe/Berlin' });
/** § 2(4), as far as a script can get. */
const SETTLEMENT_HOLIDAYS = ['2026-04-03', '2026-04-06', '2026-05-01', '2026-12-25'];
const OLDER = ['R0028A', 'R2013'];
/** What supervision undoes or adjusts is no execution. It may leave a member past a limit, by that much. */
const MEASURES = ['cancelTrade', 'decideObjection', 'adjustTrade', 'annulAuction'];

const sum = (items, amountOf) => items.reduce((total, item) => total + amountOf(item), 0);
const signOf = (side) => (side === 'BUY' ? 1 : -1);

/**
 * The breaches of the exchange's limits in a journal, as sentences. Lowering a limit deletes no order, so a member is
 * held to the highest that it has had since the first was set.
 */
export function auditLimits(journal) {
  const auditor = new Auditor();
  for (const entry of journal) auditor.read(entry);
  return { breaches: auditor.breaches, checked: auditor.checked };
}

class Auditor {
  breaches = [];
  /** The paragraphs under which a limited member's use has risen. */
  checked = new Set();
  #limits = new Map();
  #products = new Map();
  #instruments = new Map();
  #trades = new Map();
  #fills = new Map();
  #orders = new Map();
  #netPositions = new Map();
  #calendar = new Map();
  /** What each member has come to hold or has handed on, with its day. */
  #moves = [];
  /** Those whose margin had reached the limit when the last execution was over. */
  #stopped = new Set();
  #hasEntries = false;
  #today;

  read(entry) {
    const { kind, at, events } = entry;
    if (events[0]?.kind === 'Rejected' && events[0].item === undefined) return;
    this.#today = BERLIN.format(at);
    this.#noteSetting(entry);
    const limits = events.some((event) => event.fill) ? [...this.#limits.values()] : [];
    const before = limits.map((limit) => this.#uses(limit));
    this.#noteStopped();
    for (const event of events) this.#note(event, entry);
    limits.forEach((limit, index) => {
      for (const [side, { rule, executed, open = 0, isLimited = true }] of this.#uses(limit).entries()) {
        const rise = executed - before[index][side].executed;
        if (rise <= 0) continue;
        if (MEASURES.includes(kind) || !isLimited) {
          limit.allowed[side] += rise;
          continue;
        }
        this.checked.add(rule);
        if (executed + open > limit.most + limit.allowed[side] + 1e-6)
          this.#report(entry, `${rule}: ${limit.name} is ${executed + open}, and the limit ${limit.most}`);
      }
    });
  }

  #report({ kind, position }, text) {
    this.breaches.push(`${text}, after ${kind} at ${position} on ${this.#today}`);
  }

  #noteSetting({ kind, userId, input }) {
    if (kind === 'setCalendarDay' && input.calendar === 'SETTLEMENT')
      this.#calendar.set(input.date, input.isBusinessDay);
    if (userId !== 'operator' || !['setPositionLimit', 'setCashLimit'].includes(kind) || input.user) return;
    const { member, product, tradingType, scope } = input;
    const name = [member, scope ?? `${product} ${tradingType}`].join(' ');
    const most = Number(input.maxQuantity ?? input.amount ?? Infinity);
    const known = this.#limits.get(name);
    if (known) known.most = Math.max(known.most, most);
    // One that comes late may find orders that no limit has seen.
    else if (!this.#hasEntries)
      this.#limits.set(name, { name, member, product, tradingType, scope, most, allowed: [0, 0] });
  }

  #note(event, entry) {
    const { product, instrument, trade, fill, order, entry: booked } = event;
    if (order || event.registration || event.bid) this.#hasEntries = true;
    if (product) this.#products.set(product.id, product);
    if (instrument) this.#instruments.set(instrument.id, instrument);
    if (event.phase === 'EXPIRED') this.#netPositions.delete(event.instrumentId);
    if (trade) this.#noteTrade(trade);
    if (fill && !this.#fills.has(fill.id)) this.#noteFill(fill, entry);
    if (booked && this.#instruments.get(booked.instrumentId).expiresAt > entry.at) {
      const held = this.#netPositions.get(booked.instrumentId) ?? {};
      held[booked.memberId] = (held[booked.memberId] ?? 0) + booked.long - booked.short;
      this.#netPositions.set(booked.instrumentId, held);
    }
    if (order) {
      this.#orders.set(order.id, order);
      this.#noteStopped();
    }
  }

  #noteTrade(trade) {
    this.#trades.set(trade.id, trade);
    if (trade.status === 'CANCELLED') this.#moves = this.#moves.filter(({ tradeId }) => tradeId !== trade.id);
  }

  #noteFill(fill, entry) {
    const parent = this.#fills.get(fill.parentId);
    const isOwn = parent?.memberId === fill.memberId;
    const day = isOwn ? parent.day : this.#today;
    this.#fills.set(fill.id, { ...fill, day });
    if (isOwn && parent.tradeId === fill.tradeId) return;
    const { kind, contractVolume } = this.#trades.get(fill.tradeId);
    const product = this.#productOf(fill.instrumentId);
    const move = (memberId, sign) => {
      const quantity = sign * signOf(fill.side) * fill.quantity;
      const value = (quantity * fill.price * contractVolume) / MILLIONTHS;
      const isSale = quantity < 0;
      this.#moves.push({ memberId, tradeId: fill.tradeId, kind, product, day, quantity, value, isSale, entry });
    };
    move(fill.memberId, 1);
    // § 43(4): the giver is rid of it today.
    if (parent && !isOwn && parent.tradeId === fill.tradeId) move(parent.memberId, -1);
    if (!MEASURES.includes(entry.kind)) this.#checkMargin(fill, kind, product, entry);
  }

  /** § 23(4)(b): zero lets nothing pass. 0028a § 38(3), 2013 § 35(3): nothing trades once a limit is reached. */
  #checkMargin({ memberId, parentId }, kind, product, entry) {
    const limit = this.#limits.get(`${memberId} DERIVATIVES`);
    // 2013 § 35(1) leaves out the futures that are aggressed.
    if (!limit || product.kind === 'SPOT' || product.marketModel === 'CLICK_TO_TRADE') return;
    if (!(product.marginPerContract > 0)) return;
    if (!OLDER.includes(product.release)) {
      if (limit.most === 0) this.#report(entry, `§ 23(4)(b): ${memberId} gains a position under a limit of 0`);
    } else if (kind === 'ORDER_BOOK' && parentId === null) {
      this.checked.add('0028a § 38(3)');
      if (this.#stopped.has(memberId))
        this.#report(entry, `0028a § 38(3): ${memberId} trades, though its limit of ${limit.most} is reached`);
    }
  }

  #noteStopped() {
    const marginOf = (member) =>
      sum([...this.#netPositions], ([id, held]) => Math.abs(held[member] ?? 0) * this.#productOf(id).marginPerContract);
    const reached = [...this.#limits.values()].filter(
      ({ scope, member, most }) => scope === 'DERIVATIVES' && marginOf(member) >= most,
    );
    this.#stopped = new Set(reached.map(({ member }) => member));
  }

  #uses({ member, scope, product, tradingType }) {
    const moves = this.#moves.filter(({ memberId }) => memberId === member);
    const todays = moves.filter(({ day }) => day === this.#today);
    if (scope === 'DERIVATIVES') return [];
    if (scope === 'GAS_SPOT') return [this.#gasUse(member, moves)];
    if (scope === 'AUCTIONS') {
      const allocated = todays.filter(({ kind }) => kind === 'SEALED_AUCTION');
      return [{ rule: '§ 39(1)', executed: sum(allocated, ({ value }) => value) }];
    }
    const isCounted = ({ kind, product: { id } }) =>
      id === product && kind !== 'SEALED_AUCTION' && (kind === 'REGISTERED') === (tradingType === 'REGISTRATION');
    const net = sum(todays.filter(isCounted), ({ quantity }) => quantity);
    return [net, -net].map((executed) => ({ rule: `§ 23(4)(a) ${tradingType}`, executed }));
  }

  /**
   * § 32(1), 0028a § 23, 2013 § 23. This is the least that the use can be: it leaves out open combined orders, and
   * those in a within-day contract, whose volume shrinks without an event.
   */
  #gasUse(member, moves) {
    const isCounted = ({ kind, commodity, release }) =>
      kind === 'SPOT' && (commodity === 'NATURAL_GAS' || release === 'R2013');
    const since = this.#settlementDay();
    const unsettled = moves.filter(
      ({ product, kind, day }) => isCounted(product) && kind !== 'REGISTERED' && day >= since,
    );
    const purchases = sum(unsettled, ({ value }) => value);
    const salesRaiseLimit = [...this.#products.values()].some(({ release }) => OLDER.includes(release));
    // Before 0072a only purchases are limited, though a sale at a negative price costs money too.
    const isFree = ({ release }, isSale) => isSale && release !== 'R0072A';
    const costOf = ({ instrumentId, side, price, hiddenPrice, quantity, filledQuantity, peakLeft }) => {
      const { legs, tenor, contractVolume } = this.#instruments.get(instrumentId);
      const product = this.#productOf(instrumentId);
      if (legs || tenor === 'WITHIN_DAY' || !isCounted(product) || isFree(product, side === 'SELL')) return 0;
      const open = quantity - filledQuantity;
      const shown = peakLeft ?? open;
      const each = (at) => Math.max((signOf(side) * at * contractVolume) / MILLIONTHS, 0);
      return shown * each(price) + (open - shown) * each(hiddenPrice ?? price);
    };
    const orders = [...this.#orders.values()].filter(
      ({ memberId, status }) => memberId === member && status === 'OPEN',
    );
    const latest = unsettled.filter(({ entry }) => entry === unsettled.at(-1).entry);
    return {
      rule: '§ 32(2)',
      executed: purchases,
      open: sum(orders, costOf) + (salesRaiseLimit ? 0 : Math.max(-purchases, 0)),
      isLimited: !latest.some(({ product, isSale, value }) => value > 0 && isFree(product, isSale)),
    };
  }

  #settlementDay() {
    for (let noon = Date.parse(`${this.#today}T12:00Z`); ; noon -= DAY) {
      const day = new Date(noon).toISOString().slice(0, 10);
      const isRegular = new Date(noon).getUTCDay() % 6 !== 0 && !SETTLEMENT_HOLIDAYS.includes(day);
      if (this.#calendar.get(day) ?? isRegular) return day;
    }
  }

  #productOf(instrumentId) {
    return this.#products.get(this.#instruments.get(instrumentId).productId);
  }
}
