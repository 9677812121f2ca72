import { expectEqual } from '../support/expect-equal.js';
import { tally } from '../support/tally.js';

// The recount of docs/rules/positions.md, from the journal's fills and commands, one contract at a time.

export const title = '§ 9, § 43 gross positions, daily volumes and give-ups are a recount of the standing fills';

export const runs = 80;

const DATE = new Intl.DateTimeFormat('sv-SE', { timeZone: 'Europe/Berlin' });
const OTHER = { long: 'short', short: 'long' };
const ACCOUNTS = ['P1', 'P2', 'A1', 'M1', 'M2'];
const quantityOf = ({ quantity }) => quantity;

/** Puts one contract on a side of an account. */
function put(accounts, account, side, closes) {
  const position = accounts[account];
  if ((closes || account.startsWith('M')) && position[OTHER[side]] > 0) position[OTHER[side]]--;
  else position[side]++;
}

function times(count, act) {
  for (let done = 0; done < count; done++) act();
}

const ADMINISTRATION = {
  closeOutPosition(accounts, { account, quantity }) {
    const count = Math.min(quantity, accounts[account].long, accounts[account].short);
    for (const side in OTHER) accounts[account][side] -= count;
  },
  transferPosition(accounts, { account, toAccount, ...asked }) {
    for (const side in OTHER) {
      times(Math.min(asked[side] ?? 0, accounts[account][side]), () => {
        accounts[account][side]--;
        put(accounts, toAccount, side, false);
      });
    }
  },
};

class History {
  /** By id, each with the day on which it was booked. */
  fills = new Map();
  administered = [];
  /** By contract: the journal position. */
  expiries = new Map();

  constructor(store) {
    this.store = store;
  }

  follow({ position, at, kind, memberId, input, events }) {
    const isRejected = events[0]?.kind === 'Rejected';
    if (kind in ADMINISTRATION && !isRejected) this.administered.push({ position, kind, memberId, input });
    events.forEach(({ fill, phase, instrumentId }, index) => {
      if (fill) this.fills.set(fill.id, { ...fill, day: this.fills.get(fill.id)?.day ?? DATE.format(at) });
      if (phase === 'EXPIRED') this.expiries.set(instrumentId, position + index + 1);
    });
  }

  get standing() {
    return [...this.fills.values()].filter(({ status }) => status === 'ACTIVE');
  }

  /** The fill and its forebears, the latest first. */
  lineOf(fill) {
    const parent = this.fills.get(fill.parentId);
    return parent ? [fill, ...this.lineOf(parent)] : [fill];
  }

  placeOf(fill) {
    const whole = this.lineOf(fill);
    const elsewhere = whole.findIndex(({ instrumentId }) => instrumentId !== fill.instrumentId);
    const line = elsewhere < 0 ? whole : whole.slice(0, elsewhere);
    if (fill.openClose === 'OPEN') return line.at(-1).id;
    const differs = (each) => ['memberId', 'account', 'openClose'].some((term) => each[term] !== fill[term]);
    return line.find((_, index) => index === line.length - 1 || differs(line[index + 1])).id;
  }

  /** What a member holds in a contract, or held when it ended. */
  recount(memberId, id, fills) {
    const accounts = Object.fromEntries(ACCOUNTS.map((account) => [account, { long: 0, short: 0 }]));
    const steps = [];
    for (const fill of fills.filter(({ instrumentId }) => instrumentId === id)) {
      const book = () =>
        put(accounts, fill.account, fill.side === 'BUY' ? 'long' : 'short', fill.openClose === 'CLOSE');
      steps.push([this.placeOf(fill), () => times(fill.quantity, book)]);
    }
    for (const { position, kind, input, ...by } of this.administered) {
      if (by.memberId === memberId && input.instrument === id)
        steps.push([position, () => ADMINISTRATION[kind](accounts, input)]);
    }
    for (const source of this.store.rows('instruments').filter(({ cascadedInto }) => cascadedInto.includes(id))) {
      const carried = this.recount(memberId, source.id, fills);
      for (const account of ACCOUNTS) {
        for (const side in OTHER)
          steps.push([
            this.expiries.get(source.id),
            () => times(carried[account][side], () => put(accounts, account, side)),
          ]);
      }
    }
    for (const [, act] of steps.sort(([a], [b]) => a - b)) act();
    return accounts;
  }
}

