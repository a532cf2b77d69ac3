import { chooseColumns, type ColumnRequest } from '../catalog/datasets/chooseColumns.js';
import type { DatasetLayout } from '../catalog/datasets/Dataset.js';
import type { RunSettings } from '../catalog/runs/Run.js';
import { InputError, type Options, resolveSettings } from '../solver/index.js';

export const MAX_TIME_LIMIT_SECONDS = 3600;

/** Validates a request for a design on a stored dataset, and fills in every default. */
export function resolveRunSettings(dataset: DatasetLayout, request: Options & ColumnRequest): RunSettings {
  const settings = { ...resolveSettings(request), ...chooseColumns(dataset.columns, request) };
  if (settings.timeLimitSeconds > MAX_TIME_LIMIT_SECONDS) {
    const message = `timeLimitSeconds is ${settings.timeLimitSeconds}; the most is ${MAX_TIME_LIMIT_SECONDS}.`;
    throw new InputError('LIMIT_EXCEEDED', 'timeLimitSeconds', message);
  }
  return settings;
}
