import { GENESIS, hashEntry } from '../../../src/store/journal/hash-chain.ts';
import { verifyJournal } from '../../../src/store/verification/verify-journal.ts';
import { startBusyVenue } from '../../api/support/busy-venue.js';
import { defer } from '../../support/cleanup.js';
import { startVenue } from '../../support/local-venue.js';
import { temporaryDatabase } from '../../support/venue.js';

const TABLES = ['venue', 'journal', 'orders', 'trades', 'fills', 'ledger', 'positions'];

let venue;
let journal;
/** An entry from the middle that holds no record of a table, and the one after it. */
let entry;
let successor;

beforeAll(async () => {
  venue = await startBusyVenue();
  await venue.operator.must('publishNotice', { text: 'The last entry.' });
  await venue.stop();
  await venue.sql(TABLES.map((table) => `CREATE TABLE kept_${table} AS TABLE ${table}`).join(';'));
  const rows = await venue.sql('SELECT * FROM journal ORDER BY position');
  journal = rows.map((row) => ({ ...row, position: Number(row.position), at: row.at.toISOString() }));
  [entry, successor] = journal.slice(journal.findIndex(({ kind }) => kind === 'listCombination'));
});

function unguarded(sql) {
  const trigger = (state) => `ALTER TABLE journal ${state} TRIGGER journal_is_append_only`;
  return venue.sql(`${trigger('DISABLE')}; ${sql}; ${trigger('ENABLE')}`);
}

/** Until the end of the test. */
function tamper(sql) {
  defer(() => unguarded(TABLES.map((name) => `DELETE FROM ${name}; INSERT INTO ${name} TABLE kept_${name}`).join(';')));
  return unguarded(sql);
}

// Short reads, so that a record's changes lie in several of them.
const verify = (options) => verifyJournal(venue.databaseUrl, { entriesPerRead: 10, ...options });
const found = async (options) => (await verify(options)).findings.map(({ kind, position }) => [kind, position]);
const messages = async () => (await verify()).findings.map(({ message }) => message);

/** Copies one row, with these changes. */
const copy = (table, condition, changes) => `
  CREATE TEMPORARY TABLE forged AS SELECT * FROM ${table} WHERE ${condition} LIMIT 1;
  UPDATE forged SET ${changes}; INSERT INTO ${table} TABLE forged`;

test.each([1, 10, 1000])('an untouched venue passes, read %i entries at a time', async (entriesPerRead) => {
  const { position, hash } = journal.at(-1);
  expect(await verify({ entriesPerRead, keptHash: entry.hash })).toEqual({
    findings: [],
    entries: journal.length,
    head: { position, hash },
    keptAt: entry.position,
  });
});

test.each(["UPDATE journal SET kind = 'other'", 'DELETE FROM journal', 'TRUNCATE journal'])(
  'the database refuses %s',
  (sql) => expect(venue.sql(sql)).rejects.toThrow('The journal is append-only.'),
);

describe('the chain', () => {
  test.each([
    'epoch = epoch + 1',
    "at = at + interval '1 millisecond'",
    "at = 'infinity'",
    "kind = 'other'",
    `"userId" = 'alpha'`,
    `"onBehalfOfId" = 'alpha'`,
    `"memberId" = 'ALPHA'`,
    `"requestId" = 'other'`,
    'kinds = NULL',
    "subjects = '{}'",
    "input = '{}'",
    "events = '[]'",
    "events = 'no JSON'",
    "outcome = ''",
    "hash = repeat('f', 64)",
  ])('an entry is named after SET %s', async (change) => {
    await tamper(`UPDATE journal SET ${change} WHERE position = ${entry.position}`);
    expect(await found()).toEqual([['ENTRY_CHANGED', entry.position]]);
  });

  test('a changed entry with a fitting hash is betrayed by the next, or at the end by the venue', async () => {
    const last = journal.at(-1);
    const forge = (row) => {
      const hash = hashEntry(journal[journal.indexOf(row) - 1].hash, { ...row, input: '{}' });
      return `UPDATE journal SET input = '{}', hash = '${hash}' WHERE position = ${row.position}`;
    };
    await tamper(`${forge(entry)}; ${forge(last)}`);
    expect(await found()).toEqual([
      ['ENTRY_CHANGED', successor.position],
      ['ENTRY_CHANGED', last.position],
    ]);
  });

  test('missing entries are named, the first too', async () => {
    await tamper(`DELETE FROM journal WHERE position IN (1, ${entry.position})`);
    expect(await messages()).toEqual([
      `The positions 1 to ${journal[1].position - 1} are missing.`,
      `The positions ${entry.position} to ${successor.position - 1} are missing.`,
    ]);
  });

  test.each([
    ['before the first', () => -1],
    ['in the middle', () => entry.position + 1],
    ['after the last', () => journal.at(-1).position + 2],
  ])('an entry inserted %s is named', async (_, position) => {
    await tamper(copy('journal', `position = ${entry.position}`, `position = ${position()}`));
    expect(await found()).toEqual([['ENTRY_INSERTED', position()]]);
  });

  test('a journal that is cut off is named where it ends', async () => {
    const { position } = journal.at(-1);
    await tamper(`DELETE FROM journal WHERE position = ${position}`);
    expect(await found()).toEqual([['CUT_OFF', position]]);
  });

  test('only a kept hash betrays a journal that was cut off with the venue made to agree', async () => {
    const [before, last] = journal.slice(-2);
    await tamper(`
      DELETE FROM journal WHERE position = ${last.position};
      UPDATE venue SET position = ${last.position - 1}, "journalHash" = '${before.hash}'`);
    expect(await found({ keptHash: before.hash })).toEqual([]);
    expect(await found({ keptHash: last.hash })).toEqual([['HASH_NOT_FOUND', null]]);
  });

  test('the hash of an empty journal is in every chain', async () => {
    expect(await verify({ keptHash: GENESIS })).toMatchObject({ findings: [], keptAt: 0 });
  });

  test('a changed entry vouches for no record, even one that was changed to agree', async () => {
    await tamper(`
      UPDATE journal SET events = replace(events, '"price":70000000', '"price":71000000') WHERE 'BANK' = ANY(subjects);
      UPDATE trades SET price = 71 WHERE id = 5`);
    expect(await messages()).toEqual(expect.arrayContaining(['The trade 5 is in no sound entry of the journal.']));
  });
});

