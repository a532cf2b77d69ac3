import { findColumn } from '../frame/findColumn.js';
import { badInput } from '../messages.js';
import type { ReadOptions } from '../readOptions.js';
import { removeTotalRows } from '../totals/removeTotalRows.js';
import { warnOfGiantUnit } from '../totals/warnOfGiantUnit.js';
import type { FrameFile } from '../types.js';
import { nameColumns } from './nameColumns.js';
import type { Table } from './Table.js';
import { typeColumns } from './typeColumns.js';

/** The steps that all formats share, which is why the same content gives the same frame in each. */
export function toFrameFile(table: Table, options: ReadOptions): FrameFile {
  const warnings = [...table.warnings];
  const named = nameColumns(table, warnings);
  const totals = removeTotalRows(
    named.map(({ cells }) => cells),
    table.placeOf,
    options.decimal,
    warnings,
  );
  const rowCount = named.at(0)?.cells.length ?? 0;
  if (rowCount === 0) throw badInput(null, 'The file has no rows of data. A frame needs a row for each unit.');

  const { format, gzipped = false, encoding = null, delimiter = null, sheet = null, headerRow = null } = table.reading;
  const idColumn = options.idColumn === undefined ? null : findColumn(named, options.idColumn, 'idColumn').name;
  const { placeOf } = totals;
  const { columns, decimal } = typeColumns(named, { idColumn, decimal: options.decimal, delimiter, placeOf, warnings });

  warnOfGiantUnit(columns, placeOf, warnings);
  if (columns.every((column) => column.kind === 'TEXT' && column.notNumberBecause === null)) {
    const advice = format === 'DELIMITED' ? ' Check the options delimiter and headerRow.' : '';
    warnings.push({
      code: 'NO_NUMBER_COLUMN',
      message: `No column holds numbers, so there is nothing to stratify by.${advice}`,
    });
  }

  const skippedRows = (table.reading.skippedRows ?? 0) + totals.count;
  return {
    frame: { rowCount, columns, idColumn },
    reading: { format, gzipped, encoding, delimiter, decimal, sheet, headerRow, skippedRows },
    warnings,
  };
}
