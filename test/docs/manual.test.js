import { existsSync } from 'node:fs';
import { excuses, isRun, NOT_RUN } from './not-run.js';
import { examplesIn, PAGES } from './pages.js';
import { Reader } from './reader.js';

/** A Sunday and a holiday, in the gas markets' daily pause, and years from now. `MANUAL_NOW` tries another instant. */
const NOW = process.env.MANUAL_NOW ?? '2039-12-25T03:30:00+01:00';

const GUIDES = PAGES.filter((page) => page.startsWith('docs/guides/'));
const ON_OWN_VENUE = ['api', 'venue-file', 'operations', 'surveillance', 'reports', 'rules/listing'].map(
  (name) => `docs/${name}.md`,
);
const ON_DEMO_OF_2027 = ['import', 'stp', 'rules/auctions'].map((name) => `docs/${name}.md`);

const isDemo = ({ source }) => source.startsWith('npm start');

test('each example is on a page that is followed here, or is accounted for', () => {
  const examples = PAGES.flatMap(examplesIn);
  const followed = ['README.md', ...GUIDES, ...ON_OWN_VENUE, ...ON_DEMO_OF_2027];
  const missed = examples.filter((example) => isRun(example) && !followed.includes(example.page));
  expect(missed.map(({ page, source }) => `${page}: ${source}`)).toEqual([]);
  expect(NOT_RUN.filter((entry) => !examples.some((example) => excuses(entry, example)))).toEqual([]);
  const runners = NOT_RUN.flatMap(([, , , { runBy }]) => runBy ?? []);
  expect(runners.filter((path) => !existsSync(new URL(`../../${path}`, import.meta.url)))).toEqual([]);
});

test("the README's demo, and then each guide", async () => {
  const reader = await Reader.at(NOW);
  await reader.follow('README.md', isDemo);
  for (const guide of GUIDES) await reader.follow(guide);
});

test("the README's venue of your own, and then each page that builds on it", async () => {
  const reader = await Reader.at(NOW);
  await reader.follow('README.md', (example) => !isDemo(example));
  for (const page of ON_OWN_VENUE) await reader.follow(page);
});

test('the API and the venue file on an empty venue', async () => {
  const reader = await Reader.at(NOW);
  await reader.startVenue('kontor serve');
  for (const page of ['docs/venue-file.md', 'docs/api.md']) await reader.follow(page);
});

test('the demo of June 2027, and each page that builds on it', async () => {
  const reader = await Reader.at(NOW);
  for (const page of ON_DEMO_OF_2027) await reader.follow(page);
});
