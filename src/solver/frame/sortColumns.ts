import { insertPairs, sortPairs } from '../../base/index.js';
import { MomentTree } from './MomentTree.js';

/** One study variable over all groups. */
export interface SortedStudy {
  /** This or `variances` may be the array of the sizes. */
  readonly values: Float64Array;
  /** Of each unit about its value. Null where the values are known. */
  readonly variances: Float64Array | null;
  readonly nodes: Float64Array;
  /** For each group, 1 where neither the values nor the variances ever fall, as with the sizes and most models. */
  readonly isRising: Uint8Array;
}

/** The arrays behind `SortedUnits`. The groups lie one after another, each in order of size. */
export interface SortedColumns {
  /** Where each group starts, and where the last one ends. */
  readonly starts: Int32Array;
  /** What the boundaries cut. */
  readonly sizes: Float64Array;
  /** The units' own sizes, with their signs. Most often it is the same array. */
  readonly amounts: Float64Array;
  readonly studies: readonly SortedStudy[];
  /** The same without the margin of `assurance`. Null where no model has one. */
  readonly expected: readonly SortedStudy[] | null;
}

/** Up to this many units are sorted where they lie. */
const FEW = 24;
const NOTHING = new Float64Array(0);

/** Sorts columns into groups, and by size in each. Rows of a negative group are left out. */
export class ColumnSorter {
  readonly starts: Int32Array;
  private readonly sorted = new Map<Float64Array, Float64Array>();
  private keys: Float64Array | undefined;

  constructor(
    private readonly sizes: Float64Array,
    private readonly groupOfRow: Int32Array | null,
    groupCount: number,
    private readonly isShared = false,
  ) {
    const starts = (this.starts = new Int32Array(groupCount + 1));
    if (groupOfRow) countGroups(groupOfRow, starts);
    else starts[1] = sizes.length;
    for (let group = 0; group < groupCount; group++) starts[group + 1] += starts[group];
  }

  /**
   * Each column is sorted on its own among equal sizes. No stratum parts those, so no figure can tell. The sizes
   * themselves come free with any other column, so ask for them last.
   */
  sort(column: Float64Array): Float64Array {
    const { sizes, sorted, starts, groupOfRow } = this;
    const known = sorted.get(column);
    if (known) return known;
    const count = starts[starts.length - 1];
    const keys = (this.keys ??= allocate(count, this.isShared));
    const carried = column === sizes ? NOTHING : allocate(count, this.isShared);
    if (groupOfRow) {
      placeByGroup(groupOfRow, starts.slice(), sizes, keys, column, carried);
      sortGroups(starts, keys, carried);
    } else sortPairs(sizes, column === sizes ? NOTHING : column, keys, carried);
    sorted.set(column, carried).set(sizes, keys);
    return column === sizes ? keys : carried;
  }
}

function allocate(length: number, isShared: boolean): Float64Array {
  return isShared ? new Float64Array(new SharedArrayBuffer(8 * length)) : new Float64Array(length);
}

function countGroups(groupOfRow: Int32Array, counts: Int32Array): void {
  for (let row = 0; row < groupOfRow.length; row++) counts[groupOfRow[row] + 1]++;
  counts[0] = 0;
}

function placeByGroup(
  groupOfRow: Int32Array,
  next: Int32Array,
  fromKeys: Float64Array,
  keys: Float64Array,
  fromCarried: Float64Array,
  carried: Float64Array,
): void {
  for (let row = 0; row < groupOfRow.length; row++) {
    if (groupOfRow[row] < 0) continue;
    const place = next[groupOfRow[row]]++;
    keys[place] = fromKeys[row] + 0;
    if (carried.length > 0) carried[place] = fromCarried[row] + 0;
  }
}

function sortGroups(starts: Int32Array, keys: Float64Array, carried: Float64Array): void {
  let spare = NOTHING;
  for (let group = 0; group < starts.length - 1; group++) {
    const start = starts[group];
    const count = starts[group + 1] - start;
    if (count <= FEW && carried.length > 0) insertPairs(keys, carried, start, start + count);
    else if (count > 1) {
      const [ownKeys, own] = [keys.subarray(start, start + count), carried.subarray(start, start + count)];
      if (spare.length < count + own.length) spare = new Float64Array(count + own.length);
      spare.set(ownKeys);
      spare.set(own, count);
      sortPairs(spare.subarray(0, count), spare.subarray(count, count + own.length), ownKeys, own);
    }
  }
}

/** Adds what a search needs to know of sorted values. They are known to rise if they are the `sizes`. */
export function indexStudy(
  values: Float64Array,
  variances: Float64Array | null,
  { starts, sizes }: { starts: Int32Array; sizes?: Float64Array },
  isShared = false,
): SortedStudy {
  const nodes = allocate(MomentTree.lengthFor(values.length), isShared);
  const study = { values, variances, nodes, isRising: new Uint8Array(starts.length - 1) };
  const lists = [values, variances].filter((list): list is Float64Array => list !== null && list !== sizes);
  for (let group = 0; group < starts.length - 1; group++) {
    const start = starts[group];
    const count = starts[group + 1] - start;
    let isRising = true;
    for (let at = 0; at < lists.length; at++) isRising &&= neverFalls(lists[at], start, start + count);
    study.isRising[group] = Number(isRising);
    if (MomentTree.lengthFor(count) > 0) new MomentTree(study, start, count).build(isRising);
  }
  return study;
}

function neverFalls(values: Float64Array, start: number, end: number): boolean {
  for (let unit = start + 1; unit < end; unit++) if (values[unit] < values[unit - 1]) return false;
  return true;
}
