import { addAuctions, enter, june, schedule } from '../api/support/auctions.js';
import { Kontor, SpawnedVenue, temporaryFolder } from '../support/spawned-venue.js';
import { until } from '../support/until.js';
import { instrument, order, product, temporaryDatabase } from '../support/venue.js';
import { launchBrowser, Tab } from './browser.js';

// One venue, whose clock only the last test moves by a day.

const MARKUP = '<img src=x onerror="alert(1)"><b>bold</b>';

let browser;
let venue;

const open = async (user) => (await Tab.open(browser, venue)).signIn(venue.tokens.get(user));
const openView = async (user, view) => (await open(user)).visit(view);
const openMarket = async (user, id, productId) => (await open(user)).choose(id, productId);
const list = (id, terms) => venue.operator.must('listInstrument', instrument(id, { settlementPrice: '80', ...terms }));
const options = (tab, label) => tab.panel('Order ticket').getByLabel(label).locator('option').allInnerTexts();

beforeAll(async () => {
  [browser, venue] = await Promise.all([
    launchBrowser(),
    new SpawnedVenue({ databaseUrl: await temporaryDatabase() }).start(),
  ]);
  await addAuctions(await venue.furnish());
  const { operator } = venue;
  await operator.must('amendMember', { member: 'ALPHA', name: MARKUP });
  await operator.must('amendProduct', { product: 'POWER', registrationPriceRange: '10' });
  await operator.must('admitMember', {
    id: 'BROKER',
    name: 'Broker',
    roles: ['PARTICIPANT', 'TRADING_BROKER'],
    clearingMember: 'BANK',
  });
  await venue.addUser('broker', 'STP', 'BROKER');
  await venue.addUser('analyst', 'SURVEILLANCE');
  for (const [user, autoConfirm] of [
    ['alpha', false],
    ['beta', true],
  ])
    await venue.as(user).must('authorizeBroker', { broker: 'BROKER', autoConfirm });
});

describe('signing in', () => {
  test('a wrong token is refused, a right one outlives a reload, and one that is replaced ends the session', async () => {
    await venue.addUser('visitor', 'VIEWER', 'BETA');
    const tab = await (await Tab.open(browser, venue)).signIn('no token');
    const { page } = tab;
    await page.getByRole('alert').getByText('The token is not valid').waitFor();
    expect(await page.locator('.guests button').count()).toBe(0);
    await tab.signIn(venue.tokens.get('visitor'));
    await tab.panel('Depth').waitFor();
    await page.reload();
    await tab.panel('Depth').waitFor();
    expect(await page.locator('header time').innerText()).toBe('2027-06-01 10:00:00 CEST, simulated');
    expect(await tab.panel('Order ticket').count()).toBe(0);
    await venue.operator.must('rotateToken', { user: 'visitor' });
    await page.getByRole('alert').getByText('no longer valid').waitFor();
  });
});

test('the demo offers its roles at a click', async () => {
  const demo = new Kontor(['demo', '--port', '0', '--data', await temporaryFolder()]);
  const tab = await Tab.open(browser, { url: await demo.url() });
  await tab.page.getByRole('button', { name: 'utility-trader' }).click();
  await tab.row('Instruments', 'DE-MONTH', 'Trading');
  await tab.click('Sign out');
  await tab.page.getByRole('button', { name: 'broker-stp' }).click();
  await tab.panel('Broker trade').waitFor();
  expect(await tab.page.getByRole('link').allInnerTexts()).toEqual(['Registration', 'Market', 'GraphiQL']);
});

