import { SpawnedVenue } from '../support/spawned-venue.js';
import { instrument, product, temporaryDatabase } from '../support/venue.js';
import { launchBrowser, Tab } from './browser.js';

const MISSED = 'the click did nothing';
const GAS = { commodity: 'NATURAL_GAS', kind: 'SPOT', marketModel: 'CLICK_TO_TRADE' };

let browser;
let venue;
let count = 0;

beforeAll(async () => {
  [browser, venue] = await Promise.all([
    launchBrowser(),
    new SpawnedVenue({ databaseUrl: await temporaryDatabase() }).start(),
  ]);
  await venue.furnish();
});

/** ALPHA watches a new book, in which it bids 70 and then 71. The page's stopwatch moves only by `wait`. */
async function openBook({ hasTouch, terms } = {}) {
  const id = `BOOK-${++count}`;
  await venue.as('alpha').must('cancelOrders', {});
  await venue.operator.must('defineProduct', product(id, terms));
  await venue.operator.must('listInstrument', instrument(id, { product: id }));
  const place = (user, side, price) =>
    venue.place(user, side, 1, price, { instrument: id, ...(terms && { openClose: null }) });
  const bids = { 70: await place('alpha', 'BUY', '70'), 71: await place('alpha', 'BUY', '71') };
  const tab = await Tab.open(browser, venue, { hasTouch });
  await tab.signIn(venue.tokens.get('alpha'));
  await tab.choose(id, id);
  await tab.row('Depth', '71.00');
  await tab.row('Orders', '71.00');
  await tab.page.evaluate(() => {
    const stopped = performance.now();
    performance.now = () => stopped + (globalThis.waited ?? 0);
  });
  const wait = (milliseconds) =>
    tab.page.evaluate((more) => (globalThis.waited = (globalThis.waited ?? 0) + more), milliseconds);
  await wait(5000);
  const open = async () =>
    (await venue.as('alpha').list(`orders(instrument: "${id}", status: [OPEN])`, 'price')).map(({ price }) => price);
  return { id, tab, mouse: tab.page.mouse, keyboard: tab.page.keyboard, place, bids, wait, open };
}

const cancelOf = async (tab, price) => (await tab.row('Orders', price)).getByRole('button', { name: 'Cancel' });
const isGone = (tab, panel, hasText) =>
  tab.panel(panel).locator('tbody tr, li', { hasText }).waitFor({ state: 'detached' });

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function clickInPlace(mouse) {
  await mouse.down();
  await mouse.up();
}

