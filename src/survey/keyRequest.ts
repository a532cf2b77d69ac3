import { hasLongLists, type RunOptions, type RunSettings } from '../request/index.js';
import { SOLVER_VERSION } from '../solver/index.js';
import { cacheKeyOf, cacheKeysOf } from './cacheKey.js';
import type { Heading } from './chooseColumns.js';
import { resolveRunSettings } from './settingsFor.js';

/** Their conclusive runs still answer. Strike a version off if it is found to have given wrong designs. */
const TRUSTED_EARLIER_VERSIONS = ['2', '1'];

/** A request for a design, with the key under which its run is stored. */
export interface KeyedRequest {
  readonly datasetId: string;
  readonly settings: RunSettings;
  readonly cacheKey: string;
  /** Those under which earlier solvers stored it, where they have been worked out. */
  readonly earlierKeys?: readonly string[];
}

export function keyRequest(datasetId: string, columns: readonly Heading[], request: RunOptions): KeyedRequest {
  const settings = resolveRunSettings(columns, request);
  if (!hasLongLists(settings))
    return { datasetId, settings, cacheKey: cacheKeyOf(SOLVER_VERSION, datasetId, settings) };
  const [cacheKey, ...earlierKeys] = cacheKeysOf([SOLVER_VERSION, ...TRUSTED_EARLIER_VERSIONS], datasetId, settings);
  return { datasetId, settings, cacheKey, earlierKeys };
}

export function earlierKeysOf({ datasetId, settings, earlierKeys }: KeyedRequest): readonly string[] {
  return earlierKeys ?? cacheKeysOf(TRUSTED_EARLIER_VERSIONS, datasetId, settings);
}
