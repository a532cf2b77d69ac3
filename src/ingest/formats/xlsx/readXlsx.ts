import { Layout } from '../../layout/Layout.js';
import { damaged, listSome } from '../../messages.js';
import type { ReadOptions } from '../../readOptions.js';
import type { Table } from '../../table/Table.js';
import type { OnProgress } from '../../text/readBytes.js';
import { chooseSheet } from './chooseSheet.js';
import { readWorkbook, type Workbook } from './readWorkbook.js';
import { SheetHandler } from './SheetHandler.js';
import { XmlArchive } from './XmlArchive.js';

/** Reads the XML itself, because workbook libraries round long ids to doubles and put no bound on what they unpack. */
export async function readXlsx(path: string, options: ReadOptions, onProgress: OnProgress): Promise<Table> {
  let archive: XmlArchive | undefined;
  try {
    archive = await XmlArchive.open(path);
    return await readSheet(await readWorkbook(archive), options, onProgress);
  } catch (error) {
    throw damaged('workbook or zip archive', error);
  } finally {
    archive?.close();
  }
}

async function readSheet(workbook: Workbook, options: ReadOptions, onProgress: OnProgress): Promise<Table> {
  const sheet = await chooseSheet(workbook, options.sheet);
  const layout = new Layout('row', options.headerRow);
  const hiddenRows: number[] = [];
  let lastRow = 0;
  const handler = new SheetHandler(workbook, (cells, rowNumber, isHidden) => {
    layout.skip(rowNumber - lastRow - 1);
    layout.add(cells, rowNumber);
    lastRow = rowNumber;
    if (isHidden) hiddenRows.push(rowNumber);
  });
  await workbook.archive.read(sheet.part, handler, onProgress);

  const table = layout.finish({ format: 'XLSX', sheet: sheet.name });
  if (hiddenRows.length === 0) return table;
  const message = `Rows that the sheet hides or filters out were read too: ${listSome(hiddenRows)}. Delete any that are not units.`;
  return { ...table, warnings: [...table.warnings, { code: 'HIDDEN_ROWS', message }] };
}
