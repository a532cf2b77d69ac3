// Everything here is read from the database. The caches hold what it once said, which is what an audit questions.
import type { Column } from '../../ingest/index.js';
import type { RunRecord, StoredDataset, StoredRun } from '../../survey/audit/RunRecord.js';
import { findKeptAnswers, findResponses } from '../answers/findAnswers.js';
import type { Database } from '../database/Database.js';
import type { DatasetColumn } from '../datasets/Dataset.js';
import { checkNotErased } from '../datasets/erased.js';
import { findColumns, findDataset } from '../datasets/findDatasets.js';
import { loadColumn } from '../datasets/loadColumn.js';
import { isId } from '../isId.js';
import { findAllSamples } from '../samples/findSamples.js';
import { readShifts, streamUnits } from '../samples/readUnits.js';
import { isRefusal, notFound } from '../ServiceError.js';
import { findDomains, findLimits, findStrata } from './findDesignParts.js';
import { checkSucceeded } from './getSucceededRun.js';
import { withSettings } from './withSettings.js';

type CatalogRun = StoredRun & { readonly id: string };

/** Columns that serve the queue or an erasure, and are no part of the record. */
const OF_THE_QUEUE = {
  timeLimitSeconds: true,
  secretPaths: true,
  attempt: true,
  lostAttempts: true,
  startedAt: true,
  heartbeatAt: true,
  progressGap: true,
  stopRequested: true,
  stoppedBy: true,
} as const;

/** A succeeded run as the database holds it now. `field` is the input to blame if there is none. */
export async function readStoredRun(db: Database, id: string, field: string): Promise<CatalogRun> {
  const row = isId(id) ? await db.run.findUnique({ where: { id }, omit: { ...OF_THE_QUEUE, settings: true } }) : null;
  if (!row) throw notFound('run', id, field);
  checkSucceeded(row, field);
  const [strata, domains, targets] = await Promise.all(
    [findStrata, findDomains, findLimits].map((find) => find(db, [id])),
  );
  const [run] = await withSettings(db, [row]);
  return { ...run, strata, domains, targets } as unknown as CatalogRun;
}

/** The run with every column of its dataset, its samples, oldest first, and their answers. */
export async function readRecord(db: Database, run: CatalogRun) {
  const dataset = await readDataset(db, run.datasetId);
  const samples = (await findAllSamples(db, run.id)).reverse().map((sample) => ({
    ...sample,
    units: streamUnits(db, sample),
    readShifts: () => readShifts(db, sample, dataset?.rowCount ?? 0),
  }));
  const answers = [];
  for (const own of await findKeptAnswers(db, run.id)) {
    answers.push({ ...own, responses: await findResponses(db, own.id), dataset: await readDataset(db, own.datasetId) });
    await checkNotErased(db, own.datasetId, 'id');
  }
  await checkNotErased(db, run.datasetId, 'id');
  return { run, dataset, samples, answers } satisfies RunRecord;
}

/** The ids of the datasets that the record holds. */
export async function datasetsOfRecord(db: Database, run: CatalogRun): Promise<string[]> {
  return [run.datasetId, ...(await findKeptAnswers(db, run.id)).map(({ datasetId }) => datasetId)];
}

async function readDataset(db: Database, id: string): Promise<StoredDataset | null> {
  const dataset = await findDataset(db, { id });
  if (!dataset) return null;
  const columns = [];
  for (const header of await findColumns(db, [id])) {
    columns.push({ ...header, content: await loadIfWhole(db, header, dataset.rowCount) });
  }
  return { ...dataset, columns };
}

async function loadIfWhole(db: Database, header: DatasetColumn, rowCount: number): Promise<Column | null> {
  try {
    const column = await loadColumn(db, header, rowCount);
    const isWhole =
      column.kind === 'NUMBER'
        ? column.values.byteLength === Number(header.byteLength)
        : column.ends.at(-1) === column.bytes.length;
    return isWhole ? column : null;
  } catch (error) {
    // A length or a format that cannot be right shows as a RangeError. A lost connection is no damage.
    if (error instanceof RangeError || (isRefusal(error) && error.code === 'INTERNAL_SERVER_ERROR')) return null;
    throw error;
  }
}
