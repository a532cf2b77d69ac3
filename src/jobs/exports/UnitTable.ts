import type { Database } from '../../catalog/database/Database.js';
import type { DatasetLayout } from '../../catalog/datasets/Dataset.js';
import { loadColumn } from '../../catalog/datasets/loadColumn.js';
import { findColumn, labelsOf } from '../../ingest/index.js';
import type { Stratum } from '../../solver/index.js';
import type { Cell } from './toCsv.js';

const HEADER = ['id', 'domain', 'stratum', 'kind', 'populationSize', 'sampleSize', 'weight'];
const EXCLUDED: Cell[] = [null, null, 'EXCLUDED', null, null, null];

/** The layout that the files of all units and of a sample share. */
export interface UnitTable {
  readonly header: string[];
  /** `stratumIndex` is −1 for a row that the run leaves out. */
  readonly cellsOf: (id: string, row: number, stratumIndex: number) => Cell[];
}

/** `names` are the dataset's columns to add after the design's own. */
export async function loadUnitTable(
  db: Database,
  dataset: DatasetLayout,
  strata: readonly Stratum[],
  names: readonly string[],
): Promise<UnitTable> {
  const wanted = [...new Set(names.map((name) => findColumn(dataset.columns, name, 'column')))];
  const header = [...HEADER];
  for (let { name } of wanted) {
    while (header.includes(name)) name = `frame.${name}`;
    header.push(name);
  }
  const columns = (await Promise.all(wanted.map((column) => loadColumn(db, column, dataset.rowCount)))).map(labelsOf);
  const designCells = strata.map((it) => [it.domain, it.number, it.kind, it.populationSize, it.sampleSize, it.weight]);
  return {
    header,
    cellsOf: (id, row, stratumIndex) => [
      id,
      ...(stratumIndex < 0 ? EXCLUDED : designCells[stratumIndex]),
      ...columns.map((column) => column.at(row) ?? null),
    ],
  };
}
