import { type Amounts, hasWeight, isClose } from './Amounts.js';
import { evidenceOf, findRun, REACH, type Run } from './findRun.js';
import { findSums, type Sum } from './findSums.js';
import { fitOutline, type Outline } from './fitOutline.js';

export interface UnmarkedSums {
  /** In rising order. */
  readonly rows: readonly number[];
  /** Whether they account exactly for all other rows, which leaves no room for a mistake. */
  readonly isComplete: boolean;
}

/** As `Run.evidence`. */
const LEAST_EVIDENCE = 3;

/** Of `rows`, in rising order, those that are sums of others, where there are more than chance explains. */
export function findUnmarkedSums(amounts: readonly Amounts[], rows: Int32Array, least = LEAST_EVIDENCE): UnmarkedSums {
  const orders = [rows, rows.slice().reverse()];
  const outline = fitOutline(amounts, orders, least);
  const scans = outline?.isExact ? [] : amounts.map((column) => scan(column, rows));
  // The larger the table, the more a false alarm costs, and the more sums a report has to show.
  const cellCount = rows.length * amounts.length;
  const isWorthIt = () =>
    cellCount <= FEW_CELLS ||
    scans.some(({ column, peaks }) => sumAtPeaks(column, orders, peaks, Math.log10(cellCount) - 1));
  const runs = !outline?.isExact && isWorthIt() ? groupByRuns(amounts, orders, least) : null;
  const grouping = runs && runs.sums.length > (outline?.sums.length ?? 0) ? runs : outline;
  if (!grouping) {
    const grand = findGrandTotal(scans, rows, false);
    return { rows: grand ? [grand.row] : [], isComplete: grand?.isExact ?? false };
  }

  const isSum = new Uint8Array(rows[rows.length - 1] + 1);
  for (const row of grouping.sums) isSum[row] = 1;
  const grand = findGrandTotal(
    amounts.map((column) => scan(column, grouping.top)),
    grouping.top,
    true,
  );
  const isCovered = grand
    ? grand.isExact && isSum[grand.row] === 0
    : grouping.top.every((row) => isSum[row] === 1 || !hasWeight(amounts, row));
  const sums = grand && isSum[grand.row] === 0 ? [...grouping.sums, grand.row] : grouping.sums;
  return { rows: sums.toSorted((a, b) => a - b), isComplete: grouping.isExact && isCovered };
}

const FEW_CELLS = 1000;

/** One pass over a column. Its `peaks` are the first places, and then that of the largest amount in ever longer stretches. */
function scan(column: Amounts, rows: Int32Array) {
  const peaks: number[] = [];
  const head = Math.min(128, rows.length / 8);
  const sums = new Float64Array(2);
  for (let at = 0; at < rows.length;) {
    const end = Math.ceil(Math.min(rows.length, at + 1 + Math.max(0, at - head) / 8));
    peaks.push(findPeak(column, rows, at, end, sums));
    at = end;
  }
  return { column, total: sums[0], count: sums[1], peaks };
}

/** The place of the largest amount in a stretch. It adds the amounts and their count to `sums`. */
function findPeak(column: Amounts, rows: Int32Array, first: number, end: number, sums: Float64Array): number {
  let peak = first;
  for (let at = first, most = 0; at < end; at++) {
    const value = column.at(rows[at]);
    if (!value) continue;
    sums[0] += value;
    sums[1]++;
    if (Math.abs(value) <= most) continue;
    most = Math.abs(value);
    peak = at;
  }
  return peak;
}

/** Whatever the size of the groups, some stretches have a sum as their peak. So most tables cost some hundred tries. */
function sumAtPeaks(column: Amounts, orders: readonly Int32Array[], peaks: readonly number[], least: number): boolean {
  return orders.some((rows, isReversed) => {
    const search = { amounts: [column], rows, reach: REACH };
    const runs: Run[] = [];
    for (const peak of peaks) {
      const at = isReversed ? rows.length - 1 - peak : peak;
      const run = findRun(search, rows[at], at);
      if (run) runs.push(run);
    }
    return evidenceOf(runs, peaks.length) >= least;
  });
}

function groupByRuns(amounts: readonly Amounts[], orders: readonly Int32Array[], least: number): Outline | null {
  const [down, up] = orders.map((rows) => {
    const { sums, top } = findSums(amounts, rows);
    // One pattern of amounts that recurs is one coincidence.
    const distinct = new Map([...sums].map(([row, sum]) => [amounts.map((column) => column.at(row)).join(), sum]));
    const isExact = [...sums.values()].every(({ parts, exactIn }) =>
      parts.every((row) => exactIn.some((column) => column.at(row)) || !hasWeight(amounts, row)),
    );
    const evidence = Math.max(
      evidenceOf([...distinct.values()], rows.length),
      evidenceOfLargest(
        [...distinct.values()],
        rows.filter((row) => !sums.has(row)),
      ),
    );
    return { sums: [...sums.keys()], top, isExact, evidence };
  });
  const best = down.evidence >= up.evidence ? down : up;
  return best.evidence >= least ? best : null;
}

/** Sums that exceed all `units` were not picked from among many rows. Trying this too is another chance, and costs 1. */
function evidenceOfLargest(sums: readonly Sum[], units: Int32Array): number {
  const exceedsAll = ({ row, hasParts, exactIn }: Sum) =>
    hasParts && exactIn.some((column) => !units.some((unit) => Math.abs(column.at(unit)) >= Math.abs(column.at(row))));
  const largest = sums.length > MOST_TO_COMPARE ? [] : sums.filter(exceedsAll);
  return largest.length > 1 ? evidenceOf(largest, largest.length) - 1 : -Infinity;
}

/** More sums than this are evidence enough, if they are true ones. */
const MOST_TO_COMPARE = 20;

/** Small counts add up by chance, as 1 and 2 do to 3. */
const LEAST_TOTAL = 20;

/** A row anywhere that is the sum of all others. It is not exact where they count each amount several times. */
function findGrandTotal(scans: readonly ReturnType<typeof scan>[], rows: Int32Array, areGroups: boolean) {
  for (const { column, total, count, peaks } of scans) {
    const sizeAt = (at: number) => Math.abs(column.at(rows[at]) || 0);
    const largest = peaks.reduce((best, at) => (sizeAt(at) > sizeAt(best) ? at : best), 0);
    // Among amounts of both signs a total need not be the largest, but it still stands at an end.
    const places = count > 4 ? [rows.length - 1, 0, largest] : count > (areGroups ? 2 : 3) ? [rows.length - 1, 0] : [];
    for (const at of places) {
      const value = column.at(rows[at]);
      const isSumOfRest = Math.abs(total - 2 * value) < 1e-4 * sizeAt(at);
      const isCountedAgain = [3, 4, 5].some((times) => isClose(times * value, total));
      if (!isSumOfRest && !isCountedAgain) continue;
      if (sizeAt(at) < LEAST_TOTAL * Math.min(column.grain, 1) * scans.length) continue;
      const countsAll = () =>
        rows.every(
          (row) =>
            column.at(row) ||
            !hasWeight(
              scans.map((other) => other.column),
              row,
            ),
        );
      if (isSumOfRest) return { row: rows[at], isExact: !areGroups || (isClose(2 * value, total) && countsAll()) };
      if (count > 6 && column.chanceOf(value) < 1e-3) return { row: rows[at], isExact: false };
    }
  }
  return null;
}
