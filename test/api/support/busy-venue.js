import { HOURS, instrument, product } from '../../support/venue.js';
import { brokerTrade, OWN, registerBetween, startBrokeredVenue } from './brokers.js';

export const FORMULA = '=HYPERLINK("x";"a,b")\r\n<b>';
/** As long as a name may be, with markup, a control character, and characters of two UTF-16 units. */
export const WILD_NAME = `<&>]]>\u0007\r\n${'😀'.repeat(10)}`.padEnd(200, 'x');
export const WILD_ID = 'Base/Sep.27+'.padEnd(64, 'x');

export const IDENTIFIERS = [
  { scope: 'VENUE', scheme: 'ACER', value: 'K00000001.EU' },
  { scope: 'VENUE', scheme: 'MIC', value: 'XKON' },
  { scope: 'MEMBER', subject: 'ALPHA', scheme: 'ACER', value: 'A00000001.DE' },
  { scope: 'MEMBER', subject: 'BETA', scheme: 'LEI', value: 'KONTOR00000000BETA96' },
  { scope: 'MEMBER', subject: 'BROKER', scheme: 'ACER', value: 'B00000001.DE' },
  { scope: 'MEMBER', subject: 'GAMMA', scheme: 'EIC', value: '99XKONTOR-GAMMAD' },
  { scope: 'PRODUCT', subject: 'BASE', scheme: 'EIC', value: '99YKONTOR-POWERA' },
  { scope: 'PRODUCT', subject: 'NORTH', scheme: 'EIC', value: '99YKONTOR-NORTHH' },
  { scope: 'PRODUCT', subject: 'PEAK', scheme: 'EIC', value: '99YKONTOR-POWERA' },
  { scope: 'PRODUCT', subject: 'SOUTH', scheme: 'EIC', value: '99YKONTOR-SOUTHC' },
];

export const NORTH = 'NORTH:WD-2027-06-01';
export const SOUTH = 'SOUTH:WD-2027-06-01';

/** A venue on which a little of everything was traded on 1 June 2027, and one trade cancelled on the day after. */
export async function startBusyVenue() {
  const venue = await startBrokeredVenue();
  await venue.addUser('alpha@algo', 'ALGO', 'ALPHA');
  await venue.addUser('watch', 'SURVEILLANCE');
  await list(venue.operator);
  for (const act of [tradeFutures, tradeOthers, tradeGas, register]) await act(venue);
  await venue.advanceTo('2027-06-02T00:00:00+02:00');
  await venue.operator.must('cancelTrade', { trade: 1, reason: 'Mistrade' });
  return venue;
}

async function list(operator) {
  const power = { hours: HOURS, negativePrices: true, registrationPriceRange: '10', marketOrderRange: '5' };
  const gas = {
    commodity: 'NATURAL_GAS',
    kind: 'SPOT',
    marketModel: 'CLICK_TO_TRADE',
    loadProfile: 'GAS_DAY',
    listings: [{ tenor: 'WITHIN_DAY', count: 1 }],
  };
  for (const each of [
    product('BASE', { ...power, loadProfile: 'BASE' }),
    product('PEAK', { ...power, loadProfile: 'PEAK' }),
    product('OPTION', { ...power, kind: 'OPTION', name: WILD_NAME, tickSize: '0.000001' }),
    ...['NORTH', 'SOUTH'].map((id) => product(id, { ...gas, marketArea: id })),
  ])
    await operator.must('defineProduct', each);

  const listed = { contractVolume: null, settlementPrice: '80', expiresAt: '2027-09-28T16:00:00Z' };
  const future = (product, firstDay, lastDay) => ({ ...listed, product, delivery: { firstDay, lastDay } });
  for (const each of [
    instrument('OCT', future('BASE', '2027-10-01', '2027-10-31')),
    instrument('NOV', future('BASE', '2027-11-01', '2027-11-30')),
    instrument('DEC', future('BASE', '2027-12-01', '2027-12-31')),
    instrument('PEAK-Q4', future('PEAK', '2027-10-01', '2027-12-31')),
    instrument(WILD_ID, { ...listed, product: 'OPTION', option: { type: 'PUT', strike: '75', underlying: 'OCT' } }),
    instrument('EUA-SPOT', { product: 'EUA', contractVolume: '1000' }),
  ])
    await operator.must('listInstrument', each);
  const legs = [
    { instrument: 'NOV', ratio: 1 },
    { instrument: 'PEAK-Q4', ratio: -1 },
  ];
  await operator.must('listCombination', { id: 'SPREAD', legs });
}

async function tradeFutures(venue) {
  const inOctober = (user, side, quantity, price, terms) =>
    venue.place(user, side, quantity, price, { instrument: 'OCT', ...terms });
  const forClient = { account: 'A1', client: FORMULA, clientOrderId: '@first', responsibleTrader: 'alpha' };
  const order = await inOctober('alpha@algo', 'BUY', 5, '-1.5', forClient);
  await venue.as('alpha@algo').must('modifyOrder', { order, quantity: 8 });
  await inOctober('gamma', 'SELL', 1, null, { type: 'STOP', stopPrice: '-1.5' });
  await inOctober('operator', 'SELL', 3, '-1.5', { onBehalfOf: 'beta', condition: 'IMMEDIATE_OR_CANCEL' });
  await venue.operator.must('cancelOrder', { order, onBehalfOf: 'alpha' });
  const until = { validity: 'GOOD_TILL_DATE', validUntil: '2027-06-30' };
  await inOctober('beta', 'BUY', 2, '-9', { type: 'ONE_CANCELS_OTHER', stopPrice: '90', ...until });
}

async function tradeOthers(venue) {
  await venue.trade('alpha', 'beta', 2, '-4', { instrument: 'SPREAD' });
  await venue.trade('alpha', 'beta', 1, '2.123456', { instrument: WILD_ID });
  await venue.trade('bank', 'beta', 1, '70', { instrument: 'EUA-SPOT' });
}

async function tradeGas(venue) {
  const take = async (user, instrument) => {
    const { asks } = await venue.operator.get(
      `orderBook(instrument: "${instrument}") { asks { entries { id price quantity } } }`,
    );
    const [{ id: entry, price, quantity }] = asks.entries;
    await venue.as(user).must('aggressOrder', { entry, price, quantity, account: 'P1' });
  };
  await venue.place('gamma', 'SELL', 25, '30', { instrument: NORTH, peakQuantity: 10 });
  await take('alpha', NORTH);
  await venue.operator.must('setTransportCapacity', { from: NORTH, to: SOUTH, capacity: 6, fee: '0.5' });
  await take('beta', SOUTH);
}

async function register(venue) {
  const trade = await registerBetween(venue, 'alpha', 'beta', 'DEC');
  await venue.operator.must('adjustTrade', { trade, price: '81', reason: 'Typo' });
  const givenUp = brokerTrade('DEC', 'ALPHA', 'GAMMA', { route: 'GIVE_UP', quantity: 4 });
  await venue.as('broker').must('registerBrokerTrade', givenUp);
  const [{ id: giveUp }] = await venue.as('gamma').list('giveUps(status: [PENDING])');
  await venue.as('gamma').must('acceptGiveUp', { giveUp, ...OWN });
}
