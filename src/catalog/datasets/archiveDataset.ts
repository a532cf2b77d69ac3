import type { Database } from '../database/Database.js';
import { isId } from '../isId.js';
import { notFound } from '../ServiceError.js';
import { type Dataset, toDataset } from './Dataset.js';

export async function archiveDataset(db: Database, id: string, archived: boolean): Promise<Dataset> {
  const rows = isId(id) ? await db.dataset.updateManyAndReturn({ where: { id }, data: { archived } }) : [];
  if (rows.length === 0) throw notFound('dataset', id, 'id');
  return toDataset(rows[0]);
}
