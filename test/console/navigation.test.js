import { addAuctions, schedule } from '../api/support/auctions.js';
import { SpawnedVenue } from '../support/spawned-venue.js';
import { temporaryDatabase } from '../support/venue.js';
import { launchBrowser, Tab } from './browser.js';

let browser;
let venue;

const open = async (user, options) => (await Tab.open(browser, venue, options)).signIn(venue.tokens.get(user));

/** Something that each view shows once it has loaded, and so has had its chance to change the address. */
const LANDMARKS = {
  Market: (tab) => tab.panel('Depth'),
  Auctions: (tab) => tab.panel(/^Auction \d+ of EUA/),
  Registration: (tab) => tab.page.getByText('Nothing has been registered.'),
  Alerts: (tab) => tab.panel('Alert queue'),
  Cases: (tab) => tab.panel('Its alerts'),
  Supervision: (tab) => tab.page.getByText('Nothing is halted.'),
  GraphiQL: (tab) => tab.page.locator('.graphiql-execute-button'),
};

async function arrivesAt(tab, view) {
  await LANDMARKS[view](tab).waitFor();
  await tab.isOn(view);
}

beforeAll(async () => {
  [browser, venue] = await Promise.all([
    launchBrowser(),
    new SpawnedVenue({ databaseUrl: await temporaryDatabase() }).start(),
  ]);
  await addAuctions(await venue.furnish());
  for (const day of [8, 9]) await schedule(venue, day, { SOUTH: 500 });
  await venue.operator.must('openCase', { title: 'The first case' });
});

test.each([
  ['alpha', ['Market', 'Auctions', 'Registration', 'GraphiQL']],
  ['operator', ['Supervision', 'Auctions', 'Market', 'Alerts', 'Cases', 'GraphiQL']],
])('%s leaves each view by a click and by a key, and goes back and forward', async (user, views) => {
  const tab = await open(user);
  const [home, ...others] = views;
  await arrivesAt(tab, home);
  for (const view of others) {
    await arrivesAt(await tab.visit(view), view);
    await tab.page.keyboard.press('Alt+1');
    await arrivesAt(tab, home);
    await tab.page.keyboard.press(`Alt+${views.indexOf(view) + 1}`);
    await arrivesAt(tab, view);
    await tab.page.goBack();
    await arrivesAt(tab, home);
    await tab.page.goForward();
    await arrivesAt(tab, view);
    await arrivesAt(await tab.visit(home), home);
  }
});

test('a selection outlasts another view, a reload and a copied link, and Back undoes it', async () => {
  const tab = await open('alpha');
  await tab.hasSelected('Instruments', 'AUG');
  await (await tab.row('Instruments', 'JUL')).click();
  await tab.visit('Auctions');
  await tab.visit('Market');
  await tab.hasSelected('Instruments', 'JUL');
  await tab.page.reload();
  await tab.hasSelected('Instruments', 'JUL');
  await (await open('beta', { link: tab.page.url() })).hasSelected('Instruments', 'JUL');
  for (let step = 0; step < 3; step++) await tab.page.goBack();
  await tab.hasSelected('Instruments', 'AUG');
});

test('what a view chose by itself stays chosen when its list gets a new first row, and after a reload', async () => {
  const tab = await (await open('operator')).visit('Cases');
  await tab.hasSelected('Cases', 'The first case');
  await tab.visit('Auctions');
  await tab.hasSelected('Auction calendar', '2027-06-08');
  await schedule(venue, 7, { SOUTH: 500 });
  await venue.operator.must('openCase', { title: 'The second case' });
  await tab.visit('Cases');
  await tab.row('Cases', 'The second case');
  await tab.hasSelected('Cases', 'The first case');
  await tab.visit('Auctions');
  await tab.page.reload();
  await tab.row('Auction calendar', '2027-06-07');
  await tab.hasSelected('Auction calendar', '2027-06-08');
});

test('the filter of the alerts outlasts another view, and a dialog does not', async () => {
  const tab = await (await open('operator')).visit('Alerts');
  await tab.page.getByLabel('Kind').selectOption('CROSS_TRADE');
  await tab.visit('Supervision');
  await tab.click('Halt');
  await tab.page.goBack();
  await tab.page.getByRole('dialog').waitFor({ state: 'detached' });
  expect(await tab.page.getByLabel('Kind').inputValue()).toBe('CROSS_TRADE');
});

test("the arrow keys move through supervision's calendar, and only Enter leaves it", async () => {
  const tab = await open('operator');
  await (await tab.row('Auction calendar', '2027-06-08')).press('ArrowDown');
  await tab.isOn('Supervision');
  await tab.page.keyboard.press('Enter');
  await tab.isOn('Auctions');
  await tab.hasSelected('Auction calendar', '2027-06-09');
});

test("a link to another role's view opens the user's own, and the next user starts afresh", async () => {
  const supervisor = await (await open('operator')).visit('Cases');
  const tab = await open('alpha', { link: supervisor.page.url() });
  await arrivesAt(tab, 'Market');
  await tab.click('Sign out');
  await tab.signIn(venue.tokens.get('operator'));
  await arrivesAt(tab, 'Supervision');
});