function expectedPositions(history, store) {
  const open = store.rows('instruments').filter((each) => each.cascadedInto.length === 0 && each.finalPrice === null);
  const fills = history.standing.filter(({ settlementDay }) => settlementDay === null);
  return [...new Set(fills.map(({ memberId }) => memberId))].flatMap((memberId) => {
    const own = fills.filter((fill) => fill.memberId === memberId);
    return open.flatMap(({ id }) =>
      Object.entries(history.recount(memberId, id, own)).map(([account, held]) => ({
        memberId,
        instrumentId: id,
        account,
        ...held,
      })),
    );
  });
}

const describe = (positions) =>
  positions
    .filter(({ long, short }) => long + short > 0)
    .map(
      ({ memberId, instrumentId, account, long, short }) => `${memberId} ${instrumentId} ${account} +${long} -${short}`,
    )
    .sort();

/** A fill counts for its holder if it came today, and the other way round for whoever held it at midnight. */
function expectedVolumes(history, store, today) {
  const counted = history.standing.flatMap((fill) => {
    const line = history.lineOf(fill);
    const atMidnight = line.find(({ day }) => day < today);
    const hasMoved = line.some(({ origin, day }) => origin === 'TAKE_UP' && day === today);
    if (atMidnight === undefined) return fill.countedOn < today ? [] : [fill];
    return hasMoved
      ? [fill, { ...fill, memberId: atMidnight.memberId, side: fill.side === 'BUY' ? 'SELL' : 'BUY' }]
      : [];
  });
  const keyOf = ({ memberId, instrumentId, tradeId, side }) => {
    const type = store.row('trades', tradeId).kind === 'REGISTERED' ? 'REGISTRATION' : 'ORDER_BOOK';
    return `${memberId} ${store.row('instruments', instrumentId).productId} ${type} ${side}`;
  };
  return tally(counted, keyOf, quantityOf);
}

function storedVolumes(store, today) {
  const sides = store
    .rows('dailyVolumes')
    .filter(({ date }) => date === today)
    .flatMap(({ memberId, productId, tradingType, bought, sold }) => [
      { key: `${memberId} ${productId} ${tradingType} BUY`, quantity: bought },
      { key: `${memberId} ${productId} ${tradingType} SELL`, quantity: sold },
    ]);
  return tally(sides, ({ key }) => key, quantityOf);
}

const giveUpKey = ({ tradeId, fromId, toId, side, price }) => `${tradeId} ${fromId} to ${toId} ${side} @ ${price}`;

/** One for each take-up in the line of a standing fill. */
function expectedGiveUps(history) {
  const handed = history.standing.flatMap((fill) =>
    history
      .lineOf(fill)
      .filter(({ origin }) => origin === 'TAKE_UP')
      .map(({ memberId, parentId }) => ({ ...fill, toId: memberId, fromId: history.fills.get(parentId).memberId })),
  );
  return tally(handed, giveUpKey, quantityOf);
}

export function watch({ store }) {
  const history = new History(store);
  for (const entry of store.journal) history.follow(entry);
  return ({ changes }) => {
    for (const entry of changes.entries) history.follow(entry);
    if (!['fills', 'positions', 'dailyVolumes', 'giveUps'].some((table) => table in changes.rows)) return;
    const today = DATE.format(changes.venue.now);
    const accepted = store.rows('giveUps').filter(({ status }) => status === 'ACCEPTED');
    expectEqual(describe(store.rows('positions')), describe(expectedPositions(history, store)));
    expectEqual(storedVolumes(store, today), expectedVolumes(history, store, today));
    expectEqual(tally(accepted, giveUpKey, quantityOf), expectedGiveUps(history));
  };
}
