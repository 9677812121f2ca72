import { posix } from 'node:path';
import { oneLine } from '../../one-line.ts';
import { refusal, Refusal } from '../faults.ts';
import { IMPORT_LIMITS } from '../limits.ts';
import { tidy, type Sheet } from '../sheet.ts';
import { readDateStyles } from './xlsx-dates.ts';
import { readSheet, type Workbook } from './xlsx-sheet.ts';
import { readSharedTexts } from './xlsx-text.ts';
import { elementsOf } from './xml.ts';
import { openArchive, type ReadPart } from './zip.ts';

export async function readXlsx(bytes: Buffer): Promise<Sheet[]> {
  try {
    return await sheetsOf(await openArchive(bytes));
  } catch (error) {
    throw error instanceof Refusal ? error : refusal(`The workbook is damaged: ${oneLine(error).replace(/\.$/, '')}.`);
  }
}

async function sheetsOf(readPart: ReadPart): Promise<Sheet[]> {
  const contents = await readPart('xl/workbook.xml');
  if (contents === undefined) throw refusal('The file is a zip archive, but no xlsx workbook. Save it as xlsx or CSV.');
  const relations = elementsOf((await readPart('xl/_rels/workbook.xml.rels')) ?? '<none/>', 'Relationship');
  const pathOf = (target: string): string => posix.resolve('/xl', target).slice(1);
  const sharedPart = (kind: string) =>
    readPart(pathOf(relations.find(({ Type }) => Type?.endsWith(`/${kind}`))?.Target ?? `${kind}.xml`));
  const workbook: Workbook = {
    texts: readSharedTexts(await sharedPart('sharedStrings')).map(tidy),
    dateStyles: readDateStyles(await sharedPart('styles')),
    countsFrom1904: elementsOf(contents, 'workbookPr').some(({ date1904 }) => date1904 === '1' || date1904 === 'true'),
  };

  const paths = new Map(relations.map(({ Id, Target = '' }) => [Id, pathOf(Target).toLowerCase()]));
  const sheets = new Map<string, Sheet>();
  let cellsLeft = IMPORT_LIMITS.cells;
  for (const { id, name = '' } of elementsOf(contents, 'sheet')) {
    const path = paths.get(id) ?? '';
    // To read one part many times would get round the limit of size.
    if (sheets.has(path)) throw new Error('two of its sheets are one part');
    const xml = await readPart(path);
    if (xml === undefined) throw new Error('one of its sheets is missing');
    const { rows, span } = readSheet(xml, workbook, cellsLeft);
    cellsLeft -= span;
    sheets.set(path, { name, rows });
  }
  return [...sheets.values()];
}
