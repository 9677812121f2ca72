import type { Alert } from '../../exchange/records/surveillance.ts';
import { serialOf } from '../../exchange/values/input.ts';
import { formatPrice } from '../../exchange/values/price.ts';
import { quoted } from '../../exchange/values/rejection.ts';
import { formatInstant } from '../../exchange/values/time.ts';
import type { Database } from '../../store/connections/database.ts';
import { records } from '../../store/tables/mappings.ts';
import { badInput } from '../errors.ts';
import { EXCHANGE } from '../security/access.ts';
import { pagesOf, type Export } from './export.ts';

/** A case with its steps, and each alert followed by its trades and by the whole life of its orders. A record a line. */
export const caseEvidence: Export = {
  roles: EXCHANGE,
  contentType: 'application/x-ndjson',
  filters: ['case'],
  async *write({ case: id }, { db, loaders }) {
    if (id === undefined) throw badInput('Give the case, as case=ID.');
    const found = await loaders.cases.find(serialOf(id));
    if (found === undefined) throw badInput(`There is no case ${quoted(id)}.`);
    const steps = await loaders.stepsOfCase.all(found.id);
    yield line('case', { ...found, openedAt: formatInstant(found.openedAt) });
    for (const step of steps) yield line('step', { ...step, at: formatInstant(step.at) });
    for (const alertId of found.alertIds) yield* evidenceOf(await loaders.alerts.get(alertId), db);
  },
};

async function* evidenceOf({ episode, ...alert }: Alert, db: Database): AsyncGenerator<string> {
  const { id: alertId, raisedAt, lastSeenAt, tradeIds, orderIds } = alert;
  yield line('alert', { ...alert, raisedAt: formatInstant(raisedAt), lastSeenAt: formatInstant(lastSeenAt) });

  const orderBy = { id: 'asc' } as const;
  for (const trade of await records('trades', db.trade.findMany({ where: { id: { in: [...tradeIds] } }, orderBy }))) {
    const { id, instrumentId, kind, status, quantity, buyerId, sellerId } = trade;
    const terms = { price: formatPrice(trade.price), quantity, executedAt: formatInstant(trade.executedAt) };
    yield line('trade', { alertId, id, instrumentId, kind, status, ...terms, buyerId, sellerId });
  }

  const pages = pagesOf(async ({ after, take }) => {
    const where = { orderId: { in: [...orderIds] }, id: { gt: after } };
    const rows = await db.auditRecord.findMany({ where, orderBy, take });
    return rows.map((row) => ({ alertId, ...row, id: Number(row.id), price: row.price?.toFixed() ?? null }));
  });
  for await (const rows of pages) yield rows.map((row) => line('audit', row)).join('');
}

function line(record: string, fields: object): string {
  const text = JSON.stringify({ record, ...fields }, (_, value: unknown) =>
    typeof value === 'bigint' ? Number(value) : value,
  );
  return `${text}\n`;
}