describe('a trader', () => {
  test('takes an implied price from the depth by keyboard, is shown a paragraph, and changes and cancels the rest', async () => {
    for (const id of ['JUL', 'AUG']) await venue.operator.must('setSettlementPrice', { instrument: id, price: '80' });
    const legs = [
      { instrument: 'JUL', ratio: 1 },
      { instrument: 'AUG', ratio: -1 },
    ];
    await venue.operator.must('listCombination', { id: 'JUL/AUG', legs });
    await venue.operator.must('setPositionLimit', {
      member: 'ALPHA',
      product: 'POWER',
      tradingType: 'ORDER_BOOK',
      maxQuantity: 1000,
    });
    const tab = await openMarket('alpha', 'JUL');
    const { keyboard } = tab.page;
    await venue.placeAll('beta', [
      order('SELL', 5, '78.5', { instrument: 'AUG' }),
      order('SELL', 5, '2', { instrument: 'JUL/AUG' }),
    ]);
    await (await tab.row('Depth', '80.50', 'implied')).getByRole('button').press('Enter');
    const ticket = tab.panel('Order ticket');
    expect(await ticket.getByLabel('Limit', { exact: true }).inputValue()).toBe('80.5');

    await tab.fill(ticket, { Limit: '80.505', Quantity: '8' });
    await keyboard.press('Enter');
    await ticket.getByRole('alert').getByText('Invalid price, § 24(1)').waitFor();
    await tab.fill(ticket, { Limit: '80.50' });
    await keyboard.press('Enter');
    await tab.says('to buy 8 JUL is open; 5 traded');
    await tab.shows('Tape', [['10:00:00', '80.50', '5', '']]);
    await tab.shows('Positions', [['JUL', 'P1', '5', '0', '5', '']]);
    await tab.click('Limits');
    await tab.shows('Limits', [['Position, POWER', 'Exchange', '8', '1\u202f000']], (cells) => cells.slice(0, 4));

    await tab.answer('Change', await tab.row('Orders', 'JUL'), { Limit: '80' });
    await tab.click('Cancel', await tab.row('Orders', '80.00'));
    await tab.page.mouse.move(0, 0);
    await tab.shows('Orders', []);
    await tab.click('Fills');
    await tab.row('Fills', 'JUL', 'Buy', '80.50');
  });

  test('is offered only what the instrument takes, and aggresses any gas entry at a click', async () => {
    const gas = {
      commodity: 'NATURAL_GAS',
      kind: 'SPOT',
      marketModel: 'CLICK_TO_TRADE',
      barredConditions: ['DEAL_VOLUME', 'ALL_OR_NONE'],
    };
    await venue.operator.must('defineProduct', product('TTF', gas));
    await list('DAY', { product: 'TTF', contractVolume: '24' });
    await venue.placeAll(
      'beta',
      ['30', '31'].map((price) => order('SELL', 10, price, { instrument: 'DAY' })),
    );
    const tab = await openMarket('alpha', 'DAY', 'TTF');
    await tab.click('Buy 10 at 31');
    await tab.submitDialog({ Quantity: '4' });
    await tab.shows('Tape', [['31.00', '4']], (cells) => cells.slice(1, 3));
    expect([await options(tab, 'Type'), await options(tab, 'Condition')]).toEqual([
      ['Limit'],
      ['None', 'Fill or kill'],
    ]);

    await tab.page.getByLabel('Product').selectOption('POWER');
    await tab.panel('Order ticket').getByText('Buy AUG').waitFor();
    expect(await options(tab, 'Type')).toEqual(['Limit', 'Market', 'Stop', 'One cancels other']);
    await (await tab.row('Instruments', 'AUG')).press('ArrowDown');
    await tab.panel('Order ticket').getByText('Buy JUL', { exact: true }).waitFor();
  });

  test('gets no order that was not meant: by a double click, a stale form, a chosen type or a row that moves', async () => {
    await list('FEB');
    await venue.addUser('careful', 'TRADER', 'GAMMA');
    await venue.place('beta', 'SELL', 1, '85', { instrument: 'FEB' });
    const tab = await openMarket('careful', 'FEB');
    const ticket = tab.panel('Order ticket');
    const orders = () => venue.as('gamma').list('orders(instrument: "FEB")', 'id type price quantity status');
    await tab.fill(ticket, { Type: 'MARKET' });
    await tab.click('Buy at 85');
    await tab.page.keyboard.type('3');
    await tab.fill(ticket, { Limit: '70' });
    await tab.click('Buy FEB');
    await tab.says('to buy 3 FEB is open');
    await tab.click('Buy FEB');

    await tab.click('Change', await tab.row('Orders', 'FEB'));
    const [{ id }] = await orders();
    await venue.as('gamma').must('modifyOrder', { order: id, quantity: 1 });
    await tab.submitDialog({ Limit: '71' });

    await (await tab.row('Orders', 'FEB', '71.00')).getByRole('button', { name: 'Cancel' }).hover();
    await venue.place('gamma', 'BUY', 2, '60', { instrument: 'FEB' });
    await tab.row('Orders', '60.00');
    await tab.page.mouse.down();
    await tab.page.mouse.up();
    await tab.says('is cancelled');
    expect(await orders()).toMatchObject([
      { type: 'LIMIT', price: '71', quantity: 1, status: 'CANCELLED' },
      { price: '60', status: 'OPEN' },
    ]);
  });

  test('is told of a kill switch, of an expiry, and of a venue that has stalled', async () => {
    await list('SOON', { expiresAt: '2027-06-01T10:00:01+02:00' });
    await venue.addUser('bank-risk', 'RISK_MANAGER', 'BANK');
    const tab = await open('beta');
    await tab.page.getByLabel('Product').selectOption('POWER');
    await tab.panel('Order ticket').getByText('Buy SOON').waitFor();
    await venue.advanceTo('2027-06-01T10:00:01+02:00');
    await tab.page.getByText('SOON has expired').waitFor();
    expect(await tab.panel('Order ticket').count()).toBe(0);

    const flip = (engaged) => venue.as('bank-risk').must('setKillSwitch', { member: 'BETA', engaged });
    await flip(true);
    await tab.page.getByText("The clearing member's kill switch is engaged.").waitFor();
    const hold = await venue.holdCommits();
    const released = flip(false);
    await tab.page.getByText('The venue does not answer').waitFor();
    await Promise.all([hold.release(), released]);
    await tab.page.getByText('Live', { exact: true }).waitFor();
  });

  test('misses nothing over a lost connection, sends nothing meanwhile, and enters an unanswered order once', async () => {
    await list('SEP');
    const tab = await openMarket('alpha', 'SEP');
    const ticket = tab.panel('Order ticket');
    const entered = () => venue.as('alpha').list('orders(instrument: "SEP")');
    await tab.fill(ticket, { Quantity: '9', Limit: '70' });
    await tab.cut();
    await tab.click('Buy SEP');
    await tab.says('Nothing was sent');
    for (const price of ['71', '72']) await venue.trade('beta', 'gamma', 1, price, { instrument: 'SEP' });
    await tab.mend();
    await tab.shows('Tape', ['72.00', '71.00'], (cells) => cells[1]);

    tab.loseReplies();
    await tab.click('Buy SEP');
    await until(async () => (await entered()).length > 0);
    await tab.cut();
    await tab.mend();
    await tab.says('to buy 9 SEP is open');
    expect(await entered()).toHaveLength(1);
    await venue.place('beta', 'SELL', 2, '70', { instrument: 'SEP' });
    await tab.shows('Tape', ['70.00', '72.00', '71.00'], (cells) => cells[1]);
  });
});

