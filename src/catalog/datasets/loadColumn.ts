import pg from 'pg';
import { type Column, copyBytes } from '../../ingest/index.js';
import { copyOut } from '../database/copy.js';
import type { Database } from '../database/Database.js';
import { ServiceError } from '../ServiceError.js';
import { decodeColumn } from './columnFormat.js';
import type { DatasetColumn } from './Dataset.js';
import { checkNotErased } from './erased.js';

/** Reads a column's values into shared memory, so that handing them to a thread copies nothing. */
export async function loadColumn(db: Database, column: DatasetColumn, rowCount: number): Promise<Column> {
  const bytes = new Uint8Array(new SharedArrayBuffer(Number(column.byteLength)));
  const query = `
    SELECT bytes FROM column_chunks
    WHERE dataset_id = ${pg.escapeLiteral(column.datasetId)} AND column_position = ${column.position} ORDER BY position`;
  let filled = 0;
  await copyOut(db, query, (chunk) => {
    if (filled + chunk.length <= bytes.length) copyBytes<Uint8Array>(chunk, bytes, filled);
    filled += chunk.length;
  });
  if (filled !== bytes.length) {
    await checkNotErased(db, column.datasetId, null);
    const message = `The stored values of column "${column.name}" are damaged. Restore the database from a backup.`;
    throw new ServiceError('INTERNAL_SERVER_ERROR', null, message);
  }
  return decodeColumn(column, rowCount, bytes.buffer);
}
