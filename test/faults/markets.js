import { instrument, order, product, times } from '../support/venue.js';

const TRADERS = ['alpha', 'beta', 'gamma'];
const SIDES = ['BUY', 'SELL'];
const OWN = { account: 'P1', openClose: 'OPEN' };
const ORDER = 'order { id status quantity filledQuantity }';
const REGISTRATION = 'registration { id status }';
const GIVE_UP = 'giveUp { id status quantity }';
const LOT = 500;
const MINUTE = 60_000;

/** Lists a contract for each market. All trade around the clock. */
export async function openMarkets(venue) {
  await venue.furnish(null);
  const { operator } = venue;
  for (const member of TRADERS.map((user) => user.toUpperCase())) {
    const { roles } = await operator.get(`member(id: "${member}") { roles }`);
    await operator.must('amendMember', { member, roles: [...roles, 'AUCTION_BIDDER', 'MARKET_MAKER'] });
  }
  await operator.must('amendProduct', { product: 'POWER', registrationPriceRange: '10' });
  await operator.must('listInstrument', instrument('SEP', { settlementPrice: '80' }));
  for (const id of ['JUL', 'AUG']) await operator.must('setSettlementPrice', { instrument: id, price: '80' });
  const legs = [
    { instrument: 'JUL', ratio: 1 },
    { instrument: 'AUG', ratio: -1 },
  ];
  await operator.must('listCombination', { id: 'JUL-AUG', legs });
  for (const [id, terms] of Object.entries({
    EUA: { commodity: 'EMISSIONS', marketModel: 'SEALED_AUCTION', lotSize: LOT },
    TTF: { commodity: 'NATURAL_GAS', marketModel: 'CLICK_TO_TRADE', marketArea: 'TTF' },
  })) {
    await operator.must('defineProduct', product(id, { kind: 'SPOT', ...terms }));
    await operator.must('listInstrument', instrument(id, { product: id, contractVolume: '1' }));
  }
}

function anyOrder(dice, id, middle) {
  const price = String(middle + dice.between(-2, 2));
  return order(dice.pick(SIDES), dice.between(1, 9), price, { instrument: id });
}

/** For each market, a short piece of business that is done over and over. */
export const MARKETS = {
  async futures({ dice, send }) {
    const user = dice.pick(TRADERS);
    const { order } = await send(user, 'placeOrder', anyOrder(dice, 'JUL', 80), ORDER);
    const instructions = times(3, () => ({ place: anyOrder(dice, dice.pick(['JUL', 'AUG']), 80) }));
    await send(dice.pick(TRADERS), 'submitOrders', { instructions }, `results { ${ORDER} rejection { code } }`);
    if (order?.status !== 'OPEN') return;
    await send(user, 'modifyOrder', { order: order.id, quantity: order.quantity + 1 }, ORDER);
    if (dice.oneIn(2)) await send(user, 'cancelOrder', { order: order.id }, ORDER);
  },

  async quotes({ dice, send }) {
    const [maker, taker] = dice.shuffle(TRADERS);
    const side = (price) => ({ price, quantity: dice.between(1, 9) });
    const quote = { instrument: 'SEP', bid: side('79'), ask: side('81'), ...OWN, account: 'M1' };
    await send(maker, 'enterQuote', quote, 'quote { bid { id status } ask { id status } }');
    const taking = order(
      ...dice.pick([
        ['BUY', 2, '81'],
        ['SELL', 2, '79'],
      ]),
    );
    await send(taker, 'placeOrder', { ...taking, instrument: 'SEP', condition: 'IMMEDIATE_OR_CANCEL' }, ORDER);
    if (dice.oneIn(3)) await send(maker, 'cancelQuotes', { instrument: 'SEP' });
  },

  async spreads({ dice, send }) {
    await send(dice.pick(TRADERS), 'placeOrder', anyOrder(dice, 'JUL-AUG', 0), ORDER);
  },

  async registration({ dice, send, read }) {
    const [buyer, seller, taker] = dice.shuffle(TRADERS);
    const offer = order('BUY', dice.between(1, 50), '80', { instrument: 'SEP', counterparty: seller.toUpperCase() });
    const { registration } = await send(buyer, 'offerRegistration', offer, REGISTRATION);
    if (!registration) return;
    const { rejection } = await send(
      seller,
      'confirmRegistration',
      { registration: registration.id, ...OWN },
      REGISTRATION,
    );
    if (rejection) return;
    const concluded = await read(buyer, `registration(id: "${registration.id}") { trades { fills { id side } } }`);
    const fill = concluded?.trades[0]?.fills.find(({ side }) => side === 'BUY');
    if (!fill) return;
    const { giveUp } = await send(buyer, 'giveUpTrade', { fill: fill.id, to: taker.toUpperCase() }, GIVE_UP);
    if (giveUp) await send(taker, 'acceptGiveUp', { giveUp: giveUp.id, ...OWN }, GIVE_UP);
  },

  /** This one alone moves the clock. */
  async auctions({ dice, send, read }) {
    const clock = await read('operator', 'clock { now }');
    if (!clock) return;
    const after = (minutes) => new Date(Date.parse(clock.now) + minutes * MINUTE).toISOString();
    const [seller, ...bidders] = dice.shuffle(TRADERS);
    const offers = [{ auctioneer: seller.toUpperCase(), volume: 4 * LOT }];
    const terms = { instrument: 'EUA', market: 'SECONDARY', opensAt: after(0), closesAt: after(0.5), offers };
    const { auction } = await send('operator', 'scheduleAuction', terms, 'auction { id }');
    for (const bidder of auction ? [...bidders, ...bidders] : []) {
      const bid = { price: String(dice.between(70, 72)), quantity: dice.between(1, 3) * LOT, account: 'P1' };
      await send(bidder, 'placeBid', { auction: auction.id, ...bid }, 'bid { id status quantity }');
    }
    await send('operator', 'advanceClock', { to: after(2.5) });
  },

  async gas({ dice, send, read }) {
    const [maker, taker] = dice.shuffle(TRADERS);
    const offer = { instrument: 'TTF', side: 'SELL', quantity: dice.between(1, 9), price: '32', account: 'P1' };
    await send(maker, 'placeOrder', offer, ORDER);
    const book = await read(taker, 'orderBook(instrument: "TTF") { asks { entries { id price quantity } } }');
    for (const { id, price, quantity } of book?.asks.entries ?? []) {
      await send(taker, 'aggressOrder', { entry: id, price, quantity, account: 'P1' }, ORDER);
    }
  },
};

/** For each market, SQL that counts the business that came about in it. */
export const BUSINESS = {
  'futures trades': `trades WHERE "instrumentId" = 'JUL' AND "linkId" IS NULL`,
  'executed quote sides': `orders WHERE "isQuote" AND "filledQuantity" > 0`,
  'executed spread orders': `orders WHERE "instrumentId" = 'JUL-AUG' AND "filledQuantity" > 0`,
  'registered trades': `trades WHERE kind = 'REGISTERED'`,
  'accepted give-ups': `give_ups WHERE status = 'ACCEPTED'`,
  'auction trades': `trades WHERE kind = 'SEALED_AUCTION'`,
  'gas trades': `trades WHERE "instrumentId" = 'TTF'`,
};
