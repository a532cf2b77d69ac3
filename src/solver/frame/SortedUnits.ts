import { MomentTree } from './MomentTree.js';
import type { SortedColumns } from './sortColumns.js';

/**
 * Units in order of size, then of study value, so that nothing computed from them depends on row order.
 * A position counts the units below it. A cut is a position that parts no equal sizes; 0 and `count` are cuts.
 */
export class SortedUnits {
  readonly count: number;
  readonly sizes: Float64Array;
  /** The same array as `sizes` where the size is the study value. */
  readonly study: Float64Array;
  /** Of the study values. */
  readonly moments: MomentTree;

  constructor({ sizes, study, momentNodes }: SortedColumns) {
    this.count = sizes.length;
    this.sizes = sizes;
    this.study = study ?? sizes;
    this.moments = new MomentTree(this.study, momentNodes);
  }

  /** The cut that a boundary makes: the number of units of at most this size. */
  cutFor(boundary: number): number {
    return this.countBelow(boundary, true);
  }

  isCut(position: number): boolean {
    return position <= 0 || position >= this.count || this.sizes[position - 1] !== this.sizes[position];
  }

  /** A position outside the list is returned as it is. */
  cutAtOrBelow(position: number): number {
    return this.isCut(position) ? position : this.countBelow(this.sizes[position], false);
  }

  /** A position outside the list is returned as it is. */
  cutAtOrAbove(position: number): number {
    return this.isCut(position) ? position : this.countBelow(this.sizes[position], true);
  }

  private countBelow(size: number, withEqual: boolean): number {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.sizes[middle] < size || (withEqual && this.sizes[middle] === size)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
