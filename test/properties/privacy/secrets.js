import { alpha, bank, beta, GOOD_TILL_CANCELLED, operator } from '../../support/floor.js';
import { lotOf, productOf } from '../support/instruments.js';

// A secret gives each twin its `commands`, which differ only in what the `member` may keep to itself, and takes the
// same ids in both. `vary` may change a command of the script for one twin. None has any effect that others may see.

export const HIDDEN = 'hidden';
/** A client and a broker that no script uses. */
export const [CUSTOMER, CONFIDANT] = ['customer', 'confidant'];

export function admitHidden(floor) {
  floor.admit(HIDDEN, { roles: ['PARTICIPANT', 'AUCTION_BIDDER'] });
  floor.admit(CUSTOMER, { roles: ['CLIENT'], clearingMember: null });
  floor.admit(CONFIDANT, { roles: ['NON_TRADING_BROKER'], clearingMember: null });
  for (const member of [HIDDEN, bank, beta]) floor.riskOf(member);
}

const by = (userId, kind, input) => ({ userId, kind, input });
const contractsOn = (floor) => floor.rows('instruments').filter(({ legs }) => legs === null);
const orderOf = (instrument, terms) => ({ instrument, account: 'M1', ...GOOD_TILL_CANCELLED, ...terms });

function limit(kind, inputsOf) {
  return (floor, isSecond) =>
    floor
      .rows('products')
      .flatMap((product) =>
        inputsOf(product, isSecond).map((input) => by(floor.riskOf(bank), kind, { member: HIDDEN, ...input })),
      );
}

const onQuantity = (scope, isSecond) =>
  ['ORDER_BOOK', 'REGISTRATION'].map((tradingType) => ({ ...scope, tradingType, maxQuantity: isSecond ? 0 : null }));

const WITH_WORDS = ['raiseObjection', 'objectToConfirmation', 'setKillSwitch', 'deleteMemberOrders'];

export const SECRETS = {
  'position limit': { commands: limit('setPositionLimit', ({ id }, is) => onQuantity({ product: id }, is)) },
  'order limit': { commands: limit('setOrderLimit', ({ group }, is) => onQuantity({ productGroup: group }, is)) },
  'cash limits': {
    commands: limit('setCashLimit', (_, is) =>
      ['DERIVATIVES', 'GAS_SPOT', 'AUCTIONS'].map((scope) => ({ scope, amount: is ? '0' : null })),
    ),
  },
  'deactivated products': { commands: limit('setProductAccess', ({ id }, is) => [{ product: id, active: !is }]) },
  'kill switch': { commands: limit('setKillSwitch', (_, is) => [{ engaged: is }]) },
  halt: {
    commands: (_, isSecond) => [
      isSecond
        ? by(operator, 'halt', { scope: 'MEMBER', subject: HIDDEN, reason: 'Arrears' })
        : by(operator, 'publishNotice', { member: HIDDEN, text: 'Welcome' }),
    ],
    // A script finds halts in the tables, and would lift this one.
    hides: 'halts',
  },
  'clients and brokers': {
    commands: (_, authorized) => [
      by(HIDDEN, 'authorizeClient', { client: CUSTOMER, authorized }),
      by(HIDDEN, 'authorizeBroker', { broker: CONFIDANT, authorized }),
    ],
  },
  /** No price gets near them. In the second twin they add up to all that an Int holds. */
  stops: {
    commands(floor, isSecond) {
      const [{ id }] = contractsOn(floor);
      const sizes = [...Array(214).fill(10_000_000), 7_483_647];
      const stop = (size) => ({
        side: 'BUY',
        type: 'STOP',
        quantity: isSecond ? size : 1,
        stopPrice: isSecond ? '9000' : '8000',
      });
      return [by(HIDDEN, 'submitOrders', { instructions: sizes.map((size) => ({ place: orderOf(id, stop(size)) })) })];
    },
    // A limit on an order's value would tell the two apart, and may delete those of one twin alone.
    skips: ({ input }) => input.maxOrderValue !== undefined || input.lotSize !== undefined,
  },
  /** § 30(4)(c). Only where orders are aggressed: an auction trades, and so shows, all of an iceberg. */
  'hidden volume': {
    commands: (floor, isSecond) =>
      contractsOn(floor)
        .filter(({ id }) => productOf(floor.store, id).marketModel === 'CLICK_TO_TRADE')
        .map(({ id }) => {
          const lot = lotOf(floor.store, id);
          const size = { quantity: (isSecond ? 900_000 : 2000) * lot, peakQuantity: 2 * lot };
          return by(HIDDEN, 'placeOrder', orderOf(id, { side: 'SELL', price: '1.5', ...size }));
        }),
    skips: ({ input }) => input.maxOrderValue !== undefined,
  },
  reasons: {
    member: alpha,
    vary(command, floor) {
      const { kind, input, userId } = command;
      const objection = floor.store.row('objections', Number(input.objection));
      const isPrivate = WITH_WORDS.includes(kind) ? (input.member ?? userId) === alpha : objection?.memberId === alpha;
      return isPrivate ? { ...command, input: { ...input, reason: 'Something else.' } } : command;
    },
  },
};

/** § 40(1): a bid that is there while the others act, and gone before time passes. */
export function sealedBid(auction, isSecond, secret) {
  const terms = isSecond ? { price: '99', quantity: 9_000_000 } : { price: '1', quantity: 500 };
  return { ...by(HIDDEN, 'placeBid', { auction: String(auction.id), account: 'P1', ...terms }), secret };
}