describe.each([
  ['orders', 'order', 'position', 'price = 1, quantity = 99', 'price, quantity'],
  ['trades', 'trade', 'position', `status = 'ACTIVE', "cancelledAt" = NULL`, 'cancelledAt, status'],
  ['fills', 'fill', 'position', `"memberId" = 'GAMMA'`, 'memberId'],
  ['ledger', 'ledger entry', 'id', "price = 'NaN'", 'price'],
])('the table %s', (table, noun, positionColumn, change, columns) => {
  let id;
  let position;
  beforeAll(async () => {
    [{ id, position }] = await venue.sql(`SELECT id, ${positionColumn} AS position FROM ${table} ORDER BY id LIMIT 1`);
  });

  test('a changed row is named with its columns', async () => {
    await tamper(`UPDATE ${table} SET ${change} WHERE id = ${id}`);
    expect(await messages()).toEqual([
      `The ${noun} ${id} differs from the journal at position ${position} in ${columns}.`,
    ]);
  });

  test('a missing row is named', async () => {
    await tamper(`DELETE FROM ${table} WHERE id = ${id}`);
    expect(await found()).toContainEqual(['ROW_MISSING', Number(position)]);
  });

  test.each([-1, 1_000_000])('a row inserted with the id %i is named', async (forged) => {
    await tamper(copy(table, `id = ${id}`, `id = ${forged}`));
    expect(await messages()).toContain(`The ${noun} ${forged} is in no sound entry of the journal.`);
  });
});

test('a fill inserted between two others is named', async () => {
  const [{ id }] = await venue.sql('SELECT max(id) - 1 AS id FROM fills');
  await tamper(copy('fills', 'true', `id = ${id}`));
  expect(await messages()).toEqual([`The fill ${id} is in no sound entry of the journal.`]);
});

test('§ 43 a changed, a missing and an inserted position are named', async () => {
  const inNovember = (member) => `"memberId" = '${member}' AND "instrumentId" = 'NOV'`;
  await tamper(`
    ${copy('positions', inNovember('BETA'), `"memberId" = 'GAMMA'`)};
    UPDATE positions SET premium = 0.01 WHERE ${inNovember('ALPHA')};
    DELETE FROM positions WHERE ${inNovember('BETA')}`);
  expect(await messages()).toEqual([
    'The position of ALPHA in NOV on P1 is long 2, short 0, premium 0.01; the ledger gives long 2, short 0, premium 0.',
    'The position of BETA in NOV on P1 is missing; the ledger gives long 0, short 2, premium 0.',
    'The position of GAMMA in NOV on P1 is long 0, short 2, premium 0; the ledger gives none.',
  ]);
});

test('a venue that goes on trading is seen at one moment', async () => {
  const live = await startVenue();
  await live.as('alpha').mutate('cancelOrder', { order: '\0\ud800', requestId: 'unstorable' });
  let isDone = false;
  const verdict = verifyJournal(live.databaseUrl, { entriesPerRead: 1 }).finally(() => (isDone = true));
  while (!isDone) await live.trade('alpha', 'beta', 1, '80');
  expect((await verdict).findings).toEqual([]);
});

test('a database without a venue does not pass', async () => {
  await expect(verifyJournal(await temporaryDatabase())).rejects.toThrow('This database holds no venue.');
});

test('a database of a newer build is refused, and its new columns are not taken for tampering', async () => {
  defer(() => venue.sql("ALTER TABLE orders DROP COLUMN novel; DELETE FROM _prisma_migrations WHERE id = 'newer'"));
  await venue.sql(`
    ALTER TABLE orders ADD COLUMN novel int NOT NULL DEFAULT 1;
    INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('newer', '', '9999_newer', now())`);
  await expect(verify()).rejects.toThrow('9999_newer, which this build does not know. Run a newer build.');
});