describe('a table with buttons', () => {
  test.each(['resting', 'pressed'])('holds still under a %s mouse when its row is filled', async (state) => {
    const { tab, mouse, place, open } = await openBook();
    const [x, y] = await centreOf(await cancelOf(tab, '71.00'));
    const below = await centreOf(await cancelOf(tab, '70.00'));
    await mouse.move(x, y);
    if (state === 'pressed') await mouse.down();
    await place('beta', 'SELL', '71');
    await tab.panel('Orders').locator('tr[inert]').waitFor();
    await mouse.move(x + 1, y);
    await (state === 'pressed' ? mouse.up() : clickInPlace(mouse));
    await place('alpha', 'BUY', '60');
    await tab.row('Orders', '60.00');
    expect([await open(), await centreOf(await cancelOf(tab, '70.00'))]).toEqual([['70', '60'], below]);
    await mouse.move(0, 0);
    await tab.shows('Orders', ['60.00', '70.00'], (cells) => cells[5]);
  });

  test('takes no click after something above it has grown, and takes the next', async () => {
    const { tab, mouse, wait, open } = await openBook();
    await (await cancelOf(tab, '70.00')).hover();
    await tab
      .panel('Orders')
      .locator('header')
      .evaluate((header) => (header.style.marginBottom = '24px'));
    await wait(5000);
    await clickInPlace(mouse);
    await tab.says(MISSED);
    expect(await open()).toEqual(['70', '71']);
    await clickInPlace(mouse);
    await tab.says('is cancelled');
    expect(await open()).toEqual(['70']);
  });

  test('takes no tap on a row that has just moved in, and takes a later one', async () => {
    const { tab, place, wait, open } = await openBook({ hasTouch: true });
    const spot = await centreOf(await cancelOf(tab, '71.00'));
    await place('beta', 'SELL', '71');
    await isGone(tab, 'Orders', '71.00');
    await tab.page.touchscreen.tap(...spot);
    await tab.says(MISSED);
    expect(await open()).toEqual(['70']);
    await wait(1000);
    await place('alpha', 'SELL', '90');
    await tab.row('Orders', '90.00');
    await wait(1000);
    await (await cancelOf(tab, '70.00')).tap();
    await tab.says('is cancelled');
    expect(await open()).toEqual(['90']);
  });

  test('keeps the focus with its row, and passes it to no other', async () => {
    const { tab, keyboard, place, open } = await openBook();
    await (await cancelOf(tab, '70.00')).focus();
    await place('alpha', 'BUY', '60');
    await tab.row('Orders', '60.00');
    await keyboard.press('Enter');
    await isGone(tab, 'Orders', '70.00');

    await (await tab.row('Orders', '71.00')).getByRole('button', { name: 'Change' }).focus();
    await place('beta', 'SELL', '71');
    await isGone(tab, 'Orders', '71.00');
    await keyboard.press('Enter');
    await keyboard.press('Shift+Tab');
    await place('alpha', 'BUY', '61');
    await tab.row('Orders', '61.00');
    expect(await open()).toEqual(['60', '61']);
  });

  test('takes no key on a row that Tab met in the place of another', async () => {
    const { tab, keyboard, place } = await openBook();
    await (await tab.row('Orders', '71.00')).getByRole('button', { name: 'Change' }).focus();
    await place('beta', 'SELL', '71');
    await isGone(tab, 'Orders', '71.00');
    await keyboard.press('Tab');
    await keyboard.press('Enter');
    await tab.says(MISSED);
    expect(await tab.page.getByRole('dialog').count()).toBe(0);
  });
});

