import pLimit from 'p-limit';
import { columnsInUse, type RunSettings } from '../../request/index.js';
import { choiceIn, findNumberColumn } from '../../survey/chooseColumns.js';
import type { ChosenFrame } from '../../survey/unitsOf.js';
import type { Database } from '../database/Database.js';
import { bytesToScan } from './bytesToScan.js';
import type { DatasetLayout } from './Dataset.js';
import { loadColumn } from './loadColumn.js';

/** More would only take the pool's connections from other requests. */
const COLUMNS_AT_ONCE = 2;

/** What to load beside the columns of a design. */
export interface Extras {
  /** Ids are often the largest column, so they come only on request, or where `mustTake` needs them. */
  readonly withIds?: boolean;
  readonly prnColumn?: string | null;
  /** As the dataset spells them. */
  readonly columns?: readonly string[];
}

/** Loads the columns of a design and no others. */
export async function loadChosenFrame(
  db: Database,
  dataset: DatasetLayout,
  settings: RunSettings,
  extras: Extras = {},
): Promise<ChosenFrame> {
  const { wanted, idColumn } = choose(dataset, settings, extras);
  const columns = await pLimit(COLUMNS_AT_ONCE).map(wanted, (column) => loadColumn(db, column, dataset.rowCount));
  return { columns, choice: choiceIn(settings), idColumn };
}

/** About the memory that it takes to load that frame and to work through its rows. */
export function bytesOfChosenFrame(dataset: DatasetLayout, settings: RunSettings, extras: Extras = {}): number {
  return bytesToScan(dataset.rowCount, choose(dataset, settings, extras).wanted);
}

function choose(dataset: DatasetLayout, settings: RunSettings, { withIds, prnColumn, columns = [] }: Extras) {
  const idColumn = withIds || settings.mustTake.length > 0 ? dataset.idColumn : null;
  const numbers = prnColumn == null ? null : findNumberColumn(dataset.columns, prnColumn, 'prnColumn').name;
  const names = new Set([...columnsInUse(settings), idColumn, numbers, ...columns]);
  return { wanted: dataset.columns.filter((column) => names.has(column.name)), idColumn };
}
