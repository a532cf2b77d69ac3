import type { Database } from '../../catalog/database/Database.js';
import type { Dataset, DatasetColumn } from '../../catalog/datasets/Dataset.js';
import { loadColumn } from '../../catalog/datasets/loadColumn.js';
import { isRefusal } from '../../catalog/ServiceError.js';
import type { Column } from '../../ingest/index.js';
import { counted, type Notice, quote } from '../../solver/index.js';
import type { Services } from '../Services.js';

/** Loads every column that can be read, and checks the content against the dataset's digest. */
export async function checkData(
  { db, threads }: Services,
  { rowCount, idColumn, digest }: Dataset,
  stored: readonly DatasetColumn[],
): Promise<{ columns: Column[]; differences: Notice[] }> {
  const columns: Column[] = [];
  const differences: Notice[] = [];
  for (const header of stored) {
    const column = await loadIfWhole(db, header, rowCount);
    if (column) columns.push(column);
    else {
      const message = `The stored bytes of column ${quote(header.name)} do not make ${counted(rowCount, 'row')}.`;
      differences.push({ code: 'DATA_DAMAGED', message });
    }
  }
  if (differences.length > 0) return { columns, differences };

  const found = await threads.run('digestFrame', { rowCount, columns, idColumn });
  const message = `The dataset's digest is ${digest}, but its stored content gives ${found}.`;
  return { columns, differences: found === digest ? [] : [{ code: 'DIGEST_MISMATCH', message }] };
}

async function loadIfWhole(db: Database, header: DatasetColumn, rowCount: number): Promise<Column | undefined> {
  try {
    const column = await loadColumn(db, header, rowCount);
    const isWhole =
      column.kind === 'NUMBER'
        ? column.values.byteLength === Number(header.byteLength)
        : column.ends.at(-1) === column.bytes.length;
    return isWhole ? column : undefined;
  } catch (error) {
    // A length or a format that cannot be right shows as a RangeError. A lost connection is no damage.
    if (error instanceof RangeError || (isRefusal(error) && error.code === 'INTERNAL_SERVER_ERROR')) return undefined;
    throw error;
  }
}
