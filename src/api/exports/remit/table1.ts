import { EXCHANGE } from '../../security/access.ts';
import type { Export } from '../export.ts';
import { Extract } from '../extract.ts';
import { XML, xml, type Elements } from '../xml.ts';
import { contractReport } from './contract-report.ts';
import { orderReports } from './order-report.ts';
import { Reference } from './reference.ts';
import { tradeReports } from './trade-report.ts';

const NAMESPACE = 'http://www.acer.europa.eu/REMIT/REMITTable1_V3.xsd';

/** Orders and trades in power and gas, as Table 1 of the Annex to Implementing Regulation (EU) No 1348/2014. */
export const remitTable1: Export = {
  roles: EXCHANGE,
  contentType: XML,
  async *write(filter, { db }) {
    const extract = await Extract.open(db, filter);
    const reference = await Reference.read(extract);
    const contracts = [...reference.reportables.values()].map((each) => contractReport(each, reference));
    yield `<?xml version="1.0" encoding="UTF-8"?>\n<REMITTable1 xmlns="${NAMESPACE}">\n`;
    yield `${xml({ reportingEntityID: reference.reporter })}\n`;
    yield* list('contractList', 'contract', [contracts]);
    yield* list('OrderList', 'OrderReport', numbered(orderReports(extract, reference)));
    yield* list('TradeList', 'TradeReport', numbered(tradeReports(extract, reference)));
    yield '</REMITTable1>\n';
  },
};

/** An item a line. The schema has no empty list, so the first item opens it. */
async function* list(
  name: string,
  itemName: string,
  pages: AsyncIterable<readonly Elements[]> | Iterable<readonly Elements[]>,
): AsyncGenerator<string> {
  let isOpen = false;
  for await (const items of pages) {
    if (items.length === 0) continue;
    if (!isOpen) yield `<${name}>\n`;
    isOpen = true;
    yield items.map((item) => `${xml({ [itemName]: item })}\n`).join('');
  }
  if (isOpen) yield `</${name}>\n`;
}

async function* numbered(pages: AsyncIterable<readonly Elements[]>): AsyncGenerator<Elements[]> {
  let count = 0;
  for await (const reports of pages) yield reports.map((report) => ({ RecordSeqNumber: ++count, ...report }));
}
