import { countBelow, countUpTo, roundSizesUp } from '../../base/index.js';
import { mapped } from '../mapped.js';
import { MomentTree } from './MomentTree.js';
import type { SortedColumns, SortedStudy } from './sortColumns.js';

/** One study variable of some units. */
export class Study extends MomentTree {
  /** Whether the values are the sizes, known exactly. */
  readonly isSize: boolean;
  readonly isRising: boolean;

  constructor({ starts, amounts }: SortedColumns, column: SortedStudy, group: number) {
    super(column, starts[group], starts[group + 1] - starts[group]);
    this.isSize = column.values === amounts && !column.variances;
    this.isRising = column.isRising[group] === 1;
  }
}

/**
 * Units in order of size, then of study value, so that nothing computed from them depends on row order.
 * A position counts the units below it. A cut is a position that parts no equal sizes; 0 and `count` are cuts.
 */
export class SortedUnits {
  readonly count: number;
  readonly sizes: Float64Array;
  private ownStudies: Study[] | null = null;

  /** With `digits`, the sizes are rounded up. */
  constructor(
    readonly columns: SortedColumns,
    readonly group: number,
    digits: number | null = null,
  ) {
    const sizes = columns.sizes.subarray(columns.starts[group], columns.starts[group + 1]);
    this.sizes = digits === null ? sizes : roundSizesUp(sizes, digits);
    this.count = sizes.length;
  }

  /** One for each variable that the request plans for. The first gives the design's own figures. */
  get studies(): readonly Study[] {
    return (this.ownStudies ??= mapped(this.columns.studies, (column) => new Study(this.columns, column, this.group)));
  }

  /** The units' own sizes, with their signs. */
  amountsBetween(start: number, end: number): Float64Array {
    const base = this.columns.starts[this.group];
    return this.columns.amounts.subarray(base + start, base + end);
  }

  /** The cut that a boundary makes: the number of units of at most this size. */
  cutFor(boundary: number): number {
    return countUpTo(this.sizes, boundary);
  }

  isCut(position: number): boolean {
    return position <= 0 || position >= this.count || this.sizes[position - 1] !== this.sizes[position];
  }

  /** A position outside the list is returned as it is. */
  cutAtOrBelow(position: number): number {
    return this.isCut(position) ? position : countBelow(this.sizes, this.sizes[position]);
  }

  /** A position outside the list is returned as it is. */
  cutAtOrAbove(position: number): number {
    return this.isCut(position) ? position : countUpTo(this.sizes, this.sizes[position]);
  }
}