describe('a broker and its counterparty', () => {
  const terms = { Quantity: '25', Price: '81.25', Buyer: 'ALPHA', Seller: 'BETA' };

  async function register(tab, entries) {
    await tab.fill(tab.panel('Broker trade'), { ...entries, ...terms });
    await tab.click('Register');
  }

  test('enter, confirm and follow a registration and a give-up, and object', async () => {
    await list('OCT');
    const [broker, client] = await Promise.all([open('broker'), openView('alpha', 'Registration')]);
    await register(broker, { Product: 'POWER', Instrument: 'OCT', 'Your reference': MARKUP });
    await broker.row('Registrations', MARKUP, 'ALPHA, to confirm');
    await client.answer('Confirm', await client.row('Registrations', '25 × OCT', '81.25'));
    await broker.row('Registrations', MARKUP, 'Concluded');

    await register(broker, { Route: 'GIVE_UP', 'Your reference': 'second' });
    await client.answer('Take up', await client.row('Give-ups', 'OCT', 'Pending'), { Account: 'P2' });
    await broker.row('Give-ups', 'ALPHA', 'Accepted');
    await client.answer('Object', await client.row('Fills', 'OCT', 'P2'), { Reason: 'We gave no such order.' });
    await client.click('Objections');
    await client.row('Objections', '25 × OCT at 81.25', 'Without mandate', 'Pending');
  });

  test('see a volume auction, in which another member bids', async () => {
    await venue.operator.must(
      'defineProduct',
      product('CARBON', { release: 'R0067A', registrationPriceRange: '10', volumeAuctionSeconds: 60 }),
    );
    await list('DEC', { product: 'CARBON' });
    await venue.as('alpha').must('authorizeBroker', { broker: 'BROKER' });
    const [broker, other] = await Promise.all([open('broker'), openView('gamma', 'Registration')]);
    await register(broker, { Product: 'CARBON', Instrument: 'DEC' });
    await other.answer('Bid', await other.row('Volume auctions', 'DEC', '1 min 0 s'), { Quantity: '5' });
    await other.row('Volume auctions', 'Buy 5');
    await venue.advanceTo(june(1, '10:02'));
    await broker.row('Registrations', '25 × DEC', 'Concluded');
    await other.row('Volume auctions', 'Buy 0 of 5');
  });
});

