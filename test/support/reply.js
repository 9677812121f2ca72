import { formatPrice } from '../../src/exchange/values/price.ts';

/** 'gamma buys 5 @ 80 from beta' */
export function describeTrade({ buyerId, quantity, price, sellerId }) {
  return `${buyerId} buys ${quantity} @ ${formatPrice(price)} from ${sellerId}`;
}

/** 'WRONG_PHASE § 27(2)', the code alone where no paragraph applies, or null for an outcome that is no rejection. */
export function refusalOf({ rejection }) {
  return rejection ? `${rejection.code} ${rejection.rule ?? ''}`.trim() : null;
}

/** What one turn came to. The outcome's fields, such as `order`, are its own, unless a getter has their name. */
export class Reply {
  constructor(outcome, changes) {
    Object.assign(this, Object.fromEntries(Object.entries(outcome).filter(([field]) => !(field in this))));
    this.outcome = outcome;
    this.changes = changes;
  }

  get refusal() {
    return refusalOf(this.outcome);
  }

  /** Throws if the command was rejected. */
  accepted() {
    if (this.rejection) throw new Error(`Rejected with ${this.refusal}: ${this.rejection.message}`);
    return this;
  }

  get events() {
    return this.changes.entries.flatMap(({ events }) => events);
  }

  eventsOf(kind) {
    return this.events.filter((event) => event.kind === kind);
  }

  /** As sentences. A rejection throws, so that it cannot pass for an order that found no match. */
  get trades() {
    return this.accepted()
      .eventsOf('TradeChanged')
      .map(({ trade }) => describeTrade(trade));
  }

  /** With their contracts: 'APR: gamma buys 5 @ 80 from beta'. */
  get legs() {
    return this.accepted()
      .eventsOf('TradeChanged')
      .map(({ trade }) => `${trade.instrumentId}: ${describeTrade(trade)}`);
  }

  get firstTrade() {
    return this.accepted().eventsOf('TradeChanged')[0].trade;
  }

  /** The ledger's new entries: 'TAKE_UP gamma P1 5/0', with the change to long and to short. */
  get bookings() {
    return this.accepted()
      .eventsOf('PositionChanged')
      .map(({ entry }) => `${entry.kind} ${entry.memberId} ${entry.account} ${entry.long}/${entry.short}`);
  }

  /** Why each order that was deleted went. */
  get cancelReasons() {
    return this.eventsOf('OrderChanged').flatMap(({ order }) => order.cancelReason ?? []);
  }

  /** For each item of a batch, its refusal or null. */
  get refusals() {
    return this.accepted().results.map(refusalOf);
  }

  get notices() {
    return this.eventsOf('NoticePublished').map(({ notice }) => notice);
  }

  get fills() {
    return this.eventsOf('FillChanged').map(({ fill }) => fill);
  }
}
