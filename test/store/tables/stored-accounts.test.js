import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { migrate } from '../../../src/store/tables/migrate.ts';
import { createDatabase, query } from '../../support/postgres.js';

const MIGRATIONS = fileURLToPath(new URL('../../../prisma/migrations', import.meta.url));
const EXPIRY = '2026-12-28T17:00:00Z';

let database, folder;
const sql = (text) => query(database.url, text);
const insert = (table, rows) =>
  sql(`INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, '${JSON.stringify(rows)}')`);

beforeAll(async () => {
  database = await createDatabase();
  folder = mkdtempSync(join(tmpdir(), 'kontor-migrations-'));
  cpSync(MIGRATIONS, folder, { recursive: true, filter: (path) => !(parseInt(basename(path), 10) > 6) });
  await migrate(database.url, folder);

  const contract = { productId: 'POWER', phase: 'EXPIRED', expiresAt: EXPIRY, isPriceDetermined: true };
  await insert('instruments', [
    { ...contract, id: 'YEAR', cascadedInto: ['Q1'], settlementPrice: '99' },
    { ...contract, id: 'Q1', cascadedInto: ['JAN'] },
    { ...contract, id: 'JAN', cascadedInto: [] },
  ]);
  const entry = { at: EXPIRY, kind: 'CASCADE', memberId: 'A', account: 'P1', short: 0, premium: 0 };
  await insert('ledger', [
    { ...entry, id: 11, instrumentId: 'YEAR', long: -5, price: '80.5' },
    { ...entry, id: 12, instrumentId: 'Q1', long: 5, price: '80.5' },
    { ...entry, id: 13, instrumentId: 'Q1', long: -5, price: '70' },
    { ...entry, id: 14, instrumentId: 'JAN', long: 5, price: '70' },
  ]);
  const holder = { tradeId: 1, instrumentId: 'EUA', memberId: 'A', clearingMemberId: 'B', account: 'P1' };
  const terms = { side: 'BUY', price: 80, quantity: 5, closedQuantity: 0, origin: 'TRADE', isEnteredByOther: false };
  const fill = { ...holder, ...terms, executedAt: EXPIRY, countedOn: '2026-12-28', position: 1 };
  await insert('fills', [
    { ...fill, id: 1, status: 'ACTIVE', settlementDay: '2026-12-29' },
    { ...fill, id: 2, status: 'MOVED', settlementDay: '2026-12-29' },
    { ...fill, id: 3, status: 'ACTIVE' },
  ]);
  await migrate(database.url);
});
afterAll(async () => {
  rmSync(folder, { recursive: true });
  await database.drop();
});

test('a stored spot fill that stands is due as it was', async () => {
  expect(await sql('SELECT "fillId"::int, "settlementDay"::text, quantity FROM obligations')).toEqual([
    { fillId: 1, settlementDay: '2026-12-29', quantity: 5 },
  ]);
});

test('a stored cascade keeps the price at which it was booked, and its heirs know it', async () => {
  const at = (price) => ({ price, date: null, isFixed: true });
  expect(await sql('SELECT id, cascade, "cascadedFrom" FROM instruments ORDER BY id')).toEqual([
    { id: 'JAN', cascade: null, cascadedFrom: [{ instrumentId: 'Q1', position: 13 }] },
    { id: 'Q1', cascade: at(70_000_000), cascadedFrom: [{ instrumentId: 'YEAR', position: 11 }] },
    { id: 'YEAR', cascade: at(80_500_000), cascadedFrom: null },
  ]);
});
