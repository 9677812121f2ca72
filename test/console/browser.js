import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { defer } from '../support/cleanup.js';
import { until } from '../support/until.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (found === undefined) throw new Error('These tests need Chromium: put it on PATH, or its path into CHROMIUM.');
  return found;
}

export async function launchBrowser() {
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-quic'] });
  defer(() => browser.close());
  return browser;
}

/** The console in a tab of its own. Any script error, breach of its policy or request to another host fails the test. */
export class Tab {
  #faults = [];
  #socket;
  #isCut = false;
  #losesReplies = false;

  static async open(browser, venue, { link = new URL('/', venue.url).href, hasTouch = false } = {}) {
    const tab = new Tab();
    const { origin } = new URL(venue.url);
    // Far from exchange time, which is what the console must show.
    const page = (tab.page = await browser.newPage({
      hasTouch,
      timezoneId: 'Asia/Tokyo',
      viewport: { width: 1600, height: 900 },
    }));
    page.setDefaultTimeout(30_000);
    page.on('pageerror', (error) => tab.#faults.push(error.message));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && tab.#faults.push(message.text()));
    page.on('request', (request) => request.url().startsWith(origin) || tab.#faults.push(request.url()));
    defer(async () => {
      await page.close();
      expect(tab.#faults).toEqual([]);
    });
    await page.routeWebSocket('**/graphql', (socket) => tab.#relay(socket));
    await page.goto(link);
    return tab;
  }

  async signIn(token) {
    await this.page.getByLabel('Token').fill(token);
    await this.page.keyboard.press('Enter');
    return this;
  }

  /** Goes to a view by a click in the bar. */
  async visit(view) {
    await this.page.getByRole('navigation').getByRole('link', { name: view }).click();
    await this.isOn(view);
    return this;
  }

  isOn(view) {
    return this.page.locator('nav [aria-current=page]', { hasText: view }).waitFor();
  }

  /** Chooses an instrument in the market view. */
  async choose(instrument, product = 'POWER') {
    const instruments = this.panel('Instruments');
    await instruments.getByLabel('Product').selectOption(product);
    await instruments.getByRole('cell', { name: instrument, exact: true }).click();
    await this.hasSelected('Instruments', instrument);
    return this;
  }

  hasSelected(panel, hasText) {
    return this.panel(panel).locator('tr[aria-current=true]', { hasText }).waitFor();
  }

  panel(name) {
    return this.page.getByRole('region', { name, exact: typeof name === 'string' });
  }

  /** Waits for a row of a panel that has all of these texts. */
  async row(panel, ...texts) {
    const row = texts
      .reduce((rows, hasText) => rows.filter({ hasText }), this.panel(panel).locator('tbody tr, li'))
      .first();
    await row.waitFor();
    return row;
  }

  /** Waits until the cells of a panel's table, by row and picked by `pick`, are these. */
  async shows(panel, expected, pick = (cells) => cells) {
    let rows;
    const read = async () => {
      const texts = await this.panel(panel).locator('tbody tr').allInnerTexts();
      rows = texts.map((text) => pick(text.split('\t').map((cell) => cell.trim())));
      return JSON.stringify(rows) === JSON.stringify(expected);
    };
    await until(read, () => `${panel} shows ${JSON.stringify(rows)}`);
  }

  click(name, within = this.page) {
    return within.getByRole('button', { name, exact: true }).click();
  }

  /** Fills in fields by their labels, in order. */
  async fill(within, entries) {
    for (const [label, value] of Object.entries(entries)) {
      const field = within.getByLabel(label, { exact: true });
      const isSelect = await field.evaluate(({ tagName }) => tagName === 'SELECT');
      await (isSelect ? field.selectOption(value) : field.fill(value));
    }
  }

  /** Clicks a button that asks, answers in its dialog, and waits for that to close. */
  async answer(verb, within, entries = {}) {
    await this.click(verb, within);
    await this.submitDialog(entries);
  }

  async submitDialog(entries) {
    const dialog = this.page.getByRole('dialog');
    await this.fill(dialog, entries);
    await dialog.locator('button.primary').click();
    await dialog.waitFor({ state: 'detached' });
  }

  says(text) {
    return this.page.getByRole('status').filter({ hasText: text }).waitFor();
  }

  /** From now on, what the venue sends on the present socket is lost. */
  loseReplies() {
    this.#losesReplies = true;
  }

  async cut() {
    this.#isCut = true;
    await this.#socket.close();
    await this.page.getByText('Reconnecting').waitFor();
  }

  async mend() {
    this.#isCut = this.#losesReplies = false;
    await this.page.getByText('Live', { exact: true }).waitFor();
  }

  #relay(socket) {
    if (this.#isCut) return socket.close();
    this.#socket = socket;
    return socket.connectToServer().onMessage((message) => this.#losesReplies || socket.send(message));
  }
}
