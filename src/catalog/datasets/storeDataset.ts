import type { Column, ColumnDescription, Frame, FrameDescription, Reading } from '../../ingest/index.js';
import type { Notice } from '../../solver/index.js';
import { checkName, checkText } from '../checkText.js';
import { type Database, lockName, type Transaction } from '../database/Database.js';
import { toJson } from '../database/toJson.js';
import { encodeColumn, FORMAT_VERSION } from './columnFormat.js';
import { type Dataset, toDataset } from './Dataset.js';

export interface DatasetLabel {
  readonly name: string;
  readonly description: string | null;
  readonly createdBy: string | null;
}

export interface DatasetContent extends FrameDescription {
  readonly frame: Frame;
  readonly reading: Reading | null;
  readonly warnings: readonly Notice[];
}

/** Stores all of a dataset or nothing. Content that the name already has gives that version back. */
export function storeDataset(
  db: Database,
  label: DatasetLabel,
  content: DatasetContent,
): Promise<{ dataset: Dataset; created: boolean }> {
  const { name } = label;
  const { digest, frame } = content;
  return db.$transaction(async (tx) => {
    await lockName(tx, `dataset ${name}`);
    const existing = await tx.dataset.findUnique({ where: { name_digest: { name, digest } } });
    if (existing) return { dataset: toDataset(existing), created: false };

    const newest = await tx.dataset.findFirst({ where: { name }, orderBy: { version: 'desc' } });
    const row = await tx.dataset.create({
      data: {
        ...label,
        version: (newest?.version ?? 0) + 1,
        digest,
        rowCount: frame.rowCount,
        idColumn: frame.idColumn,
        reading: toJson(content.reading),
        warnings: toJson(content.warnings),
      },
    });
    for (const [position, column] of frame.columns.entries()) {
      await storeColumn(tx, { datasetId: row.id, position }, column, content.columns[position]);
    }
    return { dataset: toDataset(row), created: true };
  });
}

/** Call it before reading the content, so that a bad name is refused at once. */
export function checkDatasetLabel(
  { name, description }: { name: string; description?: string | null | undefined },
  createdBy: string | null,
): DatasetLabel {
  return {
    name: checkName(name, 'name'),
    description: description ? checkText(description, 'description') : null,
    createdBy,
  };
}

async function storeColumn(
  tx: Transaction,
  key: { datasetId: string; position: number },
  column: Column,
  { missingCount, distinctCount, summary }: ColumnDescription,
): Promise<void> {
  const chunks = encodeColumn(column);
  await tx.datasetColumn.createMany({
    data: {
      ...key,
      name: column.name,
      kind: column.kind,
      missingCount,
      distinctCount,
      summary: toJson(summary),
      notNumberBecause: column.kind === 'TEXT' ? column.notNumberBecause : null,
      formatVersion: FORMAT_VERSION,
      byteLength: chunks.reduce((sum, chunk) => sum + chunk.byteLength, 0),
    },
  });
  for (const [position, bytes] of chunks.entries()) {
    await tx.$executeRaw`
      INSERT INTO column_chunks (dataset_id, column_position, position, bytes)
      VALUES (${key.datasetId}::uuid, ${key.position}, ${position}, ${bytes})`;
  }
}