test('surveillance sees an alert come, replays the book around it, and works a case', async () => {
  await list('NOV');
  const place = (user, ...terms) => venue.place(user, ...terms, { instrument: 'NOV' });
  const tab = await open('analyst');
  await tab.panel('Alert queue').waitFor();
  await venue.advanceTo(june(1, '10:10'));
  await place('beta', 'BUY', 3, '79');
  await venue.advanceTo(june(1, '10:11'));
  await place('alpha', 'SELL', 7, '80');
  await venue.advanceTo('2027-06-01T10:11:01+02:00');
  await place('alpha', 'BUY', 7, '80');

  await (await tab.row('Alert queue', 'Cross trade', 'NOV')).click();
  const evidence = tab.panel(/cross trade in NOV/);
  await evidence.getByText(MARKUP).waitFor();
  await evidence.locator('canvas').first().waitFor();
  const bait = await tab.row('Book replay', '80.00', 'ALPHA');
  expect(await bait.getAttribute('class')).toBe('marked');
  await tab.page.getByRole('slider').press('ArrowLeft');
  await bait.waitFor({ state: 'detached' });
  await tab.row('Book replay', '79.00', 'BETA');

  await tab.answer('Open a case', evidence);
  await evidence.getByRole('link', { name: 'Cross trade in NOV' }).click();
  await tab.answer('Record a step', undefined, { Note: MARKUP, Status: 'CLOSED', Outcome: 'WARNING' });
  await tab.row('Cross trade in NOV', MARKUP, 'Closed', 'Warning');
  expect(await tab.page.locator('main img, main b').count()).toBe(0);
});

describe('supervision', () => {
  test('decides an objection before its deadline, and halts and resumes an instrument', async () => {
    await list('JAN');
    await venue.trade('alpha', 'beta', 2, '80', { instrument: 'JAN' });
    const [{ id: trade }] = await venue.operator.list('trades(instrument: "JAN")');
    const tab = await open('operator');
    await venue.as('alpha').must('raiseObjection', { trade, ground: 'ENTRY_MISTAKE', reason: `Because ${MARKUP}` });
    const objection = await tab.row('Objections', 'JAN', '24 h 0 min', `Because ${MARKUP}`);
    expect(await objection.getByRole('cell', { name: MARKUP, exact: true }).count()).toBe(1);
    await tab.answer('Uphold', objection, { Reason: 'Evident.' });
    await tab.row('Objections', 'JAN', 'Upheld');
    expect(await venue.operator.get(`trade(id: ${trade}) { status }`)).toEqual({ status: 'CANCELLED' });

    await tab.answer('Halt', undefined, { Product: 'POWER', Instrument: 'JAN', Reason: MARKUP });
    await tab.row('Notices', 'JAN', MARKUP);
    await tab.answer('Resume', await tab.row('Halts', 'JAN', MARKUP), {
      Reason: 'Over.',
      'Call phase, in seconds': '0',
    });
    await tab.shows('Halts', []);
    expect(await tab.page.locator('main img, main b').count()).toBe(0);
  });

  test('schedules an auction in exchange time, in which a trader bids and learns the result', async () => {
    const tab = await open('operator');
    const times = { 'Opens, exchange time': '2027-06-02T09:00', 'Closes, exchange time': '2027-06-02T11:00' };
    await tab.answer('Schedule', undefined, {
      Product: 'ALLOWANCES',
      Instrument: 'EUA',
      ...times,
      Auctioneer: 'NORTH',
      Volume: '1500',
    });
    await (await tab.row('Auction calendar', '2027-06-02 09:00 – 11:00')).click();
    await tab.click('Confirm delivery');
    await tab.says('NORTH has delivered');
    const [{ id, opensAt }] = await venue.operator.list('auctions', 'id opensAt');
    expect(opensAt).toBe('2027-06-02T07:00:00.000Z');

    await schedule(venue, 3, { SOUTH: 500 });
    await venue.advanceTo(opensAt);
    const bidder = await openMarket('alpha', 'JUL');
    await bidder.panel('Depth').waitFor();
    await bidder.page.keyboard.press('Alt+2');
    await bidder.fill(bidder.panel('Your bids'), { Quantity: '1000', Price: '71' });
    await bidder.click('Bid');
    await bidder.row('Your bids', '71.00', 'Live');
    await enter(venue, id, 'beta 1000@70.25');
    await venue.advanceTo(june(2, '11:02'));
    await bidder.shows('Your bids', [['Allocated', '1\u202f000', '70\u202f250.00', '2027-06-03']], (cells) =>
      cells.slice(4),
    );
    await bidder.panel(`Auction ${id} of EUA`).getByText('Clearing price70.25').waitFor();
  });
});

test("GraphiQL opens on its user's example, and runs it", async () => {
  const { page } = await openView('analyst', 'GraphiQL');
  await page.getByText('For surveillance').waitFor();
  await page.locator('.graphiql-execute-button').click();
  await page.locator('.result-window').getByText('"explanation"').first().waitFor();
  expect(await page.getByRole('tab').count()).toBe(7);
});