describe('a live list', () => {
  const limitOf = (tab) => tab.panel('Order ticket').getByLabel('Limit', { exact: true }).inputValue();

  test('gives no other price to a mouse that rests and trembles, nor to its double click', async () => {
    const { tab, mouse, place, wait } = await openBook();
    const [x, y] = await centreOf(tab.page.getByRole('button', { name: 'Sell at 71' }));
    await mouse.move(x, y);
    await place('beta', 'BUY', '72');
    await tab.row('Depth', '72.00');
    await wait(5000);
    await mouse.dblclick(x + 2, y + 1);
    await tab.says(MISSED);
    expect(await limitOf(tab)).toBe('');
    await clickInPlace(mouse);
    expect(await limitOf(tab)).toBe('72');
  });

  test('gives no other price to a mouse that is on its way', async () => {
    const { tab, mouse, place } = await openBook();
    const [x, y] = await centreOf(tab.page.getByRole('button', { name: 'Sell at 71' }));
    await mouse.move(x - 60, y);
    await place('beta', 'SELL', '71');
    await isGone(tab, 'Depth', '71.00');
    await mouse.move(x, y, { steps: 12 });
    await clickInPlace(mouse);
    await tab.says(MISSED);
    expect(await limitOf(tab)).toBe('');
  });

  test('gives no other price to a mouse that reports seldom', async () => {
    const { tab, place } = await openBook();
    const [x, y] = await centreOf(tab.page.getByRole('button', { name: 'Sell at 71' }));
    await place('beta', 'SELL', '71');
    await isGone(tab, 'Depth', '71.00');
    const input = await tab.page.context().newCDPSession(tab.page);
    const start = Date.now() / 1000;
    for (const step of [0, 1, 2]) {
      const move = { type: 'mouseMoved', x: x - 80 + 40 * step, y, timestamp: start + step / 10 };
      await input.send('Input.dispatchMouseEvent', move);
    }
    for (const type of ['mousePressed', 'mouseReleased'])
      await input.send('Input.dispatchMouseEvent', { type, x, y, button: 'left', clickCount: 1 });
    await tab.says(MISSED);
    expect(await limitOf(tab)).toBe('');
  });

  test('takes the click after a prompt miss, and withdraws the warning', async () => {
    const { tab, mouse, place } = await openBook();
    await tab.page.getByRole('button', { name: 'Sell at 71' }).hover();
    await place('beta', 'BUY', '72');
    await tab.row('Depth', '72.00');
    await clickInPlace(mouse);
    await tab.says(MISSED);
    await clickInPlace(mouse);
    expect([await limitOf(tab), await tab.page.getByText(MISSED).count()]).toEqual(['72', 0]);
  });

  test.each([
    ['is filled', 'SELL', '71', '70'],
    ['is outbid', 'BUY', '72', '72'],
  ])('says so when a price %s while it is pressed', async (_, side, price, best) => {
    const { tab, mouse, place } = await openBook();
    await tab.page.getByRole('button', { name: 'Sell at 71' }).hover();
    await mouse.down();
    await place('beta', side, price);
    await tab
      .panel('Depth')
      .locator('li:nth-child(2)', { hasText: `${best}.00` })
      .waitFor();
    await mouse.up();
    await tab.says(MISSED);
    expect(await limitOf(tab)).toBe('');
    await clickInPlace(mouse);
    expect(await limitOf(tab)).toBe(best);
  });

  test('takes a click on the line between two rows', async () => {
    const { tab, mouse } = await openBook();
    const { x, y } = await tab.page.getByRole('button', { name: 'Sell at 70' }).boundingBox();
    await mouse.click(x + 20, y - 0.25);
    expect(await limitOf(tab)).toBe('70');
  });

  test('asks before it trades a gas entry, though a double click ends on the button of the dialog', async () => {
    const { tab, mouse, keyboard, place, wait } = await openBook({ terms: GAS });
    for (const price of ['60', '61', '62', '63']) await place('beta', 'BUY', price);
    const entry = tab.page.getByRole('button', { name: 'Sell 1 at 63' });
    await tab.row('Depth', '63.00');
    await wait(5000);
    await entry.click();
    const dialog = tab.page.getByRole('dialog');
    await mouse.move(...(await centreOf(dialog.locator('button.primary'))));
    await mouse.down({ clickCount: 2 });
    await mouse.up({ clickCount: 2 });
    expect(await tab.page.locator(':focus').getAttribute('name')).toBe('quantity');
    await keyboard.press('Escape');
    await place('beta', 'BUY', '59');
    await tab.row('Depth', '59.00');
    expect(await entry.count()).toBe(1);
  });

  test('does not offer a gas entry whose price has changed under the mouse', async () => {
    const { tab, mouse, bids } = await openBook({ terms: GAS });
    await tab.page.getByRole('button', { name: 'Sell 1 at 71' }).hover();
    await venue.as('alpha').must('modifyOrder', { order: bids[71], price: '70.5' });
    await tab.row('Depth', '70.50');
    await clickInPlace(mouse);
    await tab.says(MISSED);
    expect(await tab.page.getByRole('dialog').count()).toBe(0);
  });

  test('selects no instrument that was listed into the place of the one under the mouse', async () => {
    const { id, tab, mouse } = await openBook();
    await venue.operator.must(
      'listInstrument',
      instrument('NEARER', { product: id, expiresAt: '2030-01-01T00:00:00Z' }),
    );
    await tab.row('Instruments', 'NEARER');
    await clickInPlace(mouse);
    await tab.says(MISSED);
    await tab.hasSelected('Instruments', id);
  });
});
