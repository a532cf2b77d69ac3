import { MomentTree } from './MomentTree.js';
import { sortNumbers, sortPairs } from './sortNumbers.js';

/** The arrays behind `SortedUnits`. */
export interface SortedColumns {
  readonly sizes: Float64Array;
  /** Null where the size is the study value. */
  readonly study: Float64Array | null;
  readonly momentNodes: Float64Array;
}

export function sortColumns(unsortedSizes: Float64Array, unsortedStudy: Float64Array): SortedColumns {
  const [sizes, study] =
    unsortedStudy === unsortedSizes ? [sortNumbers(unsortedSizes), null] : sortPairs(unsortedSizes, unsortedStudy);
  return { sizes, study, momentNodes: MomentTree.build(study ?? sizes) };
}
